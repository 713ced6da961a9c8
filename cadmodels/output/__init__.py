"""From a design to its files: which there are, what is in them, and how they are stored."""

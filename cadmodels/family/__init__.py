"""Part families: many designs, built in parallel, with one summary."""

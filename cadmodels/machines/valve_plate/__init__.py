"""The valve plate: the face distributor of a piston machine."""

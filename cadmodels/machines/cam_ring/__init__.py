"""The cam ring: the track of a multi-stroke radial piston motor."""

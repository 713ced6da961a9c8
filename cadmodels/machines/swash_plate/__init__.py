"""The swash plate of an axial piston pump, and the torque that its control must supply."""

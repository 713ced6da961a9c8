"""Sizing: from a displacement and some limits to ranked designs that pass their checks."""

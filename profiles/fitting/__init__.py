"""Approximations of an exact curve, each driven by a tolerance and carrying its measured error."""

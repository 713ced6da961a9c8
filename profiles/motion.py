"""Rigid motions of the plane."""

from __future__ import annotations

import cmath
from typing import NamedTuple, TypeVar

from profiles.numerics import ComplexArray

Points = TypeVar("Points", complex, ComplexArray)


class Motion(NamedTuple):
    """Mirror in the X axis, then turn by a unit complex number, then shift.

    `reverse` also swaps a curve's start and end.
    """

    turn: complex = 1 + 0j
    shift: complex = 0j
    mirror: bool = False
    reverse: bool = False

    @classmethod
    def reflection(cls, angle: float) -> Motion:
        """Mirror in the ray at this angle and reverse, which keeps a contour's direction."""
        return cls(turn=cmath.rect(1, 2 * angle), mirror=True, reverse=True)

    @property
    def sense(self) -> int:
        """+1 where left turns stay left turns, else −1."""
        return 1 if self.mirror == self.reverse else -1

    def direction(self, vectors: Points) -> Points:
        """Vectors after the motion."""
        return (vectors.conjugate() if self.mirror else vectors) * self.turn

    def point(self, points: Points) -> Points:
        """Points after the motion."""
        return self.direction(points) + self.shift

    def path(self, points: ComplexArray) -> ComplexArray:
        """A run of points after the motion, in its new order."""
        return self.point(points[::-1] if self.reverse else points)

    def then(self, other: Motion) -> Motion:
        """This motion followed by the other."""
        return Motion(
            other.direction(self.turn),
            other.point(self.shift),
            self.mirror != other.mirror,
            self.reverse != other.reverse,
        )

"""The internal involute spline: 30° pressure angle and flat root, in the proportions of ISO 4156."""

import math
from typing import NamedTuple

from profiles import Arc, Contour
from profiles.involute import Involute, inv, unwound

PRESSURE_ANGLE = math.radians(30)


class SplineBore(NamedTuple):
    """A hub's spline. Its spaces are π·module/2 + clearance wide on the pitch circle."""

    teeth: int
    module: float
    clearance: float

    @property
    def base_radius(self) -> float:
        return self.module * self.teeth / 2 * math.cos(PRESSURE_ANGLE)

    @property
    def major_radius(self) -> float:
        return self.module * (self.teeth + 1.5) / 2

    @property
    def minor_radius(self) -> float:
        """The shaft's form circle, where a rack 0.6 modules deep ends its flank, plus 0.1 modules."""
        sin = math.sin(PRESSURE_ANGLE)
        roll = self.module * (self.teeth / 2 * sin - 0.6 / sin)
        return math.hypot(self.base_radius, roll) + 0.1 * self.module

    def half_space(self, radius: float) -> float:
        """Half the angle of a space at a radius."""
        at_pitch = (math.pi / 2 + self.clearance / self.module) / self.teeth
        return at_pitch + inv(PRESSURE_ANGLE) - unwound(radius, self.base_radius)

    @property
    def max_clearance(self) -> float:
        """The clearance at which the hub's teeth come to a point."""
        spare = math.pi / self.teeth - self.half_space(self.minor_radius)
        return self.clearance + spare * self.module * self.teeth

    def contour(self) -> Contour:
        """The bore, with a space centred on +X."""
        base, minor, major = self.base_radius, self.minor_radius, self.major_radius
        flank = Involute(base, -self.half_space(base), minor, major)
        root, mouth = self.half_space(major), self.half_space(minor)
        crest = Arc(0j, minor, mouth, math.tau / self.teeth - 2 * mouth)
        return Contour([flank, Arc(0j, major, -root, 2 * root), flank.reflected(0), crest], self.teeth)

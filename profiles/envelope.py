"""Equidistants: the envelopes of a circle whose centre runs along a carrier curve."""

import math
from functools import cached_property

from profiles.curve import Curve, Frame
from profiles.numerics import FloatArray, GeometryError


class Equidistant(Curve):
    """The curve at a distance to the right of a carrier; a negative distance is to its left.

    The right of a counter-clockwise contour is its outside. The distance is not checked: it must
    be below `undercut_distance`, or the curve has cusps.
    """

    def __init__(self, carrier: Curve, offset: float) -> None:
        self.carrier, self.offset = carrier, offset
        self.span, self.breaks = carrier.span, carrier.breaks

    def frame(self, t: FloatArray) -> Frame:
        point, tangent, speed, turn = self.carrier.frame(t)
        return Frame(point - 1j * self.offset * tangent, tangent, speed + self.offset * turn, turn)

    @cached_property
    def curvature_range(self) -> tuple[float, float]:
        low, high = (
            1 / (1 / curvature + self.offset) if curvature else 0.0
            for curvature in self.carrier.curvature_range
        )
        return low, high


def undercut_distance(carrier: Curve, side: float) -> float:
    """The distance at which an equidistant on the right (side > 0) or left gets its first cusp.

    It is the carrier's least radius of curvature on that side; infinite if it never bends that way.
    """
    return least_radius(carrier.curvature_range, side)


def least_radius(curvature_range: tuple[float, float], side: float) -> float:
    """The least radius of curvature to the right (side > 0) or left, from the signed extremes."""
    low, high = curvature_range
    curvature = -low if side > 0 else high
    return 1 / curvature if curvature > 0 else math.inf


def equidistants(carrier: Curve, distance: float) -> tuple[Equidistant, Equidistant]:
    """The inner and the outer equidistant of a carrier, whichever way round it runs."""
    outward = math.copysign(1, carrier.swept_area)
    return equidistant(carrier, -outward * distance), equidistant(carrier, outward * distance)


def equidistant(carrier: Curve, offset: float) -> Equidistant:
    """One equidistant, to the right for a positive offset. Refuses an undercut."""
    limit = undercut_distance(carrier, offset)
    if offset and not abs(offset) < limit:
        raise GeometryError(
            f"an equidistant at {abs(offset):g} mm undercuts its carrier: "
            f"the distance must be below {limit:.5g} mm"
        )
    return Equidistant(carrier, offset)

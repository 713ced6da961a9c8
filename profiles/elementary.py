"""Lines and circular arcs, which every format can hold exactly."""

from __future__ import annotations

import cmath
import math
from functools import cached_property

import numpy as np

from profiles.curve import Curve, Frame
from profiles.fitting.arcs import ArcChain
from profiles.fitting.points import PointSet
from profiles.fitting.spans import AIM, MAX_TURN
from profiles.motion import Motion
from profiles.numerics import ComplexArray, FloatArray, GeometryError


class Line(Curve):
    """The straight line between two points, for t from 0 to 1."""

    span = (0.0, 1.0)

    def __init__(self, start: complex, end: complex) -> None:
        if start == end:
            raise GeometryError("a line needs two different points")
        self.ends = (complex(start), complex(end))
        self.length = abs(end - start)
        self.swept_area = (self.ends[0].conjugate() * end).imag / 2
        self.curvature_range = (0.0, 0.0)

    def frame(self, t: FloatArray) -> Frame:
        start, end = self.ends
        ones = np.ones_like(t)
        along = (end - start) * ones.astype(complex)
        return Frame(start + along * t, along / self.length, self.length * ones, 0 * ones)

    @cached_property
    def radius_range(self) -> tuple[float, float]:
        return float(self.distance(np.zeros(1, dtype=complex))[0]), max(map(abs, self.ends))

    def distance(self, points: ComplexArray) -> FloatArray:
        start, end = self.ends
        local = (points - start) / (end - start)
        return np.abs(local - np.clip(local.real, 0, 1)) * self.length

    def trimmed(self, start: float, end: float) -> Line:
        return Line(*self.point([start, end]).tolist())

    def moved(self, motion: Motion) -> Line:
        return Line(*map(motion.point, self.ends[::-1] if motion.reverse else self.ends))

    def points(self, tolerance: float) -> PointSet:
        return PointSet(np.array(self.ends), self.tangent(self.span), 0.0)

    def arcs(self, tolerance: float) -> ArcChain:
        return ArcChain(np.array(self.ends), np.zeros(1), 0.0)


class Arc(Curve):
    """A circular arc from a start angle through a sweep, positive counter-clockwise; t is 0 to 1."""

    span = (0.0, 1.0)

    def __init__(self, centre: complex, radius: float, start: float, sweep: float) -> None:
        if not (radius > 0 and sweep):
            raise GeometryError(f"an arc needs a radius and a sweep, not {radius:g} and {sweep:g}")
        self.centre, self.radius, self.start, self.sweep = complex(centre), radius, start, sweep
        first, last = cmath.rect(radius, start), cmath.rect(radius, start + sweep)
        self.ends = (centre + first, centre + last)
        self.length = radius * abs(sweep)
        self.swept_area = (radius**2 * sweep + (self.centre.conjugate() * (last - first)).imag) / 2

    @classmethod
    def between(cls, centre: complex, start: complex, end: complex, clockwise: bool = False) -> Arc:
        """The arc about a centre from one point to another at the same distance."""
        sweep = cmath.phase((end - centre) / (start - centre)) % math.tau
        radius, angle = cmath.polar(start - centre)
        return cls(centre, radius, angle, sweep - math.tau if clockwise else sweep)

    @property
    def is_circle(self) -> bool:
        """Whether it goes all the way round."""
        return math.isclose(abs(self.sweep), math.tau, rel_tol=1e-12)

    def frame(self, t: FloatArray) -> Frame:
        ray = np.exp(1j * (self.start + self.sweep * t))
        ones = np.ones_like(t)
        tangent = 1j * math.copysign(1, self.sweep) * ray
        return Frame(self.centre + self.radius * ray, tangent, self.length * ones, self.sweep * ones)

    @cached_property
    def curvature_range(self) -> tuple[float, float]:
        curvature = self.sweep / self.length
        return curvature, curvature

    @cached_property
    def radius_range(self) -> tuple[float, float]:
        away, angle = cmath.polar(self.centre)
        radii = [abs(end) for end in self.ends]
        for side, radius in ((0, away + self.radius), (math.pi, abs(away - self.radius))):
            along = (angle + side - self.start) * math.copysign(1, self.sweep)
            if along % math.tau <= abs(self.sweep):
                radii.append(radius)
        return min(radii), max(radii)

    def distance(self, points: ComplexArray) -> FloatArray:
        local = (points - self.centre) * cmath.rect(1, -self.start - self.sweep / 2)
        beyond = np.maximum(np.abs(np.angle(local)) - abs(self.sweep) / 2, 0)
        return np.abs(np.abs(local) * np.exp(1j * beyond) - self.radius)

    def trimmed(self, start: float, end: float) -> Arc:
        angle = self.start + self.sweep * start
        return Arc(self.centre, self.radius, angle, self.sweep * (end - start))

    def moved(self, motion: Motion) -> Arc:
        start = self.start + self.sweep if motion.reverse else self.start
        angle = cmath.phase(motion.turn) + (-start if motion.mirror else start)
        return Arc(motion.point(self.centre), self.radius, angle, motion.sense * self.sweep)

    def points(self, tolerance: float) -> PointSet:
        step = 4 * math.asin(math.sqrt(min(AIM * tolerance / (2 * self.radius), 1)))
        count = math.ceil(abs(self.sweep) / min(step, MAX_TURN))
        at = self.frame(np.linspace(0, 1, count + 1))
        sag = 2 * self.radius * math.sin(self.sweep / count / 4) ** 2
        return PointSet(at.point, at.tangent, sag)

    def arcs(self, tolerance: float) -> ArcChain:
        # The chord of a nearly full circle cannot fix its centre.
        if abs(self.sweep) > 1.75 * math.pi:
            return ArcChain(self.point([0, 0.5, 1]), np.full(2, self.sweep / 2), 0.0)
        return ArcChain(np.array(self.ends), np.array([self.sweep]), 0.0)


def circle_crossing(centre: complex, radius: float, other: complex, other_radius: float) -> complex:
    """Where two circles cross, to the left of the line from the first centre to the other."""
    apart = abs(other - centre)
    along = (radius**2 - other_radius**2 + apart**2) / (2 * apart)
    if abs(along) > radius:
        raise GeometryError("the circles do not cross")
    return centre + (other - centre) / apart * complex(along, math.sqrt(radius**2 - along**2))

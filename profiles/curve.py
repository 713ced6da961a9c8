"""The exact plane curve, and the curves made by trimming, moving and mirroring one.

Points are complex numbers, x + iy, and angles are radians. Curvature is positive where a curve
turns to the left.
"""

from __future__ import annotations

import cmath
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from profiles.crossing import project
from profiles.fitting.arcs import ArcChain, fit_arcs
from profiles.fitting.points import PointSet, fit_points
from profiles.fitting.splines import Spline, fit_spline
from profiles.motion import Motion
from profiles.numerics import ComplexArray, FloatArray, integrate, maximum, minimum

Fit = TypeVar("Fit")


class Frame(NamedTuple):
    """A curve at some parameters t: the point, the unit tangent, ds/dt and d(arg tangent)/dt.

    Speed and turn stay finite at a cusp, where the curvature does not.
    """

    point: ComplexArray
    tangent: ComplexArray
    speed: FloatArray
    turn: FloatArray

    @classmethod
    def from_derivatives(cls, point: ComplexArray, first: ComplexArray, second: ComplexArray) -> Frame:
        """The frame of a curve given by its point and first two derivatives."""
        speed = np.abs(first)
        return cls(point, first / speed, speed, (second / first).imag)

    @property
    def curvature(self) -> FloatArray:
        """Turn per unit of length; infinite at a cusp."""
        with np.errstate(divide="ignore"):
            return self.turn / self.speed

    def moved(self, motion: Motion) -> Frame:
        """The frame of the moved curve; `motion.reverse` flips the tangents but keeps the order."""
        tangent = motion.direction(self.tangent)
        return Frame(
            motion.point(self.point),
            -tangent if motion.reverse else tangent,
            self.speed,
            motion.sense * self.turn,
        )


class Curve(ABC):
    """A curve with a continuous tangent. A subclass gives `span` and `frame`."""

    span: tuple[float, float]
    """The first and last parameter, ascending."""

    breaks: tuple[float, ...] = ()
    """Parameters inside the span, ascending, at which the curvature jumps."""

    @abstractmethod
    def frame(self, t: FloatArray) -> Frame:
        """The curve at an array of parameters."""

    def point(self, t: ArrayLike) -> ComplexArray:
        """The points at t."""
        return self.frame(np.asarray(t, dtype=float)).point

    def tangent(self, t: ArrayLike) -> ComplexArray:
        """The unit tangents at t."""
        return self.frame(np.asarray(t, dtype=float)).tangent

    def curvature(self, t: ArrayLike) -> FloatArray:
        """The signed curvature at t, in 1/mm."""
        return self.frame(np.asarray(t, dtype=float)).curvature

    @cached_property
    def ends(self) -> tuple[complex, complex]:
        """The first and the last point."""
        first, last = self.point(self.span).tolist()
        return first, last

    @property
    def bounds(self) -> tuple[float, ...]:
        """The parameters that part the curve into pieces of continuous curvature."""
        return (self.span[0], *self.breaks, self.span[1])

    @cached_property
    def length(self) -> float:
        """The arc length."""
        return integrate(lambda t: self.frame(t).speed, self.bounds)

    @cached_property
    def swept_area(self) -> float:
        """The signed area swept by the ray from the origin: ½∫ P × dP."""

        def rate(t: FloatArray) -> FloatArray:
            at = self.frame(t)
            return (at.point.conj() * at.tangent).imag * at.speed

        return integrate(rate, self.bounds) / 2

    @cached_property
    def curvature_range(self) -> tuple[float, float]:
        """The least and the greatest signed curvature."""
        return self._range(self.curvature)

    @cached_property
    def radius_range(self) -> tuple[float, float]:
        """The least and the greatest distance from the origin."""
        return self._range(lambda t: np.abs(self.point(t)))

    def _range(self, function: Callable[[FloatArray], FloatArray]) -> tuple[float, float]:
        # Stay a hair inside each piece, so that a jump is seen from both sides.
        pieces = [(a + 1e-12 * (b - a), b - 1e-12 * (b - a)) for a, b in pairwise(self.bounds)]
        return (
            min(minimum(function, *piece) for piece in pieces),
            max(maximum(function, *piece) for piece in pieces),
        )

    @cached_property
    def samples(self) -> tuple[FloatArray, Frame]:
        """129 evenly spaced parameters, and the curve there: the start of every search."""
        grid = np.linspace(*self.span, 129)
        return grid, self.frame(grid)

    def distance(self, points: ComplexArray) -> FloatArray:
        """The distance of each point from the curve."""
        return np.abs(project(points, self, steps=6).offset)

    def trimmed(self, start: float, end: float) -> Curve:
        """The part between two parameters; it runs backwards when start > end."""
        return Trimmed(self, start, end) if start <= end else Trimmed(self, end, start).reversed()

    def moved(self, motion: Motion) -> Curve:
        """The curve after a rigid motion. It shares this curve's fits."""
        return Moved(self, motion)

    def reversed(self) -> Curve:
        """The curve run from its end to its start."""
        return self.moved(Motion(reverse=True))

    def reflected(self, angle: float) -> Curve:
        """The mirror image in the ray at this angle, run backwards so that it continues a lobe."""
        return self.moved(Motion.reflection(angle))

    def points(self, tolerance: float) -> PointSet:
        """Points of the curve whose chords stay within the tolerance."""
        return self._fitted(fit_points, tolerance)

    def arcs(self, tolerance: float) -> ArcChain:
        """Tangent arcs within the tolerance, with the curve's own end points and end tangents."""
        return self._fitted(fit_arcs, tolerance)

    def spline(self, tolerance: float) -> Spline:
        """A clamped cubic within the tolerance, with the curve's own ends and end tangents."""
        return self._fitted(fit_spline, tolerance)

    @cached_property
    def _fits(self) -> dict[tuple[object, float], Any]:
        return {}

    def _fitted(self, fit: Callable[[Curve, float], Fit], tolerance: float) -> Fit:
        if (fit, tolerance) not in self._fits:
            self._fits[fit, tolerance] = fit(self, tolerance)
        return self._fits[fit, tolerance]


class Trimmed(Curve):
    """Another curve over a different span."""

    def __init__(self, curve: Curve, start: float, end: float, breaks: Sequence[float] | None = None) -> None:
        self.curve = curve
        self.span = (start, end)
        margin = 1e-9 * (end - start)
        breaks = curve.breaks if breaks is None else breaks
        self.breaks = tuple(t for t in breaks if start + margin < t < end - margin)

    def frame(self, t: FloatArray) -> Frame:
        return self.curve.frame(t)


class Moved(Curve):
    """Another curve after a rigid motion. Fits are made once, on the original, and then moved."""

    def __init__(self, curve: Curve, motion: Motion) -> None:
        self.curve = curve
        self.motion = motion
        self.span = curve.span
        backwards = tuple(sum(curve.span) - t for t in reversed(curve.breaks))
        self.breaks = backwards if motion.reverse else curve.breaks

    def frame(self, t: FloatArray) -> Frame:
        return self.curve.frame(sum(self.span) - t if self.motion.reverse else t).moved(self.motion)

    @cached_property
    def ends(self) -> tuple[complex, complex]:
        first, last = map(self.motion.point, self.curve.ends)
        return (last, first) if self.motion.reverse else (first, last)

    @cached_property
    def length(self) -> float:
        return self.curve.length

    @cached_property
    def swept_area(self) -> float:
        first, last = self.ends
        shifted = (self.motion.shift.conjugate() * (last - first)).imag / 2
        return self.motion.sense * self.curve.swept_area + shifted

    @cached_property
    def curvature_range(self) -> tuple[float, float]:
        low, high = self.curve.curvature_range
        return (low, high) if self.motion.sense > 0 else (-high, -low)

    @cached_property
    def radius_range(self) -> tuple[float, float]:
        if self.motion.shift:
            return self._range(lambda t: np.abs(self.point(t)))
        return self.curve.radius_range

    def moved(self, motion: Motion) -> Curve:
        return Moved(self.curve, self.motion.then(motion))

    def points(self, tolerance: float) -> PointSet:
        return self.curve.points(tolerance).moved(self.motion)

    def arcs(self, tolerance: float) -> ArcChain:
        return self.curve.arcs(tolerance).moved(self.motion)

    def spline(self, tolerance: float) -> Spline:
        return self.curve.spline(tolerance).moved(self.motion)


class Lobe(Trimmed):
    """A piece of a curve that is its own mirror image in the ray through its middle.

    Points and arcs are fitted to one half and mirrored, so they are symmetric too.
    """

    @cached_property
    def _halves(self) -> tuple[Curve, Curve]:
        half = self.curve.trimmed(self.span[0], sum(self.span) / 2)
        return half, half.reflected(cmath.phase(half.ends[1]))

    def points(self, tolerance: float) -> PointSet:
        return PointSet.joined([half.points(tolerance) for half in self._halves])

    def arcs(self, tolerance: float) -> ArcChain:
        return ArcChain.joined([half.arcs(tolerance) for half in self._halves])


def mirror_image(curves: Sequence[Curve], angle: float) -> list[Curve]:
    """A run of curves reflected in the ray at an angle, in the order that continues a contour."""
    return [curve.reflected(angle) for curve in reversed(curves)]

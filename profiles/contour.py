"""Closed contours of exact curves, and the sections that they bound."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from profiles.curve import Curve
from profiles.elementary import Arc, Line
from profiles.fitting.arcs import ArcChain
from profiles.fitting.points import PointSet
from profiles.fitting.splines import Spline
from profiles.motion import Motion
from profiles.numerics import FloatArray, GeometryError, integrate

MAX_GAP = 2e-8
"""The widest gap between two curves of a contour, in mm: a fifth of what CAD kernels join."""


@dataclass(frozen=True, eq=False)
class SplinePath:
    """A contour as one spline per free curve. Lines and arcs stay exact."""

    pieces: tuple[Line | Arc | Spline, ...]
    deviation: float


class Contour:
    """A closed run of curves: `pattern`, repeated round the origin `repeats` times.

    Contours run counter-clockwise, holes too. Only the pattern is fitted; the rest is turned.
    """

    def __init__(self, pattern: Iterable[Curve], repeats: int = 1) -> None:
        self.pattern = tuple(pattern)
        self.repeats = repeats
        if not self.pattern or repeats < 1:
            raise GeometryError("a contour needs at least one curve")
        starts = [curve.ends[0] for curve in self.pattern]
        starts.append(starts.pop(0) * cmath.rect(1, math.tau / repeats))
        for index, (curve, start) in enumerate(zip(self.pattern, starts, strict=True)):
            gap = abs(curve.ends[1] - start)
            if not gap <= MAX_GAP:
                raise GeometryError(f"the contour has a gap of {gap:.3g} mm after curve {index}")

    @classmethod
    def circle(cls, radius: float, centre: complex = 0j) -> Contour:
        """A full circle."""
        return cls([Arc(centre, radius, 0, math.tau)])

    @classmethod
    def polygon(cls, corners: Sequence[complex]) -> Contour:
        """Straight lines from corner to corner, given counter-clockwise."""
        return cls(map(Line, corners, [*corners[1:], corners[0]]))

    @classmethod
    def rectangle(cls, left: float, right: float, bottom: float, top: float) -> Contour:
        """A rectangle with level and upright sides."""
        return cls.polygon(
            [complex(left, bottom), complex(right, bottom), complex(right, top), complex(left, top)]
        )

    @cached_property
    def _turns(self) -> list[Motion]:
        return [Motion(cmath.rect(1, math.tau * k / self.repeats)) for k in range(self.repeats)]

    @cached_property
    def curves(self) -> tuple[Curve, ...]:
        """Every curve, in order."""
        return tuple(curve.moved(turn) for turn in self._turns for curve in self.pattern)

    @property
    def as_circle(self) -> Arc | None:
        """The circle that this contour is, if it is one."""
        first = self.pattern[0]
        return first if isinstance(first, Arc) and first.is_circle else None

    @cached_property
    def area(self) -> float:
        """The enclosed area in mm², integrated on the exact curves."""
        return abs(self.repeats * sum(curve.swept_area for curve in self.pattern))

    @property
    def centroid(self) -> complex:
        """The centre of the enclosed area."""
        if self.repeats > 1:
            return 0j

        def moment(curve: Curve, axis: complex) -> float:
            def rate(t: FloatArray) -> FloatArray:
                at = curve.frame(t)
                return (at.point / axis).real * (at.point.conj() * at.tangent).imag * at.speed

            return integrate(rate, curve.bounds) / 3

        x, y = (sum(moment(curve, axis) for curve in self.pattern) for axis in (1, 1j))
        return complex(x, y) / sum(curve.swept_area for curve in self.pattern)

    @property
    def length(self) -> float:
        """The perimeter."""
        return self.repeats * sum(curve.length for curve in self.pattern)

    @property
    def radius_range(self) -> tuple[float, float]:
        """The least and the greatest distance from the origin."""
        lows, highs = zip(*(curve.radius_range for curve in self.pattern), strict=True)
        return min(lows), max(highs)

    @property
    def curvature_range(self) -> tuple[float, float]:
        """The least and the greatest curvature of the curves; corners between them do not count."""
        lows, highs = zip(*(curve.curvature_range for curve in self.pattern), strict=True)
        return min(lows), max(highs)

    def moved(self, motion: Motion) -> Contour:
        """The contour after a rigid motion."""
        centred = not motion.shift and motion.sense > 0
        curves = [curve.moved(motion) for curve in (self.pattern if centred else self.curves)]
        return Contour(curves[::-1] if motion.reverse else curves, self.repeats if centred else 1)

    def placed(self, angle: float, position: complex = 0j) -> Contour:
        """The contour turned about the origin by an angle in radians, then shifted."""
        return self.moved(Motion(cmath.rect(1, angle), position))

    def points(self, tolerance: float) -> PointSet:
        """Points of the contour whose chords stay within the tolerance."""
        pattern = PointSet.joined([curve.points(tolerance) for curve in self.pattern])
        whole = PointSet.joined([pattern.moved(turn) for turn in self._turns])
        whole.points[-1] = whole.points[0]
        return whole

    def arcs(self, tolerance: float) -> ArcChain:
        """Lines and arcs within the tolerance, tangent wherever the contour is smooth."""
        pattern = ArcChain.joined([curve.arcs(tolerance) for curve in self.pattern])
        return ArcChain.joined([pattern.moved(turn) for turn in self._turns], closed=True)

    def splines(self, tolerance: float) -> SplinePath:
        """Cubic splines within the tolerance, one for each curve that is no line or arc."""
        pattern = [
            curve if isinstance(curve, Line | Arc) else curve.spline(tolerance) for curve in self.pattern
        ]
        return SplinePath(
            tuple(piece.moved(turn) for turn in self._turns for piece in pattern),
            max((piece.deviation for piece in pattern if isinstance(piece, Spline)), default=0.0),
        )

    def distance(self, points: ArrayLike) -> FloatArray:
        """The distance of each point from the exact contour."""
        turns = np.array([motion.turn for motion in self._turns])
        images = (np.asarray(points, dtype=complex).reshape(-1, 1) * turns).ravel()
        nearest = np.min([curve.distance(images) for curve in self.pattern], axis=0)
        return nearest.reshape(-1, self.repeats).min(axis=1)

    def contains(self, points: ArrayLike, tolerance: float = 1e-3) -> NDArray[np.bool_]:
        """Whether each point is inside. A point within the tolerance of the contour may go wrong."""
        rays = self.points(tolerance).points - np.asarray(points, dtype=complex).reshape(-1, 1)
        return np.abs(np.angle(rays[:, 1:] * rays[:, :-1].conj()).sum(axis=1)) > math.pi

    def crosses_itself(self, tolerance: float = 1e-3) -> bool:
        """Whether the contour, taken as chords within the tolerance, touches or crosses itself."""
        outline = self.points(tolerance)
        steps = np.angle(outline.points[1:] * outline.points[:-1].conj())
        if steps.min() > 0 and steps.sum() < 3 * math.pi:
            return False  # Every ray from the origin meets it once.
        import shapely

        return not shapely.LinearRing(outline.xy).is_simple


@dataclass(frozen=True, eq=False)
class Section:
    """A plane face: one outer contour, less the holes inside it."""

    outer: Contour
    holes: tuple[Contour, ...] = ()

    @property
    def contours(self) -> tuple[Contour, ...]:
        """The outer contour, then the holes."""
        return (self.outer, *self.holes)

    @property
    def area(self) -> float:
        """The area of the material in mm², from the exact curves."""
        return self.outer.area - sum(hole.area for hole in self.holes)

    def placed(self, angle: float, position: complex = 0j) -> Section:
        """The section turned about the origin by an angle in radians, then shifted."""
        outer, *holes = (contour.placed(angle, position) for contour in self.contours)
        return Section(outer, tuple(holes))

    def points(self, tolerance: float) -> list[PointSet]:
        """A point set for each contour."""
        return [contour.points(tolerance) for contour in self.contours]

    def arcs(self, tolerance: float) -> list[ArcChain]:
        """A chain of tangent arcs for each contour."""
        return [contour.arcs(tolerance) for contour in self.contours]

    def splines(self, tolerance: float) -> list[SplinePath]:
        """Splines for each contour."""
        return [contour.splines(tolerance) for contour in self.contours]

"""Point sets: chords within a tolerance."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from profiles.fitting.spans import SAMPLES, fit_spans, sample, smooth_pieces, turning
from profiles.motion import Motion
from profiles.numerics import ComplexArray, FloatArray

if TYPE_CHECKING:
    from profiles.curve import Curve

MAX_CHORDS = 50_000


@dataclass(frozen=True, eq=False)
class PointSet:
    """Points on a curve, and the greatest distance of the curve from their chords.

    A closed set repeats its first point at the end. `tangents` are the curve's unit tangents; at a
    corner, that of the side that leaves it.
    """

    points: ComplexArray
    tangents: ComplexArray
    deviation: float

    @property
    def xy(self) -> FloatArray:
        """The points as rows of x and y."""
        return np.column_stack([self.points.real, self.points.imag])

    def moved(self, motion: Motion) -> PointSet:
        """The set after a rigid motion."""
        tangents = motion.direction(-self.tangents[::-1] if motion.reverse else self.tangents)
        return PointSet(motion.path(self.points), tangents, self.deviation)

    @classmethod
    def joined(cls, sets: Sequence[PointSet]) -> PointSet:
        """Consecutive sets as one."""
        return cls(
            np.concatenate([*(part.points[:-1] for part in sets), sets[-1].points[-1:]]),
            np.concatenate([*(part.tangents[:-1] for part in sets), sets[-1].tangents[-1:]]),
            max(part.deviation for part in sets),
        )


def fit_points(curve: Curve, tolerance: float) -> PointSet:
    """Points on the curve, closer together where it bends more."""

    def attempt(nodes: FloatArray) -> tuple[PointSet, FloatArray, FloatArray]:
        at = curve.frame(sample(nodes))
        points = at.point[::SAMPLES].copy()
        chords = np.diff(points)[:, None]
        offsets = at.point[:-1].reshape(-1, SAMPLES) - points[:-1, None]
        along = np.clip((offsets / chords).real, 0, 1)
        errors = np.abs(offsets - along * chords).max(axis=1)
        fit = PointSet(points, at.tangent[::SAMPLES].copy(), float(errors.max()))
        return fit, errors, turning(at.tangent)

    return PointSet.joined(
        [fit_spans(attempt, piece, tolerance, 2, MAX_CHORDS) for piece in smooth_pieces(curve.bounds)]
    )

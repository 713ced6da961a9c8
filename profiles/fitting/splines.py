"""Clamped, non-rational cubic splines, fitted by least squares over arc length."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from profiles.fitting.spans import SAMPLES, fit_spans, sample, smooth_pieces, turning
from profiles.motion import Motion
from profiles.numerics import ComplexArray, FloatArray

if TYPE_CHECKING:
    from profiles.curve import Curve

MAX_SPANS = 3_000
_FOUR = np.arange(4)


@dataclass(frozen=True, eq=False)
class Spline:
    """A cubic B-spline, and its greatest distance from the exact curve.

    The knots run from 0 to about the curve's length, with four equal knots at each end.
    """

    control_points: ComplexArray
    knots: FloatArray
    deviation: float

    def point(self, u: FloatArray) -> ComplexArray:
        """The spline's points at an array of knot parameters."""
        first = np.searchsorted(self.knots[4:-4], u, side="right")
        weights = _basis(self.knots, first, u)
        return (weights * self.control_points[first[:, None] + _FOUR]).sum(axis=1)

    def moved(self, motion: Motion) -> Spline:
        """The spline after a rigid motion."""
        knots = self.knots[-1] - self.knots[::-1] if motion.reverse else self.knots
        return Spline(motion.path(self.control_points), knots, self.deviation)

    @classmethod
    def joined(cls, splines: Sequence[Spline]) -> Spline:
        """Consecutive fits as one. They meet with equal unit derivatives, so at a double knot."""
        points, knots = splines[0].control_points, splines[0].knots
        for spline in splines[1:]:
            points = np.concatenate([points[:-1], spline.control_points[1:]])
            knots = np.concatenate([knots[:-2], knots[-1] + spline.knots[4:]])
        return cls(points, knots, max(spline.deviation for spline in splines))


def _basis(knots: FloatArray, first: NDArray[np.intp], u: FloatArray) -> FloatArray:
    """The weights at each u of the four control points from `first` on (Cox–de Boor)."""
    left = [u - knots[first + 3 - j] for j in range(3)]
    right = [knots[first + 4 + j] - u for j in range(3)]
    weights = [np.ones_like(u)]
    for degree in range(1, 4):
        carried = np.zeros_like(u)
        for j in range(degree):
            share = weights[j] / (right[j] + left[degree - 1 - j])
            weights[j] = carried + right[j] * share
            carried = left[degree - 1 - j] * share
        weights.append(carried)
    return np.column_stack(weights)


def _solve_banded(bands: list[list[float]], values: list[complex]) -> list[complex]:
    """Solve a symmetric positive system, given each row's diagonal and the three terms after it.

    LAPACK's rounding depends on its thread count, which would change a file's last digits; SciPy's
    banded solver takes longer to import than a whole build.
    """
    size = len(values)
    for row, band in enumerate(bands):
        for k in range(1, min(4, size - row)):
            share = band[k] / band[0]
            values[row + k] -= share * values[row]
            for j in range(k, 4):
                bands[row + k][j - k] -= share * band[j]
    for row in reversed(range(size)):
        known = sum(bands[row][k] * values[row + k] for k in range(1, min(4, size - row)))
        values[row] = (values[row] - known) / bands[row][0]
    return values


def _least_squares(points: ComplexArray, tangents: ComplexArray) -> tuple[Spline, FloatArray]:
    """The spline with a knot at every SAMPLES-th point, and the error in each span."""
    turns = np.angle(tangents[1:] / tangents[:-1])
    lengths = np.concatenate([[0], np.cumsum(np.abs(np.diff(points)) * (1 + turns**2 / 24))])
    nodes = lengths[::SAMPLES]
    count = len(nodes) - 1
    knots = np.concatenate([[0, 0, 0], nodes, nodes[[-1, -1, -1]]])
    weights = _basis(knots, np.repeat(np.arange(count), SAMPLES), lengths[:-1])
    weights = weights.reshape(count, SAMPLES, 4)
    columns = np.arange(count)[:, None] + _FOUR
    targets = points[:-1].reshape(count, SAMPLES)

    control = np.zeros(count + 3, dtype=complex)
    control[:2] = points[0], points[0] + tangents[0] * nodes[1] / 3
    control[-2:] = points[-1] - tangents[-1] * (nodes[-1] - nodes[-2]) / 3, points[-1]

    def misses() -> ComplexArray:
        return targets - (weights * control[columns][:, None, :]).sum(axis=2)

    if count > 1:
        blocks = np.einsum("nsi,nsj->nij", weights, weights)
        bands = np.zeros((count + 3, 4))
        for k in range(4):
            bands[k : k + count, : 4 - k] += blocks[:, k, k:]
        pull = np.zeros_like(control)
        np.add.at(pull, columns, (weights * misses()[:, :, None]).sum(axis=1))
        control[2:-2] = _solve_banded(bands[2:-2].tolist(), pull[2:-2].tolist())

    # A miss along the curve is no distance from it, except as the curve bends away from its tangent.
    local = misses() * tangents[:-1].conj().reshape(count, SAMPLES)
    bend = (np.abs(turns) / np.diff(lengths)).reshape(count, SAMPLES)
    errors = np.minimum(np.abs(local.imag) + bend * local.real**2, np.abs(local)).max(axis=1)
    return Spline(control, knots, float(errors.max())), errors


def fit_spline(curve: Curve, tolerance: float) -> Spline:
    """One spline for the curve, with continuous curvature wherever the curve has it."""

    def attempt(nodes: FloatArray) -> tuple[Spline, FloatArray, FloatArray]:
        at = curve.frame(sample(nodes))
        return *_least_squares(at.point, at.tangent), turning(at.tangent)

    return Spline.joined(
        [fit_spans(attempt, piece, tolerance, 4, MAX_SPANS) for piece in smooth_pieces(curve.bounds)]
    )

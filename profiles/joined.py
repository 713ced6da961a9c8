"""Curves that run into each other with a common tangent, taken as one."""

from collections.abc import Iterable, Sequence
from functools import cached_property

import numpy as np

from profiles.curve import Curve, Frame
from profiles.fitting.arcs import ArcChain
from profiles.fitting.points import PointSet
from profiles.fitting.splines import Spline
from profiles.numerics import FloatArray

SMOOTH = 1e-7
"""The greatest kink, in radians, that counts as a common tangent."""


class Joined(Curve):
    """Piece k runs over t from k to k + 1. It is fitted piece by piece, and makes one spline."""

    def __init__(self, pieces: Sequence[Curve]) -> None:
        self.pieces = pieces
        self.span = (0.0, float(len(pieces)))
        self.ends = (pieces[0].ends[0], pieces[-1].ends[1])
        self.breaks = tuple(
            k + (t - piece.span[0]) / (piece.span[1] - piece.span[0])
            for k, piece in enumerate(pieces)
            for t in piece.bounds[:-1]
        )[1:]

    def frame(self, t: FloatArray) -> Frame:
        whole = Frame(*(np.empty(np.shape(t), dtype) for dtype in (complex, complex, float, float)))
        owners = np.clip(np.floor(t), 0, len(self.pieces) - 1)
        for k, piece in enumerate(self.pieces):
            own, (start, end) = owners == k, piece.span
            at = piece.frame(start + (t[own] - k) * (end - start))
            whole.point[own], whole.tangent[own] = at.point, at.tangent
            whole.speed[own], whole.turn[own] = at.speed * (end - start), at.turn * (end - start)
        return whole

    @cached_property
    def swept_area(self) -> float:
        return sum(piece.swept_area for piece in self.pieces)

    def points(self, tolerance: float) -> PointSet:
        return PointSet.joined([piece.points(tolerance) for piece in self.pieces])

    def arcs(self, tolerance: float) -> ArcChain:
        return ArcChain.joined([piece.arcs(tolerance) for piece in self.pieces])

    def spline(self, tolerance: float) -> Spline:
        return Spline.joined([piece.spline(tolerance) for piece in self.pieces])


def joined_where_smooth(curves: Iterable[Curve]) -> list[Curve]:
    """Consecutive curves, with each run that has no corner made one."""
    runs: list[list[Curve]] = []
    heading = 0j
    for curve in curves:
        start, end = curve.tangent(curve.span)
        if abs(start - heading) > SMOOTH:
            runs.append([])
        runs[-1].append(curve)
        heading = end
    return [Joined(run) if len(run) > 1 else run[0] for run in runs]

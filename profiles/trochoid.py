"""Trochoids: the paths of a point carried by a circle that rolls on another."""

from __future__ import annotations

import math
from functools import cached_property

import numpy as np

from profiles.curve import Curve, Frame
from profiles.numerics import FloatArray, GeometryError


class Trochoid(Curve):
    """w(t) = radius·exp(it) − arm·exp(i·ratio·t).

    With a whole ratio n it closes after one turn and has |n − 1| lobes: an epitrochoid for n > 1,
    a hypotrochoid for n < 0.
    """

    def __init__(
        self, radius: float, arm: float, ratio: float, span: tuple[float, float] = (0, math.tau)
    ) -> None:
        self.radius, self.arm, self.ratio, self.span = radius, arm, ratio, span

    @classmethod
    def rolling(cls, fixed_radius: float, q: float, arm: float, turns: float = 1) -> Trochoid:
        """(1+q)·R₀·exp(iqt) − k·exp(i(1+q)t): a circle of radius |q|·R₀ rolls on one of radius R₀.

        Epi for q > 0, hypo for −1 < q < 0, peri for q < −1; k is the arm. The curve's own
        parameter is qt, the angle of the rolling circle's centre, which makes `turns` turns.
        """
        if q in (0, -1):
            raise GeometryError(f"q must not be {q:g}: the circle would not roll")
        return cls((1 + q) * fixed_radius, arm, (1 + q) / q, (0, math.tau * turns))

    def frame(self, t: FloatArray) -> Frame:
        slow, fast = self.radius * np.exp(1j * t), self.arm * np.exp(1j * self.ratio * t)
        return Frame.from_derivatives(
            slow - fast, 1j * (slow - self.ratio * fast), self.ratio**2 * fast - slow
        )

    @cached_property
    def curvature_range(self) -> tuple[float, float]:
        if (self.span[1] - self.span[0]) * abs(self.ratio - 1) < math.tau * (1 - 1e-12):
            return self._range(self.curvature)
        return trochoid_curvatures(self.radius, self.arm, self.ratio)


def trochoid_curvatures(radius: float, arm: float, ratio: float) -> tuple[float, float]:
    """The least and greatest curvature of a whole lobe.

    With c = cos((ratio − 1)t), κ = (A − Bc) / (C − Dc)^1.5, which is extreme at c = ±1 and at
    c = (3AD − 2BC) / BD.
    """
    fast = arm * ratio
    a, b = radius**2 + ratio * fast**2, radius * fast * (1 + ratio)
    c, d = radius**2 + fast**2, 2 * radius * fast
    between = (3 * a * d - 2 * b * c) / (b * d) if b else 1.0
    curvatures = [
        (a - b * x) / (c - d * x) ** 1.5 if c - d * x > 0 else math.copysign(math.inf, ratio)
        for x in (-1.0, 1.0, min(max(between, -1.0), 1.0))
    ]
    return min(curvatures), max(curvatures)

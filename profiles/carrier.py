"""Curves given by a function: a user's own carrier, or radius against angle."""

from collections.abc import Callable, Sequence

import numpy as np

from profiles.curve import Curve, Frame
from profiles.numerics import ComplexArray, FloatArray, GeometryError

PointFunction = Callable[[FloatArray], ComplexArray]
RadiusFunction = Callable[[FloatArray], tuple[FloatArray, FloatArray, FloatArray]]

# Central differences of eighth order, at 1 to 4 steps on each side.
_FIRST = (4 / 5, -1 / 5, 4 / 105, -1 / 280)
_SECOND = (8 / 5, -1 / 5, 8 / 315, -1 / 560)
_STEPS_PER_SPAN = 4096


class ParametricCurve(Curve):
    """Any smooth curve, from a vectorised function that returns x + iy.

    A derivative that is not given is taken by differences, and the function is then called up to
    a thousandth of the span beyond each end.
    """

    def __init__(
        self,
        function: PointFunction,
        span: tuple[float, float],
        first: PointFunction | None = None,
        second: PointFunction | None = None,
    ) -> None:
        if not span[0] < span[1]:
            raise GeometryError(f"a curve's span must ascend, not run from {span[0]} to {span[1]}")
        self.span = span
        self._function, self._first, self._second = function, first, second

    def frame(self, t: FloatArray) -> Frame:
        point = np.asarray(self._function(t), dtype=complex)
        if self._first and self._second:
            return Frame.from_derivatives(point, self._first(t), self._second(t))
        step = (self.span[1] - self.span[0]) / _STEPS_PER_SPAN
        first, second = np.zeros_like(point), np.zeros_like(point)
        for k, (odd, even) in enumerate(zip(_FIRST, _SECOND, strict=True), start=1):
            ahead, behind = self._function(t + k * step), self._function(t - k * step)
            first += odd * (ahead - behind) / step
            second += even * (ahead + behind - 2 * point) / step**2
        return Frame.from_derivatives(
            point, self._first(t) if self._first else first, self._second(t) if self._second else second
        )


class PolarCurve(Curve):
    """The curve ρ(φ)·exp(iφ), from a function that returns ρ, dρ/dφ and d²ρ/dφ²."""

    def __init__(
        self, radius: RadiusFunction, span: tuple[float, float], breaks: Sequence[float] = ()
    ) -> None:
        self.radius = radius
        self.span = span
        self.breaks = tuple(breaks)

    def frame(self, t: FloatArray) -> Frame:
        radius, slope, bend = self.radius(t)
        ray = np.exp(1j * t)
        return Frame.from_derivatives(
            radius * ray, (slope + 1j * radius) * ray, (bend - radius + 2j * slope) * ray
        )

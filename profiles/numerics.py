"""Array types, and the quadrature and searches that every curve shares."""

from collections.abc import Callable, Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

FloatArray = NDArray[np.float64]
ComplexArray = NDArray[np.complex128]
Function = Callable[[FloatArray], FloatArray]


class GeometryError(ValueError):
    """A curve or contour that cannot be made as asked."""


# Two Gauss rules on [0, 1], evaluated together: their difference estimates the error.
_COARSE, _FINE = (np.polynomial.legendre.leggauss(order) for order in (8, 13))
_NODES = (np.concatenate([_COARSE[0], _FINE[0]]) + 1) / 2
_WEIGHTS = np.zeros((len(_NODES), 2))
_WEIGHTS[:8, 0], _WEIGHTS[8:, 1] = _COARSE[1] / 2, _FINE[1] / 2
_ZOOM = np.linspace(0, 1, 33)


def ray(angle: FloatArray) -> ComplexArray:
    """Unit vectors at angles in radians."""
    return np.exp(1j * angle).astype(np.complex128, copy=False)


def integrate(function: Function, bounds: Sequence[float]) -> float:
    """The integral from the first bound to the last, to 1e-9 of its size, and where the function
    is smooth to rounding error.

    The function may jump at the bounds between them.
    """
    edges = np.array([[a + (b - a) * k / 8 for k in range(9)] for a, b in pairwise(bounds)], dtype=float)
    starts, widths = edges[:, :-1].ravel(), (edges[:, 1:] - edges[:, :-1]).ravel()
    total, allowed = 0.0, None
    for _ in range(24):
        values = function((starts[:, None] + widths[:, None] * _NODES).ravel())
        coarse, fine = (values.reshape(len(starts), -1) @ _WEIGHTS).T * widths
        if allowed is None:
            allowed = 1e-9 * np.abs(fine).sum()
        rough = np.abs(fine - coarse) > allowed
        if not rough.any() or len(starts) > 20_000:
            break
        total += fine[~rough].sum()
        fine = fine[rough]
        halves = widths[rough] / 2
        starts = np.concatenate([starts[rough], starts[rough] + halves])
        widths = np.concatenate([halves, halves])
    return float(total + fine.sum())


def maximum(function: Function, start: float, end: float, samples: int = 257) -> float:
    """The greatest value between start and end: sampled, then narrowed around the highest peaks."""
    grid = np.linspace(start, end, samples)
    values = function(grid)
    padded = np.concatenate([[-np.inf], values, [-np.inf]])
    peaks = np.flatnonzero((values >= padded[:-2]) & (values >= padded[2:]))
    peaks = peaks[np.argsort(-values[peaks], kind="stable")[:4]]
    best = values.max()
    if not np.isfinite(best):
        return float(best)
    low, high = grid[np.maximum(peaks - 1, 0)], grid[np.minimum(peaks + 1, samples - 1)]
    rows = np.arange(len(peaks))
    for _ in range(4):
        zoomed = low[:, None] + (high - low)[:, None] * _ZOOM
        found = function(zoomed.ravel()).reshape(zoomed.shape)
        best = max(best, found.max())
        index = found.argmax(axis=1)
        low, high = zoomed[rows, np.maximum(index - 1, 0)], zoomed[rows, np.minimum(index + 1, 32)]
    return float(best)


def minimum(function: Function, start: float, end: float, samples: int = 257) -> float:
    """The least value between start and end."""
    return -maximum(lambda t: -function(t), start, end, samples)


def boundary(holds: Callable[[float], bool], good: float, bad: float, steps: int = 44) -> float:
    """The last value, going from good to bad, at which a condition still holds."""
    for _ in range(steps):
        middle = (good + bad) / 2
        if holds(middle):
            good = middle
        else:
            bad = middle
    return good


def first_root(function: Callable[[float], float], grid: Sequence[float]) -> float | None:
    """The first root along a grid, by false position. None if there is none before a NaN."""
    low, at_low = grid[0], function(grid[0])
    for high in grid[1:]:
        at_high = function(high)
        if not at_low * at_high > 0:
            break
        low, at_low = high, at_high
    if not at_low * at_high <= 0:
        return None
    for _ in range(100):
        if abs(at_high) < 1e-14 or abs(high - low) <= 1e-15 * abs(high):
            break
        middle = high - at_high * (high - low) / (at_high - at_low)
        at_middle = function(middle)
        low, at_low = (high, at_high) if at_middle * at_high < 0 else (low, at_low / 2)
        high, at_high = middle, at_middle
    return high


class Antiderivative:
    """The integral from 0 of an even, periodic function, at any argument, to rounding error.

    `bounds` run from 0 to half the period; the function may jump at those between.
    """

    _PANELS = 1024
    _GAUSS = np.polynomial.legendre.leggauss(3)

    def __init__(self, function: Function, bounds: Sequence[float]) -> None:
        pieces = [np.linspace(a, b, self._PANELS, endpoint=False) for a, b in pairwise(bounds)]
        self._starts = np.concatenate(pieces)
        widths = np.diff(self._starts, append=bounds[-1])
        nodes = np.concatenate([[1e-9], (self._GAUSS[0] + 1) / 2, [1 - 1e-9]])
        rates = function(self._starts + nodes[:, None] * widths)
        means, first, last = self._GAUSS[1] @ rates[1:-1] / 2, rates[0], rates[-1]
        sums = np.concatenate([[0], np.cumsum(means * widths)])
        square, cube = (3 * means - 2 * first - last) / widths, (first + last - 2 * means) / widths**2
        self._cubics = np.array([sums[:-1], first, square, cube])
        self._half_period, self.half_sum = bounds[-1], float(sums[-1])

    def __call__(self, t: FloatArray) -> FloatArray:
        periods = np.rint(t / (2 * self._half_period))
        folded = t - 2 * self._half_period * periods
        away = np.abs(folded)
        panel = self._starts.searchsorted(away, side="right") - 1
        x = away - self._starts[panel]
        a, b, c, d = self._cubics[:, panel]
        return 2 * self.half_sum * periods + np.sign(folded) * (a + x * (b + x * (c + x * d)))

    def inverse(self, value: FloatArray) -> FloatArray:
        """The arguments at which the integral of a positive function has these values."""
        periods = np.rint(value / (2 * self.half_sum))
        folded = value - 2 * self.half_sum * periods
        panel = self._cubics[0].searchsorted(np.abs(folded), side="right") - 1
        a, b, c, d = self._cubics[:, panel]
        x = np.zeros_like(value)
        for _ in range(4):
            x -= (a + x * (b + x * (c + x * d)) - np.abs(folded)) / (b + x * (2 * c + 3 * x * d))
        return 2 * self._half_period * periods + np.sign(folded) * (self._starts[panel] + x)

"""Array types, and the quadrature and searches that every curve shares."""

from collections.abc import Callable, Sequence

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
_PANELS = np.linspace(0, 1, 9)
_ZOOM = np.linspace(0, 1, 33)


def integrate(function: Function, bounds: Sequence[float]) -> float:
    """The integral from the first bound to the last, to about 1e-11 of its size.

    The function may jump at the bounds between them.
    """
    edges = np.asarray(bounds, dtype=float)
    widths = edges[1:] - edges[:-1]
    starts = (edges[:-1, None] + widths[:, None] * _PANELS[:-1]).ravel()
    widths = np.repeat(widths / 8, 8)
    total, allowed = 0.0, None
    for _ in range(24):
        values = function((starts[:, None] + widths[:, None] * _NODES).ravel())
        coarse, fine = (values.reshape(len(starts), -1) @ _WEIGHTS).T * widths
        if allowed is None:
            allowed = 1e-11 * np.abs(fine).sum()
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

"""The choice of spans that every fit shares: as few as the tolerance allows."""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import TypeVar

import numpy as np

from profiles.numerics import ComplexArray, FloatArray, GeometryError

Fit = TypeVar("Fit")

SAMPLES = 32
"""Points per span at which a fit is measured. They can miss the true peak by about 1%."""

AIM = 0.96
"""The share of the tolerance that a measured error may use, which covers that miss."""

MAX_TURN = 1.0
"""Radians that one span may turn through, so that a coarse tolerance still keeps the shape."""

_FRACTIONS = np.arange(SAMPLES) / SAMPLES
_BALANCING_ROUNDS = 7
_SLIVER = 0.03


def sample(nodes: FloatArray) -> FloatArray:
    """SAMPLES parameters in each span between the nodes, and then the last node."""
    inner = nodes[:-1, None] + (nodes[1:] - nodes[:-1])[:, None] * _FRACTIONS
    return np.append(inner.ravel(), nodes[-1])


def smooth_pieces(bounds: Sequence[float]) -> list[tuple[float, float]]:
    """The pieces to fit one by one. A bound that would only cut off a sliver is left to the fit."""
    least, kept = _SLIVER * (bounds[-1] - bounds[0]) / len(bounds), [bounds[0]]
    for bound in bounds[1:-1]:
        if min(bound - kept[-1], bounds[-1] - bound) > least:
            kept.append(bound)
    return list(pairwise([*kept, bounds[-1]]))


def turning(tangents: ComplexArray) -> FloatArray:
    """The angle that each span turns through, left and right together, from sampled tangents."""
    return np.abs(np.angle(tangents[1:] / tangents[:-1])).reshape(-1, SAMPLES).sum(axis=1)


def fit_spans(
    attempt: Callable[[FloatArray], tuple[Fit, FloatArray, FloatArray]],
    span: tuple[float, float],
    tolerance: float,
    order: int,
    most: int,
) -> Fit:
    """Move and add nodes until every span of `attempt(nodes)` is within the tolerance.

    `attempt` returns the fit, and each span's error and turning. The error is taken to grow as the
    span's length to the power `order`, so equal shares of Σ error^(1/order) give equal errors.
    """
    if not (math.isfinite(tolerance) and tolerance > 0):
        raise GeometryError(f"the tolerance must be a positive length, not {tolerance}")
    nodes = np.linspace(*span, 5)
    best: Fit | None = None
    fewest = most + 1
    for step in range(_BALANCING_ROUNDS + 40):
        count = len(nodes) - 1
        with np.errstate(divide="ignore", invalid="ignore"):
            fit, errors, turns = attempt(nodes)
        if not np.isfinite(errors).all():
            raise GeometryError("the curve has no length, or is not defined over its whole span")
        load = np.maximum((errors / (AIM * tolerance)) ** (1 / order), turns / MAX_TURN)
        passed = load.max() <= 1
        if passed and count < fewest:
            best, fewest = fit, count
        shares = np.concatenate([[0], np.cumsum(np.clip(load, 0.2, 32))])
        needed = math.ceil(shares[-1] * 1.04)
        if step >= 3 and not passed:
            needed = max(needed, count + 1)
        if best is not None and (needed >= fewest or step >= _BALANCING_ROUNDS):
            return best
        if step < _BALANCING_ROUNDS:
            nodes = np.interp(np.linspace(0, shares[-1], needed + 1), shares, nodes)
        else:
            nodes = np.sort(np.append(nodes, ((nodes[:-1] + nodes[1:]) / 2)[load > 1]))
        if len(nodes) > most:
            break
    if best is not None:
        return best
    raise GeometryError(
        f"the curve cannot be fitted within {tolerance:g} mm in {most} spans: it has a cusp, "
        "or the tolerance is too fine for its size"
    )

"""Where two exact curves meet."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from profiles.numerics import ComplexArray, FloatArray

if TYPE_CHECKING:
    from profiles.curve import Curve

TOUCH = 2e-9
"""Points closer than this, in mm, are the same point."""

_NEAR = 1e-4


class Crossing(NamedTuple):
    """The parameters on two curves of a point that they share.

    `sense` is +1 where the second heads to the left of the first, and −1 to its right. It is 0
    where the first one only starts or ends on the second.
    """

    first: float
    second: float
    sense: int


class Foot(NamedTuple):
    """The nearest places on a curve: parameters, and each point's offset along + i·left of them."""

    t: FloatArray
    offset: ComplexArray
    tangent: ComplexArray


def project(points: ComplexArray, curve: Curve, steps: int = 2) -> Foot:
    """Drop points onto a curve. The offset has a real part only beyond the curve's ends."""
    grid, at = curve.samples
    nearest = np.abs(points[:, None] - at.point[::4]).argmin(axis=1) * 4
    t, at = grid[nearest], type(at)(*(column[nearest] for column in at))
    stride = 4 * (grid[1] - grid[0])
    for step in range(steps + 1):
        offset = (points - at.point) * at.tangent.conj()
        slope = np.maximum(at.speed - at.turn * offset.imag, 0.2 * at.speed + 1e-12)
        moved = np.clip(t + np.clip(offset.real / slope, -stride, stride), *curve.span)
        if step == steps or np.abs(moved - t).max() < 1e-10 * stride:
            break
        t, at = moved, curve.frame(moved)
    # The last step is taken along the circle of curvature, which needs no evaluation.
    ahead, turn = at.speed * (moved - t), at.turn * (moved - t)
    spin = np.exp(1j * turn)
    return Foot(moved, (offset - ahead * np.exp(0.5j * turn)) / spin, at.tangent * spin)


def crossings(first: Curve, second: Curve) -> list[Crossing]:
    """Every crossing, and each end of the first curve that lies on the second.

    The first curve is sampled, so it should be the shorter. Two crossings between the same two
    samples, which would bound a sliver, are not found.
    """
    grid, at = first.samples
    foot = project(at.point, second)
    side = foot.offset.imag
    found = []
    ends = [end for end in (0, -1) if abs(foot.offset[end]) < _NEAR]
    if ends:
        exact = project(at.point[ends], second, steps=6)
        side[ends] = exact.offset.imag
        touching = zip(grid[ends].tolist(), exact.t.tolist(), np.abs(exact.offset) < TOUCH, strict=True)
        found += [Crossing(t, u, 0) for t, u, touches in touching if touches]
    clear = np.flatnonzero(np.abs(side) >= TOUCH / 2)
    for k in np.flatnonzero(side[clear[:-1]] * side[clear[1:]] < 0).tolist():
        low, high = clear[k], clear[k + 1]
        near = np.abs(foot.offset[[low, high]]).min() <= 2 * abs(at.point[high] - at.point[low])
        if near and (crossing := _refine(first, second, grid[[low, high]], side[[low, high]])):
            found.append(crossing)
    return found


def _refine(first: Curve, second: Curve, bracket: FloatArray, sides: FloatArray) -> Crossing | None:
    """Newton's method on the distance from the second curve, kept inside the bracket."""
    low, high = bracket.tolist()
    t = float(low + (high - low) * sides[0] / (sides[0] - sides[1]))
    u: float | None = None
    for _ in range(60):
        a = first.frame(np.array([t]))
        if u is None:
            u = float(project(a.point, second, steps=0).t[0])
        b = second.frame(np.array([u]))
        offset, heading = complex((a.point - b.point)[0] / b.tangent[0]), (a.tangent / b.tangent)[0]
        if abs(offset) < TOUCH / 20:
            return Crossing(t, u, 1 if sides[0] > 0 else -1)
        step = 0.0
        # The side is only known once the foot has settled, to second order.
        if offset.real**2 * abs(b.turn[0]) <= 0.1 * abs(offset.imag) * b.speed[0] + 1e-13:
            low, high = (t, high) if offset.imag * sides[0] > 0 else (low, t)
            rate = heading.imag * a.speed[0]
            step = -offset.imag / rate if rate else np.inf
            if not low <= t + step <= high:
                step = (low + high) / 2 - t
        moved = u + (offset.real + heading.real * a.speed[0] * step) / max(b.speed[0], 1e-12)
        moved = min(max(moved, second.span[0]), second.span[1])
        if moved == u and abs(step) < 1e-13:
            return None  # It crosses only the line that continues the second curve.
        t, u = float(t + step), float(moved)
    return None

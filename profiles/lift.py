"""Cam laws: the lift over one stroke, from 0 to 1 as x goes from 0 to 1."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from profiles.numerics import FloatArray

Lift = tuple[FloatArray, FloatArray, FloatArray]
"""The lift, and its first and second derivative."""


class Law(NamedTuple):
    """A lift function, and the values of x at which its acceleration jumps."""

    lift: Callable[[FloatArray], Lift]
    breaks: tuple[float, ...] = ()


def _harmonic(x: FloatArray) -> Lift:
    cos, sin = np.cos(math.pi * x), np.sin(math.pi * x)
    return (1 - cos) / 2, math.pi / 2 * sin, math.pi**2 / 2 * cos


def _cycloidal(x: FloatArray) -> Lift:
    cos, sin = np.cos(math.tau * x), np.sin(math.tau * x)
    return x - sin / math.tau, 1 - cos, math.tau * sin


def _polynomial_345(x: FloatArray) -> Lift:
    rest = 1 - x
    return x**3 * (10 - 15 * x + 6 * x**2), 30 * (x * rest) ** 2, 60 * x * rest * (1 - 2 * x)


def _constant_acceleration(x: FloatArray) -> Lift:
    first, near = x < 0.5, np.minimum(x, 1 - x)
    return np.where(first, 2 * near**2, 1 - 2 * near**2), 4 * near, np.where(first, 4.0, -4.0)


LAWS = {
    "harmonic": Law(_harmonic),
    "cycloidal": Law(_cycloidal),
    "polynomial-345": Law(_polynomial_345),
    "constant-acceleration": Law(_constant_acceleration, (0.5,)),
}


def smoothed_box(box: float) -> Law:
    """The law whose velocity is a box of this width, convolved with a kernel of width 1 − box.

    Copies of it that are shifted by the box's width sum to a constant velocity. The kernel is the
    parabola 6y(1 − y): it keeps curvature continuous with a lower peak than a raised cosine, which
    leaves room for a larger roller.
    """
    ramp = 1 - box

    def step(x: FloatArray) -> Lift:
        y = np.clip(x / ramp, 0, 1)
        area = ramp * y**3 * (1 - y / 2) + np.maximum(x - ramp, 0)
        return area, y**2 * (3 - 2 * y), 6 * y * (1 - y) / ramp

    def lift(x: FloatArray) -> Lift:
        rise, speed, push = ((up - down) / box for up, down in zip(step(x), step(x - box), strict=True))
        return rise, speed, push

    return Law(lift)

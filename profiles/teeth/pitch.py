"""Pitch lines: closed curves with equal, symmetric lobes, measured by arc length."""

from __future__ import annotations

import cmath
import math
from abc import abstractmethod
from functools import cached_property
from typing import NamedTuple

import numpy as np

from profiles.carrier import PolarCurve
from profiles.curve import Curve, Frame
from profiles.numerics import Antiderivative, ComplexArray, FloatArray, GeometryError, integrate, ray


class Roll(NamedTuple):
    """A pitch line's frame, and the length rolled from +X. In a loop, the speed is negative."""

    point: ComplexArray
    tangent: ComplexArray
    speed: FloatArray
    turn: FloatArray
    length: FloatArray

    def mirrored(self) -> Roll:
        return Roll(self.point.conj(), self.tangent.conj(), self.speed, -self.turn, self.length)


class PitchLine(Curve):
    """A counter-clockwise line. Its span is half a lobe, from +X; it takes any parameter."""

    lobes: int

    @abstractmethod
    def roll(self, u: FloatArray) -> Roll:
        """The line at an array of parameters."""

    def frame(self, t: FloatArray) -> Frame:
        return Frame(*self.roll(t)[:4])

    def breaks_within(self, start: float, end: float) -> list[float]:
        """The parameters between two others, in any lobe, at which the curvature jumps."""
        period = 2 * self.span[1]
        lobes = range(math.floor(start / period), math.ceil(end / period) + 1)
        every = (k * period + side * u for k in lobes for u in self.breaks for side in (-1, 1))
        return sorted(u for u in every if start < u < end)

    @cached_property
    def _lengths(self) -> tuple[FloatArray, FloatArray, float]:
        u = np.linspace(-self.span[1], self.span[1], 513)
        length = self.roll(u).length
        return u, np.maximum.accumulate(length), 2 * float(length[-1])

    def window(self, start: float, end: float) -> tuple[float, float]:
        """Roughly, the first and the last parameter at which the rolled length is between these."""
        u, length, period = self._lengths

        def first(s: float) -> float:
            lobes = round(s / period)
            return 2 * self.span[1] * lobes + float(np.interp(s - lobes * period, length, u))

        return first(min(start, end)), -first(-max(start, end))


class PitchCircle(PitchLine):
    """The pitch circle of a round gear, in which each tooth counts as a lobe."""

    def __init__(self, radius: float, teeth: int) -> None:
        self.radius, self.lobes = radius, teeth
        self.span = (0.0, math.pi * radius / teeth)

    def roll(self, u: FloatArray) -> Roll:
        outward, ones = ray(u / self.radius), np.ones_like(u)
        return Roll(self.radius * outward, 1j * outward, ones, ones / self.radius, u)


class ArcLine(PitchLine):
    """Half a lobe is two tangent arcs: an inward hump on +X that sweeps Γ, then a pocket.

    The parameter is the arc length.
    """

    def __init__(self, lobes: int, hump_radius: float, pocket_radius: float, hump_sweep: float) -> None:
        self.lobes, self.hump_radius, self.pocket_radius = lobes, hump_radius, pocket_radius
        half, apart = math.pi / lobes, hump_radius + pocket_radius
        self.hump_sweep, self.pocket_sweep = hump_sweep, half + hump_sweep
        self.hump_distance = apart * math.sin(self.pocket_sweep) / math.sin(half)
        self.pocket_distance = apart * math.sin(hump_sweep) / math.sin(half)
        self.breaks = (hump_radius * hump_sweep,)
        self.span = (0.0, self.breaks[0] + pocket_radius * self.pocket_sweep)

    @classmethod
    def of_length(cls, lobes: int, length: float, hump_sweep: float, ratio: float = 1) -> ArcLine:
        """The line of a whole length, such as π·module·teeth, with hump radius / pocket radius given."""
        pocket = length / (2 * lobes) / ((1 + ratio) * hump_sweep + math.pi / lobes)
        return cls(lobes, ratio * pocket, pocket, hump_sweep)

    @classmethod
    def from_centres(cls, lobes: int, length: float, hump_distance: float, pocket_distance: float) -> ArcLine:
        """The line of a whole length whose arcs' centres are at l and a from the axis."""
        half = math.pi / lobes
        apart, sweep = cmath.polar(hump_distance - cmath.rect(pocket_distance, -half))
        pocket = (length / (2 * lobes) - apart * sweep) / half
        if not 0 < pocket < apart:
            least, most = (2 * lobes * apart * (sweep + k * half) for k in (0, 1))
            raise GeometryError(
                f"no two arcs about these centres make a line {length:g} mm long: "
                f"its length must be between {least:.5g} and {most:.5g} mm"
            )
        return cls(lobes, apart - pocket, pocket, sweep)

    def roll(self, u: FloatArray) -> Roll:
        half, joint = math.pi / self.lobes, self.breaks[0]
        lobe = np.rint(u / (2 * self.span[1]))
        folded = u - 2 * self.span[1] * lobe
        side, past_joint = np.copysign(1, folded), np.abs(folded) - joint
        pocket = past_joint > 0
        radius = np.where(pocket, self.pocket_radius, -self.hump_radius)
        normal = np.exp(1j * (2 * half * lobe + side * (past_joint / radius - self.hump_sweep)))
        distance = np.where(pocket, self.pocket_distance, self.hump_distance)
        centre = distance * np.exp(1j * half * (2 * lobe + side * pocket))
        return Roll(centre + radius * normal, 1j * normal, np.ones_like(u), 1 / radius, u)


class CosineLine(PitchLine):
    """The line r₀(1 − k·cos nθ), scaled to a whole length. The parameter is θ."""

    def __init__(self, lobes: int, length: float, depth: float) -> None:
        self.lobes, self.depth, self.span = lobes, depth, (0.0, math.pi / lobes)
        self._polar = PolarCurve(self._radius, self.span)
        self.mean_radius = 1.0
        self.mean_radius = length / (2 * lobes * integrate(self._speed, self.span))

    def _radius(self, angle: FloatArray) -> tuple[FloatArray, FloatArray, FloatArray]:
        n, wave = self.lobes, self.mean_radius * self.depth * np.exp(1j * self.lobes * angle)
        return self.mean_radius - wave.real, n * wave.imag, n * n * wave.real

    def _speed(self, angle: FloatArray) -> FloatArray:
        return np.hypot(*self._radius(angle)[:2])

    @cached_property
    def _length(self) -> Antiderivative:
        return Antiderivative(self._speed, self.span)

    def frame(self, t: FloatArray) -> Frame:
        return self._polar.frame(t)

    def roll(self, u: FloatArray) -> Roll:
        return Roll(*self.frame(u), self._length(u))

"""The two pitch lines of a non-circular planetary set, between which round satellites roll.

A satellite's two pitch points lie on one ray from the axis, so either line gives the other.
"""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from profiles.curve import Frame
from profiles.numerics import Antiderivative, ComplexArray, FloatArray, first_root, integrate
from profiles.teeth.pitch import ArcLine, CosineLine, PitchLine, Roll


def _turning_rate(at: Frame | Roll, radius: float) -> FloatArray:
    """dφ/du = 2·cos μ·(1 − rκ)·(ds/du) / (|P| − 2r·cos μ); NaN where the other line has no point."""
    distance = np.abs(at.point)
    cos = (at.point.conj() * at.tangent).imag / distance
    other = distance - 2 * radius * cos
    return 2 * cos * (at.speed - radius * at.turn) / np.where((other > 0) & (cos > 0), other, np.nan)


class MateLine(PitchLine):
    """The rotor's line for a ring's and a satellite radius r, or the ring's for a rotor's and −r.

    It shares the given line's parameter. `turning(u)` is φ, the angle between the two members.
    """

    def __init__(self, line: PitchLine, radius: float, lobes: int) -> None:
        self.line, self.radius, self.lobes = line, radius, lobes
        self.span, self.breaks = line.span, line.breaks

    @cached_property
    def turning(self) -> Antiderivative:
        return Antiderivative(lambda u: _turning_rate(self.line.frame(u), self.radius), self.bounds)

    def roll(self, u: FloatArray) -> Roll:
        point, tangent, speed, turn, length = self.line.roll(u)
        distance, r = np.abs(point), self.radius
        ray = point / distance
        lean = -1j * tangent * ray.conj()
        other = distance - 2 * r * lean.real
        lean_rate = turn - speed * lean.real / distance
        rate = 2 * lean.real * (speed - r * turn) / other
        # The other line is met clockwise; its mirror image, which is itself, runs the usual way.
        ray = ray.conj() * np.exp(1j * self.turning(u))
        return Roll(
            other * ray,
            1j * ray * lean,
            speed - 2 * r * lean_rate,
            rate + 2 * lean_rate - turn,
            length - 2 * r * np.angle(lean),
        )


def _misclosure(line: PitchLine, radius: float, lobes: int) -> float:
    """How far φ over half a lobe exceeds π/N + π/n."""
    turned = integrate(lambda u: _turning_rate(line.frame(u), radius), line.bounds)
    return turned - math.pi / line.lobes - math.pi / lobes


class Planetary(NamedTuple):
    """The ring's and the rotor's line, with a common parameter, and the satellite's pitch radius."""

    ring: PitchLine
    rotor: PitchLine
    radius: float
    turning: Antiderivative

    def parameters(self, rotor_angle: FloatArray) -> FloatArray:
        """Where each of the n + N satellites (rows) is, at each angle of the rotor in radians."""
        n = self.rotor.lobes
        offsets = np.arange(n + self.ring.lobes)[:, None] * math.tau / n
        return self.turning.inverse(rotor_angle + offsets)

    def satellite(self, u: FloatArray) -> tuple[ComplexArray, FloatArray]:
        """A satellite's centre, S = P − r·ν, and its spin in radians, ψ = arg ν − s/r."""
        at = self.ring.roll(u)
        normal = -1j * at.tangent
        mean = u * (math.pi / self.ring.lobes / self.ring.span[1])
        direction = mean + np.angle(normal * np.exp(-1j * mean))
        return at.point - self.radius * normal, direction - at.length / self.radius


def arc_planetary(
    rotor_lobes: int, ring_lobes: int, ring_length: float, radius: float, ratio: float = 1
) -> Planetary | None:
    """The set whose ring is two arcs per half lobe, with Γ found by closure. None if there is none."""

    def ring(sweep: float) -> ArcLine:
        return ArcLine.of_length(ring_lobes, ring_length, sweep, ratio)

    grid = np.linspace(1e-3, 1.5, 21).tolist()
    sweep = first_root(lambda sweep: _misclosure(ring(sweep), radius, rotor_lobes), grid)
    if sweep is None:
        return None
    rotor = MateLine(ring(sweep), radius, rotor_lobes)
    return Planetary(rotor.line, rotor, radius, rotor.turning)


def cosine_planetary(
    rotor_lobes: int, ring_lobes: int, rotor_length: float, radius: float
) -> Planetary | None:
    """The set whose rotor is r₀(1 − k·cos nθ), with k found by closure. None if there is none."""

    def rotor(depth: float) -> CosineLine:
        return CosineLine(rotor_lobes, rotor_length, depth)

    grid = np.linspace(1e-4, 0.8, 17).tolist()
    depth = first_root(lambda depth: _misclosure(rotor(depth), -radius, ring_lobes), grid)
    if depth is None:
        return None
    ring = MateLine(rotor(depth), -radius, ring_lobes)
    return Planetary(ring, ring.line, radius, ring.turning)


def closing_radius(ring: PitchLine, rotor_lobes: int) -> float | None:
    """The satellite radius with which a ring's line has a closed rotor. None if there is none."""
    grid = (np.linspace(0, 0.499, 25) * ring.radius_range[0]).tolist()
    return first_root(lambda radius: _misclosure(ring, radius, rotor_lobes), grid)

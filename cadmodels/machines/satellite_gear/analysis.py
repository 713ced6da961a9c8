"""The chambers between neighbouring satellites, against the rotor's angle φ."""

import math

import numpy as np

from profiles.numerics import FloatArray, integrate
from profiles.teeth.planetary import Planetary


def _product(lines: Planetary, u: FloatArray) -> FloatArray:
    """W, the product of a satellite's two pitch radii from the axis."""
    return np.abs(lines.ring.point(u) * lines.rotor.point(u))


def chamber_rates(lines: Planetary, angle: FloatArray) -> FloatArray:
    """dA/dφ = [W(φ + 2π/n) − W(φ)]/2 of each chamber (rows), in mm² per radian."""
    product = _product(lines, lines.parameters(angle))
    return np.diff(product, axis=0, append=product[:1]) / 2


def delivery(lines: Planetary, angle: FloatArray) -> FloatArray:
    """The summed dA/dφ of the chambers that grow."""
    return np.maximum(chamber_rates(lines, angle), 0).sum(axis=0)


def period(lines: Planetary) -> float:
    """The rotor's angle between two like positions of the set."""
    return math.tau / math.lcm(lines.rotor.lobes, lines.ring.lobes)


def area_swing(lines: Planetary) -> float:
    """ΔA. A chamber is least when it straddles a hump, and greatest when it straddles a pocket."""
    top = lines.turning.half_sum

    def gain(angle: FloatArray) -> FloatArray:
        pocket, hump = _product(lines, lines.turning.inverse(np.array([top - angle, angle])))
        return pocket - hump

    return integrate(gain, (0, math.pi / lines.rotor.lobes))

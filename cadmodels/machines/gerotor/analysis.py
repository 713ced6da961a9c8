"""A gerotor's chambers and contacts, against the angle θ of the pitch point.

θ is measured in the frame of the member that carries the rollers. The pitch point P is on a circle
of radius R/u, and every contact normal passes through it.
"""

import math

import numpy as np

from cadmodels.machines.gerotor.geometry import Gearing
from cadmodels.materials import Material
from profiles.numerics import FloatArray, integrate

HALF_PITCH = np.linspace(0, math.pi, 257)
"""θ over half a roller pitch, times the roller count. The motion repeats it in mirror image."""


def _reach(gearing: Gearing, x: FloatArray) -> FloatArray:
    """|c − P| over the pitch radius, for a roller at angle x from P."""
    u = gearing.coefficient
    return np.sqrt(1 + u * u - 2 * u * np.cos(x))


def _sweep(gearing: Gearing, x: FloatArray) -> FloatArray:
    """(|c − P| ∓ r)² / 2z: the area per radian swept by the ray from P to a contact."""
    pitch_radius = gearing.eccentricity * gearing.rollers
    ray = pitch_radius * _reach(gearing, x) - gearing.side * gearing.roller_radius
    return ray * ray / (2 * gearing.lobes)


def _roller_angles(gearing: Gearing, theta: FloatArray) -> FloatArray:
    return np.arange(gearing.rollers)[:, None] * (math.tau / gearing.rollers) - theta


def chamber_rates(gearing: Gearing, theta: FloatArray) -> FloatArray:
    """dA/dθ of each chamber (rows) at each θ (columns), in mm² per radian."""
    swept = _sweep(gearing, _roller_angles(gearing, theta))
    return np.diff(swept, axis=0, append=swept[:1])


def delivery(gearing: Gearing, theta: FloatArray) -> FloatArray:
    """The summed dA/dθ of the chambers that grow."""
    return np.maximum(chamber_rates(gearing, theta), 0).sum(axis=0)


def area_swing(gearing: Gearing) -> float:
    """ΔA, a chamber's greatest area less its least."""
    half = math.pi / gearing.rollers
    return 2 * integrate(lambda x: _sweep(gearing, math.pi - x) - _sweep(gearing, x), (0, half))


def hertz_stress(gearing: Gearing, torque_per_width: float, material: Material) -> float:
    """The greatest contact stress, for a rotor torque in N·mm per mm of width.

    The whole torque passes through the contacts on one side of the line of centres, each loaded in
    proportion to its lever arm. That holds for an orbital motor, and is an upper bound for a pump.
    """
    u, e, count = gearing.coefficient, gearing.eccentricity, gearing.rollers
    x = _roller_angles(gearing, HALF_PITCH[:-1:4] * (2 / count))
    reach, ratio = _reach(gearing, x), gearing.side * count
    levers = np.maximum(u * np.sin(x) / reach, 0)
    shares = levers / np.maximum((levers * levers).sum(axis=0), 0.25)
    base = gearing.side * (u * u + ratio - u * (1 + ratio) * np.cos(x)) / (e * count * reach**3)
    curvature = 1 / gearing.roller_radius + base / (1 - gearing.offset * base)
    loads = shares * (torque_per_width / (e * gearing.teeth))
    return float(material.hertz_stress(loads, np.abs(curvature)).max())


def equivalent_radius(gearing: Gearing) -> float:
    """1 / (1/r + 1/ρ) at the worst contact, where the profile's convex radius ρ is least."""
    return 1 / (1 / gearing.roller_radius + 1 / (gearing.undercut_radius - gearing.offset))

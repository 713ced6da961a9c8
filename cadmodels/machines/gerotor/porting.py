"""The fixed port plate of a gerotor pump.

The plate is concentric with the member that carries the rollers, since the chambers turn with it.
"""

import cmath
import math
from typing import Any

import numpy as np

from cadmodels.machines.gerotor.geometry import Gearing
from profiles import Arc, Contour
from profiles.envelope import Equidistant
from profiles.numerics import ComplexArray
from profiles.sector import Sector

OVERLAP = math.radians(0.05)
"""How far each land reaches past its chamber, so that rounding cannot open a leak."""


def _chamber_wall(gearing: Gearing, carrier: Contour, lobes: bool, largest: bool) -> ComplexArray:
    """Points on one half of the largest or the smallest chamber's wall, with its middle on +X."""
    half, ratio = math.pi / gearing.rollers, gearing.side * gearing.rollers
    shift = cmath.rect(gearing.eccentricity, half + math.pi * (largest != gearing.hypo))
    turn = cmath.phase(shift) / (ratio - 1)
    profile = Equidistant(gearing.base_curve, -gearing.side * gearing.roller_radius)
    flank = shift + profile.point(np.linspace(turn, turn + half, 400)) * cmath.rect(1, -turn)
    after_roller = carrier.pattern[2 if lobes else 1]
    roller = Arc.between(gearing.circle_radius, flank[0], after_roller.ends[0], not gearing.hypo)
    fraction = np.linspace(0, 1, 400)
    wall = [flank, roller.point(fraction), after_roller.point(fraction if lobes else fraction / 2)]
    return (np.concatenate(wall) * cmath.rect(1, -half)).conj()


def plate_parameters(
    gearing: Gearing, carrier: Contour, root: float, lobes: bool, shaft_radius: float
) -> dict[str, Any]:
    """Two kidneys between the root circles, whose lands just seal the two extreme chambers."""
    inner, outer = sorted((root, gearing.circle_radius - gearing.side * gearing.offset))
    corner = 0.15 * (outer - inner)
    kidney = Sector.kidney(inner, outer, math.pi / 2, corner)
    half_lands = []
    for largest in (True, False):
        wall = _chamber_wall(gearing, carrier, lobes, largest)
        wall = wall[(inner - 1e-9 <= np.abs(wall)) & (np.abs(wall) <= outer + 1e-9)]
        recess = kidney.half_angle - kidney.reach(np.clip(np.abs(wall), inner, outer))
        half_lands.append(max(float((np.angle(wall) - recess).max()), 0) + OVERLAP)
    if shaft_radius and not gearing.hypo:
        shaft_radius += gearing.eccentricity
    return {
        "balanced": False,
        "seal_inner_radius": (max(shaft_radius, inner / 2) + inner) / 2,
        "port_inner_radius": inner,
        "port_outer_radius": outer,
        "seal_outer_radius": outer + (outer - inner) / 2,
        "port_corner_radius": corner,
        "port_angle": 180 - math.degrees(sum(half_lands)),
        "port_shift": math.degrees(half_lands[0] - half_lands[1]) / 2,
        "timing_angle": 0 if gearing.hypo else 180,
        "bore_diameter": 2 * shaft_radius,
    }

"""The limits of a gerotor's own geometry."""

import math
from collections.abc import Iterator

from cadmodels.checks import Check, Relation, figure, limit
from cadmodels.machines.gerotor.geometry import Gearing

SHARP = 0.1
"""A convex radius below this share of the roller's radius earns a warning."""


def curve_check(gearing: Gearing, key: str) -> Check:
    """u > 1. `key` is the parameter that gave u: the coefficient itself, or the circle's radius."""
    u = gearing.coefficient
    if key == "roller_circle_radius":
        value, bound, unit, remedy = gearing.circle_radius, gearing.circle_radius / u, "mm", ""
    else:
        value, bound, unit = u, 1.0, ""
        remedy = f": if yours does, give {figure(1 / u)}" if u < 1 else ""
    return limit(
        "trochoid_coefficient",
        key,
        value,
        "above",
        bound,
        unit,
        problem="gives a curve with cusps or loops",
        remedy=f"Raise it, so that u > 1. Some literature calls 1/u the coefficient{remedy}.",
    )


def roller_checks(gearing: Gearing, key: str) -> Iterator[Check]:
    """The roller must be small enough for the curve and its neighbours, yet reach the root."""
    r = gearing.roller_radius
    carrier, trochoidal = ("rotor", "stator") if gearing.hypo else ("stator", "rotor")
    remedy = f"Reduce it, or raise {key}."
    yield limit(
        "undercut",
        "roller_radius",
        r,
        "below",
        gearing.undercut_radius - gearing.clearance,
        "mm",
        problem=f"undercuts the {trochoidal}",
        remedy=remedy,
        parameters=(key,),
    )
    yield limit(
        "roller_spacing",
        "roller_radius",
        r,
        "below",
        gearing.touching_radius,
        "mm",
        problem="makes neighbouring rollers touch",
        remedy=remedy,
        parameters=(key,),
    )
    yield limit(
        "roller_reach",
        "roller_radius",
        r,
        "above",
        gearing.eccentricity,
        "mm",
        problem=f"does not reach the {carrier}'s root circle",
        remedy="Raise it, or reduce eccentricity.",
        parameters=("eccentricity",),
    )


def root_checks(gearing: Gearing, root: float) -> Iterator[Check]:
    """The root circle lies between the passing tips and the far side of the rollers."""
    away: Relation = "below" if gearing.hypo else "above"
    towards: Relation = "above" if gearing.hypo else "below"
    yield limit(
        "root_clearance",
        "root_radius",
        root,
        away,
        gearing.swept_radius,
        "mm",
        problem="is struck by the passing tips",
        remedy="Change it, or leave it out.",
    )
    yield limit(
        "root_reach",
        "root_radius",
        root,
        towards,
        gearing.circle_radius + gearing.side * gearing.roller_radius,
        "mm",
        problem="misses the rollers",
        remedy="Change it, or leave it out.",
    )


def wrap_check(gearing: Gearing, root: float) -> Check:
    """A pocket holds its roller only if it wraps more than half of it."""
    return limit(
        "pocket_wrap",
        "root_radius",
        root,
        "above" if gearing.hypo else "below",
        gearing.half_wrap_radius,
        "mm",
        problem="gives pockets that wrap less than half of a roller",
        remedy='The rollers can fall out: raise roller_radius, or set stator = "lobes".',
        parameters=("roller_radius", "stator"),
        severity="warn",
    )


def sharpness_check(gearing: Gearing, key: str) -> Check:
    """Near the undercut limit the profile comes to an edge, which wears fast."""
    return limit(
        "convex_radius",
        "The least convex radius",
        gearing.undercut_radius - gearing.offset,
        "at least",
        SHARP * gearing.roller_radius,
        "mm",
        problem="is nearly an edge",
        remedy=f"Reduce roller_radius, or raise {key}.",
        parameters=("roller_radius", key),
        severity="warn",
    )


def pocket_web(gearing: Gearing, root: float) -> float:
    """The thinnest metal between two pockets."""
    radius, r, half = gearing.circle_radius, gearing.roller_radius, math.pi / gearing.rollers
    nearest = math.sqrt(radius**2 + r**2 - 2 * radius * r * math.sin(half))
    if gearing.side * (nearest - root) >= 0:
        return 2 * (gearing.touching_radius - r)
    lip = math.acos((root**2 + radius**2 - r**2) / (2 * root * radius))
    return 2 * root * math.sin(half - lip)

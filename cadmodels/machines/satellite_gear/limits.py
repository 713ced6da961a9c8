"""The limits of a satellite set, and the nearest tooth counts that keep them."""

import dataclasses
import math
from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from cadmodels.checks import STOP, Check, limit, remark, until_failure
from cadmodels.machines.satellite_gear.geometry import GearSet
from profiles import GeometryError
from profiles.numerics import FloatArray, boundary, minimum
from profiles.teeth.pitch import PitchLine
from profiles.teeth.satellite import tip_width

COUNTS = ("ring_teeth", "satellite_teeth")
MIN_SATELLITE_TEETH, MAX_RING_TEETH = 5, 600
MIN_TIP = 0.02
"""A tip narrower than this, in modules, counts as pointed."""

_TOOTH_FORM = ("addendum", "pressure_angle")
_OTHER_COUNTS = "Change the tooth counts."
_LINES_TRIED, _TEETH_CUT = 80, 90
"""How much the search for other counts may do: pitch lines to close, and tooth gaps to cut."""


def lobe_check(gears: GearSet) -> Check:
    more = gears.ring_lobes - gears.rotor_lobes
    return limit(
        "lobe_difference",
        "ring_lobes - rotor_lobes",
        more,
        "at least" if more < 1 else "at most",
        1 if more < 1 else 3,
        problem="gives no working set",
        remedy="Usual types are 3x4, 3x5, 4x6 and 6x8.",
        parameters=("rotor_lobes", "ring_lobes"),
    )


def cutter_checks(gears: GearSet) -> Iterator[Check]:
    """The satellite's own teeth, and those of the cutter that stands for it."""
    cutter, least = dataclasses.replace(gears.cutter, tip_radius=0), MIN_TIP * gears.module
    yield limit(
        "satellite_root",
        "addendum + tip_clearance",
        cutter.depth / gears.module,
        "below",
        0.3 * gears.satellite_teeth,
        problem="leaves the satellite too small a core",
        remedy="Reduce them, or raise satellite_teeth.",
        parameters=("addendum", "satellite_teeth"),
    )
    yield limit(
        "pointed_cutter",
        "The width of the gaps' floors",
        2 * cutter.half_land,
        "at least",
        least,
        "mm",
        problem="is pointed",
        remedy="Reduce addendum, tip_clearance or pressure_angle, or raise satellite_teeth.",
        parameters=(*_TOOTH_FORM, "tip_clearance"),
    )
    yield STOP
    if gears.tool_radius:

        def fits(radius: float) -> bool:
            rounded = dataclasses.replace(cutter, tip_radius=radius)
            return rounded.half_land > least / 4 and rounded.flank_end > cutter.action(gears.addendum)

        yield limit(
            "tool_radius",
            "tool_tip_radius",
            gears.tool_radius / gears.module,
            "at most",
            boundary(fits, 0, cutter.depth / 2, steps=24) / gears.module,
            problem="does not fit the cutter's tips",
            remedy="Reduce it.",
        )
    widest = (tip_width(cutter, gears.addendum, 0) - least) * gears.radius / (gears.radius + gears.addendum)
    yield limit(
        "pointed_satellite",
        "backlash",
        gears.backlash,
        "at most",
        max(widest, 0),
        "mm",
        problem="leaves the satellite pointed teeth",
        remedy="Reduce it.",
    )


def line_checks(gears: GearSet) -> Iterator[Check]:
    """What the counts and the pitch lines decide."""
    if gears.ring_teeth % gears.ring_lobes:
        yield Check(
            "whole_lobes",
            "fail",
            gears.ring_teeth,
            gears.ring_lobes * round(gears.ring_teeth / gears.ring_lobes),
            f"ring_teeth {gears.ring_teeth} does not give whole teeth to each lobe: it must be a "
            f"multiple of ring_lobes, {gears.ring_lobes}. {_OTHER_COUNTS}",
            ("ring_teeth",),
        )
        return
    yield limit(
        "round_set",
        "satellite_teeth",
        gears.satellite_teeth,
        "below",
        (gears.ring_teeth - gears.rotor_teeth) / 2,
        problem="leaves the pitch lines round at best, which displaces nothing",
        remedy=_OTHER_COUNTS,
        parameters=COUNTS,
    )
    yield STOP
    if gears.closed is None:
        message = f"No pitch lines close with satellites this small. {_OTHER_COUNTS}"
        yield remark("closure", "fail", message, *COUNTS)
        return
    lines, radius = gears.lines, gears.radius
    yield limit(
        "pocket_radius",
        "The satellite's pitch radius",
        radius,
        "below",
        1 / _tightest_pocket(lines.ring),
        "mm",
        problem="does not fit the ring's pockets",
        remedy=_OTHER_COUNTS,
        parameters=COUNTS,
    )
    yield limit(
        "rotor_cusp",
        "The rotor's rolling speed over the ring's",
        _least_speed(lines.rotor, gears),
        "above",
        0,
        problem="puts a cusp in the rotor's pitch line",
        remedy=_OTHER_COUNTS,
        parameters=COUNTS,
    )
    yield STOP
    gap = abs(lines.ring.ends[0]) - abs(lines.rotor.ends[1]) - 2 * gears.addendum
    yield limit(
        "tip_strike",
        "The gap between the rotor's tips and the ring's humps",
        gap,
        "above",
        0,
        "mm",
        problem="lets the rotor strike the ring",
        remedy=_OTHER_COUNTS,
        parameters=COUNTS,
    )
    yield limit(
        "satellite_spacing",
        "The gap between two satellites' tips",
        _closest_satellites(gears) - 2 * (radius + gears.addendum),
        "above",
        0,
        "mm",
        problem="lets the satellites collide",
        remedy=_OTHER_COUNTS,
        parameters=COUNTS,
    )
    if gears.cosine:
        yield limit(
            "ring_loop",
            "The ring's rolling speed over the rotor's",
            _least_speed(lines.ring, gears),
            "above",
            0,
            problem="puts a loop in the ring's pitch line at each hump",
            remedy='Use pitch_line = "arcs", or other tooth counts.',
            parameters=("pitch_line",),
            severity="warn",
        )


def _tightest_pocket(ring: PitchLine) -> float:
    at = ring.samples[1]
    forward = at.speed > 0
    return float((at.turn[forward] / at.speed[forward]).max())


def _least_speed(line: PitchLine, gears: GearSet) -> float:
    """ds/du on a line, over that on the line from which it was derived."""
    given = gears.lines.rotor if gears.cosine else gears.lines.ring
    u = np.append(line.samples[0], np.multiply.outer(line.breaks, (1 - 1e-9, 1 + 1e-9)))
    return float((line.frame(u).speed / given.frame(u).speed).min())


def _closest_satellites(gears: GearSet) -> float:
    lines = gears.lines

    def distance(angle: FloatArray) -> FloatArray:
        u = lines.turning.inverse(angle + np.array([[0], [math.tau / gears.rotor_lobes]]))
        return np.abs(np.diff(lines.satellite(u)[0], axis=0)[0])

    return minimum(distance, 0, 2 * lines.turning.half_sum, samples=65)


def tooth_checks(gears: GearSet) -> Iterator[Check]:
    """What only the cut teeth show."""
    members = {"ring": gears.ring, "rotor": gears.rotor}
    try:
        tips = {name: gear.narrowest_tip for name, gear in members.items()}
    except GeometryError as error:
        yield remark("teeth", "fail", f"No teeth can be cut: {error}. {_OTHER_COUNTS}", *COUNTS)
        return
    for name, width in tips.items():
        yield limit(
            f"pointed_{name}",
            f"The {name}'s narrowest tip",
            width,
            "at least",
            MIN_TIP * gears.module,
            "mm",
            problem="is pointed",
            remedy="Reduce addendum or pressure_angle.",
            parameters=_TOOTH_FORM,
        )
    yield limit(
        "tooth_interference",
        "The depth of a satellite's teeth in the others",
        round(max(gear.deepest_cut() for gear in members.values()), 9),
        "at most",
        1e-4 * gears.module,
        "mm",
        problem="jams the set",
        remedy=_OTHER_COUNTS,
        parameters=COUNTS,
    )
    yield limit(
        "contact_ratio",
        "The least contact ratio",
        gears.contact_ratio,
        "at least",
        1,
        problem="lets contact lapse",
        remedy="Change addendum, pressure_angle or the tooth counts.",
        parameters=(*_TOOTH_FORM, *COUNTS),
    )


def _passes(checks: Iterator[Check]) -> bool:
    return not any(check.failed for check in until_failure(checks))


def working_counts(gears: GearSet) -> str:
    """A sentence that lists the nearest counts which pass every check above.

    They do not depend on the size, so the search is made once, at module 1.
    """
    form = {
        name: round(getattr(gears, name) / gears.module, 9)
        for name in ("addendum", "tip_clearance", "tool_radius")
    }
    backlash = math.ceil(10 * gears.backlash / gears.module) / 10
    return _search_counts(dataclasses.replace(gears, module=1, backlash=backlash, **form))


@lru_cache(maxsize=256)
def _search_counts(gears: GearSet) -> str:
    lobes = gears.ring_lobes
    spare = (lobes - gears.rotor_lobes) / 2

    def remoteness(counts: tuple[int, int]) -> tuple[float, int]:
        per_lobe, teeth = counts
        return abs(per_lobe - gears.ring_teeth / lobes) + abs(teeth - gears.satellite_teeth), -teeth

    # Working sets lie within a few teeth of the round one.
    candidates = [
        (per_lobe, teeth)
        for per_lobe in range(3, MAX_RING_TEETH // lobes + 1)
        for teeth in range(max(MIN_SATELLITE_TEETH, int(0.7 * spare * per_lobe)), math.ceil(spare * per_lobe))
    ]
    found, budget = [], _TEETH_CUT
    for per_lobe, teeth in sorted(candidates, key=remoteness)[:_LINES_TRIED]:
        other = dataclasses.replace(gears, ring_teeth=per_lobe * lobes, satellite_teeth=teeth)
        if other == gears or not (_passes(cutter_checks(other)) and _passes(line_checks(other))):
            continue
        budget -= per_lobe
        if _passes(tooth_checks(other)):
            found.append(f"ring_teeth {other.ring_teeth} with satellite_teeth {teeth}")
        if len(found) == 2 or budget < (_TEETH_CUT // 2 if found else 0):
            break
    if found:
        return f"Nearest tooth counts that work: {'; '.join(found)}."
    return (
        "No nearby tooth counts work with these lobes and this tooth form; 4x6 with 66 and 10 teeth is usual."
    )


def set_checks(gears: GearSet) -> Iterator[Check]:
    """Every limit. The first refusal that other counts could cure lists them."""
    yield lobe_check(gears)
    yield STOP

    def staged() -> Iterator[Check]:
        yield from cutter_checks(gears)
        yield STOP
        yield from line_checks(gears)
        yield STOP
        yield from tooth_checks(gears)

    for check in until_failure(staged()):
        if check.failed and check.name not in ("pointed_satellite", "tool_radius"):
            check = dataclasses.replace(check, message=f"{check.message} {working_counts(gears)}")
        yield check

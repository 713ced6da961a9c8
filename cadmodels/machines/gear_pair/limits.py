"""The limits of a gear pair."""

import math
from collections.abc import Iterator

import numpy as np

from cadmodels.checks import STOP, Check, limit
from cadmodels.machines.gear_pair.geometry import NAMES, PINION, WHEEL, Pair
from profiles.crossing import project
from profiles.involute import inv, unwound
from profiles.teeth.cutter import Fillet

MIN_TIP, THIN_TIP = 0.02, 0.2
"""Tip widths, in modules, that count as pointed, and that earn a warning."""

GRAZE = 2e-5
"""A tip may pass this far into a fillet, in modules: the error of the search itself."""

LEAST_USABLE = 0.8
"""Down to this, an undercut pair still turns as a slow drive, and earns only a warning."""

WORKING_ANGLES = (math.radians(5), math.radians(65))
_SHIFTS = ("pinion_shift", "wheel_shift")


def pair_checks(pair: Pair) -> Iterator[Check]:
    if pair.internal:
        yield limit(
            "tooth_difference",
            "wheel_teeth",
            pair.teeth[WHEEL],
            "above",
            pair.teeth[PINION],
            problem="leaves the pinion no room inside the wheel",
            remedy="Raise it.",
        )
        yield STOP
    least, most = map(pair.shift_sum_for, WORKING_ANGLES)
    high = pair.shift_sum > most
    yield limit(
        "working_angle",
        "wheel_shift - pinion_shift" if pair.internal else "pinion_shift + wheel_shift",
        pair.shift_sum,
        "at most" if high else "at least",
        most if high else least,
        problem="leaves no working pressure angle",
        remedy="Change the shifts.",
        parameters=_SHIFTS,
    )
    yield STOP
    for gear in (PINION, WHEEL):
        yield from _blank_checks(pair, gear)
    yield STOP
    for gear in (PINION, WHEEL):
        yield from _tool_checks(pair, gear)
    if pair.internal:
        yield _trochoid_check(pair)
    yield STOP
    for gear in (PINION,) if pair.internal else (PINION, WHEEL):
        yield from _root_checks(pair, gear)
    if pair.internal:
        tool = pair.gears[WHEEL].blank.cutter
        yield limit(
            "wheel_tip_interference",
            "The reach of the pinion's tips past the wheel's flanks",
            max(tool.action(pair.tips[PINION] - tool.radius) - tool.flank_end, 0),
            "at most",
            GRAZE * pair.module,
            "mm",
            problem="is tip interference",
            remedy="Raise tip_clearance, or reduce tool_tip_radius.",
            parameters=("tip_clearance", "tool_tip_radius"),
        )
    yield limit(
        "contact_ratio",
        "The contact ratio",
        pair.contact_ratio,
        "at least",
        1,
        problem="lets contact lapse",
        remedy="Raise addendum or the tooth counts.",
        parameters=("addendum", *_SHIFTS),
    )
    yield STOP
    usable = pair.usable_contact_ratio
    jolts = usable < LEAST_USABLE
    yield limit(
        "usable_contact_ratio",
        "The contact ratio that undercut leaves",
        usable,
        "at least",
        LEAST_USABLE if jolts else 1,
        problem="hands the load to the tips' edges, so a pump will not seal",
        remedy="Shift the undercut gear outward, or give it more teeth.",
        parameters=_SHIFTS,
        severity="fail" if jolts else "warn",
    )


def _blank_checks(pair: Pair, gear: int) -> Iterator[Check]:
    name, shift, module = NAMES[gear], _SHIFTS[gear], pair.module
    yield limit(
        "tip_interference" if pair.is_ring(gear) else f"{name}_flank",
        f"The {name}'s tip diameter",
        2 * pair.tips[gear],
        "above",
        2 * pair.base(gear) + 0.02 * module,
        "mm",
        problem="is inside its base circle, where there is no involute"
        + (", so the tips interfere" if pair.is_ring(gear) else ""),
        remedy=f"Raise {shift} or {name}_teeth" + (", or reduce addendum." if pair.is_ring(gear) else "."),
        parameters=(shift, f"{name}_teeth"),
    )
    width = pair.tip_width(gear)
    pointed = width < MIN_TIP * module
    yield limit(
        f"pointed_{name}",
        f"The {name}'s tip width",
        width,
        "at least",
        (MIN_TIP if pointed else THIN_TIP) * module,
        "mm",
        problem="is pointed" if pointed else "is nearly pointed",
        remedy=f"Reduce {shift}, addendum or backlash.",
        parameters=(shift, "addendum"),
        severity="fail" if pointed else "warn",
    )


def _tool_checks(pair: Pair, gear: int) -> Iterator[Check]:
    name, tool, module = NAMES[gear], pair.sharp_tool(gear), pair.module
    if pair.is_ring(gear):
        clearance = (tool.radius + tool.depth - pair.tips[PINION]) / module
        yield limit(
            "wheel_root_clearance",
            "The clearance at the wheel's roots",
            clearance,
            "at least",
            pair.tip_clearance / module,
            "modules",
            problem="is cut short, since its gaps come to a point",
            remedy="Reduce pinion_shift or tip_clearance.",
            parameters=("tip_clearance",),
            severity="warn",
        )
    else:
        yield limit(
            f"{name}_gap",
            f"The flat at the bottom of the {name}'s gaps",
            2 * tool.half_land,
            "at least",
            MIN_TIP * module,
            "mm",
            problem="is pointed",
            remedy="Reduce pressure_angle, addendum or tip_clearance.",
            parameters=("pressure_angle", "addendum", "tip_clearance"),
        )
        yield limit(
            f"{name}_core",
            f"The {name}'s root diameter",
            2 * pair.root(gear),
            "at least",
            0.8 * pair.radius(gear),
            "mm",
            problem="lets the undercut take the teeth off",
            remedy=f"Raise {_SHIFTS[gear]} or {name}_teeth.",
            parameters=(_SHIFTS[gear], f"{name}_teeth"),
        )
        yield limit(
            f"{name}_height",
            f"The {name}'s tooth height",
            pair.tips[gear] - pair.root(gear),
            "at least",
            pair.addendum + pair.tip_clearance,
            "mm",
            problem="is too low, once its tips are shortened",
            remedy="Bring the shifts nearer to 0.",
            parameters=_SHIFTS,
        )
    if pair.tool_radius:
        yield limit(
            f"{name}_tool_radius",
            "tool_tip_radius",
            pair.tool_radius / module,
            "at most",
            pair.largest_rounding(gear) / module,
            problem=f"does not fit the {name}'s gaps",
            remedy="Reduce it, or leave it out.",
        )


def _trochoid_check(pair: Pair) -> Check:
    """As a pinion's tip leaves mesh, it must cross the wheel's tip circle behind the wheel's tooth."""
    (pinion, wheel), apart, working = pair.tips, pair.centre_distance, inv(pair.working_angle)
    gap = wheel + apart - pinion
    if gap > 0:
        on_pinion, on_wheel = (
            math.acos(min(max((wheel**2 - pinion**2 + side * apart**2) / (2 * apart * radius), -1), 1))
            for side, radius in ((-1, pinion), (1, wheel))
        )
        turned = (
            (on_pinion + unwound(pinion, pair.base(PINION)) - working)
            * pair.teeth[PINION]
            / pair.teeth[WHEEL]
        )
        gap = wheel * (turned + working - unwound(wheel, pair.base(WHEEL)) - on_wheel)
    return limit(
        "trochoid_interference",
        "The gap between passing tips",
        gap,
        "above",
        0,
        "mm",
        problem="is trochoid interference",
        remedy="Raise wheel_teeth or wheel_shift, or reduce addendum.",
        parameters=("wheel_teeth", "wheel_shift", "addendum"),
    )


def _root_checks(pair: Pair, gear: int) -> Iterator[Check]:
    name, shift, mate = NAMES[gear], _SHIFTS[gear], NAMES[1 - gear]
    tool, sin = pair.gears[gear].blank.cutter, math.sin(pair.pressure_angle)
    overrun = (tool.flank_end - pair.radius(gear) * sin) * sin / pair.module
    yield limit(
        f"{name}_undercut",
        shift,
        pair.shifts[gear],
        "at least",
        pair.shifts[gear] + overrun,
        problem=f"lets the tool undercut the {name}",
        remedy=f"Raise it, or {name}_teeth.",
        parameters=(f"{name}_teeth",),
        severity="warn",
    )
    yield limit(
        f"{name}_tip_interference",
        f"The reach of the {mate}'s tips into the {name}'s fillets",
        _intrusion(pair, gear),
        "at most",
        GRAZE * pair.module,
        "mm",
        problem="is tip interference",
        remedy=f"Raise {'wheel_shift' if pair.internal else shift} or tip_clearance, "
        "or reduce addendum or tool_tip_radius.",
        parameters=(*_SHIFTS, "addendum"),
    )


def _intrusion(pair: Pair, gear: int) -> float:
    """How deep the corner of the mate's tip goes into this gear below its involute, when driving."""
    mate, form = 1 - gear, pair.involutes[gear]
    corner = pair.tip_width(mate) / 2 / pair.tips[mate] + pair.backlash / 2 / pair.pitch_radius(mate)
    angle = np.linspace(-1, 1, 1601) * min(5 * math.tau / pair.teeth[gear], 1.5)
    swing = np.exp(1j * pair.sign * (corner - angle * pair.teeth[gear] / pair.teeth[mate]))
    path = pair.sign * (pair.centre_distance - pair.tips[mate] * swing)
    path = path * np.exp(1j * (math.pi / pair.teeth[gear] - angle))
    path = path[np.abs(path) < form.inner]
    cut, deepest = pair.gears[gear], 0.0
    for stretch in cut.gaps[1].outline:
        if isinstance(stretch.trace, Fillet) and len(path):
            offset = project(path, cut.blank.curve(stretch), steps=4).offset
            deepest = max(deepest, offset.imag[np.abs(offset.real) < 1e-4 * pair.module].max(initial=0))
    return deepest

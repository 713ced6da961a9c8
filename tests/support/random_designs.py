"""Seeded random designs of every kind. About half are pushed to just inside or outside a limit."""

import contextlib
import math
import random
import re

from cadmodels import InputError
from cadmodels.machines import machine


def _spread(rng, low, high):
    return math.exp(rng.uniform(math.log(low), math.log(high)))


def _sometimes(rng, chance, **values):
    return values if rng.random() < chance else {}


def _mounting(rng, inner, outer=None):
    """A bore for a part of about this inner radius, and bolts for one of this outer radius."""
    values = _sometimes(
        rng, 0.5, bore_diameter=inner * rng.uniform(0.2, 1.7), keyway=inner > 8 and rng.random() < 0.5
    )
    if not values and rng.random() < 0.3:
        teeth = rng.randint(6, 30)
        values = {
            "spline_teeth": teeth,
            "spline_module": min(max(inner * rng.uniform(0.5, 1.6) / teeth, 0.05), 20),
        }
    if outer:
        values |= _sometimes(rng, 0.4, bolt_count=rng.randint(1, 14))
        values |= _sometimes(rng, 0.2, outer_diameter=outer * rng.uniform(2.2, 3.5))
    return values


def _gerotor(rng):
    z, e, u = (
        rng.choice([2, 3, 4, 5, 6, 6, 7, 8, 10, 12, 20, 45]),
        _spread(rng, 0.3, 10),
        1 + _spread(rng, 0.03, 4),
    )
    radius, motion = e * u * z, rng.choice(["orbital", "pump"])
    return {
        "rotor_teeth": z,
        "eccentricity": e,
        "trochoid_coefficient": u,
        "roller_radius": e * rng.uniform(1, 1 + 1.8 * (u - 0.9)),
        "width": _spread(rng, 2, 60),
        "trochoid": rng.choice(["epi", "hypo"]),
        "stator": rng.choice(["rollers", "lobes"]),
        "motion": motion,
        "with_valve_plate": motion == "pump" and rng.random() < 0.5,
        **_sometimes(rng, 0.5, clearance=e * _spread(rng, 0.001, 0.05)),
        **_mounting(rng, 0.6 * radius, 1.3 * radius),
    }


def _cam_ring(rng):
    lobes, pistons, radius = (
        rng.randint(1, 12),
        rng.choice([1, 2, 3, 5, 6, 8, 8, 9, 10, 12, 16]),
        _spread(rng, 8, 400),
    )
    stroke, room = radius * rng.uniform(0.1, 1.1) / max(lobes, 2), radius / max(pistons, lobes, 3)
    law = rng.choice(
        ["harmonic", "cycloidal", "polynomial-345", "constant-acceleration", "ripple-free", "table"]
    )
    values = {"stroke": stroke, **_sometimes(rng, 0.4, dwell_angle=rng.uniform(0, 20) / lobes)}
    if law == "table":
        rows, skew = rng.randint(6, 90), rng.choice([0, 0.15])
        turns = [math.tau * k / rows for k in range(rows + 1)]
        lifts = [round(stroke * (1 - math.cos(t + skew * (1 - math.cos(t)))) / 2, 6) for t in turns]
        values = {
            "lift_table": [(math.degrees(t) / lobes, lift) for t, lift in zip(turns, lifts, strict=True)]
        }
    return {
        "lobes": lobes,
        "pistons": pistons,
        "base_radius": radius,
        "law": law,
        "roller_radius": room * rng.uniform(0.3, 1.6),
        "piston_diameter": room * rng.uniform(0.6, 3),
        "width": room * rng.uniform(1, 4),
        "side": rng.choice(["outer", "inner"]),
        "with_valve_plate": rng.random() < 0.25,
        **values,
        **_mounting(rng, 0.4 * radius, 1.5 * radius),
    }


def _satellite_gear(rng):
    n, lobes = rng.choice(
        [(3, 4), (3, 5), (4, 6), (4, 6), (6, 8), (6, 8), (2, 3), (2, 4), (5, 7), (4, 5), (6, 9), (8, 10)]
    )
    teeth, module = rng.randint(7, 16), _spread(rng, 0.3, 6)
    per_lobe = math.floor(2 * teeth / (lobes - n)) + rng.choice([1, 1, 1, 1, 2, 2, 3])
    return {
        "rotor_lobes": n,
        "ring_lobes": lobes,
        "ring_teeth": per_lobe * lobes,
        "satellite_teeth": teeth,
        "module": module,
        "width": _spread(rng, 3, 50),
        "pitch_line": rng.choice(["arcs", "arcs", "cosine"]),
        **_sometimes(rng, 0.25, tool_tip_radius=rng.uniform(0, 0.12)),
        **_sometimes(rng, 0.3, arc_ratio=_spread(rng, 0.3, 3)),
        **_sometimes(rng, 0.4, pressure_angle=rng.uniform(20, 33)),
        **_sometimes(
            rng, 0.4, addendum=rng.uniform(0.75, 1.0), tip_clearance=rng.choice([0, rng.uniform(0, 0.2)])
        ),
        **_sometimes(rng, 0.5, backlash=module * rng.uniform(0, 0.1)),
        **_mounting(rng, 0.3 * module * per_lobe * n, 0.6 * module * per_lobe * lobes),
    }


def _gear_pair(rng):
    module, pinion, internal = _spread(rng, 0.3, 12), round(_spread(rng, 7, 80)), rng.random() < 0.4
    wheel = pinion + round(_spread(rng, 4, 120)) if internal else round(_spread(rng, 8, 200))
    return {
        "module": module,
        "pinion_teeth": pinion,
        "wheel_teeth": wheel,
        "width": _spread(rng, 2, 80),
        "internal": internal,
        **_sometimes(rng, 0.7, pinion_shift=rng.uniform(-0.4, 1.0), wheel_shift=rng.uniform(-0.4, 1.4)),
        **_sometimes(rng, 0.4, pressure_angle=rng.uniform(14, 30)),
        **_sometimes(
            rng, 0.3, addendum=rng.uniform(0.7, 1.25), tip_clearance=rng.choice([0, rng.uniform(0, 0.4)])
        ),
        **_sometimes(rng, 0.5, backlash=module * rng.uniform(0, 0.15)),
        **_sometimes(rng, 0.2, tool_tip_radius=rng.choice([0, rng.uniform(0, 0.45)])),
        **_mounting(rng, 0.3 * module * min(pinion, wheel), 0.55 * module * wheel if internal else None),
    }


def _valve_plate(rng):
    r1, pairs = _spread(rng, 12, 150), rng.choice([1, 1, 1, *range(1, 13)])
    r2 = r1 * rng.uniform(1.06, 1.2)
    r3 = r2 * (1 + rng.uniform(0.1, 0.4) / math.sqrt(pairs))
    r4, share = r3 * rng.uniform(1.06, 1.15), rng.uniform(0.3, 0.88 if pairs == 1 else 0.7)
    land = r2 * math.pi / pairs * (1 - share)
    sectors = {
        "back_inner_radius": r2 * rng.uniform(0.8, 0.97),
        "back_middle_radius": r3 * rng.uniform(0.95, 1.2),
        "back_outer_radius": r3 * rng.uniform(1.2, 1.35),
        "back_inner_angle": 180 / pairs * share * rng.uniform(0.8, 1.1),
        "back_outer_angle": 180 / pairs * rng.uniform(0.6, 1.3),
    }
    return {
        "seal_inner_radius": r1,
        "port_inner_radius": r2,
        "port_outer_radius": r3,
        "seal_outer_radius": r4,
        "port_pairs": pairs,
        "port_angle": 180 / pairs * share,
        "balanced": rng.random() < 0.85,
        "speed": _spread(rng, 50, 1500),
        **_sometimes(
            rng,
            0.5,
            pads=rng.randint(1, 24),
            pad_inner_radius=r4 * 1.08,
            pad_outer_radius=r4 * rng.uniform(1.1, 1.3),
        ),
        **_sometimes(
            rng,
            0.6,
            relief_groove_length=min(land, r2) * rng.uniform(0.05, 0.55),
            reversible=rng.random() < 0.5,
        ),
        **_sometimes(rng, 0.3, timing_angle=rng.uniform(-40, 40)),
        **_sometimes(rng, 0.2, port_shift=rng.uniform(-5, 5) / pairs),
        **_sometimes(rng, 0.3, feed_hole_radius=(r3 - r2) * rng.uniform(0.05, 0.3)),
        **_sometimes(rng, 0.15, **sectors),
        **_sometimes(rng, 0.3, clamp_ratio=rng.uniform(0.9, 1.6)),
        **_sometimes(rng, 0.3, thickness=r1 * rng.uniform(0.1, 0.5)),
        **_mounting(rng, 0.8 * r1, 1.2 * r4),
    }


def _swash_plate(rng):
    pistons, radius = rng.choice([1, 2, 3, 5, 6, 7, 7, 9, 9, 11, 13, 20]), _spread(rng, 10, 200)
    diameter = 2 * radius * math.sin(math.pi / max(pistons, 5)) * rng.uniform(0.35, 0.9)
    return {
        "pistons": pistons,
        "pitch_radius": radius,
        "piston_diameter": diameter,
        "swash_angle": rng.choice([0, *(rng.uniform(2, 28) for _ in range(15))]),
        "trunnions": rng.random() < 0.7,
        "with_valve_plate": rng.random() < 0.4,
        **_sometimes(rng, 0.6, pivot_offset=radius * rng.uniform(-0.4, 0.4)),
        **_sometimes(rng, 0.4, pivot_height=radius * rng.uniform(-0.4, 0.6)),
        **_sometimes(rng, 0.3, inlet_pressure=2),
        **_sometimes(rng, 0.2, speed=rng.choice([0, 100, 4000])),
        **_sometimes(rng, 0.2, shaft_diameter=radius * rng.uniform(0.2, 1)),
    }


_DRAWS = {
    "gerotor": _gerotor,
    "cam-ring": _cam_ring,
    "satellite-gear": _satellite_gear,
    "gear-pair": _gear_pair,
    "valve-plate": _valve_plate,
    "swash-plate": _swash_plate,
}


def own_limits(design):
    """The checks that compare one real-valued parameter with a limit, each with that parameter."""
    info = design.parameter_info()
    return [
        (check, check.parameters[0])
        for check in design.checks
        if check.limit is not None
        and check.parameters
        and re.match(rf"{check.parameters[0]} -?\d", check.message)
        and info[check.parameters[0]].type == "number"
    ]


def beside_limit(design, check, name, margin):
    """The design with a parameter a share inside its limit; outside it for a negative share."""
    inward = -1 if check.relation in ("below", "at most") else 1
    return design.replace(**{name: check.limit + inward * margin * max(abs(check.limit), 0.01)})


def random_design(kind, seed):
    rng = random.Random(f"{kind} {seed}")
    values = _DRAWS[kind](rng) | {"tolerance": rng.choice([0.01, 0.001, 0.001, 0.0001])}
    design = machine(kind)(**values, **_sometimes(rng, 0.1, kerf=_spread(rng, 0.01, 0.5)))
    for _ in range(rng.choice([0, 0, 1, 1, 2])):
        if limits := own_limits(design):
            failed = [limit for limit in limits if limit[0].failed]
            margin = rng.choice([1, 1, 1, 1, -1]) * _spread(rng, 1e-6, 1e-2)
            with contextlib.suppress(InputError):
                design = beside_limit(design, *rng.choice(failed or limits), margin)
    return design

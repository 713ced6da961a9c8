"""A swash plate's sizes with every default worked out, and their limits."""

import math
from collections.abc import Iterator
from functools import cached_property

from cadmodels.checks import STOP, Check, limit
from cadmodels.machines.swash_plate.geometry import Plate, Slippers, Track
from cadmodels.machines.swash_plate.parameters import Dynamics, Pistons, Sizes
from cadmodels.machines.swash_plate.torque import Pump
from cadmodels.materials import MATERIALS
from cadmodels.mounting.walls import Walled

MAX_CARRY_OVER = 90.0


class Layout(Pistons, Sizes, Dynamics, Walled):
    """The geometry of the plate and the pump around it. Each step rests on the checks before it."""

    @property
    def _alpha(self) -> float:
        return math.radians(self.swash_angle)

    @property
    def _pitch(self) -> float:
        """The distance between two pistons, which is also the least between two slippers."""
        return 2 * self.pitch_radius * math.sin(math.pi / max(self.pistons, 4))

    @property
    def _withdrawal(self) -> float:
        """How far a piston comes out of its bore from y = 0."""
        across = self.pitch_radius - self.pivot_offset
        return across * math.tan(self._alpha) - self.pivot_height / math.cos(self._alpha)

    @property
    def _engagement(self) -> float:
        return self.piston_engagement or max(self._withdrawal, 0) + 1.2 * self.piston_diameter

    @cached_property
    def _pump(self) -> Pump:
        radius = self.piston_diameter / 2000
        mass = self.piston_mass or MATERIALS["steel"].density * 4 * math.pi * radius**3
        return Pump(
            self.pistons,
            radius,
            self.pitch_radius / 1000,
            self.pivot_offset / 1000,
            self.pivot_height / 1000,
            mass,
            self._engagement / 1000,
            self.piston_gap / 1000,
            self.viscosity,
            self.retainer_inertia,
            self.yoke_damping,
            self.carry_over_coefficient,
            self.inlet_pressure * 1e6,
            self.speed * math.tau / 60,
        )

    @property
    def _carry_over(self) -> float:
        """γ in degrees."""
        return math.degrees(self._pump.carry_over(self.pressure * 1e6).real)

    @cached_property
    def _slippers(self) -> Slippers:
        diameter = self.slipper_diameter or min(1.25 * self.piston_diameter, 0.97 * self._pitch)
        height = self.slipper_height or 0.6 * self.piston_diameter
        return Slippers(self.pistons, self.pitch_radius, self._alpha, diameter / 2, height, self.min_wall)

    @cached_property
    def _body(self) -> Plate:
        track = Track(self._slippers, self.pivot_offset, self.pivot_height, self.trunnions)
        diameter = self.outer_diameter or math.ceil(2 * track.reach + 0.1 * self.piston_diameter)
        trunnion = self.trunnion_diameter or math.ceil(0.7 * self.pitch_radius)
        sizes = (trunnion / 2, self.trunnion_length or 0.75 * trunnion)
        thinnest = Plate(track, diameter / 2, 0, *sizes)
        under_pivot = thinnest.lug_half_width - thinnest.pivot_z if self.trunnions else 0
        thickness = self.thickness or math.ceil(max(0.5 * self.piston_diameter, under_pivot, self.min_wall))
        return Plate(track, diameter / 2, thickness, *sizes)

    @cached_property
    def _largest_shaft(self) -> float:
        beside_bores = self.pitch_radius - self.piston_diameter / 2 - self.min_wall
        return max(
            2 * (min(self._body.largest_opening(self.min_wall), beside_bores) - self.shaft_clearance), 0
        )

    @property
    def _shaft(self) -> float:
        most = min(0.75 * self.pitch_radius, 0.95 * self._largest_shaft)
        return self.shaft_diameter or (math.floor(most) if most > 2 else most)

    @property
    def _opening_radius(self) -> float:
        return self._shaft / 2 + self.shaft_clearance

    def _pump_checks(self) -> Iterator[Check]:
        yield limit(
            "inlet_pressure",
            "inlet_pressure",
            self.inlet_pressure,
            "below",
            self.pressure,
            "MPa",
            problem="leaves the pump nothing to do",
            remedy="Reduce it, or raise pressure.",
            parameters=("pressure",),
        )
        yield limit(
            "bore_spacing",
            "piston_diameter",
            self.piston_diameter,
            "at most",
            self._pitch - self.min_wall,
            "mm",
            problem="leaves a wall thinner than min_wall between the bores",
            remedy="Reduce it or pistons, or raise pitch_radius.",
            parameters=("pistons", "pitch_radius"),
        )
        yield limit(
            "piston_engagement",
            "piston_engagement",
            self._engagement,
            "above",
            self._withdrawal,
            "mm",
            problem="lets a piston leave its bore",
            remedy="Raise it, or leave it out.",
        )
        yield STOP
        yield limit(
            "carry_over",
            "The carry-over angle",
            self._carry_over,
            "below",
            MAX_CARRY_OVER,
            "deg",
            problem="takes half of the stroke",
            remedy="Reduce carry_over_coefficient, speed or pressure.",
            parameters=("carry_over_coefficient",),
        )

    def _plate_limits(self) -> Iterator[Check]:
        slippers, body = self._slippers, self._body
        yield limit(
            "slipper_spacing",
            "slipper_diameter",
            2 * slippers.radius,
            "below",
            self._pitch,
            "mm",
            problem="makes neighbouring slippers touch",
            remedy="Reduce it, or raise pitch_radius.",
            parameters=("pitch_radius",),
        )
        yield limit(
            "slipper_neck",
            "The slipper neck that the retainer has room for",
            2 * slippers.neck_radius,
            "at least",
            0.5 * slippers.radius,
            "mm",
            problem="is too thin for the elliptical path",
            remedy="Reduce swash_angle, or raise piston_diameter.",
            parameters=("swash_angle", "slipper_diameter"),
        )
        yield limit(
            "slippers_on_face",
            "outer_diameter",
            2 * body.radius,
            "at least",
            2 * body.track.reach,
            "mm",
            problem="lets the slippers run off the face",
            remedy="Raise it, or leave it out.",
        )
        yield limit(
            "plate_thickness",
            "thickness",
            body.thickness,
            "at least",
            max(self.min_wall, (body.thickness - body.pivot_z + body.lug_half_width) * self.trunnions),
            "mm",
            problem="leaves too little metal under the face or the trunnions",
            remedy="Raise it, or leave it out.",
        )
        if self.trunnions:
            yield limit(
                "trunnion_on_plate",
                "trunnion_diameter",
                2 * body.trunnion_radius,
                "at most",
                2 * (0.9 * body.radius - abs(self.pivot_offset)) / 1.3,
                "mm",
                problem="puts the lugs beyond the plate's edge",
                remedy="Reduce it, or pivot_offset.",
                parameters=("pivot_offset",),
            )
        else:
            yield from self._unused(("trunnion_diameter", "trunnion_length"), "without trunnions")
        yield STOP
        yield limit(
            "shaft_clearance",
            "shaft_diameter",
            self._shaft,
            "below",
            self._largest_shaft,
            "mm",
            problem="needs an opening that cuts into the slippers' path or the bores",
            remedy="Reduce it or swash_angle, or raise pitch_radius.",
            parameters=("swash_angle", "pitch_radius"),
        )

"""The limits of a valve plate. All of them are checked before the CAD kernel is called."""

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from cadmodels.checks import STOP, Check, limit, remark
from cadmodels.machines.valve_plate.back_limits import BackLimits
from cadmodels.machines.valve_plate.parameters import BALANCE, PAD_SIZES, RELIEF_SIZES, TWO_SECTORS
from cadmodels.mounting.rim import BOLT_PARAMETERS
from cadmodels.parameters import MIN_LENGTH
from profiles.sector import Sector

_RADII = ("seal_inner_radius", "port_inner_radius", "port_outer_radius", "seal_outer_radius")


class Limits(BackLimits):
    """The checks of a plate, in the order in which its sizes depend on each other."""

    def _plate_limits(self) -> Iterator[Check]:
        yield from self._order_checks()
        yield STOP
        yield from self._land_checks()
        yield STOP
        yield from self._relief_checks()
        yield from self._mounting_checks()
        yield STOP
        if not self.balanced:
            yield from self._unused(BALANCE + PAD_SIZES, "unless balanced = true")
        elif self._two_sectors:
            yield from self._sector_checks(self._two_sectors)
        else:
            yield from self._surround_checks()
        yield STOP
        yield from self._depth_checks()

    def _order_checks(self) -> Iterator[Check]:
        chains = [_RADII + (PAD_SIZES[:2] if self.pads and self.balanced else ())]
        chains += [TWO_SECTORS[:3]] if self._two_sectors else []
        for inner, outer in (pair for chain in chains for pair in pairwise(chain)):
            yield limit(
                f"{outer}_order",
                outer,
                getattr(self, outer),
                "at least",
                getattr(self, inner) + MIN_LENGTH,
                "mm",
                problem=f"is not outside {inner}",
                remedy="Give the radii in order from the axis outward.",
                parameters=(inner,),
            )

    def _land_checks(self) -> Iterator[Check]:
        ports = self._ports
        thinnest = 2 * math.asin(min(self.min_wall / 2 / self.port_inner_radius, 1))
        yield limit(
            "land",
            "port_angle",
            self.port_angle,
            "at most",
            math.degrees(2 * ports.half_room - thinnest),
            "deg",
            problem="leaves no land between the ports",
            remedy="Reduce it, or port_pairs.",
            parameters=("port_pairs",),
        )
        yield STOP
        if self.port_corner_radius:
            yield limit(
                "port_corner",
                "port_corner_radius",
                self.port_corner_radius,
                "at most",
                Sector.kidney(*self._bands[1:3], math.radians(self.port_angle)).corner,
                "mm",
                problem="does not fit the port",
                remedy="Reduce it, or leave it out.",
            )
        opening, land = math.degrees(self._opening), math.degrees(ports.land)
        if self.cylinder_opening_angle:
            grooves = math.degrees(self._relief.angle) * len(self._relief.ends)
            bridged = opening <= land + grooves
            yield limit(
                "short_circuit",
                "cylinder_opening_angle",
                opening,
                "at most",
                land if bridged else land + grooves,
                "deg",
                problem="joins the ports across a land",
                remedy="Reduce it, or port_angle.",
                parameters=("port_angle",),
                severity="warn" if bridged else "fail",
            )
        if self.pistons:
            yield limit(
                "opening_spacing",
                "A cylinder opening of",
                opening,
                "below",
                360 / self.pistons,
                "deg",
                problem="meets the next one",
                remedy="Reduce cylinder_opening_angle or pistons.",
                parameters=("cylinder_opening_angle", "pistons"),
            )
        if pads := self._pads:
            pitch = 2 * pads.inner * math.sin(math.pi / max(pads.count, 2))
            yield limit(
                "pad_length",
                "pad_slot_width",
                pads.slot,
                "at most",
                pitch - self.min_wall,
                "mm",
                problem="leaves the pads no length",
                remedy="Reduce it, or pads.",
                parameters=("pads",),
            )
        elif self.balanced:
            yield from self._unused(("pad_inner_radius", "pad_slot_width"), "while pads is 0")

    def _relief_checks(self) -> Iterator[Check]:
        relief, ports = self._relief, self._ports
        if not relief.ends:
            yield from self._unused(RELIEF_SIZES, "while relief_groove_length is 0")
            return
        radius, kidney = ports.pitch_radius, ports.kidney
        yield limit(
            "relief_groove_width",
            "relief_groove_width",
            relief.width,
            "at most",
            1.2 * kidney.corner,
            "mm",
            problem="is too wide for the end of the port",
            remedy="Reduce it.",
        )
        yield limit(
            "relief_groove_land",
            "relief_groove_length",
            relief.length,
            "at most",
            (radius * ports.land - self.min_wall) / len(relief.ends),
            "mm",
            problem="makes the grooves meet" if self.reversible else "leaves no land before the next port",
            remedy="Reduce it, or port_angle.",
            parameters=("port_angle",),
        )
        # A straight groove cuts inside the pitch circle, and meets the port at a slant.
        sag = max(kidney.outer - kidney.inner - relief.width, 0) / 2
        yield limit(
            "relief_groove_band",
            "relief_groove_length",
            relief.length,
            "at most",
            min(math.sqrt(8 * radius * sag), 0.6 * radius),
            "mm",
            problem="takes the straight groove into a sealing band",
            remedy="Reduce it.",
        )

    def _mounting_checks(self) -> Iterator[Check]:
        yield from self._bore_checks("plate", self._bands[0 if self.balanced else 1])
        if self.bolt_count:
            yield from self._rim_checks("plate", self._rim)
            return
        yield from self._unused(BOLT_PARAMETERS, "while bolt_count is 0")
        least = max(self._face_radius, self.port_outer_radius + self.min_wall)
        if self.balanced and not self._pads:
            least = self.seal_outer_radius + self.min_wall
        yield limit(
            "outer_wall",
            "outer_diameter",
            self._rim.outer_diameter,
            "at least",
            2 * least,
            "mm",
            problem="cuts into the plate's face",
            remedy="Raise it, or leave it out.",
        )

    def _depth_checks(self) -> Iterator[Check]:
        needed = max(self._front_depth, self._step_depth) + self._groove_depth + self.min_wall
        yield limit(
            "break_through",
            "thickness",
            self._thickness,
            "at least",
            needed,
            "mm",
            problem="lets the grooves break through",
            remedy="Raise it, or make the grooves shallower.",
            parameters=("relief_groove_depth", "seal_groove_depth", "drain_depth"),
        )
        if self.feed_hole_radius:
            yield from self._feed_checks()
        if self.pin_diameter:
            yield limit(
                "pin_hole",
                "pin_diameter",
                self.pin_diameter,
                "at most",
                self._pin_place[1],
                "mm",
                problem="finds no room beside the ports and grooves",
                remedy="Reduce it, or leave it out.",
            )
        elif self.pin_diameter is None and not self._pin_diameter:
            message = "There is no room for a locating pin. Raise outer_diameter, or set pin_diameter = 0."
            yield remark("pin_hole", "warn", message, "pin_diameter", "outer_diameter")

    def _feed_checks(self) -> Iterator[Check]:
        passage, rim = self._passage, self._rim
        between = (self._thickness - self._drain_depth - self._groove_depth) / 2 - self.min_wall
        # The hole must come out on the port's outer arc, between its corners.
        into_port = 0.9 * passage.outer * math.sin(min(np.angle(passage.corner_centres[1]), 0.5))
        radius = self._ports.pitch_radius
        most = min(between, into_port, 0.9 * math.sqrt(passage.outer**2 - radius**2))
        for bolt in rim.bolt_centres:
            local = bolt * np.exp(-1j * np.array(self._ports.centres))
            beside = np.abs(local.imag[local.real > 0]).min(initial=math.inf)
            most = min(most, beside - rim.bolt_diameter / 2 - self.min_wall)
        yield limit(
            "feed_hole",
            "feed_hole_radius",
            self.feed_hole_radius,
            "at most",
            max(most, 0),
            "mm",
            problem="breaks into a groove or a bolt hole, or misses the port",
            remedy="Reduce it, raise thickness, or change bolt_angle.",
            parameters=("thickness",),
        )

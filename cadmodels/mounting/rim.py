"""The outside of an outer part: its diameter and its bolt circle."""

import cmath
import math
from collections.abc import Iterator
from typing import ClassVar, NamedTuple

from cadmodels.checks import Check, limit
from cadmodels.mounting.walls import Walled
from cadmodels.parameters import length, parameter
from cadmodels.parts import Size
from profiles import Contour, Section

# Clearance holes for M2 to M36, medium series.
_BOLT_HOLES = (2.4, 3.4, 4.5, 5.5, 6.6, 9.0, 11.0, 13.5, 17.5, 22.0, 26.0, 33.0, 39.0)
SOUND_WALL = 0.25
"""The default wall, as a share of the opening's greatest radius."""

BOLT_PARAMETERS = ("bolt_diameter", "bolt_circle_diameter", "bolt_angle")


class Rim(NamedTuple):
    """An outer part's sizes, with the defaults worked out, around the opening that it encloses."""

    opening: Contour
    reach: float
    outer_diameter: float
    bolt_diameter: float
    bolt_circle_diameter: float
    bolt_centres: list[complex]

    @property
    def section(self) -> Section:
        bolts = (Contour.circle(self.bolt_diameter / 2, centre) for centre in self.bolt_centres)
        return Section(Contour.circle(self.outer_diameter / 2), (self.opening, *bolts))

    @property
    def sizes(self) -> tuple[Size, ...]:
        return (
            (Size("Bolt circle diameter", self.bolt_circle_diameter, circle="centre"),)
            if self.bolt_centres
            else ()
        )


def _rounded_up(size: float) -> float:
    """Whole millimetres, or tenths for a small part."""
    steps = 1 if size >= 10 else 10
    return math.ceil(size * steps - 1e-6) / steps


class Rimmed(Walled):
    """A design with an outer part."""

    group: ClassVar[str] = "Outer part"

    outer_diameter: float | None = length("Outside of the outer part; default: a sound wall", None)
    bolt_count: int = parameter("Bolt holes through the outer part", 0, ge=0, le=200)
    bolt_diameter: float | None = length("Diameter of a bolt hole; default: suits the wall", None)
    bolt_circle_diameter: float | None = length("Circle of the bolts; default: mid-wall", None)
    bolt_angle: float | None = parameter(
        "Direction of the first bolt; default: where the wall is thickest", None, "deg", ge=-360, le=360
    )

    def _rim_around(self, opening: Contour, reach: float, thickest: float = 0.0) -> Rim:
        """The rim around an opening whose greatest radius is `reach`.

        `thickest` is a direction, in degrees, in which the opening is narrow.
        """
        wall = max(SOUND_WALL * reach, 2 * self.min_wall)
        outer = self.outer_diameter
        if not self.bolt_count:
            return Rim(opening, reach, outer or _rounded_up(2 * (reach + wall)), 0, 0, [])
        room = outer / 2 - reach if outer else wall
        suits = min(0.5 * room, 4 * reach / self.bolt_count)
        bolt = self.bolt_diameter or max(hole for hole in _BOLT_HOLES if hole <= max(suits, 2.4))
        land = max(0.5 * bolt, 2 * self.min_wall)
        circle = self.bolt_circle_diameter
        if not outer:
            wall = max(wall, circle / 2 + bolt / 2 + land - reach if circle else bolt + 2 * land)
            outer = _rounded_up(2 * (reach + wall))
        circle = circle or round(outer / 2 + reach, 1)
        first = math.radians(thickest if self.bolt_angle is None else self.bolt_angle)
        centres = [
            cmath.rect(circle / 2, first + math.tau * k / self.bolt_count) for k in range(self.bolt_count)
        ]
        return Rim(opening, reach, outer, bolt, circle, centres)

    def _rim_checks(self, part: str, rim: Rim) -> Iterator[Check]:
        yield limit(
            "outer_wall",
            "outer_diameter",
            rim.outer_diameter,
            "at least",
            2 * (rim.reach + self.min_wall),
            "mm",
            problem=f"leaves the {part} a wall thinner than min_wall",
            remedy="Raise it, or leave it out.",
        )
        if not self.bolt_count:
            yield from self._unused(BOLT_PARAMETERS, "while bolt_count is 0")
            return
        yield limit(
            "bolt_outer_wall",
            "bolt_circle_diameter",
            rim.bolt_circle_diameter,
            "at most",
            rim.outer_diameter - rim.bolt_diameter - 2 * self.min_wall,
            "mm",
            problem="leaves a wall thinner than min_wall outside the bolts",
            remedy="Reduce it or bolt_diameter, or raise outer_diameter.",
            parameters=("bolt_diameter", "outer_diameter"),
        )
        yield limit(
            "bolt_inner_wall",
            "The wall between a bolt and the profile",
            self._bolt_wall(rim),
            "at least",
            self.min_wall,
            "mm",
            problem="is too thin",
            remedy="Raise bolt_circle_diameter, reduce bolt_diameter, or change bolt_angle.",
            parameters=("bolt_circle_diameter", "bolt_diameter", "bolt_angle"),
        )
        if self.bolt_count > 1:
            pitch = rim.bolt_circle_diameter * math.sin(math.pi / self.bolt_count)
            yield limit(
                "bolt_spacing",
                "bolt_diameter",
                rim.bolt_diameter,
                "at most",
                pitch - self.min_wall,
                "mm",
                problem="leaves a wall thinner than min_wall between bolts",
                remedy="Reduce it or bolt_count.",
                parameters=("bolt_count",),
            )

    def _bolt_wall(self, rim: Rim) -> float:
        """The wall inside the bolts: to the opening's outer circle, or, where that is too thin, to
        the profile itself, since bolts may stand between its lobes."""
        wall = (rim.bolt_circle_diameter - rim.bolt_diameter) / 2 - rim.reach
        if wall >= self.min_wall:
            return wall
        distances = rim.opening.distance(rim.bolt_centres)
        if rim.bolt_circle_diameter / 2 < rim.reach:
            distances[rim.opening.contains(rim.bolt_centres)] *= -1
        return float(distances.min()) - rim.bolt_diameter / 2

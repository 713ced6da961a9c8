"""The bore of an inner part: plain, keyed or splined."""

import math
from collections.abc import Iterator
from typing import ClassVar

from cadmodels.checks import Check, limit, remark
from cadmodels.mounting import keyway
from cadmodels.mounting.spline import SplineBore
from cadmodels.mounting.walls import Walled
from cadmodels.parameters import length, optional_length, parameter
from cadmodels.parts import Size
from profiles import Contour


class Bored(Walled):
    """A design with an inner part."""

    group: ClassVar[str] = "Bore"

    bore_diameter: float = optional_length("Bore of the inner part; 0 for none")
    keyway: bool = parameter("Cut the DIN 6885 / GOST 23360 keyway that suits the bore", False)
    keyway_angle: float = parameter(
        "Direction of the keyway, or of the spline's first space", 0.0, "deg", ge=-360, le=360
    )
    spline_teeth: int = parameter(
        "Teeth of a 30 degree involute spline in place of the bore; 0 for none", 0, ge=0, le=200
    )
    spline_module: float = parameter("Module of the spline", 1.0, "mm", ge=0.05, le=20)
    spline_clearance: float = length("Added to the width of the spline's spaces", 0.0)

    @property
    def _spline(self) -> SplineBore:
        return SplineBore(self.spline_teeth, self.spline_module, self.spline_clearance)

    @property
    def _bore_reach(self) -> float:
        """The greatest radius of the bore, with its keyway or spline."""
        if self.spline_teeth:
            return self._spline.major_radius
        keyed = self.keyway and self.bore_diameter <= keyway.LARGEST_BORE
        return keyway.keyway_reach(self.bore_diameter) if keyed else self.bore_diameter / 2

    def _bore_checks(
        self, part: str, root: float, key: str = "bore_diameter", prefix: str = ""
    ) -> Iterator[Check]:
        """Keep a wall between the bore and the part's root circle. `key` names the bore's size."""
        bore, room = getattr(self, key), root - self.min_wall
        problem = f"leaves the {part} a wall thinner than min_wall"
        if self.spline_teeth:
            yield from self._spline_checks(key, prefix, room, problem)
            return
        if not prefix:
            yield from self._unused(("spline_module", "spline_clearance"), "without spline_teeth")
        if not self.keyway and not prefix:
            yield from self._unused(("keyway_angle",), "without a keyway or a spline")
        if self.keyway:
            too_large = bore > keyway.LARGEST_BORE
            size = limit(
                f"{prefix}keyway_size",
                key,
                bore,
                "at most" if too_large else "at least",
                keyway.LARGEST_BORE if too_large else keyway.SMALLEST_BORE,
                "mm",
                problem="has no standard keyway",
                remedy="Change it, or set keyway = false.",
                parameters=("keyway",),
            )
            yield size
            if not size.failed:
                yield limit(
                    f"{prefix}keyway_wall",
                    key,
                    bore,
                    "at most",
                    keyway.largest_keyed_bore(room),
                    "mm",
                    problem=f"{problem} over its keyway",
                    remedy="Reduce it, or set keyway = false.",
                    parameters=("keyway",),
                )
        elif bore:
            yield limit(
                f"{prefix}bore_wall",
                key,
                bore,
                "at most",
                max(2 * room, 0),
                "mm",
                problem=problem,
                remedy=f"Reduce it, or enlarge the {part}.",
            )

    def _spline_checks(self, key: str, prefix: str, room: float, problem: str) -> Iterator[Check]:
        if getattr(self, key) or self.keyway:
            yield remark(
                f"{prefix}spline_or_bore",
                "fail",
                f"A spline takes the place of the bore and keyway. Set {key} = 0 and "
                "keyway = false, or spline_teeth = 0.",
                "spline_teeth",
                key,
                "keyway",
            )
        if not prefix:
            yield limit(
                "spline_teeth",
                "spline_teeth",
                self.spline_teeth,
                "at least",
                6,
                problem="is too few for a 30 degree spline",
                remedy="Raise it.",
            )
            yield limit(
                "spline_clearance",
                "spline_clearance",
                self.spline_clearance,
                "below",
                0.9 * self._spline._replace(teeth=max(self.spline_teeth, 6)).max_clearance,
                "mm",
                problem="leaves the spline pointed teeth",
                remedy="Reduce it.",
            )
        yield limit(
            f"{prefix}spline_wall",
            "spline_module",
            self.spline_module,
            "at most",
            max(room, 0) * self.spline_module / self._spline.major_radius,
            "mm",
            problem=problem,
            remedy="Reduce it, or spline_teeth.",
            parameters=("spline_teeth",),
        )

    def _bore(self, key: str = "bore_diameter") -> tuple[Contour, ...]:
        """The bore as a hole, if there is one."""
        bore = getattr(self, key)
        if not (self.spline_teeth or self.keyway):
            return (Contour.circle(bore / 2),) if bore else ()
        contour = self._spline.contour() if self.spline_teeth else keyway.keyed_bore(bore)
        return (contour.placed(math.radians(self.keyway_angle)) if self.keyway_angle else contour,)

    def _bore_sizes(self, key: str = "bore_diameter") -> tuple[Size, ...]:
        if self.spline_teeth:
            spline = self._spline
            return (
                Size("Spline teeth", spline.teeth, ""),
                Size("Spline module", spline.module),
                Size("Spline major diameter", 2 * spline.major_radius),
                Size("Spline minor diameter", 2 * spline.minor_radius),
                Size("Spline space width", math.pi * spline.module / 2 + spline.clearance),
            )
        if self.keyway:
            bore = getattr(self, key)
            width, depth = keyway.keyway_size(bore)
            return (
                Size("Bore diameter", bore, circle="edge"),
                Size("Keyway width", width),
                Size("Bore + keyway depth", bore + depth),
            )
        return ()

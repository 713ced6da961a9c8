"""A drawing sheet in DXF. Views stay 1:1, so that they measure true; the paper is scaled round them."""

import math
import unicodedata
from collections.abc import Sequence
from typing import Any

from ezdxf.enums import TextEntityAlignment

from exports.dxf import DxfFile, plain_text
from profiles import Contour

OUTLINE, THIN, CENTRE, TEXT, DIMENSIONS, FRAME = "PROFILE", "THIN", "CENTRE", "TEXT", "DIMENSIONS", "FRAME"
CENTRE_PATTERN = (9.0, 1.5, 1.0, 1.5)
DIMENSION_HEIGHT = 2.8
_ALIGN = {"left": TextEntityAlignment.MIDDLE_LEFT, "centre": TextEntityAlignment.MIDDLE_CENTER}


def text_width(text: str, height: float) -> float:
    """A generous width for a line of text with capitals of this height, in any usual sans font."""

    def width(letter: str) -> float:
        if unicodedata.east_asian_width(letter) in "WF" or letter in "WMmw@%ШЩЖЮМФЫшщжю":
            return 1.4
        return 0.52 if letter in " .,:;()'!|-ijlfrtI" else 1.05 if letter.isupper() else 0.88

    return height * sum(map(width, text))


def _xy(point: complex) -> tuple[float, float]:
    return point.real, point.imag


class Sheet(DxfFile):
    """Positions and text heights are given in mm on the paper, from its lower left corner."""

    def __init__(self, size: complex, scale: float, tolerance: float, version: str) -> None:
        super().__init__(tolerance, "polyline", version)
        self.size, self.scale = size, scale
        self.originals: dict[str, str] = {}
        """Each TEXT entity's own text, before DXF's escapes, by its handle."""
        self._corners += [0j, size / scale]
        for name, colour, weight in (
            (OUTLINE, 7, 0.5),
            (FRAME, 7, 0.5),
            (THIN, 8, 0.18),
            (TEXT, 7, 0.18),
            (DIMENSIONS, 5, 0.18),
            (CENTRE, 1, 0.18),
        ):
            self.layer(name, colour, weight)
        dashes = [length * (-1) ** k for k, length in enumerate(CENTRE_PATTERN)]
        self.doc.linetypes.add("CENTER", [sum(CENTRE_PATTERN), *dashes], description="Centre line")
        self.doc.layers.get(CENTRE).dxf.linetype = "CENTER"
        self.doc.header["$LTSCALE"] = 1 / scale
        self.doc.styles.get("Standard").dxf.font = "arial.ttf"
        paper = {"dimtxt": DIMENSION_HEIGHT, "dimasz": 2.5, "dimexe": 1.5, "dimexo": 0.5, "dimgap": 0.8}
        style: dict[str, Any] = {key: size / scale for key, size in paper.items()} | {
            "dimtad": 1,
            "dimtih": 0,
            "dimtoh": 0,
            "dimzin": 8,
        }
        if version != "R12":
            style |= {"dimdec": 3, "dimadec": 2, "dimazin": 2, "dimdsep": ord(".")}
        self.doc.dimstyles.new("SHEET", dxfattribs=style)

    def contour(self, contour: Contour, origin: complex, layer: str = OUTLINE) -> None:
        """A contour of a view whose origin is at this place on the paper."""
        placed = contour.placed(0, origin / self.scale)
        if circle := placed.as_circle:
            self.space.add_circle(_xy(circle.centre), circle.radius, {"layer": layer})
        else:
            self.add_contour(placed, layer)

    def line(self, points: Sequence[complex], layer: str = THIN, close: bool = False) -> None:
        corners = [_xy(complex(point) / self.scale) for point in points]
        if len(corners) == 2:
            self.space.add_line(corners[0], corners[1], {"layer": layer})
        else:
            add = self.space.add_polyline2d if self.version == "R12" else self.space.add_lwpolyline
            add(corners, close=close, dxfattribs={"layer": layer})

    def box(self, low: complex, high: complex, layer: str = FRAME) -> None:
        self.line([low, complex(high.real, low.imag), high, complex(low.real, high.imag)], layer, close=True)

    def arrow(self, tail: complex, tip: complex, head: float = 3.5) -> None:
        back = head * (tail - tip) / abs(tail - tip)
        self.line([tail, tip + back])
        corners = (tip, tip + back * (1 + 0.22j), tip + back * (1 - 0.22j))
        self.space.add_solid([_xy(corner / self.scale) for corner in corners], {"layer": THIN})

    def text(
        self, text: str, at: complex, height: float, room: float = math.inf, align: str = "left"
    ) -> None:
        """One line, centred in height on `at`. It is made smaller where it is wider than `room`."""
        if not text:
            return
        self._texts.append(text)
        height *= min(1, room / text_width(text, height))
        entity = self.space.add_text(plain_text(text), height=height / self.scale, dxfattribs={"layer": TEXT})
        entity.set_placement(_xy(at / self.scale), align=_ALIGN[align])
        self.originals[entity.dxf.handle] = text

    def distance(
        self, start: complex, end: complex, through: complex, upright: bool = False, prefix: str = ""
    ) -> None:
        """A level or upright dimension between two points, with its line through a third."""
        span = abs((end - start).imag if upright else (end - start).real)
        label = prefix + f"{span / self.scale:.3f}".rstrip("0").rstrip(".")
        width = text_width(label.replace("%%c", "O"), DIMENSION_HEIGHT)
        base, first, second = (_xy(point / self.scale) for point in (through, start, end))
        dimension = self.space.add_linear_dim(
            base,
            first,
            second,
            angle=90 * upright,
            text=f"{prefix}<>",
            dimstyle="SHEET",
            override={"dimdec": 3},
            dxfattribs={"layer": DIMENSIONS},
        )
        if span < width + 3:
            dimension.shift_text((span / 2 + width / 2 + 6) / self.scale, 0)
        dimension.render()

    def leader(self, text: str, tip: complex, knee: complex) -> None:
        """Text on a shelf that starts at the knee, with an arrow to the tip."""
        self.arrow(knee, tip, 2.5)
        self.line([knee, knee + text_width(text, DIMENSION_HEIGHT) + 1])
        self.text(text, knee + complex(1, 0.9 * DIMENSION_HEIGHT), DIMENSION_HEIGHT)

    def angle(self, apex: complex, first: complex, second: complex, through: complex) -> None:
        """The angle, counter-clockwise, between the rays from an apex to two points."""
        self.space.add_angular_dim_3p(
            *(_xy(point / self.scale) for point in (through, apex, first, second)),
            dimstyle="SHEET",
            dxfattribs={"layer": DIMENSIONS},
        ).render()

"""Features that do not go straight through a part. Each knows its own exact volume."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from profiles import Contour, Section

Face = Literal["front", "back", "side"]


@dataclass(frozen=True, eq=False, kw_only=True)
class Feature:
    """Material cut from a part, or added to it where `volume` (mm³) is positive.

    The front is the face at the part's height, the back the face on Z = 0. `outline` is the feature
    seen from +Z, and `note` gives what that view cannot, such as a depth.
    """

    name: str
    face: Face
    outline: tuple[Contour, ...]
    note: str
    volume: float

    @property
    def caption(self) -> str:
        """A line that tells the workshop what the outline cannot."""
        return f"{self.name.capitalize()} ({self.face}): {self.note}"

    @property
    def layer(self) -> str:
        """Its DXF layer, which features of the same face and name share."""
        return f"{self.face}_{self.name}".upper().replace(" ", "_")


@dataclass(frozen=True, eq=False, kw_only=True)
class Pocket(Feature):
    """A flat-bottomed recess."""

    section: Section
    depth: float

    @classmethod
    def of(
        cls, name: str, face: Face, section: Section, depth: float, void: float = 0, note: str = ""
    ) -> Pocket:
        """A pocket in one face. `void` is the area of the through holes inside its section."""
        return cls(
            name=name,
            face=face,
            outline=section.contours,
            note=f"depth {depth:.4g}, {note}".rstrip(", "),
            volume=-(section.area - void) * depth,
            section=section,
            depth=depth,
        )


@dataclass(frozen=True, eq=False, kw_only=True)
class Notch(Feature):
    """A straight V groove in the front. It grows from a point at `tip` to `width` and `depth` at
    `mouth`, on the wall of a hole, and keeps that size for `run_out` into the hole."""

    tip: complex
    mouth: complex
    width: float
    depth: float
    run_out: float


@dataclass(frozen=True, eq=False, kw_only=True)
class Slope(Feature):
    """The front cut down to the plane z = level − y·tan(angle), with the angle in degrees.

    With a `half_width`, only the strip |x| < half_width is cut.
    """

    level: float
    angle: float
    half_width: float | None = None


@dataclass(frozen=True, eq=False, kw_only=True)
class Rod(Feature):
    """A cylinder that lies level at height z: a trunnion, or a cross drilling."""

    start: complex
    end: complex
    z: float
    radius: float

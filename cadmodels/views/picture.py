"""A mechanism as an SVG picture, still or with the frames of its motion."""

import base64
from collections.abc import Sequence
from html import escape
from typing import NamedTuple

import numpy as np

from cadmodels.design import AnyDesign
from cadmodels.parts import Part, Placement, Travel
from exports.svg import document, path_data
from profiles.numerics import ComplexArray

FRAMES = 361
_DETAIL = 1 / 1500
"""A picture on a screen may stray from the exact curve by this share of the part's size."""


class Drawn(NamedTuple):
    """A part as SVG in its own frame, and points that bound it."""

    svg: str
    hull: ComplexArray


def _draw(part: Part, exact: bool) -> Drawn:
    size = max(abs(point) for curve in part.section.outer.pattern for point in curve.ends)
    tolerance = part.tolerance if exact else size * _DETAIL
    digits = max(2, 4 - int(np.floor(np.log10(tolerance)))) if exact else 5 - int(np.log10(size + 1e-3))
    chains = part.section.arcs(tolerance)
    paths, hulls = [f'<path fill="{part.colour}" d="{path_data(chains, digits)}"/>'], [chains[0].outline()]
    for feature in part.features:
        if feature.face != "back" and feature.outline:
            outline = [contour.arcs(tolerance) for contour in feature.outline]
            fill = f'fill="{part.colour}"' if feature.volume > 0 else 'fill="#22303c" fill-opacity="0.22"'
            hidden = ' stroke-opacity="0.3"' if feature.face == "side" and feature.volume < 0 else ""
            paths.append(f'<path {fill}{hidden} d="{path_data(outline, digits)}"/>')
            hulls.append(outline[0].outline())
    if part.features:
        # Holes are drawn again, since the shading of a pocket covers those inside it.
        paths += [f'<path fill="#fff" d="{path_data(chains[1:], digits)}"/>'] if chains[1:] else []
    return Drawn("".join(paths), np.concatenate(hulls))


def _picture(travels: Sequence[Travel], title: str, exact: bool) -> str:
    drawn = {part: _draw(part, exact) for part in dict.fromkeys(travel.part for travel in travels)}
    groups, points = [], []
    for travel in travels:
        svg, hull = drawn[travel.part]
        first = travel.first
        place = f"translate({first.position.real:.9f} {first.position.imag:.9f}) rotate({first.angle:.9f})"
        groups.append(f'<g data-part="{escape(first.part.name)}" transform="{place}">{svg}</g>')
        position, angle = (np.ravel(value)[::15, None] for value in (travel.position, travel.angle))
        points.append((position + hull * np.exp(1j * np.radians(angle))).ravel())
    reached = np.concatenate(points)
    low, high = (
        complex(reached.real.min(), reached.imag.min()),
        complex(reached.real.max(), reached.imag.max()),
    )
    margin = 0.03 * abs(high - low) * (1 + 1j)
    return document("".join(groups), low - margin, high + margin, title, exact)


def still(placements: Sequence[Placement], title: str = "", exact: bool = False) -> str:
    """One SVG picture. An `exact` one keeps the parts' tolerance and true size."""
    return _picture([Travel(*placement) for placement in placements], title, exact)


class Animation(NamedTuple):
    """A picture, and for each of its groups and each frame x, y and degrees, as base64 of float32."""

    svg: str
    frames: str
    frame_count: int
    cycle: float
    legend: dict[str, str]


def animation(design: AnyDesign) -> Animation:
    travels = design.picture(np.linspace(0, design.cycle, FRAMES))
    table = np.empty((len(travels), FRAMES, 3), dtype="<f4")
    for rows, travel in zip(table, travels, strict=True):
        rows[:, 0], rows[:, 1], rows[:, 2] = np.real(travel.position), np.imag(travel.position), travel.angle
    return Animation(
        _picture(travels, design.name, exact=False),
        base64.b64encode(table.tobytes()).decode(),
        FRAMES,
        design.cycle,
        {travel.part.name: travel.part.colour for travel in travels},
    )

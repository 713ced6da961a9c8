"""The equidistant of a whole contour, with its corners."""

import cmath

import numpy as np

from profiles.contour import MAX_GAP, Contour
from profiles.crossing import crossings
from profiles.curve import Curve
from profiles.elementary import Arc, Line
from profiles.envelope import equidistant
from profiles.motion import Motion
from profiles.numerics import GeometryError


def _offset_curve(curve: Curve, offset: float) -> Curve:
    exact = equidistant(curve, offset)
    if isinstance(curve, Line):
        return Line(*exact.ends)
    if isinstance(curve, Arc):
        radius = curve.radius + (offset if curve.sweep > 0 else -offset)
        return Arc(curve.centre, radius, curve.start, curve.sweep)
    return exact


def offset_contour(contour: Contour, offset: float) -> Contour:
    """The contour at a distance outside this one; a negative distance is inside it.

    Corners that open get an arc, and corners that close are trimmed. Raises GeometryError where the
    result would undercut: where the contour bends more tightly than the distance, or is too narrow.
    """
    if circle := contour.as_circle:
        return Contour([_offset_curve(circle, offset)])
    pattern, turn = contour.pattern, Motion(cmath.rect(1, cmath.tau / contour.repeats))
    curves = [_offset_curve(curve, offset) for curve in pattern]
    spans = [list(curve.span) for curve in curves]
    fillers: list[list[Curve]] = [[] for _ in curves]
    for k, curve in enumerate(curves):
        index = (k + 1) % len(curves)
        following = curves[index] if index else curves[0].moved(turn)
        start, end, corner = curve.ends[1], following.ends[0], pattern[k].ends[1]
        if abs(end - start) <= MAX_GAP:
            continue
        bend = cmath.phase((end - corner) / (start - corner))
        if bend * offset > 0:
            fillers[k] = [Arc(corner, abs(offset), cmath.phase(start - corner), bend)]
            continue
        found = crossings(curve, following)
        if not found:
            raise GeometryError(f"an equidistant at {abs(offset):g} mm cannot turn a corner")
        spans[k][1], spans[index][0], _ = max(found)
    if any(start >= end for start, end in spans):
        raise GeometryError(f"an equidistant at {abs(offset):g} mm does not fit between two corners")
    pieces = [
        piece
        for curve, span, filler in zip(curves, spans, fillers, strict=True)
        for piece in (curve.trimmed(*span), *filler)
    ]
    result = Contour(pieces, contour.repeats)
    probes = np.concatenate([piece.point(np.linspace(*piece.span, 17)) for piece in pieces])
    if contour.distance(probes).min() < abs(offset) * (1 - 1e-4) - MAX_GAP:
        raise GeometryError(f"an equidistant at {abs(offset):g} mm does not pass a narrow place")
    return result

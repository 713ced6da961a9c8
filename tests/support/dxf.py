"""A small DXF reader that shares nothing with the writer: group codes in, sampled loops out."""

import cmath
import math
from functools import cache
from pathlib import Path

import numpy as np
import shapely
from scipy.interpolate import BSpline


def entities(source, layer=None):
    """Each entity of the ENTITIES section, as its type and its list of (code, value)."""
    data = source if isinstance(source, bytes) else Path(source).read_bytes()
    if layer and layer.encode() not in data:
        return []
    lines = data.decode("utf-8", "replace").splitlines()
    found = []
    start = lines.index("ENTITIES") + 1
    for code, value in zip(map(int, lines[start::2]), lines[start + 1 :: 2], strict=False):
        if code == 0 and value == "ENDSEC":
            break
        if code == 0:
            found.append((value, []))
        else:
            found[-1][1].append((code, value))
    return [(kind, tags) for kind, tags in found if layer is None or dict(tags)[8] == layer]


def _numbers(tags, code):
    return np.array([float(value) for key, value in tags if key == code])


@cache
def _steps(count):
    return np.linspace(0, 1, count + 1)


def _arc(centre, radius, start, sweep, sag):
    count = max(4, math.ceil(abs(sweep) / math.sqrt(8 * sag / radius)))
    return centre + radius * np.exp(1j * start + 1j * sweep * _steps(count))


def _bulged(corners, bulges, sag):
    for start, end, bulge in zip(corners, [*corners[1:], corners[0]], bulges, strict=True):
        if not bulge:
            yield np.array([start, end])
            continue
        centre = (start + end) / 2 + 1j * (end - start) * (1 - bulge**2) / (4 * bulge)
        yield _arc(centre, abs(start - centre), cmath.phase(start - centre), 4 * math.atan(bulge), sag)


def pieces(source, layer="PROFILE", sag=1e-5):
    """Each line, arc or spline as points, in the file's order, with chords no further than `sag`."""
    vertices = []
    for kind, tags in entities(source, layer):
        one = dict(tags)
        at = complex(float(one.get(10, 0)), float(one.get(20, 0)))
        if kind == "LINE":
            yield np.array([at, complex(float(one[11]), float(one[21]))])
        elif kind in ("ARC", "CIRCLE"):
            start = float(one.get(50, 0))
            sweep = (float(one[51]) - start) % 360 if kind == "ARC" else 360
            yield _arc(at, float(one[40]), math.radians(start), math.radians(sweep), sag)
        elif kind == "SPLINE":
            knots, poles = _numbers(tags, 40), _numbers(tags, 10) + 1j * _numbers(tags, 20)
            spline = BSpline(knots, poles, int(one[71]))
            spans = np.unique(knots)
            bends = np.abs(spline(spans, 2))
            counts = np.ceil(np.diff(spans) * np.sqrt(np.maximum(bends[:-1], bends[1:]) / (8 * sag))) + 4
            places = [
                np.linspace(a, b, int(n), endpoint=False)
                for a, b, n in zip(spans, spans[1:], counts, strict=False)
            ]
            yield spline(np.concatenate([*places, spans[-1:]]))
        elif kind == "LWPOLYLINE":
            assert int(one[70]) & 1, "the polyline is not closed"
            bulges = []
            for code, value in tags:
                bulges += [0.0] * (code == 10)
                if code == 42:
                    bulges[-1] = float(value)
            yield from _bulged(list(_numbers(tags, 10) + 1j * _numbers(tags, 20)), bulges, sag)
        elif kind == "VERTEX":
            vertices.append((at, float(one.get(42, 0))))
        elif kind == "SEQEND":
            yield from _bulged(*map(list, zip(*vertices, strict=True)), sag)
            vertices = []


def chains(source, layer="PROFILE", sag=1e-5, gap=1e-7):
    """Closed loops, each a list of pieces turned to run one way. Fails on a gap wider than `gap`."""
    loops, loop = [], []
    for piece in pieces(source, layer, sag):
        if len(loop) == 1 and np.abs(piece[[0, -1]] - loop[0][-1]).min() > gap:
            loop[0] = loop[0][::-1]
        if loop:
            end = loop[-1].item(-1)
            piece = piece if abs(piece.item(0) - end) < abs(piece.item(-1) - end) else piece[::-1]
            assert abs(piece.item(0) - end) <= gap, f"a gap of {abs(piece[0] - end):.3g} mm"
        loop.append(piece)
        if abs(piece.item(-1) - loop[0].item(0)) <= gap:
            loops.append(loop)
            loop = []
    assert not loop, "a contour is left open"
    return loops


def loops(source, layer="PROFILE", sag=1e-5):
    """Each closed contour as complex points, without its first point again."""
    return [np.concatenate([piece[:-1] for piece in loop]) for loop in chains(source, layer, sag)]


def xy(points):
    return np.column_stack([points.real, points.imag])


def face(source, sag=1e-5):
    """A part's section as a Shapely polygon."""
    outer, *holes = loops(source, sag=sag)
    return shapely.Polygon(xy(outer), [xy(hole) for hole in holes])

"""A drawing sheet as PDF, drawn from the sheet's own DXF entities. Text stays text."""

import io
import threading
import warnings
from collections.abc import Iterable, Iterator
from functools import cache
from typing import Any

import matplotlib
import numpy as np
from ezdxf import path as dxf_path
from ezdxf.enums import TextEntityAlignment
from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from exports.sheet import CENTRE, CENTRE_PATTERN, DIMENSIONS, Sheet

_POINTS_PER_MM = 72 / 25.4
_CAPITAL_HEIGHT = 0.729
_FLATNESS = 0.005
"""How far a drawn line may stray from its entity, in mm on the paper."""
_CJK_FONTS = (
    "Microsoft YaHei",
    "SimHei",
    "PingFang SC",
    "Noto Sans CJK SC",
    "WenQuanYi Micro Hei",
    "Droid Sans Fallback",
)
_SETTINGS_LOCK = threading.Lock()


@cache
def _fonts() -> list[str]:
    """DejaVu Sans comes with matplotlib and has Cyrillic. Chinese needs a font of the system's."""
    installed = {font.name for font in font_manager.fontManager.ttflist}
    return ["DejaVu Sans", *(name for name in _CJK_FONTS if name in installed)]


def _primitives(entities: Iterable[Any], layer: str | None = None) -> Iterator[tuple[Any, str]]:
    for entity in entities:
        if entity.dxftype() in ("DIMENSION", "INSERT"):
            yield from _primitives(entity.virtual_entities(), DIMENSIONS)
        elif entity.dxftype() != "POINT":
            yield entity, layer or entity.dxf.layer


def _write(axes: Axes, entity: Any, sheet: Sheet) -> None:
    if entity.dxftype() == "MTEXT":
        at, height, rotation, centred = entity.dxf.insert, entity.dxf.char_height, entity.get_rotation(), True
    else:
        align, at, _ = entity.get_placement()
        height, rotation, centred = (
            entity.dxf.height,
            entity.dxf.rotation,
            align != TextEntityAlignment.MIDDLE_LEFT,
        )
    height *= sheet.scale
    foot = complex(at.x, at.y) * sheet.scale - 0.5j * height * np.exp(1j * np.radians(rotation))
    axes.text(
        foot.real,
        foot.imag,
        sheet.originals.get(entity.dxf.handle) or entity.plain_text(),
        fontsize=height / _CAPITAL_HEIGHT * _POINTS_PER_MM,
        fontfamily=_fonts(),
        rotation=rotation,
        rotation_mode="anchor",
        ha="center" if centred else "left",
        va="baseline",
        parse_math=False,
    )


def sheet_figure(sheet: Sheet) -> Figure:
    """The sheet as a matplotlib figure, whose axes are in mm on the paper."""
    figure = Figure(figsize=(sheet.size.real / 25.4, sheet.size.imag / 25.4))
    axes = figure.add_axes((0, 0, 1, 1), xlim=(0, sheet.size.real), ylim=(0, sheet.size.imag))
    axes.set_axis_off()
    lines: dict[str, list[Any]] = {}
    for entity, layer in _primitives(sheet.space):
        if entity.dxftype() in ("TEXT", "MTEXT"):
            _write(axes, entity, sheet)
            continue
        flat = dxf_path.make_path(entity, segments=4).flattening(_FLATNESS / sheet.scale, segments=1)
        points = np.array([(point.x, point.y) for point in flat]).reshape(-1, 2) * sheet.scale
        if entity.dxftype() == "SOLID":
            axes.fill(*points.T, color="black", linewidth=0)
        else:
            lines.setdefault(layer, []).append(points)
    for layer, paths in lines.items():
        weight = sheet.doc.layers.get(layer).dxf.lineweight / 100
        style = (0, [length / weight for length in CENTRE_PATTERN]) if layer == CENTRE else "solid"
        collection = LineCollection(
            paths, colors="black", linewidths=weight * _POINTS_PER_MM, linestyles=[style], joinstyle="round"
        )
        axes.add_collection(collection, autolim=False)
    return figure


def sheet_pdf(sheet: Sheet, title: str) -> bytes:
    """One page at the sheet's true size."""
    stream = io.BytesIO()
    with _SETTINGS_LOCK, matplotlib.rc_context(), warnings.catch_warnings():
        matplotlib.rcdefaults()
        matplotlib.rcParams.update({"pdf.fonttype": 42, "path.simplify": False})
        warnings.filterwarnings("ignore", "Glyph .* missing")
        sheet_figure(sheet).savefig(
            stream, format="pdf", metadata={"Title": title, "Creator": "cadmodels", "CreationDate": None}
        )
    return stream.getvalue()

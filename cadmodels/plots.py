"""The curves that a machine offers for plotting."""

from collections.abc import Mapping
from typing import NamedTuple

from profiles.numerics import FloatArray

SAMPLES = 361
SHAFT_ANGLE = "Shaft angle, °"


class Plot(NamedTuple):
    """One or more named series against the same x. Each label ends in its unit."""

    title: str
    x_label: str
    x: FloatArray
    y_label: str
    series: Mapping[str, FloatArray]

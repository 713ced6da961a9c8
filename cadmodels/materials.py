"""Materials: typical handbook figures for masses and contact stress."""

import math
from typing import Literal, NamedTuple

from cadmodels.checks import Check, limit
from profiles.numerics import FloatArray

MaterialName = Literal[
    "steel", "stainless-steel", "sintered-steel", "cast-iron", "ductile-iron", "bronze", "brass",
    "aluminium", "titanium", "pom", "peek", "pla",
]  # fmt: skip


class Material(NamedTuple):
    """Density in kg/m³, Young's modulus in MPa, and the contact stress in MPa that earns a warning."""

    density: float
    modulus: float
    poisson: float
    contact_limit: float

    def hertz_stress(self, line_load: FloatArray, curvature: FloatArray) -> FloatArray:
        """Peak pressure between two cylinders of this material: sqrt(q·E*·κ/π).

        q is in N/mm, κ is the sum of their curvatures, and E* = E / 2(1 − ν²).
        """
        return (line_load * curvature * self.modulus / (2 * math.pi * (1 - self.poisson**2))) ** 0.5


MATERIALS: dict[str, Material] = {
    "steel": Material(7850, 210_000, 0.30, 1500),
    "stainless-steel": Material(7900, 195_000, 0.29, 900),
    "sintered-steel": Material(6900, 140_000, 0.27, 700),
    "cast-iron": Material(7200, 110_000, 0.26, 400),
    "ductile-iron": Material(7100, 170_000, 0.275, 600),
    "bronze": Material(8800, 105_000, 0.34, 350),
    "brass": Material(8500, 100_000, 0.34, 250),
    "aluminium": Material(2700, 70_000, 0.33, 250),
    "titanium": Material(4430, 114_000, 0.34, 700),
    "pom": Material(1410, 2_900, 0.38, 60),
    "peek": Material(1310, 3_800, 0.38, 100),
    "pla": Material(1240, 3_300, 0.36, 40),
}


def contact_check(stress: float, material: str) -> Check:
    """Warn where the Hertz stress is high for the material."""
    return limit(
        "hertz_stress", "Hertz stress", stress, "at most", MATERIALS[material].contact_limit, "MPa",
        problem=f"is high for {material}", remedy="Lower pressure, or enlarge the parts in contact.",
        parameters=("pressure", "material"), severity="warn",
    )  # fmt: skip

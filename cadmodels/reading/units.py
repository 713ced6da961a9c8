"""The units that a value or a header may carry, by the unit of its parameter.

The table is explicit because general unit libraries take 1 Hz for 9.55 rpm, "mil" for an angle and
"MM" for an unknown, and any of those would be a silent misread here.
"""

import math
import re
import unicodedata
from fractions import Fraction

_PSI = Fraction("0.45359237") * Fraction("9.80665") / Fraction("645.16")
_SPELLINGS: dict[str, dict[str, Fraction | str]] = {
    "mm": {
        "mm millimeter millimeters millimetre millimetres мм 毫米": "1",
        "cm см 厘米": "10",
        "m м 米": "1000",
        "um μm micron microns мкм 微米": "0.001",
        "in inch inches \" '' ′′ ” дюйм 英寸": "25.4",
        "thou mil mils": "0.0254",
        "ft": "304.8",
    },
    "deg": {
        "deg degree degrees ° o град градус градусов 度": "1",
        "rad radian radians рад": Fraction(180 / math.pi),
    },
    "MPa": {
        "mpa мпа n/mm2 н/мм2 兆帕": "1",
        "bar bars бар": "0.1",
        "kpa кпа": "0.001",
        "pa па": "0.000001",
        "psi": _PSI,
        "ksi": 1000 * _PSI,
        "atm атм": "0.101325",
        "kgf/cm2 кгс/см2": "0.0980665",
    },
    "rpm": {
        "rpm 1/min /min min-1 r/min rev/min u/min об/мин мин-1 转/分": "1",
        "rev/s rps об/с": "60",
        "rad/s рад/с": Fraction(30 / math.pi),
    },
    "kg": {"kg кг": "1", "g г": "0.001", "lb lbs": "0.45359237"},
    "Pa*s": {"pas пас": "1", "mpas мпас cp сп": "0.001"},
    "kg*m2": {"kgm2 кгм2": "1", "kgcm2": "0.0001", "kgmm2": "0.000001"},
    "N*m*s/rad": {"nms/rad nms": "1"},
    "1/K": {"1/k /k k-1": "1"},
    "J/(m3*K)": {"j/m3k j/m3/k": "1"},
    "cm3": {"cm3 cc ml см3": "1", "l л": "1000", "in3": "16.387064"},
    "": {"- pcs шт": "1"},
}
_FACTORS = {
    unit: {
        spelling: Fraction(factor) for spellings, factor in table.items() for spelling in spellings.split()
    }
    for unit, table in _SPELLINGS.items()
}


def _folded(unit: str) -> str:
    return re.sub(r"[\s.*·⋅^()\[\]]", "", unicodedata.normalize("NFKC", unit).casefold().replace("−", "-"))


def factor(given: str, unit: str) -> Fraction | None:
    """How many of the parameter's unit make one of the given unit; None if it is no such unit."""
    return _FACTORS[unit].get(_folded(given))


def is_unit(text: str) -> bool:
    """Whether the text is a unit of anything."""
    return any(_folded(text) in table for table in _FACTORS.values())


def accepted(unit: str) -> str:
    """A sentence that names a parameter's units."""
    if not unit:
        return "It has no unit."
    others = [spellings.split()[0] for spellings in list(_SPELLINGS[unit])[1:]]
    return f"Use {', '.join([unit, *others])}."

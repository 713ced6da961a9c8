"""One value, from a file, a table's cell, the command line or a form, as its parameter's type."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from cadmodels.errors import InputError, shown, unknown
from cadmodels.machines import KINDS, machine
from cadmodels.reading.keys import KIND, Key, Keys, squashed
from cadmodels.reading.numbers import number

_TRUE = ("true", "yes", "y", "on", "1", "x", "да", "истина", "wahr", "ja", "vrai", "oui", "是")
_FALSE = ("false", "no", "n", "off", "0", "none", "нет", "ложь", "falsch", "nein", "faux", "non", "否")


@dataclass(frozen=True)
class Context:
    """Where values come from: the decimal marks in use there, and the folder of the files that
    they name. With no folder, a value cannot name a file."""

    marks: str = ""
    folder: Path | None = None
    encoding: str | None = None


def is_empty(value: object) -> bool:
    return value is None or (isinstance(value, str) and not value.strip())


def choice(what: str, value: object, choices: Iterable[str]) -> str:
    """One of the choices, in any letter case or spacing."""
    known = {squashed(option): option for option in choices}
    if not isinstance(value, str) or squashed(value) not in known:
        raise InputError(unknown(what, value, known.values()), [what])
    return known[squashed(value)]


def kind_of(value: object) -> str:
    return choice("kind", value, KINDS)


@cache
def keys_of(kind: str) -> Keys:
    return Keys({"kind": KIND, **machine(kind).parameter_info()}, f"{kind} parameter")


def convert(key: Key, value: object, context: Context) -> Any:
    """A value that is not empty. The design itself checks its range."""
    info = key.info
    if info.type in ("number", "count"):
        return number(value, info, key.scale, context.marks)
    if info.type == "choice":
        return choice(info.name, value, info.choices)
    if info.type == "table":
        from cadmodels.reading.lift_table import lift_rows

        return lift_rows(value, context)
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if info.type == "switch":
        word = str(value).strip().casefold() if isinstance(value, str | int) else ""
        if word not in _TRUE + _FALSE:
            raise InputError(f"{shown(value)} is neither true nor false.")
        return word in _TRUE
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise InputError(f"{shown(value)} is not text.")
    return str(value).strip()


def interpret(kind: str, pairs: Iterable[tuple[str, object]], context: Context) -> dict[str, Any]:
    """Keys and values as a kind's parameters. An empty value stands for the default, and is None."""
    values: dict[str, Any] = {}
    for text, value in pairs:
        key = keys_of(kind).find(text)
        name = key.info.name
        if name in values:
            raise InputError(f"{name} is given twice.", [name])
        try:
            values[name] = None if is_empty(value) else convert(key, value, context)
        except InputError as error:
            raise InputError(f"{name}: {error}", [name]) from None
    if (given := values.pop("kind", None)) and kind_of(given) != kind:
        raise InputError(f"kind cannot change from {kind} to {given}.", ["kind"])
    return values

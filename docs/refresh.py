"""Rewrite the manual's tables and pictures from the code: `python docs/refresh.py`.

The screenshot needs Chromium, and the `test` extra.
"""

import dataclasses
import re
from pathlib import Path

from cadmodels.designer.forms import as_text
from cadmodels.machines import machine
from cadmodels.materials import MATERIALS

DOCS = Path(__file__).parent
SHARED_GROUPS = ("General", "Bore", "Outer part")


def _table(*rows: tuple[str, ...]) -> str:
    lines = ["| " + " | ".join(row) + " |" for row in rows]
    return "\n".join([lines[0], "|---" * len(rows[0]) + "|", *lines[1:]])


def _parameters(kind: str, shared: bool) -> str:
    rows = []
    for info in machine(kind).parameter_info().values():
        if (info.group in SHARED_GROUPS) == shared:
            span = (
                f"{info.low:g} to {info.high:g} {info.unit}".strip()
                if info.type in ("number", "count")
                else ""
            )
            values = "" if info.name == "material" else ", ".join(f"`{choice}`" for choice in info.choices)
            default = "required" if info.required else as_text(info.default)
            rows.append(
                (f"`{info.name}`", info.about, values or ("mm" if info.high == 5000 else span), default)
            )
    return _table(("Parameter", "Is", "Values", "Default"), *rows)


def _generated(what: str, kind: str) -> str:
    if what == "results":
        fields = dataclasses.fields(machine(kind).results_type)
        return _table(("Result", "Is"), *((f"`{field.name}`", field.metadata["label"]) for field in fields))
    if what == "materials":
        rows = ((f"`{name}`", *map(str, material)) for name, material in MATERIALS.items())
        return _table(
            ("Material", "Density, kg/m³", "E, MPa", "Poisson's ratio", "Contact limit, MPa"), *rows
        )
    return _parameters(kind or "gerotor", shared=what == "shared")


def refreshed(page: str) -> str:
    """A page with the table between each pair of markers made anew."""
    return re.sub(
        r"(<!-- (\w+) ?([\w-]*) -->\n).*?(<!-- end -->)",
        lambda match: f"{match[1]}{_generated(match[2], match[3])}\n{match[4]}",
        page,
        flags=re.DOTALL,
    )


if __name__ == "__main__":
    import pictures

    for path in DOCS.glob("*.md"):
        path.write_text(refreshed(path.read_text(encoding="utf-8")), encoding="utf-8")
    pictures.draw_all(DOCS / "images")

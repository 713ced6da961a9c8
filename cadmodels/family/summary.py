"""A family's summary, as CSV and xlsx. Rows wait on disk, so memory does not grow with the family."""

import contextlib
import pickle
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from cadmodels.family.members import Member
from cadmodels.family.task import Outcome
from exports.files import store
from exports.tables import write_tables

FILES = ("summary.csv", "summary.xlsx")
_FIRST = ("name", "status", "kind")
_LAST = ("origin", "message")


class Summary:
    """Rows in the members' order, whatever the order in which they are finished."""

    def __init__(self) -> None:
        self._scratch = tempfile.TemporaryDirectory(prefix="cadmodels-")
        self._folder = Path(self._scratch.name)
        self._spool = (self._folder / "rows").open("w+b")
        self._places: dict[int, int] = {}
        self._parameters: dict[str, int] = {}
        self._figures: dict[str, int] = {}

    def add(self, number: int, member: Member, outcome: Outcome) -> None:
        row = {
            "name": member.name,
            "status": outcome.status,
            "origin": member.origin,
            "message": outcome.message,
        }
        values = {}
        if member.design:
            row["kind"] = member.design.kind
            values = {
                name: f"{len(value)} rows" if isinstance(value, tuple) else value
                for name, value in member.design.parameters.items()
                if value is not None and name != "name"
            }
        # Columns stand in the order of the first member that has them, however the work is shared out.
        for columns, names in ((self._parameters, values), (self._figures, outcome.figures)):
            for rank, name in enumerate(names, start=1000 * number):
                if rank < columns.get(name, rank + 1):
                    columns[name] = rank
        self._places[number] = self._spool.tell()
        pickle.dump(outcome.figures | values | row, self._spool)

    def _rows(self, header: list[str]) -> Iterator[list[Any]]:
        for number in sorted(self._places):
            self._spool.seek(self._places[number])
            yield list(map(pickle.load(self._spool).get, header))

    def save(self, folder: Path) -> list[Path]:
        """Write both files into the family's folder."""
        named = (sorted(columns, key=columns.__getitem__) for columns in (self._parameters, self._figures))
        header = [*_FIRST, *(name for names in named for name in names), *_LAST]
        widths = {name: 28 if name in ("name", *_LAST) else len(name) + 4 for name in header}
        made = {name: self._folder / name for name in FILES}
        write_tables(made[FILES[0]], made[FILES[1]], widths, self._rows(list(widths)), len(self._places))
        store(folder, made)
        return [folder / name for name in FILES]

    def close(self) -> None:
        with contextlib.suppress(OSError):
            self._spool.close()
        self._scratch.cleanup()

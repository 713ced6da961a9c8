"""A family's summary, as CSV and xlsx. Rows wait on disk, so memory does not grow with the family."""

import contextlib
import csv
import datetime
import pickle
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from cadmodels.family.members import Member
from cadmodels.family.task import Outcome
from exports.errors import ExportError
from exports.files import store

FILES = ("summary.csv", "summary.xlsx")
_FIRST = ("name", "status", "kind")
_LAST = ("origin", "message")
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "＝", "＋", "－", "＠")


def _inert(value: Any) -> Any:
    """A CSV cell that no spreadsheet runs: text that starts like a formula gets an apostrophe."""
    return f"'{value}" if isinstance(value, str) and value.lstrip().startswith(_FORMULA_STARTS) else value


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
        row = {"name": member.name, "status": outcome.status, "origin": member.origin, "message": outcome.message}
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

    def _rows(self) -> Iterator[list[Any]]:
        named = (sorted(columns, key=columns.__getitem__) for columns in (self._parameters, self._figures))
        header = list(dict.fromkeys([*_FIRST, *(name for names in named for name in names), *_LAST]))
        yield header
        for number in sorted(self._places):
            self._spool.seek(self._places[number])
            yield list(map(pickle.load(self._spool).get, header))

    def _write_csv(self, path: Path) -> None:
        # The byte-order mark is what makes Excel read UTF-8.
        with path.open("w", encoding="utf-8-sig", errors="replace", newline="") as file:
            csv.writer(file).writerows(map(_inert, row) for row in self._rows())

    def _write_xlsx(self, path: Path) -> None:
        import xlsxwriter

        with xlsxwriter.Workbook(path, {"constant_memory": True, "tmpdir": self._folder}) as book:
            book.set_properties({"created": datetime.datetime(2000, 1, 1)})
            sheet, bold = book.add_worksheet("summary"), book.add_format({"bold": True})
            sheet.freeze_panes(1, 1)
            rows = self._rows()
            header = next(rows)
            for column, name in enumerate(header):
                sheet.set_column(column, column, 28 if name in ("name", *_LAST) else len(name) + 4)
                sheet.write_string(0, column, name, bold)
            sheet.autofilter(0, 0, len(self._places), len(header) - 1)
            writers = {str: sheet.write_string, bool: sheet.write_boolean}
            for number, row in enumerate(rows, start=1):
                for column, value in enumerate(row):
                    if value is not None and value != "":
                        writers.get(type(value), sheet.write_number)(number, column, value)

    def save(self, folder: Path) -> list[Path]:
        """Write both files into the family's folder."""
        from xlsxwriter.exceptions import XlsxFileError

        made = {name: self._folder / name for name in FILES}
        try:
            self._write_csv(made[FILES[0]])
            self._write_xlsx(made[FILES[1]])
        except (OSError, XlsxFileError) as error:
            raise ExportError(f"cannot prepare the summary in {self._folder.parent}: {error}") from None
        store(folder, made)
        return [folder / name for name in FILES]

    def close(self) -> None:
        with contextlib.suppress(OSError):
            self._spool.close()
        self._scratch.cleanup()

"""The files that a model names, each read once."""

import os
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from itertools import groupby, islice
from typing import Protocol

from dlpsolve.formats.inputs import announce_inputs
from dlpsolve.formats.staircase.entry import Entry, suggestion
from dlpsolve.formats.staircase.tables.csv_file import CsvFile
from dlpsolve.formats.staircase.tables.table import Candidate, Spellings, Table, best_header
from dlpsolve.formats.text import quoted, suffix
from dlpsolve.model.errors import InputError
from dlpsolve.runtime.limits import Limits

FILE_KEYS = ("csv", "xlsx")
SET_KEYS = (*FILE_KEYS, "sheet", "column")
TABLE_KEYS = (*SET_KEYS, "default")

_TOP_ROWS = 5  # among which the header is sought, to suggest a heading
_LONGEST_PATH = 400  # characters that a message shows


class Source(Protocol):
    name: str
    elsewhere: str  # a hint at where else a column could be

    def candidates(self) -> Iterator[Candidate]: ...

    def table(self, header: Candidate) -> Table: ...


class Library:
    def __init__(self, folder: str, limits: Limits, warnings: list[str]) -> None:
        self._folder, self._limits, self.warnings = folder, limits, warnings
        self._sources: dict[tuple[str, str, str | None], Source] = {}
        self._latest: dict[Source, Table] = {}
        self.starts: dict[float, str] = {}  # the offsets that tables give to a start without one, and one table of each
        self.checked: set[tuple[Table, tuple[str, ...]]] = set()  # whose order has been looked at, by which sets

    @contextmanager
    def opened(self, entry: Entry, names: Collection[str], also: Collection[str] = ()) -> Iterator[Table]:
        """The entry's table, which has at least one of the names. A fault in it is given the entry's place too."""
        key = self._key(entry)
        try:
            if key not in self._sources:
                self._sources[key] = self._read(*key)
            yield self._table(self._sources[key], names, also)
        except InputError as error:
            raise (error if error.path == entry.file else entry.error(str(error))) from None

    def members(self, entry: Entry) -> list[str]:
        """The different texts of a column, in their order."""
        name = entry.fields(SET_KEYS, required=("column",))["column"].text().strip()
        with self.opened(entry, [name]) as table:
            heading = table.heading(name) or name
            labels, codes = table.labels(heading)
            if (unit := table.units.get(heading, "")).strip("-"):
                self.warnings.append(f"{table.name}: the row of {quoted(unit)} is taken for units, not for a member")
            if twins := Spellings(labels).twins():
                self.warnings.append(f"{table.name}: {quoted(twins[0])} is spelled in two ways, which make two members")
            if footers := table.footers():
                row = len(table) - len(footers)
                self.warnings.append(
                    str(table.error(f"{quoted(footers[0])} is taken for a total or note, not a member", row))
                )
                labels = labels[: codes[:row].max(initial=-1) + 1]
        return [label for label in labels if label]

    def close(self) -> None:
        """Frees the tables, before the matrix needs the memory."""
        for held in (self._sources, self._latest, self.checked):
            held.clear()

    def _key(self, entry: Entry) -> tuple[str, str, str | None]:
        fields = entry.members()
        kinds = [kind for kind in FILE_KEYS if kind in fields]
        if len(kinds) != 1:
            raise entry.error("give either 'csv' or 'xlsx'" if kinds else "the key 'csv' is missing")
        file = fields[kinds[0]]
        path = os.path.join(self._folder or os.curdir, file.text())
        if not os.path.isfile(path):
            shown = quoted(path, _LONGEST_PATH)
            raise file.error(f"there is no file {shown}; the path is taken from the model's folder")
        announce_inputs([path])
        if kinds == ["csv"] and "sheet" in fields:
            raise fields["sheet"].error("only a workbook has sheets; write 'xlsx' for 'csv'")
        if kinds == ["csv"] and suffix(path) in (".xlsx", ".xlsm") and _is_archive(path):
            raise file.error("this is a workbook; write 'xlsx' for 'csv'")
        return kinds[0], path, fields["sheet"].text() if "sheet" in fields else None

    def _read(self, kind: str, path: str, sheet: str | None) -> Source:
        if kind == "csv":
            return CsvFile(path, self._limits)
        from dlpsolve.formats.staircase.tables.workbook import Sheet

        return Sheet(path, sheet, self._limits)

    def _table(self, source: Source, names: Collection[str], also: Collection[str]) -> Table:
        table = self._latest.get(source)
        if table is None or not any(table.heading(name) for name in names):
            header = best_header(source.candidates(), {*names, *also})
            table = None if header is None else source.table(header)
        if table is None or not any(table.heading(name) for name in names):
            name, runs = next(iter(names)), groupby(source.candidates(), key=lambda row: row.delimiter)
            widest = max((row.cells for _, run in runs for row in islice(run, _TOP_ROWS)), key=len, default=[])
            headings = [cell.strip() for cell in widest] if table is None else table.header
            hint = suggestion(name, [*filter(None, headings)]) if headings else "the file is empty"
            raise InputError(f"no column is headed {quoted(name)}; {hint}{source.elsewhere}", source.name)
        self._latest[source] = table
        return table


def _is_archive(path: str) -> bool:
    from zipfile import is_zipfile

    return is_zipfile(path)

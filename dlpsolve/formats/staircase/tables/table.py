"""A header and the rows below it, whichever kind of file they came from."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import count, islice

import numpy as np

from dlpsolve.formats.staircase.tables.numerals import (
    CURRENCY,
    SEPARATOR,
    CellError,
    Numbers,
    cells_of,
    evident_mark,
    is_number,
    read_column,
    why_no_number,
)
from dlpsolve.formats.text import quoted
from dlpsolve.model.arrays import Indices, Vector
from dlpsolve.model.errors import InputError
from dlpsolve.model.model import INFINITE
from dlpsolve.runtime.limits import Limits

HEADER_WITHIN = 100  # rows from the top
BATCH = 2048  # rows, few enough to stay in the cache

_MOST_FOOTERS = 5
_FOOTER = re.compile(
    r"((grand |sub)?totals?|totale|totaal|sum|summe|suma|somme|gesamt(summe|ergebnis)?|insgesamt"
    r"|average|mean|mittelwert)( .*|:)?|(sources?|notes?|quelle) ?:.*|```",
    re.IGNORECASE,
)
_UNIT = re.compile(
    rf"\[.*\]|\(.*\)|in .+|.*(%|°|{CURRENCY}| per |/).*|[kMGT]?(W|Wh|J|VA|t)|[kmc]?(g|m[23²³]?|l|L)"
    r"|h|hr|min|s|K|ct|p\.?u\.?|(?i:units?|pcs\.?|pieces?|items?|hours?|days?|ton(ne)?s?|lit(re|er)s?|euros?"
    r"|dollars?|percent|stück|stk\.?)"
)
_NO_VALUE = re.compile(r"#.*|n/a|\(?(none|null|blank|empty|missing)\)?", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class Candidate:
    """A row that may be the header."""

    line: int
    cells: list[str]
    delimiter: str = ","


@dataclass(frozen=True, eq=False)
class Batch:
    """Some rows. Each column's cells are one string: as objects they would take ten times the memory."""

    lines: Indices
    columns: list[str]
    regular: bool = True  # each row has as many cells as the header

    @classmethod
    def of(cls, lines: Sequence[int], rows: Sequence[Sequence[str]], regular: bool = True) -> "Batch":
        return cls(np.array(lines, np.int32), [SEPARATOR.join(cells) for cells in zip(*rows, strict=True)], regular)


class Table:
    """Rows are counted from 0 below the header and a row of units. `delimiter` is None where the file shows none."""

    def __init__(
        self, name: str, header: list[str], line: int, batches: Iterable[Batch], delimiter: str | None, limits: Limits
    ) -> None:
        self.name, self.header, self.header_line, self._delimiter = name, header, line, delimiter
        self._limits, self._regular = limits, True
        self._columns: list[list[str]] = [[] for _ in header]
        lines = [np.zeros(0, np.int32)]
        for batch in batches:
            limits.check()
            lines.append(batch.lines)
            self._regular &= batch.regular
            for column, piece in zip(self._columns, batch.columns, strict=True):
                column.append(piece)
        self.lines = np.concatenate(lines)
        self.units: dict[str, str] = {}  # the row that was skipped as such, by heading
        self.hides_errors = False  # a workbook's failed formulas are read as empty cells
        self._headings, self._counts = Spellings(header), Counter(header)
        self._positions = {heading: position for position, heading in enumerate(header)}
        self._labels: dict[str, tuple[list[str], Indices]] = {}
        self._drop_units()

    def __len__(self) -> int:
        return len(self.lines)

    def heading(self, name: str) -> str | None:
        """The name as the header spells it."""
        return self._headings.find(name)

    def is_repeated(self, heading: str) -> bool:
        return self._counts[heading] > 1

    def error(self, cause: str, row: int | None = None) -> InputError:
        return InputError(cause, self.name, None if row is None else int(self.lines[row]))

    def about_cell(self, heading: str, row: int, cause: str) -> InputError:
        cell = self.cell(heading, row)
        empty = "the cell is empty" + ", or holds an error or a formula without its value" * self.hides_errors
        what = f"{quoted(cell)} {cause}" if cell else empty
        return self.error(f"in row {self.lines[row]} of column {quoted(heading)}, {what}", row)

    def cell(self, heading: str, row: int) -> str:
        return _cell(self._column(heading), row)

    def first_row(self) -> list[str]:
        return [column[0].partition(SEPARATOR)[0].strip() if column else "" for column in self._columns]

    def labels(self, heading: str) -> tuple[list[str], Indices]:
        """The different texts of a column in the order of their first rows, and which of them each row has."""
        if heading not in self._labels:
            known: defaultdict[str, int] = defaultdict(count().__next__)
            codes = [np.zeros(0, np.int32)]
            for piece in self._column(heading):
                self._limits.check()
                codes.append(np.fromiter(map(known.__getitem__, piece.split(SEPARATOR)), np.int32))
            trimmed: defaultdict[str, int] = defaultdict(count().__next__)
            merged = np.array([trimmed[text.strip()] for text in known], np.int32)
            self._labels[heading] = list(trimmed), merged[np.concatenate(codes)]
        return self._labels[heading]

    def numbers(self, heading: str, rows: Indices, bound: bool, default: float | None, warnings: list[str]) -> Vector:
        """Of some rows; the others may hold anything. An empty cell takes the default, if there is one."""
        self._limits.check()
        try:
            read: Numbers = read_column(self._column(heading), self._delimiter, lambda: self._mark)
        except CellError as error:
            raise self.about_cell(heading, error.index, error.cause) from None
        if read.doubt:
            warnings.append(str(self.about_cell(heading, *read.doubt)))
        values = read.values[rows]
        if default is not None and not self.hides_errors and np.isnan(values).any():
            blank = np.fromiter((not cell.strip() for cell in cells_of(self._column(heading))), bool, len(self))
            values[blank[rows]] = default
        if (wrong := np.isnan(values) if bound else ~(np.abs(values) < INFINITE)).any():
            row = int(rows[wrong].min())
            is_nan = np.isnan(read.values[row])
            cause = why_no_number(self.cell(heading, row), read.mark) if is_nan else "is not finite (below 1e20)"
            first = self.first_row()
            if row == 0 and self.cell(heading, row).isalpha() and not any(map(is_number, first)):
                cause += "; a row of units is skipped if they stand in brackets"
            raise self.about_cell(heading, row, cause)
        return values

    def footers(self, members: Iterable[Collection[str]] = ()) -> list[str]:
        """The labels of the totals and notes that end the table. A member of a set is no such label."""
        labels: list[str] = []
        members = list(members)
        for cells in self._last_rows:
            label = next(filter(None, cells), "")
            if not _FOOTER.fullmatch(label) or any(label in each for each in members):
                break
            labels.insert(0, label)
        return labels

    @cached_property
    def _last_rows(self) -> list[list[str]]:
        """From the last upwards."""
        ends = (SEPARATOR.join(column[-2:]).rsplit(SEPARATOR, _MOST_FOOTERS)[::-1] for column in self._columns)
        rows = islice(zip(*ends, strict=True), min(_MOST_FOOTERS, len(self)))
        return [[cell.strip() for cell in row] for row in rows]

    @cached_property
    def _mark(self) -> str | None:
        """What the whole table shows. In a plain one without any comma, 1.234.567 is more likely a code than a sum."""
        pieces = [piece for column in self._columns for piece in column]
        mark = evident_mark(pieces)
        is_plain = self._regular and self._delimiter != ";" and not any("," in text for text in (*self.header, *pieces))
        return None if is_plain and mark == "," else mark

    def _column(self, heading: str) -> list[str]:
        if self.is_repeated(heading):
            raise InputError(f"two columns are headed {quoted(heading)}", self.name, self.header_line)
        return self._columns[self._positions[heading]]

    def _drop_units(self) -> None:
        """A first row without any number is one of units, if units stand above the numbers of the second."""
        if len(self) < 2 or any(map(is_number, first := self.first_row())):
            return
        above = [cell for cell, column in zip(first, self._columns, strict=True) if is_number(_cell(column, 1))]
        has_units = any(map(_UNIT.fullmatch, above)) or (above and set(first) <= {"", "-"})
        if has_units and not any(map(_NO_VALUE.fullmatch, above)):
            self.lines, self.units = self.lines[1:], dict(zip(self.header, first, strict=True))
            for column in self._columns:
                column[:1] = column[0].split(SEPARATOR, 1)[1:]


class Spellings:
    """Finds a name as it is, or else in another letter case or spacing if only one is like it."""

    def __init__(self, names: Collection[str]) -> None:
        self._names = set(names)

    @cached_property
    def _alike(self) -> dict[str, str | None]:
        alike: dict[str, str | None] = {}
        for name in self._names:
            alike[_folded(name)] = None if _folded(name) in alike else name
        return alike

    def twins(self) -> list[str]:
        """The names that are like another."""
        return sorted(name for name in self._names if self._alike[_folded(name)] is None)

    def find(self, name: str) -> str | None:
        return name if name in self._names else self._alike.get(_folded(name))


def best_header(candidates: Iterable[Candidate], names: Collection[str]) -> Candidate | None:
    """The first row that holds the most of the names, so that a title above it does no harm.

    A heading in another case is a last resort, since a title may be just that.
    """
    best, found = (0, 0), None
    folded = set(map(_folded, names))
    for candidate in candidates:
        cells = {cell.strip() for cell in candidate.cells}
        score = len(folded.intersection(map(_folded, cells))), len(cells.intersection(names))
        if score > best:
            best, found = score, candidate
        if score[1] == len(names):
            break
    return found


def _folded(name: str) -> str:
    return " ".join(unicodedata.normalize("NFC", name).casefold().split())


def _cell(pieces: list[str], row: int) -> str:
    for piece in pieces:
        if row <= (last := piece.count(SEPARATOR)):
            return piece.split(SEPARATOR, row + 1)[row].strip()
        row -= last + 1
    raise IndexError(row)

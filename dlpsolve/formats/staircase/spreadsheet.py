"""Columns of numbers from a CSV file, as spreadsheets in any locale save it."""

import csv
import re
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from itertools import chain, dropwhile, islice, product

import numpy as np

from dlpsolve.formats.staircase.entry import suggestion
from dlpsolve.formats.staircase.numerals import SEPARATOR, CellError, read_cells
from dlpsolve.formats.text import TextSource, quoted
from dlpsolve.model.arrays import Vector
from dlpsolve.model.errors import InputError
from dlpsolve.model.model import INFINITE

DELIMITERS = (";", "\t", ",", "|")  # a comma comes late, since it is also part of headings and numbers
HEADER_WITHIN = 100  # rows from the top

_BATCH = 256  # rows, few enough to stay in the cache
_LINE = re.compile(r".*\n")
_PLAIN_NUMBER = re.compile(r"\s*[-+]?\d*[.,]?\d+([eE][-+]?\d+)?\s*")


class Spreadsheet:
    """The header is the first row that holds the wanted name, so a title above it does no harm."""

    def __init__(self, source: TextSource) -> None:
        self.source, self.text = source, source.text().replace("\N{NO-BREAK SPACE}", " ")
        self._table: _Table | None = None

    def numbers(self, name: str, count: int, bound: bool) -> Vector:
        name = name.strip()
        if self._table is None or not _heading(name, self._table.header):
            self._table = self._table_with(name)
        return self._table.numbers(_heading(name, self._table.header), count, bound)

    def rows(self, delimiter: str) -> Iterator[tuple[int, list[str]]]:
        """Those that are not blank, with their line numbers."""
        reader = csv.reader(_lines(self.text), delimiter=delimiter, skipinitialspace=True)
        try:
            yield from ((reader.line_num, row) for row in reader if any(map(str.strip, row)))
        except csv.Error as error:
            raise self.source.error(f"invalid CSV: {error}", reader.line_num) from None

    def _table_with(self, name: str) -> "_Table":
        """A heading in another case is a last resort, since a title may be just that."""
        for any_case, delimiter in product((False, True), DELIMITERS):
            for line, row in islice(self.rows(delimiter), HEADER_WITHIN):
                header = [cell.strip() for cell in row]
                if name in header or (any_case and _heading(name, header)):
                    return _Table(self, delimiter, header, line)
        tops = (islice(self.rows(delimiter), 5) for delimiter in DELIMITERS)
        widest = max((row for top in tops for _, row in top), key=len, default=[])
        hint = suggestion(name, [cell.strip() for cell in widest]) if widest else "the file is empty"
        raise self.source.error(f"no column is headed {quoted(name)}; {hint}")


class _Table:
    """A header and the rows below it."""

    def __init__(self, sheet: Spreadsheet, delimiter: str, header: list[str], header_line: int) -> None:
        self._sheet, self._delimiter, self.header, self._header_line = sheet, delimiter, header, header_line
        self._shown_delimiter = delimiter if len(header) > 1 else None
        self._error = sheet.source.error

    def numbers(self, name: str, count: int, bound: bool) -> Vector:
        if self.header.count(name) > 1:
            raise self._error(f"two columns are headed {quoted(name)}", self._header_line)
        values = self._plain_columns.get(name)
        if values is None or not (np.abs(values) < INFINITE).all():
            values = self._cell_by_cell(name, bound)
        if len(values) != count:
            raise self._wrong_length(name, count)
        return values

    def _rows(self) -> Iterator[tuple[int, list[str]]]:
        return dropwhile(lambda row: row[0] <= self._header_line, self._sheet.rows(self._delimiter))

    @cached_property
    def _plain_columns(self) -> dict[str, Vector]:
        """What numpy can read, several times faster, of a regular table whose decimal mark is not in doubt."""
        text, (_, first) = self._sheet.text, next(self._rows(), (0, []))
        if self._shown_delimiter == ";" and "." not in text:
            text = text.replace(",", ".")
        elif self._shown_delimiter == ";" or (self._delimiter != "," and "," in text):
            return {}
        if len(first) == len(self.header):
            types = np.dtype([("", "f8" if _PLAIN_NUMBER.fullmatch(cell) else "U1") for cell in first])
            with suppress(ValueError):
                lines = islice(_lines(text), self._header_line, None)
                table = np.loadtxt(lines, types, comments=None, delimiter=self._delimiter, quotechar='"', ndmin=1)
                return {name: table[f"f{k}"] for k, name in enumerate(self.header) if types[k] == np.float64}
        return {}

    @cached_property
    def _cells(self) -> tuple[list[int], list[str]]:
        """Each row's line, and each column's cells in one string: as objects they would take ten times the memory."""
        below = self._rows()
        lines: list[int] = []
        pieces: list[list[str]] = []
        while batch := list(islice(below, _BATCH)):
            self._sheet.source.limits.check()
            lines += (line for line, _ in batch)
            rows = [row if len(row) == len(self.header) else self._fitted(row, line) for line, row in batch]
            pieces.append([SEPARATOR.join(cells) for cells in zip(*rows, strict=True)])
        return lines, [SEPARATOR.join(column) for column in zip(*pieces, strict=True)]

    def _fitted(self, row: list[str], line: int) -> list[str]:
        width = len(self.header)
        if any(map(str.strip, row[width:])):
            hint = "; a number with a decimal comma needs quotes here" if self._delimiter == "," else ""
            raise self._error(f"the row has {len(row)} cells and the header {width}{hint}", line)
        return (row + [""] * width)[:width]

    def _cell_by_cell(self, name: str, bound: bool) -> Vector:
        lines, columns = self._cells
        if not lines:
            return np.zeros(0)
        column, every_cell = columns[self.header.index(name)], chain.from_iterable(c.split(SEPARATOR) for c in columns)
        try:
            values = read_cells(column, self._shown_delimiter, every_cell)
            if not bound and (infinite := np.abs(values) >= INFINITE).any():
                raise CellError(int(infinite.argmax()), "is not finite (below 1e20)")
        except CellError as error:
            cell, line = column.split(SEPARATOR)[error.index].strip(), lines[error.index]
            what = f"{quoted(cell)} {error.cause}" if cell else "the cell is empty"
            raise self._error(f"in row {line} of column {quoted(name)}, {what}", line) from None
        return values

    def _wrong_length(self, name: str, count: int) -> InputError:
        lines = self._cells[0]
        cause = f"column {quoted(name)} has {len(lines)} numbers and the horizon is {count}"
        gaps = np.flatnonzero(np.diff([self._header_line, *lines]) > 1)
        if len(lines) < count and gaps.size:
            return self._error(f"{cause}; row {lines[gaps[0]] - 1} is empty", lines[gaps[0]] - 1)
        return self._error(cause)


def _heading(name: str, header: list[str]) -> str:
    """The name as the header spells it, or nothing."""
    alike = {heading for heading in header if heading.casefold() == name.casefold()}
    return name if name in alike else alike.pop() if len(alike) == 1 else ""


def _lines(text: str) -> Iterator[str]:
    return map(re.Match.group, _LINE.finditer(text))

"""Columns of numbers from a CSV file, as spreadsheets in any locale save it."""

import csv
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

import numpy as np

from dlpsolve.core.arrays import Vector
from dlpsolve.core.model import INFINITE
from dlpsolve.formats.staircase.entry import suggestion
from dlpsolve.formats.staircase.numerals import CellError, read_cells
from dlpsolve.formats.text import TextSource, quoted

DELIMITERS = (";", "\t", ",", "|")  # a comma comes late, since it is also part of headings and numbers
HEADER_WITHIN = 100  # rows from the top
_LINE = re.compile(r".*\n")


@dataclass(frozen=True, eq=False)
class _Grid:
    """The rows below a header, without the blank ones."""

    delimiter: str | None  # None for a file of one column
    header: list[str]
    header_line: int
    rows: list[tuple[str, ...]]
    lines: list[int]


class Spreadsheet:
    """The header is the first row that holds the wanted name, so a title above it does no harm."""

    def __init__(self, source: TextSource) -> None:
        self._source, self._text = source, source.text()
        self._grid: _Grid | None = None

    def numbers(self, name: str, count: int, bound: bool) -> Vector:
        name = name.strip()
        if self._grid is None or name not in self._grid.header:
            self._grid = self._find_grid(name)
        grid = self._grid
        if grid.header.count(name) > 1:
            raise self._source.error(f"two columns are headed {quoted(name)}", grid.header_line)
        position = grid.header.index(name)
        cells = [row[position] if position < len(row) else "" for row in grid.rows]
        try:
            values = read_cells(cells, grid.delimiter, (cell for row in grid.rows for cell in row))
            if not bound and (infinite := np.abs(values) >= INFINITE).any():
                raise CellError(int(infinite.argmax()), "is not finite (below 1e20)")
        except CellError as error:
            cell, line = cells[error.index].strip(), grid.lines[error.index]
            what = f"{quoted(cell)} {error.cause}" if cell else "the cell is empty"
            raise self._source.error(f"in row {line} of column {quoted(name)}, {what}", line) from None
        if len(values) != count:
            raise self._wrong_length(grid, name, count)
        return values

    def _find_grid(self, name: str) -> _Grid:
        for delimiter in DELIMITERS:
            rows = self._rows(delimiter)
            for line, row in islice(rows, HEADER_WITHIN):
                if name in (header := [cell.strip() for cell in row]):
                    return self._grid_below(rows, delimiter, header, line)
        tops = (islice(self._rows(delimiter), 5) for delimiter in DELIMITERS)
        widest = max((row for top in tops for _, row in top), key=len, default=[])
        hint = suggestion(name, [cell.strip() for cell in widest]) if widest else "the file is empty"
        raise self._source.error(f"no column is headed {quoted(name)}; {hint}")

    def _grid_below(self, below: Iterator[tuple[int, list[str]]], delimiter: str, header: list[str], at: int) -> _Grid:
        grid = _Grid(delimiter if len(header) > 1 else None, header, at, [], [])
        for line, row in below:
            if len(row) > len(header) and any(map(str.strip, row[len(header) :])):
                hint = "; a number with a decimal comma needs quotes here" if delimiter == "," else ""
                raise self._source.error(f"the row has {len(row)} cells and the header {len(header)}{hint}", line)
            grid.rows.append(tuple(row))  # the garbage collector stops visiting a tuple of strings, but not a list
            grid.lines.append(line)
            if not line % 4096:
                self._source.limits.check()
        return grid

    def _rows(self, delimiter: str) -> Iterator[tuple[int, list[str]]]:
        reader = csv.reader(map(re.Match.group, _LINE.finditer(self._text)), delimiter=delimiter, skipinitialspace=True)
        try:
            yield from ((reader.line_num, row) for row in reader if any(map(str.strip, row)))
        except csv.Error as error:
            raise self._source.error(f"invalid CSV: {error}", reader.line_num) from None

    def _wrong_length(self, grid: _Grid, name: str, count: int) -> Exception:
        cause = f"column {quoted(name)} has {len(grid.rows)} numbers and the horizon is {count}"
        gaps = np.flatnonzero(np.diff([grid.header_line, *grid.lines]) > 1)
        if len(grid.rows) < count and gaps.size:
            line = grid.lines[gaps[0]] - 1
            return self._source.error(f"{cause}; row {line} is empty", line)
        return self._source.error(cause)

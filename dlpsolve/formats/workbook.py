"""Tables as the sheets of an xlsx workbook. Text is written as text, so no name becomes a formula, number or date."""

import io
import math
from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime
from itertools import islice
from tempfile import TemporaryDirectory
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray
from xlsxwriter import Workbook
from xlsxwriter.exceptions import FileCreateError

from dlpsolve.model.text import inert

MAX_ROWS, MAX_COLUMNS = 1_048_575, 16_384  # of a sheet, below its header

Cells: TypeAlias = Sequence[Any] | NDArray[Any]

_ROWS_AT_ONCE = 1024
_WIDTHS = 12, 60  # of a column in characters: the least, which holds a number, and the most
_FIRST_DATE = datetime(1900, 3, 1)  # before which spreadsheets count days wrongly, or not at all


def workbook(sheets: Mapping[str, Mapping[str, Cells]]) -> bytes:
    """A table that is too long or too wide goes on in further sheets, such as "plan 2", under the same first column."""
    file = io.BytesIO()
    with TemporaryDirectory() as scratch:
        book = Workbook(file, {"constant_memory": True, "tmpdir": scratch, "use_zip64": True})
        book.set_properties({"created": datetime(2000, 1, 1)})  # the same plan gives the same file
        for name, columns in sheets.items():
            for number, (headings, rows) in enumerate(_pages(columns), 1):
                sheet = book.add_worksheet(name if number == 1 else f"{name} {number}")
                _write_sheet(book, sheet, {heading: columns[heading] for heading in headings}, rows)
        try:
            book.close()
        except FileCreateError as error:
            raise error.args[0] from None
    return file.getvalue()


def _pages(columns: Mapping[str, Cells]) -> Iterator[tuple[list[str], range]]:
    first, *others = columns
    rows = range(len(columns[first]))
    for left in range(0, len(others) or 1, MAX_COLUMNS - 1):
        for top in range(0, len(rows) or 1, MAX_ROWS):
            yield [first, *others[left : left + MAX_COLUMNS - 1]], rows[top : top + MAX_ROWS]


def _write_sheet(book: Any, sheet: Any, columns: Mapping[str, Cells], rows: range) -> None:
    bold, styles = book.add_format({"bold": True}), [_date_style(book, cells) for cells in columns.values()]
    sheet.freeze_panes(1, 1)
    for number, (heading, cells) in enumerate(columns.items()):
        longest = max(len(str(cell)) for cell in (heading, *islice(cells, 100)) if not isinstance(cell, float))
        sheet.set_column(number, number, min(max(longest + 2, _WIDTHS[0]), _WIDTHS[1]))
        sheet.write_string(0, number, inert(heading), bold)
    for start in range(0, len(rows), _ROWS_AT_ONCE):
        run = rows[start : start + _ROWS_AT_ONCE]
        parts = (cells[run.start : run.stop] for cells in columns.values())
        lists = (part.tolist() if isinstance(part, np.ndarray) else part for part in parts)
        for line, row in enumerate(zip(*lists, strict=True), start + 1):
            for number, cell in enumerate(row):
                if isinstance(cell, float | int) and math.isfinite(cell):
                    sheet.write_number(line, number, cell)
                elif isinstance(cell, datetime) and cell >= _FIRST_DATE:
                    sheet.write_datetime(line, number, cell, styles[number])
                elif cell is not None and cell == cell:
                    sheet.write_string(line, number, inert(str(cell)))


def _date_style(book: Any, cells: Cells) -> Any:
    if not isinstance(cells, np.ndarray) or cells.dtype.kind != "M":
        return None
    has_times = (cells != cells.astype("datetime64[D]")).any()
    return book.add_format({"num_format": "yyyy-mm-dd hh:mm" if has_times else "yyyy-mm-dd"})

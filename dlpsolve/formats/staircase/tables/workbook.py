"""The rows of a workbook's sheet, spelled as text so that they are read like those of a CSV file."""

import re
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta
from itertools import islice
from typing import Any

import numpy as np
from python_calamine import CalamineError, CalamineWorkbook

from dlpsolve.formats.staircase.entry import suggestion
from dlpsolve.formats.staircase.tables.numerals import SEPARATOR
from dlpsolve.formats.staircase.tables.table import BATCH, HEADER_WITHIN, Batch, Candidate, Table
from dlpsolve.formats.text import quoted
from dlpsolve.model.errors import InputError
from dlpsolve.runtime.limits import Limits
from dlpsolve.runtime.resources import available_bytes

MAX_UNPACKED = 1 << 30
MAX_CELLS = 100_000_000  # of the rectangle around a sheet's values, which the library holds whole
BYTES_A_CELL = 40

_CHUNK, _OVERLAP = 1 << 22, 200
# A cell that has content, and so is not closed at once.
_COLUMN = re.compile(rb' r="([A-Z]+)[0-9]+"[^>]*+(?<!/)>')
_ROW = re.compile(rb' r="[A-Z]+([0-9]+)"[^>]*+(?<!/)>')
_FAR = re.compile(rb' r="[A-Z](?:[A-Z]|[0-9]{7})')  # a cell beyond column Z or row 999,999
_NEAR_CELLS = 26 * 999_999
_FAILED = re.compile(rb"</f>(?:</c>|<v></v>|<v ?/>)")  # a formula without a saved value
_SHEETS_LISTED = 6
_HALF_SECOND = timedelta(seconds=0.5)


class Sheet:
    """A formula counts as the value that was saved with it. Without a name, the sheet is the first."""

    def __init__(self, path: str, sheet: str | None, limits: Limits) -> None:
        self._limits = limits
        try:
            with open(path, "rb") as file:
                self._has_errors = _survey(file, path, limits)
                file.seek(0)
                book = CalamineWorkbook.from_filelike(file)
            names = book.sheet_names
            chosen = next((name for name in names if sheet is None or name.casefold() == sheet.casefold()), None)
            if chosen is None:
                raise InputError(f"there is no sheet {quoted(sheet or '')}; {suggestion(sheet or '', names)}", path)
            self._sheet = book.get_sheet_by_name(chosen)
        except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError, CalamineError) as error:
            cause = "this is no xlsx workbook, or it is damaged or has a password"
            raise InputError(f"{cause} ({error}); a text file goes with 'csv'", path) from None
        except OSError as error:
            raise InputError(f"cannot read the file: {error.strerror or error}", path) from None
        self.name = f"{path}, sheet {quoted(chosen)}" if len(names) > 1 else path
        others = ", ".join(quoted(name) for name in names[:_SHEETS_LISTED] if name != chosen)
        self.elsewhere = f" ('sheet' can choose {others})" if others else ""

    def candidates(self) -> Iterator[Candidate]:
        rows = (Candidate(line, list(map(_text, row))) for line, row in self._rows() if not _is_blank(row))
        return islice(rows, HEADER_WITHIN)

    def table(self, header: Candidate) -> Table:
        headings = [cell.strip() for cell in header.cells]
        table = Table(self.name, headings, header.line, self._batches(header.line), None, self._limits)
        table.hides_errors = self._has_errors
        return table

    def _rows(self) -> Iterator[tuple[int, list[Any]]]:
        return enumerate(self._sheet.iter_rows() if self._sheet.height else (), 1)

    def _batches(self, header_line: int) -> Iterator[Batch]:
        rows = islice(self._rows(), header_line, None)
        while batch := list(islice(rows, BATCH)):
            if batch := [(line, row) for line, row in batch if not _is_blank(row)]:
                columns = zip(*(row for _, row in batch), strict=True)
                yield Batch(np.array([line for line, _ in batch], np.int32), list(map(_joined, columns)))


def _is_blank(row: list[Any]) -> bool:
    return row[0].__class__ is str and all(isinstance(value, str) and not value.strip() for value in row)


def _joined(values: Sequence[Any]) -> str:
    """Dates and members come again and again, and are spelled once. Numbers are not kept, since True equals 1."""
    known = {value: _text(value) for value in set(values) if isinstance(value, str | datetime)}
    return SEPARATOR.join([known.get(value) or _text(value) for value in values])


def _text(value: Any) -> str:
    if isinstance(value, str):
        return value.replace("\0", "").replace("\N{NO-BREAK SPACE}", " ")
    if isinstance(value, float):
        text = repr(value).removesuffix(".0")
        return f"{text}0" if text[-4:-3] == "." else text  # three decimals could be taken for thousands
    if isinstance(value, datetime) and value.year < datetime.max.year:
        return str((value + _HALF_SECOND).replace(microsecond=0))  # a sum of 1/24ths misses the hour by a little
    return str(value)


def _survey(file: Any, path: str, limits: Limits) -> bool:
    """Checks the size before the library, which ends the process if memory runs out. Tells if any formula failed."""
    has_errors, most_cells = False, min(MAX_CELLS, available_bytes() / BYTES_A_CELL)
    with zipfile.ZipFile(file) as archive:
        if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED:
            raise InputError(f"the workbook unpacks to more than the limit of {MAX_UNPACKED >> 20} MiB", path)
        for name in (name for name in archive.namelist() if "sheet" in name):
            may_be_large, rows, columns = most_cells < _NEAR_CELLS, 0, 0
            for text in _chunks(archive, name, limits):
                has_errors = has_errors or bool(_FAILED.search(text)) or b' t="e"' in text
                may_be_large = may_be_large or bool(_FAR.search(text))
            for text in _chunks(archive, name, limits) if may_be_large else ():
                rows = max([rows, *(int(digits[:12]) for digits in set(_ROW.findall(text)))])
                columns = max([columns, *map(_column_number, set(_COLUMN.findall(text)))])
            if rows * columns > most_cells:
                extent = f"a sheet reaches to row {rows:,} and column {columns:,}"
                raise InputError(f"{extent}, which is beyond the limit or the memory; clear any stray cells", path)
    return has_errors


def _chunks(archive: zipfile.ZipFile, name: str, limits: Limits) -> Iterator[bytes]:
    """They overlap, so that every tag is whole in one."""
    with archive.open(name) as stream:
        text = b""
        while chunk := stream.read(_CHUNK):
            limits.check()
            yield (text := text[-_OVERLAP:] + chunk)


def _column_number(letters: bytes) -> int:
    return sum(26**place * (letter - ord("A") + 1) for place, letter in enumerate(reversed(letters[:8])))

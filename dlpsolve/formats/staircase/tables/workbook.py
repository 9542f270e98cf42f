"""The rows of a workbook's sheet, spelled as text so that they are read like those of a CSV file."""

import re
import zipfile
import zlib
from collections.abc import Iterator
from datetime import datetime, timedelta
from itertools import islice
from typing import Any

from python_calamine import CalamineError, CalamineWorkbook

from dlpsolve.formats.staircase.entry import suggestion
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
_FAILED = (b' t="e"', b"</f></c>", b"</f><v></v>", b"</f><v/>", b"</f><v />")  # an error, or no saved value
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
        return (Candidate(line, row) for line, row in islice(self._rows(), HEADER_WITHIN))

    def table(self, header: Candidate) -> Table:
        headings = [cell.strip() for cell in header.cells]
        table = Table(self.name, headings, header.line, self._batches(header.line), None, self._limits)
        table.hides_errors = self._has_errors
        return table

    def _rows(self) -> Iterator[tuple[int, list[str]]]:
        for line, values in enumerate(self._sheet.iter_rows() if self._sheet.height else (), 1):
            if any(map(str.strip, row := list(map(_text, values)))):
                yield line, row

    def _batches(self, header_line: int) -> Iterator[Batch]:
        rows = (row for row in self._rows() if row[0] > header_line)
        while batch := list(islice(rows, BATCH)):
            yield Batch.of([line for line, _ in batch], [row for _, row in batch])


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
    has_errors = False
    with zipfile.ZipFile(file) as archive:
        if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED:
            raise InputError(f"the workbook unpacks to more than the limit of {MAX_UNPACKED >> 20} MiB", path)
        for part in archive.infolist():
            rows = columns = 0
            with archive.open(part) as stream:
                text = b""
                while "sheet" in part.filename and (chunk := stream.read(_CHUNK)):
                    limits.check()
                    text = text[-_OVERLAP:] + chunk
                    has_errors = has_errors or any(sign in text for sign in _FAILED)
                    rows = max([rows, *(int(digits[:12]) for digits in set(_ROW.findall(text)))])
                    columns = max([columns, *map(_column_number, set(_COLUMN.findall(text)))])
            if rows * columns > min(MAX_CELLS, available_bytes() / BYTES_A_CELL):
                extent = f"a sheet reaches to row {rows:,} and column {columns:,}"
                raise InputError(f"{extent}, which is beyond the limit or the memory; clear any stray cells", path)
    return has_errors


def _column_number(letters: bytes) -> int:
    return sum(26**place * (letter - ord("A") + 1) for place, letter in enumerate(reversed(letters[:8])))

"""Numbers as spreadsheets spell them: with a decimal point or comma, and perhaps with grouped thousands."""

import re
from collections.abc import Iterable
from contextlib import suppress

import numpy as np

from dlpsolve.model.arrays import Vector

SEPARATOR = "\0"  # between the cells of a column; no text file holds one

_PLAIN = b"-+0123456789eE \0"
_MAY_BE_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_INFINITY = re.compile(r"[-+]?(\.inf|inf|infinity)", re.ASCII | re.IGNORECASE)
_OTHER_GROUP_MARKS = " '\N{NO-BREAK SPACE}\N{NARROW NO-BREAK SPACE}\N{RIGHT SINGLE QUOTATION MARK}"


def _numeral(mark: str, group: str) -> re.Pattern[str]:
    whole = rf"[1-9]\d{{0,2}}([{group}{_OTHER_GROUP_MARKS}]\d{{3}})+|\d+"
    return re.compile(rf"[-+]?(({whole})([{mark}]\d*)?|[{mark}]\d+)([eE][-+]?\d+)?", re.ASCII)


# By decimal mark: what a number looks like, and how it becomes one that `float` reads.
_NUMERALS = {".": _numeral(".", ","), ",": _numeral(",", ".")}
_TO_PLAIN = {
    ".": str.maketrans("", "", "," + _OTHER_GROUP_MARKS),
    ",": str.maketrans(",", ".", "." + _OTHER_GROUP_MARKS),
}


class CellError(Exception):
    def __init__(self, index: int, cause: str) -> None:
        super().__init__(index, cause)
        self.index, self.cause = index, cause


def read_cells(column: str, delimiter: str | None, whole_file: Iterable[str]) -> Vector:
    """A column's numbers. Its own cells settle the decimal mark if they can, then the file's, then the delimiter."""
    cells, mark = column.split(SEPARATOR), "."
    if "," in column or ("." in column and delimiter != ","):
        mark = _evident_mark(cells) or _evident_mark(whole_file) or _customary_mark(cells, delimiter)
    if not column.encode().translate(None, _PLAIN + mark.encode()):  # the usual case, and much the quicker
        with suppress(ValueError):
            plain = cells if mark == "." else column.replace(",", ".").split(SEPARATOR)
            return np.fromiter(map(float, plain), np.float64, len(cells))
    return np.array([_read_cell(index, _trimmed(cell), mark) for index, cell in enumerate(cells)])


def _trimmed(cell: str) -> str:
    return cell.strip().replace("\N{MINUS SIGN}", "-")


def _evident_mark(cells: Iterable[str]) -> str | None:
    """The mark of the first cell that only one mark makes a number of."""
    for cell in cells:
        if "." in cell or "," in cell:
            marks = [mark for mark, numeral in _NUMERALS.items() if numeral.fullmatch(_trimmed(cell))]
            if len(marks) == 1:
                return marks[0]
    return None


def _customary_mark(cells: list[str], delimiter: str | None) -> str:
    mark, other = (",", ".") if delimiter == ";" else (".", ",")
    for index, cell in enumerate(cells):
        if other in cell and _MAY_BE_GROUPED.fullmatch(_trimmed(cell)):
            cause = f"is ambiguous: its '{other}' may be a decimal mark or group thousands; save it with '{mark}'"
            raise CellError(index, f"{cause} as the decimal mark and no grouping")
    return mark


def _read_cell(index: int, cell: str, mark: str) -> float:
    if _NUMERALS[mark].fullmatch(cell):
        return float(cell.translate(_TO_PLAIN[mark]))
    if _INFINITY.fullmatch(cell):
        return float(cell.replace(".", ""))
    if _evident_mark([cell]):
        raise CellError(index, f"does not have the decimal {'point' if mark == '.' else 'comma'} of the other cells")
    raise CellError(index, "is not a number")

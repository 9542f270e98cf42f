"""Numbers as spreadsheets spell them: a decimal point or comma, grouped thousands, money and percentages."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from dlpsolve.formats.text import quoted
from dlpsolve.model.arrays import Vector

SEPARATOR = "\0"  # between the cells of a column; no text file holds one
CURRENCY = (
    r"(?:[A-Z]{0,2}\$|[\u00a2-\u00a5\u20a0-\u20c0]|(?i:EUR|USD|GBP|CHF|JPY|CNY|INR|CAD|AUD|NZD|SEK|NOK|DKK|PLN|CZK|HUF"
    r"|BRL|ZAR|MXN)|kr\.?|zł|Kč|Fr\.)"
)

_PLAIN = b"-+0123456789eE \0"
_SHAPE = bytes.maketrans(b"23456789", b"1" * 8)
_MAY_BE_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_SMALL_WHOLE = re.compile(r"[-+]?[1-9]\d{0,2}")
_INFINITY = re.compile(r"[-+]?(\.inf|inf|infinity)", re.ASCII | re.IGNORECASE)
_OTHER_GROUP_MARKS = " '\N{NO-BREAK SPACE}\N{NARROW NO-BREAK SPACE}\N{THIN SPACE}\N{RIGHT SINGLE QUOTATION MARK}"
# Blanks are taken possessively, so that a long run of them costs no more than its length.
_DRESSED = re.compile(
    rf"""'?(?P<sign>[-+]?)\s*+(?P<before>{CURRENCY})?\s*+(?P<open>\(?)\s*+(?P<within>{CURRENCY})?\s*+(?P<inner_sign>-?)
    (?P<digits>[0-9.,](?:[0-9.,]|[{_OTHER_GROUP_MARKS}](?=[0-9]))*+(?:[eE][-+]?[0-9]{{1,3}})?)(?P<late_sign>-?)
    \s*+(?P<after>%|{CURRENCY})?\s*+(?P<close>\)?)\s*+(?P<beyond>%|{CURRENCY})?""",
    re.VERBOSE,
)
_ACCOUNTING_ZERO = re.compile(rf"{CURRENCY}\s*+-|-\s*+{CURRENCY}")


def _numeral(mark: str, group: str) -> re.Pattern[str]:
    whole = (
        rf"[1-9]\d{{0,2}}([{group}{_OTHER_GROUP_MARKS}]\d{{3}})+|[1-9]\d?({re.escape(group)}\d\d)+[{group}]\d{{3}}|\d+"
    )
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


@dataclass(frozen=True, eq=False)
class Numbers:
    values: Vector  # NaN where a cell is no number
    mark: str
    doubt: tuple[int, str] | None  # a cell that could be read in another way, and how


def read_column(pieces: Sequence[str], delimiter: str | None, mark_of_file: Callable[[], str | None]) -> Numbers:
    """`pieces` are runs of cells. Their own cells settle the decimal mark if they can, then the file's, then custom."""
    _check_one_currency(pieces)
    mark, doubt = ".", None
    all_pointed = all("," not in piece and piece.count(".") > piece.count(SEPARATOR) for piece in pieces)
    if any("," in piece or "." in piece for piece in pieces) and not (all_pointed and delimiter == ","):
        bare = list(map(_undressed, pieces))
        has_commas = any("," in piece for piece in bare)
        evident = evident_mark(bare) or (mark_of_file() if has_commas or delimiter != "," else None)
        mark, doubt = (evident, None) if evident else _customary_mark(bare, delimiter)
    return Numbers(np.concatenate([np.zeros(0), *(_read_piece(piece, mark) for piece in pieces)]), mark, doubt)


def cells_of(pieces: Iterable[str]) -> Iterator[str]:
    return (cell for piece in pieces for cell in piece.split(SEPARATOR))


def evident_mark(pieces: Iterable[str]) -> str | None:
    """The mark of the first cell that only one mark makes a number of."""
    for piece in pieces:
        for shape in _shapes(piece) if "." in piece or "," in piece else ():
            marks = [mark for mark, numeral in _NUMERALS.items() if numeral.fullmatch(shape)]
            if len(marks) == 1:
                return marks[0]
    return None


def is_number(cell: str) -> bool:
    return any(not np.isnan(_read_cell(cell, mark)) for mark in _NUMERALS)


def why_no_number(cell: str, mark: str) -> str:
    if is_number(cell):
        return f"does not have the decimal {'point' if mark == '.' else 'comma'} of the other cells"
    if cell.startswith("="):
        return "is a formula; save the table with its values"
    return "is not a number"


def _trimmed(cell: str) -> str:
    return cell.strip().replace("\N{MINUS SIGN}", "-")


def _shapes(piece: str) -> dict[str, None]:
    """The cells with 1 for every digit but 0. A million cells have a few hundred shapes, which say all about marks."""
    shapes = piece.encode().translate(_SHAPE).decode().split(SEPARATOR)
    return dict.fromkeys(map(_trimmed, dict.fromkeys(shapes)))


def _is_plain(piece: str, marks: str = ".,") -> bool:
    return not piece.encode().translate(None, _PLAIN + marks.encode())


def _undressed(piece: str) -> str:
    """The digits of the cells, without a currency, a percent sign or brackets."""
    if _is_plain(piece):
        return piece
    dressed = ((cell, _DRESSED.fullmatch(_trimmed(cell))) for cell in piece.split(SEPARATOR))
    return SEPARATOR.join(match["digits"] if match else cell for cell, match in dressed)


def _customary_mark(pieces: Sequence[str], delimiter: str | None) -> tuple[str, tuple[int, str] | None]:
    """For a column in which every mark could as well group thousands."""
    mark, other = (",", ".") if delimiter == ";" else (".", ",")
    shapes = {shape for piece in pieces for shape in _shapes(piece)}
    grouped = list(filter(_MAY_BE_GROUPED.fullmatch, shapes))

    def first_with(sign: str) -> tuple[int, str]:
        cells = enumerate(map(_trimmed, cells_of(pieces)))
        return next((index, cell) for index, cell in cells if sign in cell and _MAY_BE_GROUPED.fullmatch(cell))

    if any(other in shape for shape in grouped):
        cause = f"is ambiguous: its '{other}' may be a decimal mark or group thousands; save it with '{mark}'"
        raise CellError(first_with(other)[0], f"{cause} as the decimal mark and no grouping")
    # Between commas a point is decimal, unless 1.200 stands beside 950: no format with decimals writes both.
    mixed = any(shape.endswith("0") for shape in grouped) and any(map(_SMALL_WHOLE.fullmatch, shapes))
    if not grouped or (delimiter == "," and not mixed):
        return mark, None
    index, cell = first_with(mark)
    cause = f"is read as {_read_cell(cell, mark):g}, but its '{mark}' may group thousands"
    return mark, (index, f"{cause}, as in {cell.replace(mark, '')}; if so, save the table without grouping")


def _read_piece(piece: str, mark: str) -> Vector:
    if _is_plain(piece, mark):  # the usual case, and much the quicker
        with suppress(ValueError):
            cells = (piece if mark == "." else piece.replace(",", ".")).split(SEPARATOR)
            return np.fromiter(map(float, cells), np.float64, len(cells))
    cells = piece.split(SEPARATOR)
    known = {cell: _read_cell(cell, mark) for cell in set(cells)}
    return np.fromiter(map(known.__getitem__, cells), np.float64, len(cells))


def _read_cell(cell: str, mark: str) -> float:
    cell = _trimmed(cell)
    if _NUMERALS[mark].fullmatch(cell):
        return float(cell.translate(_TO_PLAIN[mark]))
    if _INFINITY.fullmatch(cell):
        return float(cell.replace(".", ""))
    if _ACCOUNTING_ZERO.fullmatch(cell):
        return 0.0
    dressed = _DRESSED.fullmatch(cell)
    if not dressed or not _NUMERALS[mark].fullmatch(dressed["digits"]):
        return np.nan
    units = [unit for unit in dressed.group("before", "within", "after", "beyond") if unit]
    signs = "".join(dressed.group("sign", "open", "inner_sign", "late_sign"))
    if len(units) > 1 or len(signs) > 1 or bool(dressed["open"]) != bool(dressed["close"]):
        return np.nan
    digits = dressed["digits"].translate(_TO_PLAIN[mark])
    value = float(Decimal(digits).scaleb(-2)) if units == ["%"] else float(digits)  # 0.7% is 0.007, to the last bit
    return 0.0 - value if signs in ("-", "(") else value


def _check_one_currency(pieces: Sequence[str]) -> None:
    first, index = None, 0
    for piece in pieces:
        if not _is_plain(piece):
            for number, cell in enumerate(piece.split(SEPARATOR), index):
                if (unit := re.search(CURRENCY, cell)) and unit[0] != first and is_number(cell):
                    if first:
                        raise CellError(number, f"is in another currency than the cells with {quoted(first)}")
                    first = unit[0]
        index += piece.count(SEPARATOR) + 1

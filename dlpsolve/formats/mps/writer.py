"""MPS that reads back to the same model, bit for bit."""

import re
from typing import BinaryIO

import numpy as np
import scipy.sparse as sp

from dlpsolve.formats.columnar import Texts, choice, texts, write_columns
from dlpsolve.formats.constant_column import with_constant_column
from dlpsolve.formats.naming import unused_name, writable_names
from dlpsolve.formats.range_columns import with_range_columns
from dlpsolve.model.arrays import Sparse, Vector
from dlpsolve.model.model import INFINITE, Model

# Some readers take a leading $ for a remark, and a column named like a section for that section.
_KEYWORDS = "NAME|OBJSENSE|OBJNAME|ROWS|COLUMNS|RHS|RANGES|BOUNDS|QUADOBJ|QMATRIX|QSECTION|QCMATRIX|CSECTION|SOS|ENDATA"
_ILLEGAL = r"\s\x00-\x1f\x7f\ud800-\udfff"
_LEGAL_ROW = re.compile(rf"(?!'MARKER'$|\$)[^{_ILLEGAL}]{{1,159}}")  # a longer name crashes CBC
_LEGAL_COLUMN = re.compile(rf"(?!(?i:{_KEYWORDS})$){_LEGAL_ROW.pattern}")
_ILLEGAL_CHARACTER = re.compile(rf"[{_ILLEGAL}]|^\$")


def write_mps(model: Model, file: BinaryIO) -> tuple[str, ...]:
    warnings: list[str] = []
    lower, upper = model.row_lower, model.row_upper
    unfit = (lower > upper) | np.isfinite(lower) & np.isfinite(upper) & (upper >= lower + 0.99 * INFINITE)
    if unfit.any():
        warnings.append(
            f"RANGES cannot hold the bounds of {unfit.sum():,} of the rows: each is given a column for them"
        )
        model = with_range_columns(model, unfit)
    model = with_constant_column(model)
    rows = writable_names(model.row_names, "row", _LEGAL_ROW, _repaired, warnings)
    columns = writable_names(model.column_names, "column", _LEGAL_COLUMN, _repaired, warnings)
    _Writer(model, rows, columns, file).write()
    return tuple(warnings)


class _Writer:
    def __init__(self, model: Model, rows: list[str], columns: list[str], file: BinaryIO) -> None:
        self._model, self._file = model, file
        self._rows, self._columns = texts(list(map(_field, rows))), texts(list(map(_field, columns)))
        # A set named like a row or column would look like a line without a set.
        taken = {*rows, *columns}
        self._objective, self._rhs, self._range, self._bound = (
            _field(unused_name(name, taken)) for name in ("OBJ", "RHS", "RNG", "BND")
        )

    def write(self) -> None:
        model = self._model
        kinds, rhs, widths = _rows_by_rhs(model.row_lower, model.row_upper)
        self._line(f"NAME          {_ILLEGAL_CHARACTER.sub(' ', model.name).strip()}".rstrip())
        if model.sense == "maximize":
            self._line("OBJSENSE\n    MAX")
        self._line(f"ROWS\n N  {self._objective}")
        write_columns(self._file, " ", kinds, "  ", self._rows, "\n")
        self._write_coefficients()
        self._write_right_hand_side(rhs)
        self._write_ranges(kinds, rhs, widths)
        self._write_bounds()
        if model.Q is not None:
            self._write_matrix("QUADOBJ", sp.tril(model.Q, format="csc"), self._columns)
        self._line("ENDATA")

    def _line(self, text: str) -> None:
        self._file.write(text.encode() + b"\n")

    def _write_matrix(self, section: str, matrix: Sparse, rows: Texts) -> None:
        self._line(section)
        columns = np.repeat(self._columns, np.diff(matrix.indptr))
        write_columns(self._file, "    ", columns, " ", rows[matrix.indices], " ", matrix.data, "\n")

    def _write_coefficients(self) -> None:
        model = self._model
        listed = (model.c != 0) | (np.diff(model.A.indptr) == 0)  # an empty column is declared by its cost
        starts = np.append(0, np.cumsum(listed))
        costs = sp.csc_array((model.c[listed], np.zeros(starts[-1], np.int32), starts), shape=(1, len(listed)))
        matrix = sp.vstack([costs, model.A], format="csc")
        self._write_matrix("COLUMNS", matrix, np.concatenate([texts([self._objective]), self._rows]))

    def _write_right_hand_side(self, rhs: Vector) -> None:
        self._line("RHS")
        write_columns(self._file, f"    {self._rhs} ", self._rows[rhs != 0], " ", rhs[rhs != 0], "\n")

    def _write_ranges(self, kinds: Texts, rhs: Vector, widths: Vector) -> None:
        ranged = np.flatnonzero(widths)
        if not len(ranged):
            return
        self._line("RANGES")
        write_columns(self._file, f"    {self._range} ", self._rows[ranged], " ", widths[ranged], "\n")
        upward, base, width = kinds[ranged] == "G", rhs[ranged], widths[ranged]
        wanted = np.where(upward, self._model.row_upper[ranged], self._model.row_lower[ranged])
        inexact = np.where(upward, base + width, base - width) != wanted
        write_columns(self._file, "*RANGE: ", self._rows[ranged[inexact]], " ", wanted[inexact], "\n")

    def _write_bounds(self) -> None:
        lower, upper = self._model.lower, self._model.upper
        if not lower.any() and (upper == np.inf).all():
            return
        self._line("BOUNDS")
        fixed, free = lower == upper, (lower == -np.inf) & (upper == np.inf)
        for code, chosen, values in (
            ("FX", fixed, lower),
            ("FR", free, None),
            ("MI", ~fixed & ~free & (lower == -np.inf), None),
            ("LO", ~fixed & (lower > -np.inf) & ((lower != 0) | (upper < 0)), lower),
            ("UP", ~fixed & (upper < np.inf), upper),
        ):
            number = () if values is None else (" ", values[chosen])
            write_columns(self._file, f" {code} {self._bound} ", self._columns[chosen], *number, "\n")


def _rows_by_rhs(lower: Vector, upper: Vector) -> tuple[Texts, Vector, Vector]:
    """Each row's letter, RHS and range (0 for none). A free row is an L row, since N rows get dropped."""
    ranged = np.isfinite(lower) & np.isfinite(upper) & (lower < upper)
    # Adding the range to the smaller bound loses least.
    upward = np.where(ranged, np.abs(lower) <= np.abs(upper), lower > -np.inf)
    rhs, far = np.where(upward, lower, upper), np.where(upward, upper, lower)
    widths = np.zeros(len(rhs))
    widths[ranged] = _step_between(rhs[ranged], far[ranged])
    return choice(lower == upper, "E", choice(upward, "G", "L")), rhs, widths


def _step_between(start: Vector, end: Vector) -> Vector:
    """The size of a step for which start + step == end in floating point, or of the nearest if there is none."""
    step = end - start
    for neighbour in (np.nextafter(step, -np.inf), np.nextafter(step, np.inf)):
        step = np.where((start + step != end) & (start + neighbour == end), neighbour, step)
    return np.abs(step)


def _field(name: str) -> str:
    """With the blank after it, a short name fills its field of the fixed form. CBC misreads some lines otherwise."""
    return name.ljust(8) + " "


def _repaired(name: str) -> str:
    plain = _ILLEGAL_CHARACTER.sub("_", name)[:140]  # leaves room for a number that keeps it distinct
    return plain if plain != name else f"_{name}"

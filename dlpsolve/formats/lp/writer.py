"""The LP format, in the part of it that all readers share. It reads back to the same model, bit for bit."""

import re
from typing import BinaryIO

import numpy as np
import scipy.sparse as sp

from dlpsolve.formats.columnar import Texts, choice, texts, write_columns
from dlpsolve.formats.constant_column import with_constant_column
from dlpsolve.formats.lp.filler_row import with_filler_row
from dlpsolve.formats.naming import unused_name, writable_names
from dlpsolve.formats.range_columns import with_range_columns
from dlpsolve.model.arrays import Vector
from dlpsolve.model.model import Model

_KEYWORDS = (
    r"m(in|ax)(imi[sz]e|imum)?|subject|such|st\.?|s\.t\.|bounds?|free|gen(erals?|cons)?|int(egers?)?|bin(ary|aries)?"
    r"|semis?|sos[12]?|lazy|user|pwl(obj)?|end"
)
_CHARACTERS = r"""A-Za-z0-9!"#$%&(),.;?@_`'{}~"""
# Readers built on strtod take the start of "inflow" for infinity, and CPLEX takes "3 e1" for 30.
_LEGAL = re.compile(rf"(?![0-9.;]|(?i:inf|nan|e([0-9.e]|$)|({_KEYWORDS})$))[{_CHARACTERS}]{{1,255}}")
_ILLEGAL_CHARACTER = re.compile(f"[^{_CHARACTERS}]")
_TERMS_A_LINE = 4


def write_lp(model: Model, file: BinaryIO) -> tuple[str, ...]:
    warnings: list[str] = []
    lower, upper = model.row_lower, model.row_upper
    model = with_range_columns(model, (lower != upper) & (lower > -np.inf) & (upper < np.inf))
    model = with_filler_row(with_constant_column(model))
    rows = writable_names(model.row_names, "row", _LEGAL, _repaired, warnings)
    columns = texts(writable_names(model.column_names, "column", _LEGAL, _repaired, warnings))
    file.write(f"{model.sense.title()}\n {unused_name('obj', set(rows))}:".encode())
    _write_objective(model, columns, file)
    file.write(b"\nSubject To")
    _write_rows(model, texts(rows), columns, file)
    file.write(b"\nBounds\n")
    _write_bounds(model.lower, model.upper, columns, file)
    file.write(b"End\n")
    return tuple(warnings)


def _write_objective(model: Model, columns: Texts, file: BinaryIO) -> None:
    """Every column is listed, so that they keep their order."""
    write_columns(file, _signs(model.c, np.arange(len(columns))), np.abs(model.c), " ", columns)
    if model.Q is not None:
        triangle = sp.tril(model.Q, format="coo")
        square = triangle.row == triangle.col
        values = np.where(square, 1, 2) * triangle.data
        factors = columns[triangle.col], choice(square, " ^", " * "), choice(square, "2", columns[triangle.row])
        file.write(b"\n + [")
        write_columns(file, _signs(values, np.arange(len(values))), np.abs(values), " ", *factors)
        file.write(b" ] / 2")


def _write_rows(model: Model, rows: Texts, columns: Texts, file: BinaryIO) -> None:
    """A row is written as its terms and its right side, each of them a prefix, a number and a suffix."""
    matrix = sp.csr_array(model.A)
    counts, ends = np.diff(matrix.indptr), matrix.indptr[1:]
    greater = (model.row_lower > -np.inf) | (model.row_upper == np.inf)
    relations = choice(model.row_lower == model.row_upper, " = ", choice(greater, " >= ", " <= "))
    if len(columns):
        relations[counts == 0] = f" 0 {columns[0]}" + relations[counts == 0]
    places = np.arange(matrix.nnz) - np.repeat(matrix.indptr[:-1], counts)
    prefixes = np.insert(_signs(matrix.data, places), ends, relations)
    numbers = np.insert(np.abs(matrix.data), ends, np.where(greater, model.row_lower, model.row_upper))
    suffixes = np.insert((" " + columns)[matrix.indices], ends, "")
    firsts = matrix.indptr[:-1] + np.arange(len(rows))
    prefixes[firsts] = "\n " + rows + ":" + prefixes[firsts]
    write_columns(file, prefixes, numbers, suffixes)


def _write_bounds(lower: Vector, upper: Vector, columns: Texts, file: BinaryIO) -> None:
    fixed, free = lower == upper, (lower == -np.inf) & (upper == np.inf)
    below, capped = ~fixed & ~free & (upper == np.inf) & (lower != 0), ~fixed & (upper < np.inf)
    above, both = capped & (lower == -np.inf), capped & (lower > -np.inf)
    write_columns(file, " ", columns[fixed], " = ", lower[fixed], "\n")
    write_columns(file, " ", columns[free], " free\n")
    write_columns(file, " ", columns[below], " >= ", lower[below], "\n")
    write_columns(file, " -inf <= ", columns[above], " <= ", upper[above], "\n")  # to GLPK, -1e30 is finite
    write_columns(file, " ", lower[both], " <= ", columns[both], " <= ", upper[both], "\n")


def _signs(values: Vector, places: np.ndarray) -> Texts:
    """The text before each term: its sign, and now and then a new line."""
    wraps = (places % _TERMS_A_LINE == 0) & (places > 0)
    return texts([" + ", " - ", "\n   + ", "\n   - "])[(values < 0) + 2 * wraps]


def _repaired(name: str) -> str:
    plain = _ILLEGAL_CHARACTER.sub("_", name.replace("[", "(").replace("]", ")"))[:230]
    return plain if _LEGAL.fullmatch(plain) else f"_{plain}"

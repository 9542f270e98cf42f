"""An MPS file through pysmps."""

from typing import Any

import numpy as np

from dlpsolve.formats.mps import MpsFile, parse_mps
from dlpsolve.formats.mps.bounds import row_bounds, with_infinities
from dlpsolve.formats.options import ReadOptions
from dlpsolve.formats.text import TextSource
from dlpsolve.formats.through_pysmps.loading import HeldText, call, refusal
from dlpsolve.model.model import Model, changed
from dlpsolve.model.sparse import canonical

# pysmps copies its dense matrix for each new column, and searches a list for each name.
MAX_DENSE_ENTRIES = 5_000_000
MAX_ROWS_OR_COLUMNS = 5_000

_MISREAD_SECTIONS = ("RANGES", "OBJSENSE", "OBJSENS", "OBJNAME", "QUADOBJ", "QMATRIX", "QSECTION")
_MISREAD_BOUNDS = ("MI", "BV", "LI", "UI")
_FIELDS = {
    "c": "costs",
    "row_lower": "right-hand sides",
    "row_upper": "right-hand sides",
    "lower": "lower bounds",
    "upper": "upper bounds",
}


def read_mps_through_pysmps(source: TextSource, options: ReadOptions) -> Model:
    return checked_core(HeldText(source), options)[1]


def checked_core(text: HeldText, options: ReadOptions) -> tuple[MpsFile, Model]:
    """Our reading, and the model of pysmps."""
    ours = parse_mps(text.source, options)
    rows, columns = ours.model.shape
    if rows * columns > MAX_DENSE_ENTRIES or max(rows, columns) > MAX_ROWS_OR_COLUMNS:
        limits = f"{MAX_ROWS_OR_COLUMNS:,} of either and {MAX_DENSE_ENTRIES:,} for their product"
        cause = f"{rows:,} rows by {columns:,} columns is too large for the dense matrix of pysmps (at most {limits})"
        raise refusal(text.source, cause)
    _refuse_features(text, ours, options)
    return ours, _agreed_model(call("load_mps", {"": text}), ours.model, text.source)


def _refuse_features(text: HeldText, ours: MpsFile, options: ReadOptions) -> None:
    section = ""
    for number, line in enumerate(text.lines, 1):
        first, *rest = line.upper().split() or [""]
        if not line.startswith((" ", "\t", "*")):
            section = first or section
            if first in _MISREAD_SECTIONS:
                raise refusal(text.source, f"pysmps misreads the section {first}", number)
        elif section == "BOUNDS" and first in _MISREAD_BOUNDS and rest:
            raise refusal(text.source, f"pysmps misreads bounds of type {first}", number)
    for present, feature in (
        (ours.model.sense == "maximize" and not options.sense, "the comment *SENSE:Maximize"),
        (len(ours.free_rows), "several N rows"),
        (ours.model.offset, "an RHS on the objective row"),
        (any(" " in name for name in (*ours.model.row_names, *ours.model.column_names)), "names with spaces"),
    ):
        if present:
            raise refusal(text.source, f"pysmps misreads {feature}")


def _agreed_model(loaded: tuple[Any, ...], ours: Model, source: TextSource) -> Model:
    _, _, rows, columns, _, letters, c, dense, rhs_sets, rhs, bound_sets, bounds = loaded
    if rows != list(ours.row_names) or columns != list(ours.column_names) or not set(letters) <= set("ELG"):
        raise refusal(source, "pysmps misreads the rows or columns of this file")
    kinds = np.array(list(map(ord, letters)), np.uint8)
    b = with_infinities(rhs[rhs_sets[0]]) if rhs_sets else np.zeros(len(rows))
    box = bounds[bound_sets[0]] if bound_sets else {"LO": np.zeros(len(c)), "UP": np.full(len(c), np.inf)}
    sides = row_bounds(kinds, np.resize(b, len(rows)), np.full(len(rows), np.nan))
    vectors = dict(zip(_FIELDS, (c, *sides, with_infinities(box["LO"]), with_infinities(box["UP"])), strict=True))
    for field, words in _FIELDS.items():
        if not np.array_equal(vectors[field], getattr(ours, field)):
            raise refusal(source, f"pysmps misreads the {words} of this file")
    matrix = canonical(dense if np.size(dense) else np.zeros(ours.shape))
    if matrix.shape != ours.shape or (matrix != ours.A).nnz or ours.Q is not None:
        raise refusal(source, "pysmps misreads the coefficients of this file")
    return changed(ours, A=matrix, **vectors)

"""The matrix Q of the objective x'Qx/2."""

from collections.abc import Sequence

import numpy as np

from dlpsolve.formats.notes import Notes
from dlpsolve.formats.scanning.entries import Entries
from dlpsolve.formats.text import quoted
from dlpsolve.model.arrays import Sparse

_ROUNDING = 1e-9


def hessian(triangle: Entries, square: Entries, names: Sequence[str], notes: Notes) -> Sparse | None:
    """`triangle` is from QUADOBJ or QSECTION, which give each pair once; `square` from QMATRIX, which gives both."""
    if not (triangle.size or square.size):
        return None
    half = triangle.where(triangle.rows != triangle.columns)
    mirrored = Entries(half.columns, half.rows, half.values, half.lines)
    entries = Entries.joined(triangle, mirrored, square)
    matrix = entries.summed((len(names), len(names)))
    if matrix.nnz < entries.size:
        order = np.argsort(entries.lines, kind="stable")
        entries = Entries(entries.rows[order], entries.columns[order], entries.values[order], entries.lines[order])
        k = entries.first_repeat() or 0
        cause = f"the quadratic coefficient of {_pair(entries, k, names)} is given twice"
        raise notes.error(f"{cause}; QUADOBJ and QSECTION hold one triangle, QMATRIX both", entries.line(k))
    return _symmetric(matrix, square, names, notes) if square.size else matrix


def _symmetric(matrix: Sparse, square: Entries, names: Sequence[str], notes: Notes) -> Sparse:
    opposite = matrix[square.columns, square.rows]
    unequal = np.abs(opposite / 2 - square.values / 2) > _ROUNDING * np.abs(square.values)
    if unequal.any():
        k = int(unequal.argmax())
        found = f"QMATRIX has {square.values[k]} for {_pair(square, k, names)} but {opposite[k]} the other way round"
        raise notes.error(f"{found}; expected both triangles of a symmetric matrix", square.line(k))
    return matrix if (opposite == square.values).all() else matrix / 2 + matrix.T / 2


def _pair(entries: Entries, position: int, names: Sequence[str]) -> str:
    return f"{quoted(names[int(entries.columns[position])])} and {quoted(names[int(entries.rows[position])])}"

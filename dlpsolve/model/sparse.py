"""The form in which the kernels take a matrix."""

from functools import partial
from typing import Any

import numpy as np
import scipy.sparse as sp

from dlpsolve.model.arrays import Sparse
from dlpsolve.model.errors import InputError
from dlpsolve.parallel import in_pieces, list_pieces, over

LEAST_FOR_PIECES = 100_000  # nonzeros; scipy checks a smaller matrix sooner


def canonical(matrix: Any) -> Sparse:
    """CSC with float64 data, int32 indices in order, and no repeated or zero entry. The argument is not changed."""
    result = sp.csc_array(matrix, dtype=np.float64)
    if not (result.has_canonical_format and result.data.all()):
        result = result.copy()
        result.sum_duplicates()
        result.eliminate_zeros()
    return _contiguous(result)


def checked_matrix(field: str, value: Any) -> Sparse:
    """`canonical`, for what a user gives."""
    try:
        matrix = sp.csc_array(value, dtype=np.float64)
        if matrix.nnz >= LEAST_FOR_PIECES and _is_sound(matrix):
            matrix.has_canonical_format = True
            return _contiguous(matrix)
        matrix.check_format()  # an index out of range would take a kernel outside its arrays
        matrix = canonical(matrix)
    except (TypeError, ValueError) as error:
        raise InputError(f"{field} must be a two-dimensional matrix of numbers ({error})") from None
    if not np.isfinite(matrix.data).all():
        raise InputError(f"{field} has an entry that is not finite")
    return matrix


def _contiguous(matrix: Sparse) -> Sparse:
    if max(matrix.nnz, *matrix.shape) >= 2**31:
        raise InputError("a matrix may have at most 2,147,483,647 rows, columns and nonzeros")
    matrix.data = np.require(matrix.data, np.float64, ["C", "W"])
    matrix.indices, matrix.indptr = (np.require(part, np.int32, ["C", "W"]) for part in (matrix.indices, matrix.indptr))
    return matrix


def _is_sound(matrix: Sparse) -> bool:
    """Whether it is canonical and finite already."""
    starts = matrix.indptr
    if not all(over(lambda first, end: (first <= end).all(), starts[:-1], starts[1:])):
        return False
    return all(in_pieces(partial(_are_sound, matrix), list_pieces(starts)))


def _are_sound(matrix: Sparse, columns: slice) -> bool:
    starts = matrix.indptr[columns.start : columns.stop + 1]
    rows, values = matrix.indices[starts[0] : starts[-1]], matrix.data[starts[0] : starts[-1]]
    is_in_order = np.ones(len(rows) + 1, bool)
    np.less(rows[:-1], rows[1:], out=is_in_order[1:-1])
    is_in_order[starts - starts[0]] = True
    is_in_range = rows.min(initial=0) >= 0 and rows.max(initial=-1) < matrix.shape[0]
    return bool(is_in_range and is_in_order.all() and np.isfinite(values).all() and (values != 0).all())

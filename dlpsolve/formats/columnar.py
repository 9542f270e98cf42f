"""Writing millions of lines without a Python call for each: a line is one item from each of several columns."""

from collections.abc import Sequence
from typing import Any, BinaryIO, TypeAlias

import numpy as np
from numpy.typing import NDArray

from dlpsolve.model._digits import filled
from dlpsolve.model.arrays import Vector

Texts: TypeAlias = NDArray[np.object_]
# The same text on each line, a text for each line, or a number for each line.
Column: TypeAlias = str | Texts | Vector

_BATCH = 1 << 13
_INFINITY = 1e30  # which every reader takes for it


def texts(items: Sequence[str]) -> Texts:
    return np.array(items, dtype=object)


def choice(condition: Any, when_true: Any, otherwise: Any) -> Texts:
    return np.where(condition, np.asarray(when_true, object), np.asarray(otherwise, object))


def write_columns(file: BinaryIO, *columns: Column) -> None:
    """Numbers get the shortest digits that read back to the same double. A fixed text may not hold a `%`."""
    pattern = "".join(column if isinstance(column, str) else "%" for column in columns)
    arrays = [column for column in columns if not isinstance(column, str)]
    for start in range(0, len(arrays[0]), _BATCH):
        file.write(filled(pattern, [_cells(array[start : start + _BATCH]) for array in arrays]).encode())


def _cells(array: NDArray[Any]) -> list[str] | Vector:
    return array.tolist() if array.dtype == object else np.nan_to_num(array, posinf=_INFINITY, neginf=-_INFINITY)

"""Writing millions of lines without a Python call for each: a line is one item from each of several columns."""

from collections.abc import Iterator, Sequence
from typing import Any, BinaryIO, TypeAlias

import numpy as np
from numpy.typing import NDArray

from dlpsolve.core._digits import reprs
from dlpsolve.core.arrays import Vector

Texts: TypeAlias = NDArray[np.object_]
# The same text on each line, a text for each line, or a number for each line.
Column: TypeAlias = str | Texts | Vector

_BATCH = 1 << 15
_INFINITY = 1e30  # which every reader takes for it


def texts(items: Sequence[str]) -> Texts:
    return np.array(items, dtype=object)


def choice(condition: Any, when_true: Any, otherwise: Any) -> Texts:
    return np.where(condition, np.asarray(when_true, object), np.asarray(otherwise, object))


def write_columns(file: BinaryIO, *columns: Column) -> None:
    """Numbers get the shortest digits that read back to the same double."""
    count = next(len(column) for column in columns if not isinstance(column, str))
    for batch in _batches(count):
        pieces: list[str] = [""] * ((batch.stop - batch.start) * len(columns))
        for k, column in enumerate(columns):
            pieces[k :: len(columns)] = _pieces(column, batch)
        file.write("".join(pieces).encode())


def _batches(count: int) -> Iterator[slice]:
    return (slice(start, min(start + _BATCH, count)) for start in range(0, count, _BATCH))


def _pieces(column: Column, batch: slice) -> list[str]:
    if isinstance(column, str):
        return [column] * (batch.stop - batch.start)
    if column.dtype == object:
        return column[batch].tolist()
    return reprs(np.nan_to_num(column[batch] + 0.0, posinf=_INFINITY, neginf=-_INFINITY))

"""Numbers the stages of a chain or ring in the direction of time, as far as the matrix shows it."""

from dataclasses import replace

import numpy as np

from dlpsolve.model.arrays import Indices, Sparse
from dlpsolve.model.partition import Link
from dlpsolve.parallel import copied
from dlpsolve.structure.graph import relabel
from dlpsolve.structure.layout import Layout

SAMPLE = 5000  # rows or columns: many periods of most models
MOST_ENTRIES = 20 * SAMPLE  # of those columns, among which may be a dense one
CLEAR_DRIFT = 3  # a file has an order if its net steps ahead are one in so many of all its steps


def oriented(layout: Layout, matrix: Sparse) -> Layout:
    """A ring begins at the stage of its first row."""
    if layout.links[0] == Link.INDEPENDENT:
        return layout
    parts, numbers, rows = copied(layout.parts), np.arange(len(layout.sizes), dtype=np.int32), matrix.shape[0]
    if _direction(parts[:rows], parts[rows:], matrix) < 0:
        numbers[1:] = numbers[:0:-1]
    if layout.links[0] == Link.RING:
        first = numbers[parts[(parts > 0).argmax()]]
        numbers[1:] = (numbers[1:] - first) % (len(numbers) - 1) + 1
    return replace(layout, parts=parts, sizes=relabel(parts, numbers, len(numbers)))


def _direction(row_parts: Indices, column_parts: Indices, matrix: Sparse) -> int:
    """The order of the file, if it has one. Otherwise the direction in which columns feed the next stage's rows."""
    steps = np.concatenate([np.diff(parts[:SAMPLE]) for parts in (row_parts, column_parts)])
    drift, moves = _drift(steps), np.count_nonzero(steps)
    if CLEAR_DRIFT * abs(drift) > moves:
        return drift
    starts = matrix.indptr[:SAMPLE]
    starts = starts[starts <= MOST_ENTRIES]
    columns = np.repeat(column_parts[: len(starts) - 1], np.diff(starts))
    rows = row_parts[matrix.indices[: len(columns)]]
    return _drift((rows - columns)[(rows > 0) & (columns > 0)])


def _drift(steps: Indices) -> int:
    return int(np.count_nonzero(steps == 1) - np.count_nonzero(steps == -1))

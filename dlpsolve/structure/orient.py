"""Numbers the stages of a chain or ring in the direction of time, as far as the matrix shows it."""

from dataclasses import replace

import numpy as np

from dlpsolve.core.arrays import Indices, Sparse
from dlpsolve.core.partition import Link
from dlpsolve.structure import _sweeps
from dlpsolve.structure.layout import Layout

SAMPLE = 5000  # rows, columns or entries


def oriented(layout: Layout, matrix: Sparse) -> Layout:
    """A ring begins at the stage of its first row."""
    if layout.links[0] == Link.INDEPENDENT:
        return layout
    count, rows = len(layout.parents) - 1, matrix.shape[0]
    stages = np.arange(count, dtype=np.int32)
    if _direction(layout.parts[:rows], layout.parts[rows:], matrix) < 0:
        stages = stages[::-1]
    if layout.links[0] == Link.RING:
        stages = (stages - stages[layout.parts[(layout.parts > 0).argmax()] - 1]) % count
    parts = layout.parts.copy()
    return replace(layout, parts=parts, sizes=_sweeps.relabel(parts, np.append(np.int32(0), stages + 1), count + 1))


def _direction(row_parts: Indices, column_parts: Indices, matrix: Sparse) -> int:
    """The order of the file, if it has one. Otherwise the direction in which columns feed the next stage's rows."""
    steps = np.concatenate([np.diff(parts[:SAMPLE]) for parts in (row_parts, column_parts)])
    drift, moves = _drift(steps), np.count_nonzero(steps)
    if 3 * abs(drift) > moves:
        return drift
    starts = matrix.indptr[:SAMPLE]
    starts = starts[starts <= 20 * SAMPLE]
    columns = np.repeat(column_parts[: len(starts) - 1], np.diff(starts))
    rows = row_parts[matrix.indices[: len(columns)]]
    return _drift((rows - columns)[(rows > 0) & (columns > 0)])


def _drift(steps: Indices) -> int:
    return int(np.count_nonzero(steps == 1) - np.count_nonzero(steps == -1))

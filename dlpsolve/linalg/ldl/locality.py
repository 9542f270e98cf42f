"""Which thread works on which entries of a vector, so that the caller's own passes can follow suit."""

import numpy as np

from dlpsolve.linalg.ldl.batches import COLUMN_OFFSET, ROW_OFFSET
from dlpsolve.linalg.ldl.symbolic import Analysis
from dlpsolve.runtime.homes import Ranges, merged


def home_ranges(analysis: Analysis) -> Ranges | None:
    """For vectors that follow `analysis.numbering`. None without one, or if one task does all."""
    tasks, home, batches = analysis.task_start, analysis.task_tree.home, analysis.batches
    if analysis.numbering is None or len(home) == 1:
        return None
    pivots = analysis.pivot_start[tasks]
    kept = np.searchsorted(np.flatnonzero(analysis.unknown[: pivots[-1]] < analysis.columns), pivots)
    batched_columns = batched_rows = np.zeros(len(tasks), np.int64)
    if batches:
        batched_columns = np.append(batches.batch[:, COLUMN_OFFSET], len(batches.columns))[batches.batch_start]
        batched_rows = np.append(batches.batch[:, ROW_OFFSET], analysis.columns + len(batches.rows))[
            batches.batch_start
        ]
    # The parts of the numbering, each in the order of the tasks.
    parts = np.stack([batched_columns, analysis.column_start[tasks], kept, batched_rows, pivots - kept])
    return merged(np.diff(parts).ravel(), np.tile(home, len(parts)))

"""Subtrees that repeat, as the stages or scenarios of a model do, leave the fronts and run together in vector lanes.

Copies of one motif share their symbolic work and their index lists, and are stored without the zeros of a dense
front. Each copy hands its Schur complement to the front that owns it. kernel/batch.h has the layout.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from dlpsolve.linalg.ldl.fronts import Plan
from dlpsolve.linalg.ldl.kernel import _graph, _motifs
from dlpsolve.linalg.ldl.schedule import Schedule
from dlpsolve.model.arrays import Indices, Vector, aligned_zeros, inverse

COLUMN_OFFSET, ROW_OFFSET = 2, 3  # the fields of a batch that point into a vector


@dataclass(frozen=True, eq=False)
class Batches:
    """Subtrees are numbered in the order of their owners, and lanes in the order of their batches."""

    motif: NDArray[np.int64]
    batch: NDArray[np.int64]
    program: NDArray[np.uint16]
    value: Vector
    batch_start: Indices  # by task
    subtree_start: Indices  # by front
    lane_of: Indices  # by subtree
    batch_of: Indices  # by lane
    lane_boundary: Indices  # by lane: where its boundary starts in `slot`
    slot_start: Indices  # by front
    slot: Indices
    columns: Indices  # of the matrix, in the order in which the batches hold them
    rows: Indices
    factor_size: int
    schur_size: int
    local_size: int  # of a task's scratch


def make_batches(plan: Plan, schedule: Schedule, position: Indices) -> Batches:
    """`position` is by node, and counts only the pivots of fronts."""
    pattern, roots = plan.pattern, np.flatnonzero(plan.batched).astype(np.int32)
    subtree_start, roots = _graph.group(schedule.number, len(schedule.parents), roots)
    subtree = np.full(len(plan.parents), len(roots), np.int32)
    subtree[roots] = np.arange(len(roots))
    place = inverse(plan.order)
    node_start, node = _graph.group(subtree[plan.front_of[place]], len(roots) + 1)
    clique_start, clique = _graph.group(subtree[plan.front_of_clique], len(roots) + 1)
    boundary_start = np.append(0, np.cumsum(plan.updates[roots])).astype(np.int32)
    motifs = _motifs.Motifs(pattern, place, node_start[:-1], node, clique_start[:-1], clique, boundary_start)

    batch, batch_start, lane_of, batch_of, end = _motifs.deal(motifs, subtree_start[schedule.task_start], plan.lanes)
    cliques, rows, value = (
        np.empty(end["column"], np.int32),
        np.empty(end["row"], np.int32),
        aligned_zeros(end["value"]),
    )
    _motifs.interleave(motifs, batch, lane_of, batch_of, cliques, rows, value)
    batch[:, ROW_OFFSET] += pattern.shape[1]
    return Batches(
        motif=motifs.table,
        batch=batch,
        program=motifs.program,
        value=value,
        batch_start=batch_start,
        subtree_start=subtree_start,
        lane_of=lane_of,
        batch_of=batch_of,
        lane_boundary=boundary_start[inverse(lane_of)],
        slot_start=boundary_start[subtree_start],
        slot=position[motifs.boundary],
        columns=pattern.eliminated[cliques],
        rows=rows,
        factor_size=end["factor"],
        schur_size=end["schur"],
        local_size=plan.lanes * _local_vectors(motifs.table),
    )


def _local_vectors(table: NDArray[np.int64]) -> int:
    """What a factorisation or a product needs, whichever is more."""
    columns, pivots, boundary, _, _, below, _ = table.T
    return int((2 * (pivots + boundary) + np.maximum(below + boundary**2 // 2, 2 * columns)).max()) + 1

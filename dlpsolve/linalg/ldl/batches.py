"""Subtrees that repeat, as the stages or scenarios of a model do, leave the fronts and run together in vector lanes.

Copies of one motif share their symbolic work and their index lists, and are stored without the zeros of a dense
front. Each copy hands its Schur complement to the front that owns it. kernel/batch.h has the layout.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from dlpsolve.linalg.ldl.fronts import Plan
from dlpsolve.linalg.ldl.kernel import _motifs
from dlpsolve.linalg.ldl.schedule import Schedule
from dlpsolve.model.arrays import Indices, Vector, aligned_empty
from dlpsolve.parallel import counted, group, in_pieces, inverse, placed, put, side_by_side, starts_of, take, where

COLUMN_OFFSET, ROW_OFFSET = 2, 3  # the fields of a batch that point into a vector
PROGRAM_OFFSET = 6  # the field of a motif that points at its program
NODES_PER_THREAD = 10_000  # fewer are matched in about the time that threads take to start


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


def make_batches(plan: Plan, schedule: Schedule, position: Indices, threads: int) -> Batches:
    """`position` is by node, and counts only the pivots of fronts. Each thread finds the motifs of a run of tasks."""
    pattern, roots = plan.pattern, where(plan.batched)
    subtree_start, roots = group(schedule.number, len(schedule.parents), roots)
    subtree = np.full(len(plan.parents), len(roots), np.int32)
    put(subtree, roots, counted(0, len(roots)))
    place, task_start = inverse(plan.order), subtree_start[schedule.task_start]
    threads = min(threads, 1 + pattern.nodes // NODES_PER_THREAD)

    def by_subtree(fronts: Indices) -> tuple[Indices, Indices]:
        return group(take(subtree, fronts), len(roots) + 1)

    groupings = [lambda: by_subtree(take(plan.front_of, place)), lambda: by_subtree(plan.front_of_clique)]
    (node_start, node), (clique_start, clique) = side_by_side(groupings, threads)
    boundary_start = starts_of(take(plan.updates, roots))
    boundary, runs = np.empty(boundary_start[-1], np.int32), _runs(task_start, clique_start, threads)

    def find(run: tuple[int, int]) -> _motifs.Motifs:
        own = slice(run[0], run[1] + 1)
        lists = node_start[own], node, clique_start[own], clique, boundary_start[own], boundary
        return _motifs.Motifs(pattern, place, *lists)

    found = in_pieces(find, runs)
    table, program, motif_of = _joined(found)
    batch, batch_start, lane_of, batch_of, end = _motifs.deal(
        table, motif_of, boundary_start, boundary, task_start, plan.lanes
    )
    columns, rows = np.empty(end["column"], np.int32), np.empty(end["row"], np.int32)
    value = aligned_empty(end["value"])

    def interleave(k: int) -> None:
        _motifs.interleave(found[k], pattern, batch, lane_of[slice(*runs[k])], batch_of, columns, rows, value)

    in_pieces(interleave, range(len(runs)))
    batch[:, ROW_OFFSET] += pattern.shape[1]
    return Batches(
        motif=table,
        batch=batch,
        program=program,
        value=value,
        batch_start=batch_start,
        subtree_start=subtree_start,
        lane_of=lane_of,
        batch_of=batch_of,
        lane_boundary=placed(boundary_start[:-1], lane_of),
        slot_start=boundary_start[subtree_start],
        slot=take(position, boundary),
        columns=columns,
        rows=rows,
        factor_size=end["factor"],
        schur_size=end["schur"],
        local_size=plan.lanes * _local_vectors(table),
    )


def _runs(task_start: Indices, work_before: Indices, count: int) -> list[tuple[int, int]]:
    """At most so many runs of subtrees, of about equal work. A batch lies in one task, and so in one run."""
    before = work_before[task_start]
    cuts = np.abs(before - np.linspace(0, before[-1], count + 1)[1:-1, None]).argmin(axis=1)
    return list(pairwise(np.unique([0, *task_start[cuts], task_start[-1]]).tolist()))


def _joined(found: list[_motifs.Motifs]) -> tuple[NDArray[np.int64], NDArray[np.uint16], Indices]:
    """One table, one program, and each subtree's motif in them."""
    table, motif_of = np.concatenate([own.table for own in found]), np.concatenate([own.motif_of for own in found])
    motifs, words = np.array([(len(own.table), len(own.program)) for own in found]).T
    table[:, PROGRAM_OFFSET] += np.repeat(np.cumsum(words) - words, motifs)
    motif_of += np.repeat(np.cumsum(motifs) - motifs, [len(own.motif_of) for own in found])
    return table, np.concatenate([own.program for own in found]), motif_of


def _local_vectors(table: NDArray[np.int64]) -> int:
    """What a factorisation or a product needs, whichever is more."""
    columns, pivots, boundary, _, _, below, _ = table.T
    return int((2 * (pivots + boundary) + np.maximum(below + boundary**2 // 2, 2 * columns)).max()) + 1

"""The symbolic factorisation: everything that the numeric kernels need and that never changes."""

from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dlpsolve.linalg.ldl.batches import Batches, make_batches
from dlpsolve.linalg.ldl.fronts import Plan
from dlpsolve.linalg.ldl.kernel import _symbolic, _tree
from dlpsolve.linalg.ldl.schedule import Schedule, make_schedule
from dlpsolve.model.arrays import Indices, Vector
from dlpsolve.model.errors import InputError
from dlpsolve.parallel import (
    computed,
    counted,
    group,
    in_pieces,
    inverse,
    joined,
    lengths_of,
    list_pieces,
    put,
    starts_of,
    take,
    where,
)

Offsets = NDArray[np.int64]
LENGTH_CLASSES = 64  # beside the loop over a longer column, one mispredicted exit is nothing
MOST_INDICES = 2**31 - 2  # their offsets have 32 bits


class TaskTree(NamedTuple):
    level_start: Indices
    home: Indices  # by task
    child_start: Indices  # by task
    child: Indices  # in the order of the fronts that they hand up to
    original: Indices  # by private slot: the slot of the same position in the parent task


@dataclass(frozen=True, eq=False)
class Analysis:
    """Unknowns are the columns, then the rows. Each lies in a batch, is an eliminated column, or has a position.

    A slot is a position, or a task's private copy of a position above it, which lets tasks run without locks.
    `*_start` arrays are by front unless they say otherwise.
    """

    columns: int
    task_start: Indices  # by task, the top last
    copy_start: Indices  # by task: its first private slot
    task_tree: TaskTree
    position: Indices  # by slot
    unknown: Indices  # by slot
    parent: Indices
    opener: Indices  # the child whose hand-up first touches the front, or -1
    pivot_start: Indices
    update_start: Indices
    update_slot: Indices
    update_place: Indices  # in the parent's front
    column_start: Indices  # the eliminated columns that a front assembles
    column: Indices
    entry_start: Indices  # by eliminated column
    entry_slot: Indices
    entry_value: Vector
    edge_start: Indices
    edge_pivot: Indices
    edge_slot: Indices
    edge_value: Vector
    panel_start: Offsets  # in the factor: each pivot's column of L below the diagonal, one after another
    workspace_start: Offsets
    workspace_size: int
    widest: int
    batches: Batches | None
    numbering: Indices | None  # the matrix's own unknown for each of these, if they differ


def analyse(plan: Plan, threads: int) -> Analysis:
    pattern, columns = plan.pattern, plan.pattern.shape[1]
    eliminated, lengths = len(pattern.eliminated), lengths_of(pattern.start)
    schedule = make_schedule(plan, threads)
    # What a batch takes gets a number after the last front's.
    fronts = len(schedule.parents)
    number = np.where(plan.batched, np.int32(fronts), schedule.number)
    owner, front_of = take(number, plan.front_of_clique), take(number, plan.front_of)

    def unbatched(front: Indices) -> Indices:
        return where(computed(lambda own: own < fronts, front))

    pivot_start, by_front = group(front_of, fronts, unbatched(front_of))
    order, position = take(plan.order, by_front), np.empty(pattern.nodes, np.int32)
    put(position, order, counted(0, len(order)))
    batches = make_batches(plan, schedule, position, threads) if plan.batched.any() else None

    # Columns of one length sit together, so that the loops over them are predicted.
    length_class = computed(lambda own: np.minimum(own, LENGTH_CLASSES - 1), lengths)
    column_start, chosen = group(owner, fronts, group(length_class, LENGTH_CLASSES, unbatched(owner[:eliminated]))[1])
    entry_start = starts_of(take(lengths, chosen))
    entry_slot, entry_value = np.empty(entry_start[-1], np.int32), np.empty(entry_start[-1])
    gather = partial(_symbolic.gather_cliques, pattern, chosen, position, entry_start, entry_slot, entry_value)
    in_pieces(gather, list_pieces(entry_start))
    edge_start, edges = group(owner[eliminated:], fronts, unbatched(owner[eliminated:]))
    at = take(pattern.start[eliminated:], edges)
    ends = [take(position, take(pattern.member[end:], at)) for end in (0, 1)]
    edge_slot, front_entries = computed(np.maximum, *ends), entry_start[column_start]
    children = group(schedule.parents[:-1], fronts)
    capacity = int(plan.updates[~plan.batched].sum(dtype=np.int64)) + schedule.added_updates
    if capacity > MOST_INDICES:
        raise InputError(f"the factorisation's index lists would have {capacity:,} entries, and {MOST_INDICES:,} fit")
    boundaries = (batches.slot_start, batches.slot) if batches else (np.zeros(fronts + 1, np.int32), edges[:0])
    update_start, update_slot, update_place = _symbolic.update_lists(
        pivot_start, *children, front_entries, entry_slot, edge_start, edge_slot, *boundaries, capacity
    )
    lists = [(update_start, update_slot), (front_entries, entry_slot), (edge_start, edge_slot), boundaries]
    copy_start, slot_position = _make_private(schedule.task_start, pivot_start, lists)

    pivots, updates = np.diff(pivot_start).astype(np.int64), np.diff(update_start).astype(np.int64)
    workspace_start, opener, workspace_size = _tree.place_fronts(
        schedule.parents, _room(pivots + updates), schedule.task_start
    )
    unknown = take(pattern.unknowns, order)
    column, numbering = take(pattern.eliminated, chosen), None
    if plan.lanes:
        numbering = _order_of_use(batches, column, unknown, columns)
        new = inverse(numbering)
        column, unknown = take(new, column), take(new, unknown)
    return Analysis(
        columns=columns,
        task_start=schedule.task_start,
        copy_start=copy_start,
        task_tree=_task_tree(schedule, pivot_start, copy_start, slot_position),
        position=slot_position,
        unknown=take(unknown, slot_position),
        parent=schedule.parents,
        opener=opener,
        pivot_start=pivot_start,
        update_start=update_start,
        update_slot=update_slot,
        update_place=update_place,
        column_start=column_start,
        column=column,
        entry_start=entry_start,
        entry_slot=entry_slot,
        entry_value=entry_value,
        edge_start=edge_start,
        edge_pivot=computed(np.minimum, *ends),
        edge_slot=edge_slot,
        edge_value=take(pattern.value, at),
        panel_start=_panel_starts(pivots, updates, schedule.task_start),
        workspace_start=workspace_start,
        workspace_size=workspace_size,
        widest=int((pivots + updates).max()),
        batches=batches,
        numbering=numbering,
    )


def _panel_starts(pivots: Offsets, updates: Offsets, task_start: Indices) -> Offsets:
    """A solve reads to the end of a vector of four, which must not reach a panel that another task is writing."""
    sizes = pivots * (pivots - 1) // 2 + pivots * updates
    sizes[task_start[1:-1] - 1] += 3
    return np.append(0, np.cumsum(sizes))


def _order_of_use(batches: Batches | None, column: Indices, unknown: Indices, columns: int) -> Indices:
    """The columns, then the rows, as the kernels meet them. A batch's lanes are then next to each other."""
    batched_columns, batched_rows = (batches.columns, batches.rows) if batches else (column[:0], column[:0])
    batched_rows, is_column = computed(lambda rows: columns + rows, batched_rows), unknown < columns
    kept, rows = take(unknown, where(is_column)), take(unknown, where(~is_column))
    return joined([batched_columns, column, kept, batched_rows, rows])


def _room(size: Offsets) -> Offsets:
    """A front's columns are padded to whole vectors, and tiles may touch three columns past its last."""
    return ((size + 7) & ~7) * (size + 3)


def _make_private(
    task_start: Indices, pivot_start: Indices, lists: list[tuple[Indices, Indices]]
) -> tuple[Indices, Indices]:
    """Points each task's lists at its own copies of the positions above it. The first list is the fronts' updates."""
    nodes = int(pivot_start[-1])
    positions, copy_start = [np.arange(nodes, dtype=np.int32)], [nodes]
    alias = np.empty(nodes, np.int32)
    update_start, update_slot = lists[0]
    for first, end in pairwise(task_start[:-1]):
        positions.append(update_slot[update_start[end - 1] : update_start[end]].copy())
        alias[positions[-1]] = copy_start[-1] + np.arange(len(positions[-1]))
        copy_start.append(copy_start[-1] + len(positions[-1]))
        for start, slots in lists:
            _symbolic.redirect(slots[start[first] : start[end]], pivot_start[end], alias[pivot_start[end] :])
    return np.array([*copy_start, copy_start[-1]], np.int32), np.concatenate(positions)


def _task_tree(schedule: Schedule, pivot_start: Indices, copy_start: Indices, position: Indices) -> TaskTree:
    task_start = schedule.task_start
    receiver = schedule.parents[task_start[1:-1] - 1]
    parent = (np.searchsorted(task_start, receiver, "right") - 1).astype(np.int32)
    original = position[copy_start[0] :].copy()
    for task, above in enumerate(parent):
        own = original[copy_start[task] - copy_start[0] : copy_start[task + 1] - copy_start[0]]
        passes = own >= pivot_start[task_start[above + 1]]
        copies = position[copy_start[above] : copy_start[above + 1]]
        own[passes] = copy_start[above] + np.searchsorted(copies, own[passes])
    children = group(parent, len(task_start) - 1, np.argsort(receiver, kind="stable").astype(np.int32))
    return TaskTree(schedule.level_start, schedule.home, *children, original)

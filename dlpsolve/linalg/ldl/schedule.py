"""Cuts the tree of fronts into tasks, in levels: those of one level run side by side, after the levels below.

The lowest level takes whole subtrees and leaves a top. The top is cut likewise for as long as that pays, and what is
left of it is the last task, whose wide fronts are shared among the threads.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from dlpsolve.linalg.ldl.fronts import TASKS_PER_THREAD, Plan
from dlpsolve.linalg.ldl.kernel import _tree
from dlpsolve.model.arrays import Indices, Mask, Vector
from dlpsolve.parallel import counted, group, inverse, take, where
from dlpsolve.runtime.homes import balanced

LEAST_PARALLEL_COST = 1.5e6  # nanoseconds; below it, waking a thread costs more than it saves
LEAST_TASK_COST = 5e4  # what is smaller stays in the top,
LEAST_TASK_SHARES = 1 / 256, 1 / 16  # but this is kept between these shares of a usual task
WIDE_FRONT = 320  # from this size a front in the last task is shared among the threads,
STRIP = 96  # in strips of so many columns,
SERIAL_SHARE = 0.3  # but for this much of its work
UNEVENNESS = 0.1  # of the longest task, for what the costs do not foresee
LEAST_LEVEL_GAIN = 0.15  # of the time that its fronts would take in the last task
LEVEL_COST = 1e5  # nanoseconds, for its barriers and for the fronts that change cores


@dataclass(frozen=True, eq=False)
class Schedule:
    """Fronts in the order in which they run. Each task is a run of them, and each level a run of tasks.

    Small siblings are bundled under an added front with no pivots, so that every task hands up one matrix.
    """

    number: Indices  # of each of the plan's fronts; for a batched one, of the front that owns it
    parents: Indices
    task_start: Indices
    level_start: Indices  # the last task is in no level
    home: Indices  # by task: its thread. A level's tasks are sorted by it, and heaviest first for each
    added_updates: int  # a bound on the added fronts' total size


class _Level(NamedTuple):
    roots: Indices  # of its subtrees
    weight: Vector  # each one's cost, less the levels below

    def part(self, subtrees: slice | np.ndarray) -> "_Level":
        return _Level(self.roots[subtrees], self.weight[subtrees])


class _Fronts(NamedTuple):
    """Those that the levels so far have left."""

    number: Indices  # in the plan
    parents: Indices
    costs: Vector

    def only(self, top: Indices) -> "_Fronts":
        parents = np.append(top.searchsorted(self.parents[top[:-1]]), -1).astype(np.int32)
        return _Fronts(self.number[top], parents, self.costs[top])


def predicted_time(plan: Plan, threads: int) -> float:
    """The plan's cost, less what the threads can do side by side."""
    return _levels(plan, threads)[1]


def make_schedule(plan: Plan, threads: int) -> Schedule:
    parents, root = plan.parents.copy(), len(plan.parents) - 1
    weight = _tree.subtree_sums(parents, plan.costs)
    roots: list[int] = []
    added: list[tuple[int, float]] = []  # each added front's parent and weight
    level_start, homes = [0], []
    for height, level in enumerate(_levels(plan, threads)[0]):
        bundles = _singles(level) if height else _bundles(plan, level, threads)
        home = balanced(np.array([bundle.weight.sum() for bundle in bundles]), threads)
        homes += sorted(home)
        for bundle, _ in (bundles[k] for k in np.argsort(home, kind="stable")):
            is_alone = len(bundle) == 1 and not plan.batched[bundle[0]]
            roots.append(bundle[0] if is_alone else len(parents) + len(added))
            if not is_alone:
                added.append((parents[bundle[0]], weight[bundle].sum()))
                parents[bundle] = roots[-1]
        level_start.append(len(roots))
    parents = np.append(parents, np.array([above for above, _ in added], np.int32))
    order = _tree.postorder(parents, np.append(weight, [total for _, total in added]), root)
    number = inverse(order)
    task = np.full(len(order), -1, np.int32)
    task[number[[*roots, root]]] = np.arange(len(roots) + 1)
    _tree.inherit(number[parents[order]], task)
    task_start, by_task = group(task, len(roots) + 1)
    order = order[by_task]
    stays = np.append(~plan.batched, np.ones(len(added), bool))[order]
    task_start, order = np.append(0, np.cumsum(stays))[task_start].astype(np.int32), order[stays]
    number[order] = np.arange(len(order))
    leaves = np.flatnonzero(plan.batched)
    number[leaves] = number[parents[leaves]]
    final_parents = number[parents[order]]
    final_parents[-1] = -1
    added_updates = sum(int(plan.pivots[above] + plan.updates[above]) for above, _ in added)
    levels, home = np.array(level_start, np.int32), np.array([*homes, 0], np.int32)
    return Schedule(number[: root + 1], final_parents, task_start, levels, home, added_updates)


def _levels(plan: Plan, threads: int) -> tuple[list[_Level], float]:
    """From the lowest up, with the predicted time of all."""
    if threads not in plan.levels:
        plan.levels[threads] = _cut_levels(plan, threads)
    return plan.levels[threads]


def _cut_levels(plan: Plan, threads: int) -> tuple[list[_Level], float]:
    if threads == 1 or plan.cost < LEAST_PARALLEL_COST:
        return [], plan.cost
    left = _Fronts(counted(0, len(plan.parents)), plan.parents, plan.costs)
    levels: list[_Level] = []
    below, above = 0.0, np.inf

    def alone(fronts: np.ndarray) -> Vector:
        """Their times in the last task. The first strip of a triangle is twice as large as the mean."""
        size = plan.pivots[left.number[fronts]] + plan.updates[left.number[fronts]]
        sharers = np.where(size >= WIDE_FRONT, np.clip(size / (2 * STRIP), 2, threads), 1)
        return left.costs[fronts] * (SERIAL_SHARE + (1 - SERIAL_SHARE) / sharers)

    while above > LEAST_PARALLEL_COST / 2:
        weight = _tree.subtree_sums(left.parents, left.costs)
        in_top, side_by_side = _top(left, take(plan.batched, left.number), alone, weight, threads)
        if not _pays(side_by_side, above - alone(in_top).sum()):
            in_top, side_by_side = _without_leaves(left, weight, threads)
        if not _pays(side_by_side, above - (top := float(alone(in_top).sum()))):
            break
        roots = where(~in_top & np.append(take(in_top, left.parents[:-1]), False))
        levels.append(_Level(take(left.number, roots), take(weight, roots)))
        left, below, above = left.only(where(in_top)), below + side_by_side, top
    return levels, below + above


def _pays(side_by_side: float, in_last_task: float) -> bool:
    return side_by_side + LEVEL_COST < (1 - LEAST_LEVEL_GAIN) * in_last_task


def _top(
    left: _Fronts, batched: Mask, alone: Callable[[np.ndarray], Vector], weight: Vector, threads: int
) -> tuple[Mask, float]:
    """The heaviest subtrees' roots, as many as give the earliest predicted finish, and the time of what is below."""
    total = weight[-1]
    is_heavy = (weight > total / (threads * TASKS_PER_THREAD)) & ~batched
    heavy = np.flatnonzero(is_heavy)[::-1]
    heavy = heavy[np.argsort(-weight[heavy], kind="stable")]
    longest = np.append(weight[heavy[1:]], weight.max(initial=0, where=~is_heavy))
    # A front's light children stay with it if they make too small a task, and a task costs about as much.
    light = np.bincount(left.parents[:-1], (weight * ~is_heavy)[:-1], len(weight))[heavy]
    staying = np.minimum(light, _least_task(total, threads))
    below = np.maximum(longest, (total - np.cumsum(left.costs[heavy] + staying)) / threads)
    below += np.cumsum(staying) + UNEVENNESS * longest
    # A later level may share the top too, so its fronts count for less the more threads there are.
    last = int((below + np.cumsum(alone(heavy)) / max(np.log2(threads), 1)).argmin())
    in_top = np.zeros(len(weight), bool)
    in_top[heavy[: last + 1]] = True
    return in_top, float(below[last])


def _without_leaves(left: _Fronts, weight: Vector, threads: int) -> tuple[Mask, float]:
    """As `_top`, for a level of the fronts that wait for no other."""
    in_top = np.zeros(len(weight), bool)
    in_top[left.parents[:-1]] = in_top[-1] = True
    leaves = weight[~in_top]
    return in_top, float(max(leaves.max(initial=0), leaves.sum() / threads))


def _least_task(total: float, threads: int) -> float:
    usual = total / (threads * TASKS_PER_THREAD)
    return float(np.clip(LEAST_TASK_COST, LEAST_TASK_SHARES[0] * usual, LEAST_TASK_SHARES[1] * usual))


def _singles(level: _Level) -> list[_Level]:
    """Heaviest first."""
    return [level.part(slice(k, k + 1)) for k in np.argsort(-level.weight, kind="stable").tolist()]


def _bundles(plan: Plan, level: _Level, threads: int) -> list[_Level]:
    """Groups of siblings, heaviest first."""
    if not len(level.roots):
        return []
    level = level.part(np.argsort(plan.parents[level.roots], kind="stable"))
    target = level.weight.sum() / (threads * TASKS_PER_THREAD)
    share = (np.cumsum(level.weight) - level.weight / 2) // target
    cuts = np.flatnonzero((np.diff(share) != 0) | (np.diff(plan.parents[level.roots]) != 0)) + 1
    starts, ends = np.append(0, cuts), np.append(cuts, len(level.roots))
    totals, least = np.add.reduceat(level.weight, starts), _least_task(level.weight.sum(), threads)
    return [level.part(slice(starts[k], ends[k])) for k in np.argsort(-totals, kind="stable") if totals[k] > least]

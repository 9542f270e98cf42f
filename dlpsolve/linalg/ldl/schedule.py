"""Cuts the tree of fronts into tasks: subtrees that run side by side, and the top that waits for them."""

from dataclasses import dataclass

import numpy as np

from dlpsolve.linalg.ldl.fronts import TASKS_PER_THREAD, Plan
from dlpsolve.linalg.ldl.kernel import _graph, _tree
from dlpsolve.model.arrays import Indices, Vector, inverse

LEAST_PARALLEL_COST = 1.5e6  # nanoseconds; below it, waking a thread costs more than it saves
LEAST_TASK_COST = 5e4  # what is smaller stays in the top
WIDE_FRONT = 320  # from this size a front in the top is shared among the threads


@dataclass(frozen=True, eq=False)
class Schedule:
    """Fronts in the order in which they run. Each task is a run of them; the last is the top.

    Small siblings are bundled under an added front with no pivots, so that every task hands up one matrix.
    """

    number: Indices  # of each of the plan's fronts; for a batched one, of the front that owns it
    parents: Indices
    task_start: Indices
    added_updates: int  # a bound on the added fronts' total size


def predicted_time(plan: Plan, threads: int) -> float:
    """The plan's cost, less what the threads can do side by side."""
    if threads == 1 or plan.cost < LEAST_PARALLEL_COST:
        return plan.cost
    weight = _tree.subtree_sums(plan.parents, plan.costs)
    return plan.cost * _top(plan, plan.costs, weight, threads)[1] / weight[-1]


def make_schedule(plan: Plan, threads: int) -> Schedule:
    parents, costs, root = plan.parents.copy(), plan.costs, len(plan.parents) - 1
    weight = _tree.subtree_sums(parents, costs)
    bundles = _bundles(plan, costs, weight, threads) if threads > 1 and weight[root] > LEAST_PARALLEL_COST else []
    roots: list[int] = []
    added: list[tuple[int, float]] = []  # each added front's parent and weight
    for bundle in bundles:
        is_alone = len(bundle) == 1 and not plan.batched[bundle[0]]
        roots.append(bundle[0] if is_alone else len(parents) + len(added))
        if not is_alone:
            added.append((parents[bundle[0]], weight[bundle].sum()))
            parents[bundle] = roots[-1]
    parents = np.append(parents, np.array([above for above, _ in added], np.int32))
    order = _tree.postorder(parents, np.append(weight, [total for _, total in added]), root)
    number = inverse(order)
    task = np.full(len(order), -1, np.int32)
    task[number[[*roots, root]]] = np.arange(len(roots) + 1)
    _tree.inherit(number[parents[order]], task)
    task_start, by_task = _graph.group(task, len(roots) + 1)
    order = order[by_task]
    stays = np.append(~plan.batched, np.ones(len(added), bool))[order]
    task_start, order = np.append(0, np.cumsum(stays))[task_start].astype(np.int32), order[stays]
    number[order] = np.arange(len(order))
    leaves = np.flatnonzero(plan.batched)
    number[leaves] = number[parents[leaves]]
    final_parents = number[parents[order]]
    final_parents[-1] = -1
    sizes = plan.pivots + plan.updates
    return Schedule(number[: root + 1], final_parents, task_start, sum(int(sizes[above]) for above, _ in added))


def _bundles(plan: Plan, costs: Vector, weight: Vector, threads: int) -> list[np.ndarray]:
    """Groups of siblings under the top, heaviest first."""
    in_top = np.zeros(len(weight), bool)
    in_top[_top(plan, costs, weight, threads)[0]] = True
    below = np.flatnonzero(~in_top & in_top[plan.parents])
    if not len(below):
        return []
    below = below[np.argsort(plan.parents[below], kind="stable")]
    target = weight[below].sum() / (threads * TASKS_PER_THREAD)
    share = (np.cumsum(weight[below]) - weight[below] / 2) // target
    cuts = np.flatnonzero((np.diff(share) != 0) | (np.diff(plan.parents[below]) != 0)) + 1
    starts, ends = np.append(0, cuts), np.append(cuts, len(below))
    totals, least = np.add.reduceat(weight[below], starts), max(target / 256, min(target / 16, LEAST_TASK_COST))
    return [below[starts[k] : ends[k]] for k in np.argsort(-totals, kind="stable") if totals[k] > least]


def _top(plan: Plan, costs: Vector, weight: Vector, threads: int) -> tuple[np.ndarray, float]:
    """The heaviest subtrees' roots, as many as give the earliest predicted finish, and that time."""
    total = weight[-1]
    heavy = np.flatnonzero((weight > total / (threads * TASKS_PER_THREAD)) & ~plan.batched)[::-1]
    heavy = heavy[np.argsort(-weight[heavy], kind="stable")]
    is_wide = plan.pivots[heavy] + plan.updates[heavy] >= WIDE_FRONT
    top_time = np.cumsum(costs[heavy] * np.where(is_wide, 0.3 + 0.7 / threads, 1))
    longest = np.append(weight[heavy[1:]], 0)
    even = (total - np.cumsum(costs[heavy])) / threads
    finish = top_time + np.maximum(longest, even) + 0.1 * longest
    return heavy[: finish.argmin() + 1], float(finish.min())

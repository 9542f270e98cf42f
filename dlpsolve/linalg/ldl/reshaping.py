"""Other orders of a plan's nodes that leave the threads and the vector lanes more to do side by side.

A greedy order runs along a horizon from one end, so its tree of fronts has one long path, which only one thread can
climb. The fronts are a tree decomposition of the graph, and that shows where to turn or cut the path, whether or not
the stages were detected.
"""

import numpy as np

from dlpsolve.linalg.ldl.elimination_tree import Order
from dlpsolve.linalg.ldl.fronts import Plan
from dlpsolve.linalg.ldl.kernel import _tree
from dlpsolve.linalg.ldl.pattern import least_labels
from dlpsolve.model.arrays import Indices, Vector
from dlpsolve.parallel import computed, group, owners, take

SEGMENT = 32  # nodes. Longer ones save little more, and differ more often where the stages do
NARROW = 24  # updates; a wider front runs about as fast as a batch with twice its fill
LEAST_FRONTS, LEAST_SHARE = 100, 0.15  # of narrow ones, and of the cost


def rerooted(plan: Plan) -> Indices | None:
    """With the root at the centre of the work, so that a chain is eliminated from both ends. This adds no fill.

    Each node above the centre lies in a run of the fronts on the path from there to the old root. Coming down that
    path, it can be eliminated in the last front of its run. Gives None if the root is the centre already.
    """
    weight = _tree.subtree_sums(plan.parents, plan.costs)
    path = np.flatnonzero((weight > weight[-1] / 2) & ~plan.batched)
    if len(path) <= 2:
        return None
    height = np.full(len(weight), -1, np.int32)  # on the path, of the front where a subtree joins it
    height[path] = np.arange(len(path))
    is_on_path = take(height >= 0, plan.front_of)
    _tree.inherit(plan.parents, height)
    lowest = _least_by_node(plan, take(height, plan.front_of_clique), len(path) - 1)
    turn = np.where(is_on_path, len(path) - lowest, 0).astype(np.int32)
    return take(plan.order, group(turn, len(path) + 1)[1])


def dissected(plan: Plan, pieces: int) -> Indices:
    """In pieces of equal work, for the threads. Along a chain the cuts are nested: every other one goes first."""
    work = take(plan.costs / np.maximum(plan.pivots, 1), plan.front_of)
    lowest, own = _cut(plan, work, plan.cost / pieces, plan.pattern.nodes)
    # A node waits for the highest power of two among the numbers of the cuts that it crosses.
    turn = np.frexp(lowest ^ own)[1].astype(np.int32)
    return take(plan.order, group(turn, int(turn.max()) + 1)[1])


def segmented(plan: Plan) -> Order | None:
    """In short pieces. Those of a chain are alike, so they run in batches, and leave few pivots to the fronts.

    Gives None if narrow fronts are too little of the work for that to pay.
    """
    is_narrow = ~plan.batched & (plan.updates <= NARROW) & (2 * plan.pivots <= SEGMENT)  # two fit in a segment
    if not plan.lanes or is_narrow.sum() < LEAST_FRONTS or plan.costs[is_narrow].sum() < LEAST_SHARE * plan.cost:
        return None
    lowest, own = _cut(plan, np.ones(plan.pattern.nodes), SEGMENT, NARROW)
    piece = owners(np.array([*plan.piece_start, len(own)], np.int32))
    turn = computed(lambda piece, lowest, own: 2 * piece + (lowest < own), piece, lowest, own)
    return Order(take(plan.order, group(turn, 2 * len(plan.piece_start))[1]), plan.piece_start)


def _cut(plan: Plan, weights: Vector, target: float, widest: int) -> tuple[Indices, Indices]:
    """By place in the order: the lowest piece that holds a node, and its own.

    A node that pieces share is to go after them. Each then carries those of a cut below it along, which is some fill.
    """
    tree = plan.tree
    count = np.where(take(plan.batched, plan.front_of), np.int32(widest + 1), tree.below)  # a batch stays whole
    piece = _tree.cut(tree.parent, count, weights, target, widest)
    own = piece[:-1]
    return np.minimum(_least_by_node(plan, take(piece, tree.first), len(piece)), own), own


def _least_by_node(plan: Plan, labels: Indices, most: int) -> Indices:
    """By place in the order: the least label of a node's cliques."""
    return take(least_labels(*plan.pattern.cliques, labels, most), plan.order)

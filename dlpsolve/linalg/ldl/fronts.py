"""An elimination plan: an order, grouped into a tree of fronts."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Any, NamedTuple

import numpy as np

from dlpsolve.linalg.ldl.elimination_tree import EliminationTree, Order, elimination_tree
from dlpsolve.linalg.ldl.kernel import _graph, _motifs, _tree
from dlpsolve.linalg.ldl.pattern import Pattern
from dlpsolve.model.arrays import Indices, Mask, Vector
from dlpsolve.parallel import dot, in_pieces, joined, take

TASKS_PER_THREAD = 4  # more would balance the threads better, and leave more batches part full
ENTRY_COST = 14  # nanoseconds that one entry of an eliminated column costs an iteration
PRODUCT_COST = 0.3  # and each pair of its entries


@dataclass(frozen=True, eq=False)
class Plan:
    """An order of a pattern's nodes, grouped into a tree of fronts; children come before parents.

    A `batched` front is a leaf that stands for a whole subtree, which batches.py will eliminate.
    """

    pattern: Pattern
    order: Indices
    piece_start: Sequence[int]  # as in an Order
    tree: EliminationTree
    front_of: Indices  # by place in `order`
    front_of_clique: Indices
    parents: Indices
    pivots: Indices
    updates: Indices
    batched: Mask
    costs: Vector  # predicted nanoseconds of one factorisation and its solves
    entries: float  # of L
    flops: float
    lanes: int  # the most subtrees in a batch; 0 if there are to be no batches
    levels: dict[int, Any] = field(default_factory=dict)  # by threads: what schedule.py has made of it

    @cached_property
    def cost(self) -> float:
        return float(self.costs.sum())


class _Fronts(NamedTuple):
    """Of one piece of an order, or of its top."""

    last: Indices  # each one's last node
    pivots: Indices
    updates: Indices
    batched: Mask
    costs: Vector
    front_of: Indices  # counted within the piece
    entries: float
    flops: float


def plan_of(pattern: Pattern, order: Order, most_entries: float, shared: int, threads: int, lanes: int) -> Plan | None:
    """The last `shared` nodes form the root. Gives None if L would have more than `most_entries`."""
    if (tree := elimination_tree(pattern, order, most_entries)) is None:
        return None
    tasks = 1 if threads == 1 else threads * TASKS_PER_THREAD
    found = in_pieces(partial(_fronts, pattern, order, tree, tasks, lanes, None), order.pieces)
    # What is in the top has subtrees in the pieces, and so is in no batch.
    found.append(_fronts(pattern, order, tree, tasks, 0 if found else lanes, shared, order.top))
    starts = np.cumsum([0, *(len(own.last) for own in found)]).tolist()
    front_of, pieces = np.empty(pattern.nodes + 1, np.int32), [*order.pieces, order.top]
    front_of[-1] = starts[-1] - 1  # the root, to which an empty column goes
    in_pieces(lambda k: np.add(found[k].front_of, starts[k], out=front_of[pieces[k]]), range(len(found)))
    last, pivots, updates, batched, costs = (joined(parts) for parts in zip(*(own[:5] for own in found), strict=True))
    parents = np.append(take(front_of, take(tree.parent, last[:-1])), np.int32(-1))
    entries, flops = sum(own.entries for own in found), sum(own.flops for own in found)
    fronts = front_of[:-1], take(front_of, tree.first), parents, pivots, updates, batched
    return Plan(pattern, order.nodes, order.piece_start, tree, *fronts, costs, entries, flops, lanes)


def _fronts(
    pattern: Pattern, order: Order, tree: EliminationTree, tasks: int, lanes: int, shared: int | None, piece: slice
) -> _Fronts:
    """Only the top has a root, of `shared` nodes."""
    parent, below = np.minimum(tree.parent[piece], piece.stop) - piece.start, tree.below[piece]
    root, subtree_sizes = np.full(len(parent), -1, np.int32), np.zeros((3, 0), np.float32)
    if lanes:
        own, share = len(parent) - (shared or 0), max(tasks * len(parent) / max(pattern.nodes, 1), 1)
        root, subtree_sizes = _motifs.choose(pattern, tree.first, order.nodes, piece, parent, below, own, share, lanes)
    front_of, last, pivots, updates, costs = _tree.amalgamate(parent, below, root, shared or 0)
    lengths, squares = _graph.clique_sums(pattern, tree.first, order.nodes, front_of, len(last), piece)
    costs += ENTRY_COST * lengths + PRODUCT_COST * squares
    batched = np.append(root[last[:-1]] >= 0, False)
    costs[batched], batched_entries, products = subtree_sizes[:, last[batched]]
    p, u = np.where(batched, 0.0, pivots), updates.astype(float)
    entries = dot(p, (p - 1) / 2 + u) + batched_entries.sum(dtype=float)
    flops = dot(p, p**2 / 3 + p * u + u**2) + 2 * products.sum(dtype=float) + squares[~batched].sum()
    kept = slice(-1 if shared is None else None)
    by_front = (array[kept] for array in (last + piece.start, pivots, updates, batched, costs))
    return _Fronts._make([*by_front, front_of, entries, flops])

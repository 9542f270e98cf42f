"""An elimination plan: an order, grouped into a tree of fronts."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from dlpsolve.linalg.ldl.kernel import _graph, _motifs, _tree
from dlpsolve.linalg.ldl.pattern import Pattern
from dlpsolve.model.arrays import Indices, Mask, Vector, inverse

TASKS_PER_THREAD = 4  # more would balance the threads better, and leave more batches part full
ENTRY_COST = 14  # nanoseconds that one entry of an eliminated column costs an iteration
PRODUCT_COST = 0.3  # and each pair of its entries


class EliminationTree(NamedTuple):
    """Its nodes are places in the order. The number of nodes stands for none."""

    parent: Indices
    below: Indices  # the number of entries of L below the diagonal
    first: Indices  # by clique: its first member


@dataclass(frozen=True, eq=False)
class Plan:
    """An order of a pattern's nodes, grouped into a tree of fronts; children come before parents.

    A `batched` front is a leaf that stands for a whole subtree, which batches.py will eliminate.
    """

    pattern: Pattern
    order: Indices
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

    @cached_property
    def cost(self) -> float:
        return float(self.costs.sum())


def plan_of(
    pattern: Pattern, order: Indices, most_entries: float, shared: int, threads: int, lanes: int
) -> Plan | None:
    """The last `shared` nodes form the root. Gives None if L would have more than `most_entries`."""
    position = inverse(order)
    first = _graph.first_members(pattern.start, pattern.member, position)
    tree = _graph.elimination_tree(pattern.start, pattern.member, position, first, most_entries)
    if tree is None:
        return None
    root, subtree_sizes = np.full(len(order), -1, np.int32), np.zeros((3, 0), np.float32)
    if lanes:
        tasks = 1 if threads == 1 else threads * TASKS_PER_THREAD
        root, subtree_sizes = _motifs.choose(pattern, position, first, *tree, len(order) - shared, tasks, lanes)
    front_of, last, parents, pivots, updates, costs = _tree.amalgamate(*tree, root, shared)
    # A clique belongs to the front of its first node; an empty column goes to the root.
    owner = np.append(front_of, np.int32(len(parents) - 1)).take(first)
    lengths = np.diff(pattern.start).astype(float)
    costs += np.bincount(owner, lengths * (ENTRY_COST + PRODUCT_COST * lengths), len(parents))
    batched = np.append(root[last[:-1]] >= 0, False)
    costs[batched], batched_entries, products = subtree_sizes[:, last[batched]]
    p, u = np.where(batched, 0.0, pivots), updates.astype(float)
    entries = p @ ((p - 1) / 2 + u) + batched_entries.sum(dtype=float)
    flops = p @ (p**2 / 3 + p * u + u**2) + 2 * products.sum(dtype=float) + lengths**2 @ (~batched).take(owner)
    fronts = front_of, owner, parents, pivots, updates, batched
    return Plan(pattern, order, EliminationTree(*tree, first), *fronts, costs, entries, flops, lanes)

"""Nested dissection of what a greedy order leaves to its wide fronts.

Minimum fill is quick and good on the many nodes of low degree, and short-sighted on the few that remain. So only those
go to METIS, each eliminated subtree standing in their graph as one clique. That takes a fraction of the time of
dissecting the whole graph, and its separators are better.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy.sparse as sp

from dlpsolve.linalg.ldl import orderings
from dlpsolve.linalg.ldl.fronts import Plan
from dlpsolve.linalg.ldl.kernel import _tree
from dlpsolve.linalg.ldl.pattern import Pattern
from dlpsolve.model.arrays import Indices, Mask
from dlpsolve.parallel import inverse

LOW_DEGREE = 16  # the greedy order stands for a subtree whose pivots have no more entries below them


@dataclass(eq=False)
class Remainder:
    plan: Plan

    @cached_property
    def nodes(self) -> int:
        return int(np.count_nonzero(self._remains[:-1]))

    def dissected(self, seed: int) -> Indices | None:
        """An order of all the plan's nodes."""
        order, remains = orderings.nested_dissection(self._pattern, seed), self._remains[:-1]
        return None if order is None else np.append(self.plan.order[~remains], self.plan.order[remains][order])

    @cached_property
    def _parent(self) -> Indices:
        return np.append(self.plan.tree.parent, np.int32(-1))

    @cached_property
    def _remains(self) -> Mask:
        """By place in the order, and true once more for the root."""
        plan = self.plan
        is_wide = (plan.tree.below > LOW_DEGREE) & ~plan.batched[plan.front_of]
        return _tree.subtree_sums(self._parent, np.append(is_wide, True)) > 0

    @cached_property
    def _pattern(self) -> Pattern:
        pattern, first, remains = self.plan.pattern, self.plan.tree.first, self._remains
        is_root, is_kept = ~remains & remains[self._parent], remains[first]
        subtree = np.where(is_root | remains, np.cumsum(is_root, dtype=np.int32), np.int32(-1))
        _tree.inherit(self._parent, subtree)
        clique = np.where(is_kept, np.count_nonzero(is_root) + np.cumsum(is_kept, dtype=np.int32), subtree[first])
        place = inverse(self.plan.order)[pattern.member]
        stays = remains[place]
        entries = np.cumsum(remains, dtype=np.int32)[place[stays]] - 1, np.repeat(clique, np.diff(pattern.start))[stays]
        cliques = sp.csc_array((np.ones(len(entries[0]), bool), entries), shape=(self.nodes, int(clique.max()) + 1))
        start, member = (array.astype(np.int32, copy=False) for array in (cliques.indptr, cliques.indices))
        return Pattern(cliques.shape, member[:0], member[:0], start, member, np.zeros(0))

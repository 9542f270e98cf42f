"""From a structure to an elimination plan: the candidate with the lowest predicted cost."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from dlpsolve.core.arrays import Indices, Mask, Sparse, Vector
from dlpsolve.core.errors import InputError
from dlpsolve.core.limits import Limits
from dlpsolve.core.model import Model
from dlpsolve.core.partition import Partition
from dlpsolve.linalg import _graph, _tree, orderings
from dlpsolve.linalg.pattern import Pattern, pattern_of, tied_columns
from dlpsolve.structure.structure import Kind, Structure, tree

SMALL_PART = 100  # nodes; up to here a part's order hardly matters
SHORT_COLUMN = 30  # entries; a column this short is always cheap to eliminate
LONG_COLUMN = 1000
MOST_ENTRIES = 2e10
# Costs are in nanoseconds. Another ordering is tried while it takes a small share of the predicted solve.
EXPECTED_ITERATIONS = 40
SEARCH_SHARE = 0.25
MINIMUM_FILL_COST = {"fixed": 2e5, "node": 500, "edge": 40}
DISSECTION_COST = {"fixed": 2e7, "node": 6000, "edge": 400}


@dataclass(frozen=True, eq=False)
class Plan:
    """An order of a pattern's nodes, grouped into a tree of fronts; children come before parents."""

    pattern: Pattern
    order: Indices
    front_of: Indices  # by place in `order`
    parents: Indices
    pivots: Indices
    updates: Indices
    costs: Vector

    @property
    def cost(self) -> float:
        """Predicted nanoseconds of one factorisation and its solves."""
        return float(self.costs.sum() + 0.3 * self.pattern.degree_bounds.sum())

    @property
    def entries(self) -> float:
        return float(self.pivots @ ((self.pivots - 1) / 2 + self.updates))

    @property
    def flops(self) -> float:
        pivots, updates = self.pivots.astype(float), self.updates.astype(float)
        return float(pivots @ (pivots**2 / 3 + pivots * updates + updates**2) + self.pattern.degree_bounds.sum())


def predicted_flops(model: Model, structure: Structure) -> float:
    """The floating-point operations of one factorisation in the structure's own order, or in a general one."""
    search = _Search(model.A, model.Q, Limits(), None)
    if structure.kind == Kind.GENERAL:
        search.try_general()
    else:
        search.try_structured(tree(structure), 1, thorough=True)
    return search.best.flops if search.best else math.inf


def make_plan(
    matrix: Sparse,
    hessian: Sparse | None,
    structure: Structure,
    limits: Limits,
    threads: int = 1,
    shared: Indices | None = None,
) -> Plan:
    """`shared` lists unknowns (columns, then rows) that must form the root front, in that order."""
    search = _Search(matrix, hessian, limits, shared)
    if structure.kind == Kind.GENERAL or not search.try_structured(tree(structure), threads):
        search.try_general()
    if search.best is None:
        raise InputError(f"the factorisation would have more than {MOST_ENTRIES:.0e} entries")
    return search.best


class _Search:
    def __init__(self, matrix: Sparse, hessian: Sparse | None, limits: Limits, shared: Indices | None) -> None:
        self.matrix, self.hessian, self.limits = matrix, hessian, limits
        self.shared = np.zeros(0, np.int32) if shared is None else shared
        self.lengths = np.diff(matrix.indptr).astype(float)
        self.must_keep = tied_columns(hessian, matrix.shape[1])
        self.must_keep |= self.lengths > min(LONG_COLUMN, max(SHORT_COLUMN, 5 * math.sqrt(matrix.nnz)))
        self.must_keep[self.shared[self.shared < matrix.shape[1]]] = True
        self.patterns: dict[bytes, Pattern] = {}
        self.best: Plan | None = None

    def try_structured(self, partition: Partition, threads: int, thorough: bool = False) -> bool:
        """Says whether the parts are all so small that no other order need be tried."""
        is_border = np.zeros(len(partition.parents), bool)
        is_border[partition.parents[1:]] = True
        pattern = self._pattern(is_border[partition.column_parts] & (self.lengths > 2))
        parts = np.concatenate([partition.row_parts, partition.column_parts[pattern.kept]])
        ranks = orderings.part_ranks(partition, threads)[parts]
        self._consider(pattern, lambda _: orderings.by_rank_and_degree(pattern, ranks))
        sizes = np.bincount(parts, minlength=len(is_border))
        if self.best and sizes[~is_border].max(initial=0) <= SMALL_PART and sizes[is_border].max() <= 2 * SMALL_PART:
            return len(sizes) > SHORT_COLUMN
        if thorough or self._is_worth(pattern, MINIMUM_FILL_COST):
            self._consider(pattern, lambda _: orderings.minimum_fill(pattern, ranks))
        return False

    def try_general(self) -> None:
        for number, pattern in enumerate(self._general_patterns()):
            if number == 0 or self._is_worth(pattern, MINIMUM_FILL_COST):
                self._consider(pattern, orderings.minimum_fill)
        if self.best is not None and self._is_worth(self.best.pattern, DISSECTION_COST):
            self._consider(self.best.pattern, orderings.nested_dissection)

    def _general_patterns(self) -> Iterator[Pattern]:
        """Keeps the long columns, then only those that must be kept, if that is another pattern."""
        long = self.lengths > max(SHORT_COLUMN, 8 * self.matrix.nnz / max(len(self.lengths), 1))
        yield self._pattern(long)
        if (long & ~self.must_keep).any() and (self.lengths[long & ~self.must_keep] ** 2).sum() < self._entries() * 20:
            yield self._pattern(self.must_keep)
        if self.best is not None and self.best.pattern.degree_bounds.sum() > 2 * SHORT_COLUMN * self.matrix.nnz:
            yield self._pattern(self.lengths > SHORT_COLUMN / 3)

    def _pattern(self, keep: Mask) -> Pattern:
        keep = keep | self.must_keep
        key = np.packbits(keep).tobytes()
        if key not in self.patterns:
            self.patterns[key] = pattern_of(self.matrix, self.hessian, keep)
        return self.patterns[key]

    def _entries(self) -> float:
        return MOST_ENTRIES if self.best is None else self.best.entries

    def _is_worth(self, pattern: Pattern, price: dict[str, float]) -> bool:
        if self.best is None:
            return True
        edges = min(np.minimum(pattern.degree_bounds, pattern.nodes).sum(), self.best.entries)
        seconds = price["fixed"] + price["node"] * pattern.nodes + price["edge"] * edges
        return seconds < SEARCH_SHARE * EXPECTED_ITERATIONS * self.best.cost

    def _consider(self, pattern: Pattern, ordering: Callable[[Pattern], Indices | None]) -> None:
        self.limits.check()
        order = ordering(pattern) if pattern.nodes else np.zeros(0, np.int32)
        if order is None:
            return
        if len(self.shared):
            order = self._shared_last(pattern, order)
        most_entries = min(2 * self._entries(), MOST_ENTRIES)
        found = _graph.elimination_tree(pattern.start, pattern.member, orderings.inverse(order), most_entries)
        self.limits.check()
        if found is not None:
            plan = Plan(pattern, order, *_tree.amalgamate(*found, len(self.shared)))
            if self.best is None or plan.cost < self.best.cost:
                self.best = plan

    def _shared_last(self, pattern: Pattern, order: Indices) -> Indices:
        rows, columns = pattern.shape
        is_column = self.shared < columns
        last = np.where(is_column, rows + np.searchsorted(pattern.kept, self.shared), self.shared - columns)
        return np.concatenate([order[~np.isin(order, last)], last], dtype=np.int32)

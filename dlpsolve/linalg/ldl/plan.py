"""From a structure to an elimination plan: the candidate with the lowest predicted cost."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from dlpsolve.linalg.ldl import orderings
from dlpsolve.linalg.ldl.fronts import Plan, plan_of
from dlpsolve.linalg.ldl.pattern import Pattern, pattern_of, tied_columns
from dlpsolve.linalg.ldl.schedule import predicted_time
from dlpsolve.model.arrays import Indices, Mask, Sparse
from dlpsolve.model.errors import InputError
from dlpsolve.model.model import Model
from dlpsolve.model.partition import Link, Partition
from dlpsolve.runtime.limits import Limits
from dlpsolve.structure.structure import Kind, Structure, tree

Ordering = Callable[[Pattern], Indices | None]

SMALL_PART = 100  # nodes; up to here the order within a part hardly matters
SHORT_COLUMN = 30  # entries; a column this short is always cheap to eliminate
LONG_COLUMN = 1000
MOST_ENTRIES = 2e10
# Another ordering is tried if it takes less time than it is likely to save. Prices are in nanoseconds, and
# gains are shares of the cost of all iterations.
EXPECTED_ITERATIONS = 35
LIKELY_GAIN, SLIGHT_GAIN = 0.25, 0.04
MINIMUM_FILL_PRICE = {"fixed": 1e6, "node": 1500, "edge": 100}
DISSECTION_PRICE = {"fixed": 3e7, "node": 12000, "edge": 800}


def predicted_flops(model: Model, structure: Structure) -> float:
    """The floating-point operations of one factorisation in the structure's own order, or in a general one."""
    search = _Search(model.A, model.Q, Limits(), 1, None)
    if structure.kind == Kind.GENERAL:
        search.try_general()
    else:
        pattern, ranks, _ = search.by_parts(tree(structure))
        search.consider(pattern, partial(orderings.by_rank_and_degree, ranks=ranks))
        search.consider(pattern, partial(orderings.minimum_fill, ranks=ranks))
    return search.best.flops if search.best else math.inf


def make_plan(
    matrix: Sparse,
    hessian: Sparse | None,
    structure: Structure,
    limits: Limits,
    threads: int = 1,
    shared: Indices | None = None,
    lanes: int = 0,
) -> Plan:
    """`shared` lists unknowns (columns, then rows) that must form the root front, in that order."""
    search = _Search(matrix, hessian, limits, threads, shared, lanes)
    if structure.kind == Kind.GENERAL:
        search.try_general()
    else:
        search.try_structured(tree(structure))
    if search.best is None:
        raise InputError(f"the factorisation would have more than {MOST_ENTRIES:.0e} entries")
    return search.best


class _Search:
    def __init__(
        self,
        matrix: Sparse,
        hessian: Sparse | None,
        limits: Limits,
        threads: int,
        shared: Indices | None,
        lanes: int = 0,
    ) -> None:
        self.lanes = lanes
        self.matrix, self.hessian, self.limits, self.threads = matrix, hessian, limits, threads
        self.shared = np.zeros(0, np.int32) if shared is None else shared
        self.lengths = np.diff(matrix.indptr)
        self.must_keep = tied_columns(hessian, matrix.shape[1])
        self.must_keep |= self.lengths > min(LONG_COLUMN, max(SHORT_COLUMN, 5 * math.sqrt(matrix.nnz)))
        self.must_keep[self.shared[self.shared < matrix.shape[1]]] = True
        self.patterns: dict[bytes, Pattern] = {}
        self.best: Plan | None = None
        self.best_time = math.inf

    def by_parts(self, partition: Partition) -> tuple[Pattern, Indices, bool]:
        """The pattern that keeps the borders' columns, its nodes' ranks, and whether every part is small."""
        is_border = np.zeros(len(partition.parents), bool)
        is_border[partition.parents[1:]] = True
        pattern = self._pattern(is_border.take(partition.column_parts) & (self.lengths > 2))
        parts = np.concatenate([partition.row_parts, partition.column_parts[pattern.kept]])
        sizes = np.bincount(parts, minlength=len(is_border))
        # Along a chain every pivot meets the whole border, which an order that skips about can avoid.
        drags_border = ((partition.links != Link.INDEPENDENT) & (sizes > SMALL_PART / 10)).any()
        is_plain = not drags_border and (sizes <= np.where(is_border, 2 * SMALL_PART, SMALL_PART)).all()
        return pattern, orderings.part_ranks(partition, self.threads).take(parts), bool(is_plain)

    def try_structured(self, partition: Partition) -> None:
        pattern, ranks, is_plain = self.by_parts(partition)
        self.consider(pattern, partial(orderings.by_rank_and_degree, ranks=ranks))
        first_time = self.best_time
        if not is_plain or len(partition.parents) < SHORT_COLUMN:
            self.try_general()
        if first_time <= 2 * self.best_time:
            gain = SLIGHT_GAIN if is_plain else LIKELY_GAIN / 2
            self._try(pattern, partial(orderings.minimum_fill, ranks=ranks), gain)

    def try_general(self) -> None:
        long = self.lengths > max(SHORT_COLUMN, 8 * self.matrix.nnz / max(len(self.lengths), 1))
        self._try(self._pattern(long), orderings.minimum_fill, LIKELY_GAIN)
        optional = self.lengths[long & ~self.must_keep].astype(float)
        if len(optional) and optional @ optional < 20 * self._entries():
            self._try(self._pattern(self.must_keep), orderings.minimum_fill, SLIGHT_GAIN)
        if self.best is None or self.best.pattern.degree_bounds.sum() > 2 * SHORT_COLUMN * self.matrix.nnz:
            self._try(self._pattern(self.lengths > SHORT_COLUMN / 3), orderings.minimum_fill, LIKELY_GAIN)
        if self.best is not None:
            self._try(self.best.pattern, orderings.nested_dissection, LIKELY_GAIN, DISSECTION_PRICE)
            self._try(self.best.pattern, partial(orderings.minimum_fill, by_fill=False), SLIGHT_GAIN)

    def consider(self, pattern: Pattern, ordering: Ordering) -> None:
        self.limits.check()
        order = ordering(pattern) if pattern.nodes else np.zeros(0, np.int32)
        if order is None:
            return
        if len(self.shared):
            order = self._shared_last(pattern, order)
        most_entries = min(2 * self._entries(), MOST_ENTRIES)
        plan = plan_of(pattern, order, most_entries, len(self.shared), self.threads, self.lanes)
        self.limits.check()
        if plan is not None and (time := predicted_time(plan, self.threads)) < self.best_time:
            self.best, self.best_time = plan, time

    def _try(
        self, pattern: Pattern, ordering: Ordering, gain: float, price: dict[str, float] = MINIMUM_FILL_PRICE
    ) -> None:
        edges = min(np.minimum(pattern.degree_bounds, pattern.nodes).sum(), self._entries())
        cost = price["fixed"] + price["node"] * pattern.nodes + price["edge"] * edges
        if self.best is None or cost < gain * EXPECTED_ITERATIONS * self.best.cost:
            self.consider(pattern, ordering)

    def _pattern(self, keep: Mask) -> Pattern:
        keep = keep | self.must_keep
        key = np.packbits(keep).tobytes()
        if key not in self.patterns:
            self.patterns[key] = pattern_of(self.matrix, self.hessian, keep)
        return self.patterns[key]

    def _entries(self) -> float:
        return MOST_ENTRIES if self.best is None else self.best.entries

    def _shared_last(self, pattern: Pattern, order: Indices) -> Indices:
        rows, columns = pattern.shape
        is_column = self.shared < columns
        last = np.where(is_column, rows + np.searchsorted(pattern.kept, self.shared), self.shared - columns)
        return np.concatenate([order[~np.isin(order, last)], last], dtype=np.int32)

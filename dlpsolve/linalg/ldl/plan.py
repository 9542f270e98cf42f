"""From a structure to an elimination plan: the candidate with the lowest predicted cost."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

import numpy as np

from dlpsolve.linalg.ldl import orderings, reshaping
from dlpsolve.linalg.ldl.dissection import Remainder
from dlpsolve.linalg.ldl.fronts import Plan, plan_of
from dlpsolve.linalg.ldl.pattern import Pattern, pattern_of, tied_columns
from dlpsolve.linalg.ldl.schedule import LEAST_PARALLEL_COST, predicted_time
from dlpsolve.model.arrays import Indices, Mask, Sparse
from dlpsolve.model.errors import InputError
from dlpsolve.model.model import Model
from dlpsolve.model.partition import Link, Partition
from dlpsolve.runtime.hints import Turns
from dlpsolve.runtime.limits import Limits
from dlpsolve.runtime.team import ALONE
from dlpsolve.runtime.threads import side_by_side
from dlpsolve.structure.structure import Kind, Structure, tree

Ordering = Callable[[Pattern], Indices | None]


class Price(NamedTuple):
    """Of an ordering, in nanoseconds."""

    fixed: float
    node: float
    edge: float

    def of(self, nodes: float, edges: float) -> float:
        return self.fixed + self.node * nodes + self.edge * edges


LARGE_PART = 250  # nodes, on average
LEAST_NONZEROS_FOR_THREADS = 30_000  # a smaller matrix is ordered in the time that a thread takes to start
RIVAL = 2  # a plan within this factor of another might overtake it
WELL_SHARED = 1.15  # times an even share of the work
PIECES_PER_THREAD = 2
SMALL_PART = 100  # nodes; up to here the order within a part hardly matters
SHORT_COLUMN = 30  # entries; a column this short is always cheap to eliminate
LONG_COLUMN = 1000
MOST_ENTRIES = 2e10
# Another ordering is tried if it takes less time than it is likely to save.
# Gains are shares of the cost of all iterations.
EXPECTED_ITERATIONS = 35
LIKELY_GAIN, SLIGHT_GAIN = 0.25, 0.04
MINIMUM_FILL_PRICE = Price(fixed=1e6, node=1500, edge=100)
DISSECTION_PRICE = Price(fixed=3e7, node=15000, edge=300)
EDGES_PER_NODE = 60  # in the graph that is dissected, as a rule
MOST_DISSECTIONS = 6


def predicted_flops(model: Model, structure: Structure) -> float:
    """The floating-point operations of one factorisation in the structure's own order, or in a general one."""
    planner = _Planner(model.A, model.Q, Limits())
    if structure.kind == Kind.GENERAL:
        planner.try_general()
    else:
        pattern, ranks, _ = planner.by_parts(tree(structure))
        planner.consider(Candidate(pattern, partial(orderings.by_rank_and_degree, ranks=ranks)))
        planner.consider(Candidate(pattern, partial(orderings.minimum_fill, ranks=ranks)))
    return planner.best.flops if planner.best else math.inf


def make_plan(
    matrix: Sparse,
    hessian: Sparse | None,
    structure: Structure,
    limits: Limits,
    threads: int = 1,
    shared: Indices | None = None,
    lanes: int = 0,
    spend: Callable[[float], None] = lambda work: None,
    turns: Turns | None = None,
) -> Plan:
    """`shared` lists unknowns (columns, then rows) that must form the root front, in that order.

    Before a dear ordering, `spend` hears the least that an iteration is likely to cost. `turns` are those of a like
    matrix, and spare the search if they cost about what they did there.
    """
    planner = _Planner(matrix, hessian, limits, threads, ALONE.shared if shared is None else shared, lanes, spend)
    if turns is not None and (recalled := planner.recall(turns)) is not None:
        return recalled
    if structure.kind == Kind.GENERAL:
        planner.try_general()
    else:
        planner.try_structured(tree(structure))
    if planner.best is None:
        raise InputError(f"the factorisation would have more than {MOST_ENTRIES:.0e} entries")
    planner.try_reshaping()
    return planner.best


def turns_of(plan: Plan) -> Turns:
    turn = np.full(sum(plan.pattern.shape), -1, np.int32)
    turn[plan.pattern.unknowns[plan.order]] = np.arange(len(plan.order))
    return Turns(turn, plan.cost)


class Candidate(NamedTuple):
    pattern: Pattern
    ordering: Ordering


@dataclass(eq=False)
class _Planner:
    matrix: Sparse
    hessian: Sparse | None
    limits: Limits
    threads: int = 1
    shared: Indices = field(default_factory=lambda: ALONE.shared)
    lanes: int = 0
    spend: Callable[[float], None] = lambda work: None

    def __post_init__(self) -> None:
        matrix = self.matrix
        self.lengths = np.diff(matrix.indptr)
        self.must_keep = tied_columns(self.hessian, matrix.shape[1])
        self.must_keep |= self.lengths > min(LONG_COLUMN, max(SHORT_COLUMN, 5 * math.sqrt(matrix.nnz)))
        self.must_keep[self.shared[self.shared < matrix.shape[1]]] = True
        self.long = self.lengths > max(SHORT_COLUMN, 8 * matrix.nnz / max(len(self.lengths), 1))
        self.has_spare_thread = self.threads > 1 and matrix.nnz > LEAST_NONZEROS_FOR_THREADS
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

    def recall(self, turns: Turns) -> Plan | None:
        """A node that had no turn goes first."""
        pattern = self._pattern(turns.turn[: self.matrix.shape[1]] >= 0)
        self.consider(Candidate(pattern, partial(orderings.by_turn, turn=turns.turn)))
        return self.best if self.best and self.best.cost <= (1 + LIKELY_GAIN) * turns.cost else None

    def try_structured(self, partition: Partition) -> None:
        pattern, ranks, is_plain = self.by_parts(partition)
        by_degree = Candidate(pattern, partial(orderings.by_rank_and_degree, ranks=ranks))
        # Among few, large parts the order by degree stands no chance.
        is_coarse = pattern.nodes > LARGE_PART * len(partition.parents)
        if is_coarse:
            self.try_general()
        if self.best is None:
            self.consider(by_degree)
        first_time = self.best_time
        if not is_coarse and (not is_plain or len(partition.parents) < SHORT_COLUMN):
            self.try_general()
        if first_time <= RIVAL * self.best_time:
            gain = SLIGHT_GAIN if is_plain or is_coarse else LIKELY_GAIN / 2
            self._try(Candidate(pattern, partial(orderings.minimum_fill, ranks=ranks)), gain)

    def try_general(self) -> None:
        pattern, by_degree = self._pattern(self.long), partial(orderings.minimum_fill, by_fill=False)
        first = [Candidate(pattern, orderings.minimum_fill), Candidate(pattern, by_degree)]
        if self._pays(pattern, LIKELY_GAIN):
            self.consider(*first[: 1 + self.has_spare_thread])
        if self.best is None or self.best.pattern.degree_bounds.sum() > 2 * SHORT_COLUMN * self.matrix.nnz:
            self._try(Candidate(self._pattern(self.lengths > SHORT_COLUMN / 3), orderings.minimum_fill), LIKELY_GAIN)
        if self.best is not None and not self.has_spare_thread:
            self._try(Candidate(self.best.pattern, by_degree), SLIGHT_GAIN)
        self.try_dissection()
        optional = self.lengths[self.long & ~self.must_keep].astype(float)
        if len(optional) and optional @ optional < 20 * self._entries():
            self._try(Candidate(self._pattern(self.must_keep), orderings.minimum_fill), SLIGHT_GAIN)

    def try_dissection(self) -> None:
        """METIS's results vary by a third with its seed, so a dear factorisation gets several tries."""
        if self.best is None or self._saving(LIKELY_GAIN) < DISSECTION_PRICE.fixed:
            return
        remainder, plan = Remainder(self.best), self.best
        edges = min(float(plan.tree.count[~plan.batched[plan.front_of]].sum()), EDGES_PER_NODE * remainder.nodes)
        for seed in range(MOST_DISSECTIONS if remainder.nodes else 0):
            if DISSECTION_PRICE.of(remainder.nodes, edges) > self._saving(LIKELY_GAIN / (1 + seed) ** 2):
                return
            self.spend(self.best.cost / RIVAL)
            self._consider_order(plan.pattern, remainder.dissected(seed))

    def _saving(self, gain: float) -> float:
        """Over all iterations, if the fronts' work were less by this share."""
        assert self.best is not None
        in_fronts = self.best.costs[~self.best.batched & (self.best.updates > reshaping.NARROW)].sum() 
        return float(gain * EXPECTED_ITERATIONS * self.best_time * in_fronts / max(self.best.cost, 1))

    def try_reshaping(self) -> None:
        self._try_reshaped(reshaping.segmented)
        if self._leaves_threads_idle():
            self._try_reshaped(reshaping.rerooted)
        if self.threads > 2 and self._leaves_threads_idle():  # two have a chain's two ends
            self._try_reshaped(partial(reshaping.dissected, pieces=PIECES_PER_THREAD * self.threads))

    def _try_reshaped(self, reshape: Callable[[Plan], Indices | None]) -> None:
        if self.best is not None:
            self._consider_order(self.best.pattern, reshape(self.best))

    def _consider_order(self, pattern: Pattern, order: Indices | None) -> None:
        self.consider(Candidate(pattern, lambda _: order))

    def _leaves_threads_idle(self) -> bool:
        cost = self.best.cost if self.best else 0
        return cost > LEAST_PARALLEL_COST and self.best_time > WELL_SHARED * cost / self.threads

    def consider(self, *candidates: Candidate) -> None:
        """Several candidates, which must share their pattern, are worked out side by side."""
        self.limits.check()
        if len(candidates) > 1:
            candidates[0].pattern.graph  # noqa: B018 - made once, before the threads want it
        plans = side_by_side([partial(self._plan, candidate) for candidate in candidates])
        self.limits.check()
        for plan in plans:
            if plan is not None and (time := predicted_time(plan, self.threads)) < self.best_time:
                self.best, self.best_time = plan, time

    def _plan(self, candidate: Candidate) -> Plan | None:
        pattern = candidate.pattern
        order = candidate.ordering(pattern) if pattern.nodes else np.zeros(0, np.int32)
        if order is None:
            return None
        if len(self.shared):
            order = self._shared_last(pattern, order)
        most_entries = min(RIVAL * self._entries(), MOST_ENTRIES)
        return plan_of(pattern, order, most_entries, len(self.shared), self.threads, self.lanes)

    def _try(self, candidate: Candidate, gain: float) -> None:
        if self._pays(candidate.pattern, gain):
            self.consider(candidate)

    def _pays(self, pattern: Pattern, gain: float) -> bool:
        edges = min(np.minimum(pattern.degree_bounds, pattern.nodes).sum(), self._entries())
        return bool(MINIMUM_FILL_PRICE.of(pattern.nodes, edges) < gain * EXPECTED_ITERATIONS * self.best_time)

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

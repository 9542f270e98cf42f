"""From a structure to an elimination plan: which orders are tried, and when.

An order is tried if finding it takes less time than it is likely to save. All times are predicted, never measured.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import numpy as np

from dlpsolve.linalg.ldl import orderings, reshaping
from dlpsolve.linalg.ldl.contest import RIVAL, Candidate, Contest
from dlpsolve.linalg.ldl.dissection import Remainder
from dlpsolve.linalg.ldl.elimination_tree import Order
from dlpsolve.linalg.ldl.fronts import Plan
from dlpsolve.linalg.ldl.pattern import Pattern, pattern_of, tied_columns
from dlpsolve.linalg.ldl.schedule import LEAST_PARALLEL_COST
from dlpsolve.linalg.ldl.windows import LEAST_WINDOW, cheap_windows, cut_into, in_windows
from dlpsolve.model.arrays import Indices, Mask, Sparse
from dlpsolve.model.errors import InputError
from dlpsolve.model.model import Model
from dlpsolve.model.partition import Link, Partition
from dlpsolve.parallel import counted, full, joined, lengths_of, over, put, take
from dlpsolve.runtime.hints import Turns
from dlpsolve.runtime.limits import Limits
from dlpsolve.runtime.resources import spelled_size
from dlpsolve.runtime.team import ALONE
from dlpsolve.structure.structure import Kind, Structure, tree


class Price(NamedTuple):
    """Of an ordering, in nanoseconds."""

    fixed: float
    node: float
    edge: float

    def of(self, nodes: float, edges: float) -> float:
        return self.fixed + self.node * nodes + self.edge * edges


LARGE_PART = 250  # nodes, on average; in such parts an order by degree fills far more than a search's
FEW_PARTS = 30  # so few say little about a good order
THIN_BORDER = 10  # nodes; carrying so many along a chain adds less than a front's overhead
SMALL_BORDER = 200  # nodes; one dense front of this size is soon factorised
SMALL_PART = 100  # nodes; up to here the order within a part hardly matters
SHORT_COLUMN = 30  # entries; a column this short is always cheap to eliminate
LONG_COLUMN = 1000  # and one this long never,
DENSE_ROOTS = 5  # nor one of so many times sqrt(nonzeros), whose clique alone would far outweigh the matrix
LONG_MEANS = 8  # a column with so many times the mean length stands out, and is better kept
TINY_COLUMN = 10  # entries; the clique of such a column is hardly more than its front would hold anyway
FEW_COLUMNS = 0.05  # of the rows; keeping so many adds little to the system
DENSE_GRAPH = 60  # neighbours for each nonzero; beyond that, fewer columns should be eliminated
OVERLAP = 20  # long columns' cliques may share their entries so often, and then hide in the factor that there is
LEAST_NONZEROS_FOR_THREADS = 30_000  # a smaller matrix is ordered in the time that a thread takes to start
WELL_SHARED = 1.15  # times an even share of the work
PIECES_PER_THREAD = 2  # one would leave no slack for uneven pieces, and each more adds a joint
THREADS_FOR_PIECES_ALONE = 8  # among the pieces of so many, it hardly matters whether a chain has one free end or two
LIKELY_GAIN, SLIGHT_GAIN = 0.25, 0.04  # shares of an iteration
# Rough times, with the plan that each order needs. Only their ratio to an iteration's predicted time matters.
MINIMUM_FILL_PRICE = Price(fixed=1e6, node=700, edge=110)
DISSECTION_PRICE = Price(fixed=3e7, node=15000, edge=300)
EDGES_PER_NODE = 60  # in the graph that is dissected, as a rule
MOST_DISSECTIONS = 6  # seeds; the best of more is hardly better
DISSECTING_WINDOWS = 8  # at least: three levels of cuts hold most of a dissection's gain
LEAST_FOR_WINDOWS = 100_000  # nodes; a smaller graph is searched whole within the cache
MANY_WINDOWS = 32  # cheap ones show a long horizon, on which they may well beat a search of the whole
LEAST_FORCED_WINDOW = 50_000  # nodes, where windows only keep threads busy; more of them cost more fill


def predicted_flops(model: Model, structure: Structure) -> float:
    """The floating-point operations of one factorisation in the structure's own order, or in a general one."""
    contest = Contest(Limits())
    planner = _Planner(model.A, model.Q, contest)
    if structure.kind == Kind.GENERAL:
        planner.try_general()
    else:
        pattern, ranks, _ = planner.by_parts(tree(structure))
        contest.consider(Candidate(pattern, partial(orderings.by_rank_and_degree, ranks=ranks)))
        contest.consider(Candidate(pattern, partial(orderings.minimum_fill, ranks=ranks)))
    return contest.best.flops if contest.best else math.inf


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
    room: Callable[[], float] = lambda: 0,
    searches_alone: bool = False,
) -> Plan:
    """`shared` lists unknowns (columns, then rows) that must form the root front, in that order.

    Before a dear ordering, `spend` hears the least that an iteration is likely to cost. `turns` are those of a like
    matrix, and spare the search if they cost about what they did there. `room` gives the bytes that a factor may take,
    and is asked only about a huge one. A caller that `searches_alone` has only one of the threads that it plans for.
    """
    contest = Contest(limits, threads, ALONE.shared if shared is None else shared, lanes)
    planner = _Planner(matrix, hessian, contest, spend, searches_alone)
    if turns is not None and (recalled := planner.recall(turns)) is not None:
        return recalled
    planner.search(structure)
    if contest.best is None and (entries := room() / 8) > contest.most_entries:
        contest.most_entries = entries
        planner.search(structure)
    if contest.best is None:
        raise planner.refusal()
    planner.try_reshaping()
    return contest.best


def turns_of(plan: Plan) -> Turns:
    turn = full(sum(plan.pattern.shape), -1, np.int32)
    put(turn, take(plan.pattern.unknowns, plan.order), counted(0, len(plan.order)))
    return Turns(turn, plan.cost)


def _wide_share(plan: Plan) -> float:
    """Of the cost: what another order of the top could lower."""
    return float(plan.costs[~plan.batched & (plan.updates > reshaping.NARROW)].sum()) / max(plan.cost, 1)


def _long_columns(lengths: Indices, rows: int, nonzeros: int) -> Mask:
    """Those that stand out, and shorter ones too if they are few and yet make most of the graph's edges."""
    usual = max(SHORT_COLUMN, LONG_MEANS * nonzeros // max(len(lengths), 1))
    counts = np.sum(over(lambda own: np.bincount(own[own <= usual], minlength=usual + 1), lengths), axis=0)
    edges, middling = counts * np.arange(len(counts)) ** 2.0, slice(TINY_COLUMN + 1, None)
    if counts[middling].sum() <= FEW_COLUMNS * rows and 2 * edges[middling].sum() > edges.sum():
        return lengths > TINY_COLUMN
    return lengths > usual


@dataclass(eq=False)
class _Planner:
    matrix: Sparse
    hessian: Sparse | None
    contest: Contest
    spend: Callable[[float], None] = lambda work: None
    searches_alone: bool = False

    def __post_init__(self) -> None:
        matrix, shared = self.matrix, self.contest.shared
        self.lengths = lengths_of(matrix.indptr)
        self.must_keep = tied_columns(self.hessian, matrix.shape[1])
        self.must_keep |= self.lengths > min(LONG_COLUMN, max(SHORT_COLUMN, int(DENSE_ROOTS * math.sqrt(matrix.nnz))))
        self.must_keep[shared[shared < matrix.shape[1]]] = True
        self.long = _long_columns(self.lengths, matrix.shape[0], matrix.nnz)
        has_threads = self.contest.threads > 1 and not self.searches_alone
        self.has_spare_thread = has_threads and matrix.nnz > LEAST_NONZEROS_FOR_THREADS
        self.patterns: dict[bytes, Pattern] = {}
        self.windows: dict[Pattern, int] = {}
        self.windows_tried: dict[Pattern, int] = {}

    def recall(self, turns: Turns) -> Plan | None:
        """A node that had no turn goes first. Many such can fill the whole factor, so its count stops early."""
        pattern = self._pattern(turns.turn[: self.matrix.shape[1]] >= 0)
        trial = replace(self.contest, most_entries=turns.cost)  # an entry costs several nanoseconds
        trial.consider(Candidate(pattern, partial(orderings.by_turn, turn=turns.turn)))
        plan = trial.best
        return plan if plan and plan.cost <= (1 + LIKELY_GAIN) * turns.cost else None

    def search(self, structure: Structure) -> None:
        if structure.kind == Kind.GENERAL:
            self.try_general()
        else:
            self.try_structured(tree(structure))

    def refusal(self) -> InputError:
        if all(pattern.graph is None for pattern in self.patterns.values()):
            return InputError("the model is too large to order: the graph of its factorisation has over 2e9 edges")
        size = spelled_size(int(8 * self.contest.most_entries))
        return InputError(f"the factorisation would take more than {size}; --memory-limit helps if the disk has more")

    def by_parts(self, partition: Partition) -> tuple[Pattern, Indices, bool]:
        """The pattern that keeps the borders' columns, its nodes' ranks, and whether every part is small."""
        is_border = np.zeros(len(partition.parents), bool)
        is_border[partition.parents[1:]] = True
        pattern = self._pattern(take(is_border, partition.column_parts) & (self.lengths > 2))
        parts = joined([partition.row_parts, take(partition.column_parts, pattern.kept)])
        sizes = np.sum(over(partial(np.bincount, minlength=len(is_border)), parts), axis=0)
        # Along a chain every pivot meets the whole border, which an order that skips about can avoid.
        drags_border = ((partition.links != Link.INDEPENDENT) & (sizes > THIN_BORDER)).any()
        is_plain = not drags_border and (sizes <= np.where(is_border, SMALL_BORDER, SMALL_PART)).all()
        return pattern, take(orderings.part_ranks(partition, self.contest.threads), parts), bool(is_plain)

    def try_structured(self, partition: Partition) -> None:
        contest = self.contest
        # Among few, large parts the order by degree stands no chance.
        is_coarse = self.matrix.shape[0] > LARGE_PART * len(partition.parents)
        if is_coarse:
            self.try_general()
            if contest.best is not None and not self._pays(contest.best.pattern, SLIGHT_GAIN):
                return
        pattern, ranks, is_plain = self.by_parts(partition)
        if not is_coarse or contest.best is None:
            contest.consider(Candidate(pattern, partial(orderings.by_rank_and_degree, ranks=ranks)))
        first_time = contest.best_time
        if not is_coarse and (not is_plain or len(partition.parents) < FEW_PARTS):
            self.try_general()
        if first_time <= RIVAL * contest.best_time:
            gain = SLIGHT_GAIN if is_plain or is_coarse else LIKELY_GAIN / 2
            self._try(Candidate(pattern, partial(orderings.minimum_fill, ranks=ranks)), gain)

    def try_general(self) -> None:
        contest, pattern = self.contest, self._pattern(self.long)
        by_degree = partial(orderings.minimum_fill, by_fill=False)
        first = [Candidate(pattern, orderings.minimum_fill), Candidate(pattern, by_degree)]
        self._try_windows_first(pattern)
        # Where even the shortest windows are cheap their joints are thin, and carrying those adds little fill.
        is_thin = 2 * LEAST_WINDOW * self.windows_tried.get(pattern, 0) > pattern.nodes
        gain = LIKELY_GAIN / 2 if is_thin else LIKELY_GAIN
        if self._pays(pattern, gain):
            contest.consider(*first[: 1 + self.has_spare_thread])
        if contest.best is None or self._is_dense(contest.best.pattern):
            self._try(Candidate(self._pattern(self.lengths > TINY_COLUMN), orderings.minimum_fill), LIKELY_GAIN)
        if contest.best is not None and not self.has_spare_thread:
            self._try(Candidate(contest.best.pattern, by_degree), gain)
        self.try_dissection()
        optional = self.lengths[self.long & ~self.must_keep].astype(float)
        if len(optional) and optional @ optional < OVERLAP * contest.entries and self._pays(pattern, SLIGHT_GAIN):
            self._try(Candidate(self._pattern(self.must_keep), orderings.minimum_fill), SLIGHT_GAIN)

    def _is_dense(self, pattern: Pattern) -> bool:
        return bool(sum(over(np.sum, pattern.degree_bounds)) > DENSE_GRAPH * self.matrix.nnz)

    def _try_windows_first(self, pattern: Pattern) -> None:
        """Windows are ordered side by side and within the cache, so a search of the whole may then no longer pay."""
        threads = max(self.contest.threads // 2, 1)  # for each of two orders
        if pattern.nodes < LEAST_FOR_WINDOWS or not self._pays(pattern, LIKELY_GAIN * threads):
            return
        windows = self._cheap_windows(pattern)
        if windows >= MANY_WINDOWS or threads > 1:
            windows = max(windows, min(threads, pattern.nodes // LEAST_FORCED_WINDOW))
            if windows > 1:
                cut = cut_into(pattern, windows)
                for by_fill in (True, False):
                    self.contest.consider_order(pattern, in_windows(pattern, cut, self.contest.threads, by_fill))
                self.windows_tried[pattern] = windows

    def _cheap_windows(self, pattern: Pattern) -> int:
        if pattern not in self.windows:
            self.windows[pattern] = cheap_windows(pattern)
        return self.windows[pattern]

    def try_dissection(self) -> None:
        """By stages, and then by METIS, whose results vary by a third with its seed."""
        contest = self.contest
        if contest.best is None or contest.saving(LIKELY_GAIN) < DISSECTION_PRICE.fixed:
            return
        pattern = contest.best.pattern
        if self._pays(pattern, LIKELY_GAIN * _wide_share(contest.best)):
            windows = max(self._cheap_windows(pattern), DISSECTING_WINDOWS)
            if windows > self.windows_tried.get(pattern, 0):
                contest.consider_order(pattern, in_windows(pattern, cut_into(pattern, windows), contest.threads))
        plan = contest.best
        remainder, gain = Remainder(plan), LIKELY_GAIN * _wide_share(plan)
        price = DISSECTION_PRICE.of(remainder.nodes, EDGES_PER_NODE * remainder.nodes)
        for seed in range(MOST_DISSECTIONS if remainder.nodes else 0):
            if price > contest.saving(gain / (1 + seed) ** 2):
                return
            self.spend(contest.best_time / RIVAL)
            contest.consider_order(plan.pattern, remainder.dissected(seed))

    def try_reshaping(self) -> None:
        threads = self.contest.threads
        self._reshape(reshaping.segmented)
        if threads < THREADS_FOR_PIECES_ALONE and self._leaves_threads_idle():
            self._reshape(reshaping.rerooted)
        is_dissected = self.contest.best is not None and len(self.contest.best.piece_start) > threads
        if threads > 2 and not is_dissected and self._leaves_threads_idle():  # two have a chain's two ends
            self._reshape(partial(reshaping.dissected, pieces=PIECES_PER_THREAD * threads))

    def _reshape(self, reshape: Callable[[Plan], Order | Indices | None]) -> None:
        if (plan := self.contest.best) is not None:
            self.contest.consider_order(plan.pattern, reshape(plan))

    def _leaves_threads_idle(self) -> bool:
        contest = self.contest
        cost = contest.best.cost if contest.best else 0
        return cost > LEAST_PARALLEL_COST and contest.best_time > WELL_SHARED * cost / contest.threads

    def _try(self, candidate: Candidate, gain: float) -> None:
        if self._pays(candidate.pattern, gain):
            self.contest.consider(candidate)

    def _pays(self, pattern: Pattern, gain: float) -> bool:
        edges = min(pattern.most_edges, self.contest.entries)
        return bool(MINIMUM_FILL_PRICE.of(pattern.nodes, edges) < self.contest.saving(gain))

    def _pattern(self, keep: Mask) -> Pattern:
        keep = keep | self.must_keep
        key = np.packbits(keep).tobytes()
        if key not in self.patterns:
            self.patterns[key] = pattern_of(self.matrix, self.hessian, keep)
        return self.patterns[key]

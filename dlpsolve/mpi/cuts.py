"""Which rank gets each entry of A.

The entries are grouped into a sequence of pieces, which is cut into runs of about equal weight and with narrow ties.
The pieces are the leaves of the structure. Where those are tied widely, the fronts of an elimination order are tried
too, at the price of ordering the whole matrix on one rank. The ranks then keep that order.
"""

from contextlib import suppress
from typing import NamedTuple

import numpy as np

from dlpsolve.linalg.ldl.fronts import Plan
from dlpsolve.linalg.ldl.kernel import _motifs, _tree
from dlpsolve.linalg.ldl.plan import make_plan, turns_of
from dlpsolve.model.arrays import Indices, Sparse
from dlpsolve.model.errors import InputError
from dlpsolve.model.partition import Partition
from dlpsolve.parallel import inverse, placed
from dlpsolve.runtime.hints import Turns
from dlpsolve.runtime.limits import Limits
from dlpsolve.structure.structure import Structure, tree

ENTRY_COST = 60  # nanoseconds of an iteration, on usual models
TIE_WEIGHT = 2  # w ties give either side of a cut a front of w^2, which counts like so many entries
WIDE = 4  # times a share's entries; ties that weigh more take most of its time
WIDE_PER_RANK = 1 / 4  # among few ranks less will do, since ordering the whole takes little longer than a share


class Places(NamedTuple):
    """Pieces, or ranks. Unknowns are the columns, then the rows."""

    entry: Indices
    first: Indices  # by unknown: the first and the last that it meets
    last: Indices

    def ties(self, count: int) -> np.ndarray:
        """The unknowns that a cut after each would share."""
        return np.cumsum(np.bincount(self.first, minlength=count) - np.bincount(self.last, minlength=count))


def cut(
    matrix: Sparse, column_of: Indices, structure: Structure, ranks: int, limits: Limits
) -> tuple[Places, Turns | None]:
    """There may be fewer ranks than were asked for. `column_of` is by entry. A cut along an order comes with it."""
    best = _in_runs(_leaves(matrix, column_of, tree(structure)), ranks)
    widest, wide = int(best.ties(ranks).max()), min(WIDE, WIDE_PER_RANK * ranks)
    if TIE_WEIGHT * widest**2 > wide * matrix.nnz / ranks:
        with suppress(InputError):  # a factor too large to plan whole may still fit in shares
            plan = make_plan(matrix, None, structure, limits, ranks, lanes=_motifs.lanes(), searches_alone=True)
            pieces, costs = _fronts(matrix, column_of, plan)
            other = _in_runs(pieces, ranks, costs / ENTRY_COST)
            if other.ties(ranks).max() < widest:
                return other, turns_of(plan)
    return best, None


def _leaves(matrix: Sparse, column_of: Indices, partition: Partition) -> Places:
    """In chain order. An entry goes with its row or, in a border's row, to the first leaf that its column meets."""
    is_leaf = np.ones(len(partition.parents), bool)
    is_leaf[partition.parents[1:]] = False
    order = _tree.postorder(partition.parents, np.zeros(len(is_leaf)), 0)
    last_under = (np.cumsum(is_leaf[order], dtype=np.int32) - 1)[inverse(order)]
    first = last_under[np.append(partition.column_parts, partition.row_parts)]  # for those that meet no leaf
    last, width, leaves = first.copy(), matrix.shape[1], np.count_nonzero(is_leaf)

    entry = np.where(is_leaf, last_under, np.int32(leaves))[partition.row_parts][matrix.indices]
    in_border, filled = np.flatnonzero(entry == leaves), np.flatnonzero(np.diff(matrix.indptr))
    if len(filled):
        least = np.minimum.reduceat(entry, matrix.indptr[filled])
        first[filled] = np.where(least < leaves, least, first[filled])
        entry[in_border] = first[column_of[in_border]]
        last[filled] = np.maximum.reduceat(entry, matrix.indptr[filled])
    _span(first, last, width + matrix.indices[in_border].astype(np.intp), entry[in_border])
    return Places(entry, first, last)


def _fronts(matrix: Sparse, column_of: Indices, plan: Plan) -> tuple[Places, np.ndarray]:
    """Children first, with their costs. An entry goes to the front that eliminates the first of its row and column."""
    pattern, weight = plan.pattern, _tree.subtree_sums(plan.parents, plan.costs)
    turn = inverse(_tree.postorder(plan.parents, weight, len(weight) - 1))
    first = np.empty(sum(matrix.shape), np.int32)
    first[pattern.unknowns[plan.order]] = turn[plan.front_of]
    first[pattern.eliminated] = turn[plan.front_of_clique[: len(pattern.eliminated)]]
    row_of, last = matrix.shape[1] + matrix.indices.astype(np.intp), first.copy()
    entry = np.minimum(first[column_of], first[row_of])
    for unknown in (column_of, row_of):
        _span(first, last, unknown, entry)
    return Places(entry, first, last), placed(plan.costs, turn)


def _span(first: Indices, last: Indices, unknown: np.ndarray, piece: Indices) -> None:
    """Sets the first and last piece of these entries' unknowns."""
    first[unknown] = last[unknown] = piece
    np.minimum.at(first, unknown, piece)
    np.maximum.at(last, unknown, piece)


def _in_runs(pieces: Places, ranks: int, extra_weight: np.ndarray | None = None) -> Places:
    count = int(pieces.last.max(initial=0)) + 1
    weight = np.bincount(pieces.entry, minlength=count) + np.bincount(pieces.first, minlength=count)
    filled = np.flatnonzero(weight)
    before = np.cumsum(weight if extra_weight is None else weight + extra_weight[:count])[filled]
    penalty = TIE_WEIGHT * pieces.ties(count)[filled].astype(float) ** 2
    begins_a_run, taken = np.zeros(count, np.int32), 0
    for later in range(min(ranks, len(filled)) - 1, 0, -1):
        done = before[taken - 1] if taken else 0
        share, options = (before[-1] - done) / (later + 1), slice(taken, len(filled) - later)
        imbalance = np.abs(before[options] - done - share)
        is_fair = imbalance <= max(share / 2, imbalance.min())
        taken += 1 + int(np.where(is_fair, imbalance + penalty[options], np.inf).argmin())
        begins_a_run[filled[taken]] = 1
    rank = np.cumsum(begins_a_run, dtype=np.int32)
    return Places._make(rank[piece] for piece in pieces)

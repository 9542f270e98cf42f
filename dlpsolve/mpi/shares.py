"""Cuts a model into shares: runs of the leaves of its structure, of about equal weight and with narrow ties.

An entry of A belongs to the leaf of its row or, in a border's row, to the first leaf that its column meets. A rank
holds the rows and columns of its entries, so A is the sum of the shares' matrices.
"""

from dataclasses import dataclass

import numpy as np
import scipy.sparse as sp

from dlpsolve.linalg.ldl.kernel import _graph, _tree
from dlpsolve.model.arrays import Indices, Mask, inverse
from dlpsolve.model.model import Model, canonical, changed
from dlpsolve.model.names import Numbered
from dlpsolve.model.origin import Origin
from dlpsolve.model.partition import Partition
from dlpsolve.mpi.tree import Shared, level_of
from dlpsolve.structure.structure import Structure, restricted, tree


@dataclass(frozen=True, eq=False)
class Share:
    """Unknowns are the columns, then the rows."""

    model: Model
    structure: Structure
    unknowns: Indices  # the whole model's for each of these, ascending
    places: Indices  # of the shared ones among them
    shared: Shared
    is_replica: Mask  # by shared unknown: an earlier rank holds it too


class Division:
    """`ranks` is less than was asked for if there are fewer leaves."""

    def __init__(self, model: Model, structure: Structure, ranks: int) -> None:
        self.model, self.structure = model, structure
        self._column_of = np.repeat(np.arange(model.shape[1], dtype=np.int32), np.diff(model.A.indptr))
        entry_leaf, first, last = _leaves(model.A, self._column_of, tree(structure))
        rank_of = _ranks_of_leaves(entry_leaf, first, last, ranks)
        self.ranks, self._first = int(rank_of[-1]) + 1, rank_of[first]
        self._level = level_of(self._first, rank_of[last])
        shared = np.flatnonzero(self._level)
        self.shared, self._turn = len(shared), np.full(len(first), -1, np.int32)
        self._turn[shared[np.argsort(self._level[shared], kind="stable")]] = np.arange(len(shared))
        self._entries, self._own = _graph.group(rank_of[entry_leaf], self.ranks), _graph.group(self._first, self.ranks)
        self._local = np.empty(len(first), np.int32)

    def share(self, rank: int) -> Share:
        model, width = self.model, self.model.shape[1]
        entries, own = (members[start[rank] : start[rank + 1]] for start, members in (self._entries, self._own))
        ends = self._column_of[entries], model.A.indices[entries] + np.int32(width)
        replicas = np.unique(np.concatenate([end[self._first[end] != rank] for end in ends]))
        unknowns = np.insert(own, np.searchsorted(own, replicas), replicas)
        count = int(np.searchsorted(unknowns, width))
        columns, rows = unknowns[:count], unknowns[count:] - np.int32(width)
        self._local[columns], self._local[unknowns[count:]] = np.arange(count), np.arange(len(rows))
        start = np.append(0, np.cumsum(np.bincount(self._local[ends[0]], minlength=count))).astype(np.int32)
        matrix = sp.csc_array((model.A.data[entries], self._local[ends[1]], start), shape=(len(rows), count))
        places = np.flatnonzero(self._turn[unknowns] >= 0).astype(np.int32)
        places = places[np.argsort(self._turn[unknowns[places]])]
        held = unknowns[places]
        return Share(
            _part(model, matrix, rows, columns),
            restricted(self.structure, rows, columns),
            unknowns,
            places,
            Shared(self._turn[held], self._level[held], held < width),
            self._first[held] != rank,
        )


def _leaves(matrix: sp.csc_array, column_of: Indices, partition: Partition) -> tuple[Indices, Indices, Indices]:
    """The leaf of each entry, and the first and last leaf that each unknown meets. Leaves count in chain order."""
    is_leaf = np.ones(len(partition.parents), bool)
    is_leaf[partition.parents[1:]] = False
    order = _tree.postorder(partition.parents, np.zeros(len(is_leaf)), 0)
    last_under = (np.cumsum(is_leaf[order], dtype=np.int32) - 1)[inverse(order)]
    first = last_under[np.append(partition.column_parts, partition.row_parts)]  # for those that meet no leaf
    last, width, leaves = first.copy(), matrix.shape[1], np.count_nonzero(is_leaf)

    entry_leaf = np.where(is_leaf, last_under, np.int32(leaves))[partition.row_parts][matrix.indices]
    in_border, filled = np.flatnonzero(entry_leaf == leaves), np.flatnonzero(np.diff(matrix.indptr))
    if len(filled):
        least = np.minimum.reduceat(entry_leaf, matrix.indptr[filled])
        first[filled] = np.where(least < leaves, least, first[filled])
        entry_leaf[in_border] = first[column_of[in_border]]
        last[filled] = np.maximum.reduceat(entry_leaf, matrix.indptr[filled])
    border_rows = width + matrix.indices[in_border].astype(np.intp)
    first[border_rows] = last[border_rows] = entry_leaf[in_border]
    np.minimum.at(first, border_rows, entry_leaf[in_border])
    np.maximum.at(last, border_rows, entry_leaf[in_border])
    return entry_leaf, first, last


def _ranks_of_leaves(entry_leaf: Indices, first: Indices, last: Indices, ranks: int) -> Indices:
    """A cut that ties w unknowns gives either side a front of w^2, which counts like so many entries out of balance."""
    leaves = int(last.max(initial=0)) + 1
    beginning, ending = np.bincount(first, minlength=leaves), np.bincount(last, minlength=leaves)
    weight = np.bincount(entry_leaf, minlength=leaves) + beginning
    filled = np.flatnonzero(weight)
    before, ties = np.cumsum(weight)[filled], np.cumsum(beginning - ending)[filled].astype(float)  # of a cut after it
    begins_a_share, taken = np.zeros(leaves, np.int32), 0
    for later in range(min(ranks, len(filled)) - 1, 0, -1):
        done = before[taken - 1] if taken else 0
        share, options = (before[-1] - done) / (later + 1), slice(taken, len(filled) - later)
        imbalance = np.abs(before[options] - done - share)
        is_fair = imbalance <= max(share / 2, imbalance.min())
        taken += 1 + int(np.where(is_fair, imbalance + 2 * ties[options] ** 2, np.inf).argmin())
        begins_a_share[filled[taken]] = 1
    return np.cumsum(begins_a_share, dtype=np.int32)


def _part(model: Model, matrix: sp.csc_array, rows: Indices, columns: Indices) -> Model:
    """A share's Hessian is there even if it is empty, since all ranks must take the same kind of step."""
    return changed(
        model,
        A=matrix,
        Q=None if model.Q is None else canonical(model.Q[:, columns][columns]),
        row_names=Numbered("r", len(rows)),
        column_names=Numbered("x", len(columns)),
        _origin=Origin(),
        **{field: getattr(model, field)[rows] for field in ("row_lower", "row_upper")},
        **{field: getattr(model, field)[columns] for field in ("c", "lower", "upper")},
    )

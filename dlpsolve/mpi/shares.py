"""A rank's share of a model: its entries of A, with their rows and columns. So A is the sum of the shares' matrices."""

from dataclasses import dataclass

import numpy as np
import scipy.sparse as sp

from dlpsolve.model.arrays import Indices, Mask
from dlpsolve.model.model import Model, changed
from dlpsolve.model.names import Numbered
from dlpsolve.model.origin import Origin
from dlpsolve.model.sparse import canonical
from dlpsolve.mpi.cuts import cut
from dlpsolve.mpi.tree import Shared, level_of
from dlpsolve.parallel import group
from dlpsolve.runtime.hints import Turns
from dlpsolve.runtime.limits import Limits
from dlpsolve.structure.structure import Structure, restricted


@dataclass(frozen=True, eq=False)
class Share:
    """Unknowns are the columns, then the rows."""

    model: Model
    structure: Structure
    unknowns: Indices  # the whole model's for each of these, ascending
    places: Indices  # of the shared ones among them
    shared: Shared
    is_replica: Mask  # by shared unknown: an earlier rank holds it too
    turns: Turns | None  # of the whole matrix, if it was ordered to be cut


class Division:
    """`ranks` is less than was asked for if there are fewer leaves."""

    def __init__(self, model: Model, structure: Structure, ranks: int, limits: Limits) -> None:
        self.model, self.structure = model, structure
        self._column_of = np.repeat(np.arange(model.shape[1], dtype=np.int32), np.diff(model.A.indptr))
        (entry_rank, first, last), self._turns = cut(model.A, self._column_of, structure, ranks, limits)
        self.ranks, self._first, self._level = int(last.max(initial=0)) + 1, first, level_of(first, last)
        shared = np.flatnonzero(self._level)
        self.shared, self._turn = len(shared), np.full(len(first), -1, np.int32)
        self._turn[shared[np.argsort(self._level[shared], kind="stable")]] = np.arange(len(shared))
        self._entries, self._own = group(entry_rank, self.ranks), group(self._first, self.ranks)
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
            self._turns and Turns(self._turns.turn[unknowns], self._turns.cost / self.ranks),
        )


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

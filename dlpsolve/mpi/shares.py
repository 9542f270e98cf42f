"""Each rank's share of a model: a run of top-level blocks, with a copy of everything that ties the runs together."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import scipy.sparse as sp

from dlpsolve.model.arrays import Indices, Mask, Vector, inverse
from dlpsolve.model.model import Model, canonical
from dlpsolve.model.partition import Partition
from dlpsolve.presolve.scaling import Factors, Scaling, scale
from dlpsolve.structure.structure import Kind, Structure, restricted, tree


@dataclass(frozen=True, eq=False)
class Share:
    """`rows`, `columns` and the shared ones are positions in the whole model, ascending."""

    kind: Kind
    partition: Partition  # of `rows` and `columns`
    rows: Indices
    columns: Indices
    shared_rows: Indices
    shared_columns: Indices
    shared_data: Vector  # cost, lower bound, upper bound and curvature of each shared column
    owned: Mask  # of `columns`: this rank holds the column's entries in the shared rows
    factors: Factors  # of `rows`, and of `held_columns`

    @property
    def held_columns(self) -> Indices:
        return np.append(self.columns, np.setdiff1d(self.shared_columns, self.columns))


def narrowed(model: Model, structure: Structure) -> Structure:
    """Gives the border's columns that meet no block, such as its rows' slacks, to one block: they need no sharing."""
    partition, border = tree(structure), np.flatnonzero(structure.column_blocks < 0)
    meets_a_block = abs(model.A[:, border]).T @ (structure.row_blocks >= 0) > 0
    parts = partition.column_parts.copy()
    parts[border[~meets_a_block]] = 1
    return Structure(structure.kind, replace(partition, column_parts=parts))


def shares_of(model: Model, structure: Structure, factors: Factors, ranks: int) -> Iterator[Share]:
    runs = [(structure.blocks * rank // ranks, structure.blocks * (rank + 1) // ranks) for rank in range(ranks)]
    selections = list(_selections(model, structure, runs))
    holders, owner = np.zeros(model.shape[1], int), np.zeros(model.shape[1], int)
    for rank, (_, columns) in reversed(list(enumerate(selections))):
        holders[columns] += 1
        owner[columns] = rank
    shared_rows, shared = _positions(structure.row_blocks < 0), _positions(holders > 1)
    data = np.stack([model.c, model.lower, model.upper, _curvature(model)])[:, shared]
    for rank, (rows, columns) in enumerate(selections):
        partition = tree(restricted(structure, rows, columns))
        share = Share(
            structure.kind, partition, rows, columns, shared_rows, shared, data, owner[columns] == rank, factors
        )
        yield replace(share, factors=Factors(factors.rows[rows], factors.columns[share.held_columns], factors.cost))


def _selections(model: Model, structure: Structure, runs: list[tuple[int, int]]) -> Iterator[tuple[Indices, Indices]]:
    by_row, row_blocks, column_blocks = model.A.tocsr(), structure.row_blocks, structure.column_blocks
    for first, end in runs:
        own_rows = (first <= row_blocks) & (row_blocks < end)
        columns = (column_blocks < 0) | ((first <= column_blocks) & (column_blocks < end))
        columns[by_row[own_rows].indices] = True
        yield _positions(own_rows | (row_blocks < 0)), _positions(columns)


def sliced(model: Model, share: Share) -> Model:
    """What a reader builds when it is asked for this share alone."""
    rows, columns = share.rows, share.columns
    bounds = model.row_lower[rows], model.row_upper[rows], model.lower[columns], model.upper[columns]
    hessian = None if model.Q is None else model.Q[:, columns][columns]
    return Model(model.c[columns], model.A[:, columns][rows], *bounds, Q=hessian, offset=model.offset)


def localised(part: Model, share: Share, quadratic: bool) -> tuple[Scaling, Indices]:
    """The scaled model that a rank iterates on, and the places of the shared columns and rows in it."""
    absent = ~np.isin(share.shared_columns, share.columns)
    own = np.stack([part.c, part.lower, part.upper, _curvature(part)])
    cost, lower, upper, curvature = np.concatenate([own, share.shared_data[:, absent]], axis=1)
    is_shared_row, matrix = np.isin(share.rows, share.shared_rows), part.A.copy()
    matrix.data[is_shared_row[matrix.indices] & np.repeat(~share.owned, np.diff(matrix.indptr))] = 0
    matrix.resize((len(share.rows), len(cost)))
    model = Model(cost, matrix, part.row_lower, part.row_upper, lower, upper, offset=part.offset)
    model.Q = canonical(sp.diags_array(curvature, shape=(len(cost), len(cost)))) if quadratic else None
    parts = np.append(share.partition.column_parts, np.zeros(absent.sum(), np.int32))
    scaling = scale(model, Structure(share.kind, replace(share.partition, column_parts=parts)), share.factors)
    held = share.held_columns
    columns = np.argsort(held)[np.isin(np.sort(held), share.shared_columns)]
    shared = np.append(inverse(scaling.columns)[columns], len(cost) + inverse(scaling.rows)[is_shared_row])
    return scaling, shared.astype(np.int32)


def _curvature(model: Model) -> Vector:
    return np.zeros(model.shape[1]) if model.Q is None else model.Q.diagonal()


def _positions(mask: Mask) -> Indices:
    return np.flatnonzero(mask).astype(np.int32)

"""Border columns, which meet many stages, as chains of pieces that each meet one.

A piece is a copy of the variable for one stage, tied to the previous copy by an added row. The pieces are always
basic, so the stages carry a border column along like a state, and what is left of it after each stage is its Schur
complement. Carried whole, it would take memory in proportion to the horizon at every stage.
"""

import numpy as np
import scipy.sparse as sp

from dlpsolve.model.arrays import Indices, Sparse
from dlpsolve.model.sparse import canonical

LONGEST_WHOLE = 4  # stages that a column may meet without being cut


def cut_long_columns(matrix: Sparse, row_stages: Indices) -> tuple[Sparse, Indices]:
    """The matrix with one more column and one more row for each piece after a column's first, and its rows' stages."""
    rows, columns = matrix.shape
    stages = int(row_stages.max(initial=0)) + 1
    owners = np.repeat(np.arange(columns), np.diff(matrix.indptr))
    suspects = np.flatnonzero((np.diff(matrix.indptr) > LONGEST_WHOLE)[owners])
    meetings, meeting_of = np.unique(
        owners[suspects] * stages + row_stages[matrix.indices[suspects]], return_inverse=True
    )
    holder, stage = np.divmod(meetings, stages)
    is_piece = (np.bincount(holder)[holder] > LONGEST_WHOLE) & (np.diff(holder, prepend=-1) == 0)
    pieces = np.flatnonzero(is_piece)
    if not len(pieces):
        return matrix, row_stages
    holder[pieces] = columns + np.arange(len(pieces))
    owners[suspects] = holder[meeting_of]
    ties, ones = rows + np.arange(len(pieces)), np.ones(len(pieces))
    entries = np.concatenate([matrix.data, ones, -ones])
    places = np.concatenate([matrix.indices, ties, ties]), np.concatenate([owners, holder[pieces], holder[pieces - 1]])
    cut = canonical(sp.coo_array((entries, places), shape=(rows + len(pieces), columns + len(pieces))))
    return cut, np.concatenate([row_stages, stage[pieces]]).astype(np.int32)

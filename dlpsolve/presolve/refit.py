"""Makes a structure hold again on a model that was reduced without regard to it.

A substitution may put an entry between two parts that may not meet: a stray. Stages that lie close are then merged. For
any other stray, its row or its column moves up into a border.
"""

from dataclasses import replace
from functools import partial

import numpy as np

from dlpsolve.model.arrays import Indices, Sparse
from dlpsolve.model.partition import Link, Partition
from dlpsolve.parallel import in_pieces, list_pieces
from dlpsolve.presolve._kernel import strays
from dlpsolve.structure.structure import Kind, Structure, tree

LONGEST_STRIDE = 16  # stages; merging more would cost more than one further line in the border


def refitted(structure: Structure, matrix: Sparse) -> Structure:
    """Single ties are not restored, so an almost block-diagonal structure becomes a dynamic one."""
    partition = tree(structure)
    rows, columns = _strays(matrix, partition)
    if len(rows):
        partition = _merged(partition, rows, columns)
        while len((found := _strays(matrix, partition))[0]):
            partition = _lifted(partition, *found)
    return Structure(Kind.DYNAMIC if structure.kind == Kind.ALMOST_BLOCK_DIAGONAL else structure.kind, partition)


def _strays(matrix: Sparse, partition: Partition) -> Indices:
    return np.hstack(in_pieces(partial(strays, matrix, partition), list_pieces(matrix.indptr)))


def _merged(partition: Partition, rows: Indices, columns: Indices) -> Partition:
    """Cut k lies before part k. Each is kept unless a short stray crosses both it and the last one kept."""
    parents = partition.parents
    is_stage = (parents >= 0) & (partition.links[parents] != Link.INDEPENDENT)
    is_stage[parents[1:]] = False
    follows = np.append(False, is_stage[1:] & is_stage[:-1] & (parents[1:] == parents[:-1]))
    run = np.cumsum(~follows)
    first, last = np.sort([partition.row_parts[rows], partition.column_parts[columns]], axis=0)
    is_short = (run[first] == run[last]) & (last - first <= LONGEST_STRIDE)
    furthest = np.zeros(len(parents), np.int32)  # the last cut that a stray crosses along with this one
    np.maximum.at(furthest, first[is_short] + 1, last[is_short])
    furthest = np.maximum.accumulate(furthest)
    is_kept, blocked = np.ones(len(parents), bool), 0
    for cut in np.flatnonzero(furthest[1:] >= np.arange(1, len(parents))).tolist():
        if cut + 1 <= blocked:
            is_kept[cut + 1] = False
        else:
            blocked = furthest[cut + 1]
    number = np.cumsum(is_kept, dtype=np.int32) - 1
    new_parents = np.where(parents >= 0, number[parents], parents)[is_kept]
    return Partition(new_parents, partition.links[is_kept], number[partition.row_parts], number[partition.column_parts])


def _lifted(partition: Partition, rows: Indices, columns: Indices) -> Partition:
    """Of each stray's row and column, the one with more strays moves to its part's parent."""
    takes_row = np.bincount(rows)[rows] > np.bincount(columns)[columns]
    row_parts, column_parts = partition.row_parts.copy(), partition.column_parts.copy()
    for parts, lines in ((row_parts, rows[takes_row]), (column_parts, columns[~takes_row])):
        parts[lines] = partition.parents[parts[lines]]
    return replace(partition, row_parts=row_parts, column_parts=column_parts)

"""The matrix on a grid of cells, as read or in the order of its structure."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from dlpsolve.model.arrays import Indices, Sparse
from dlpsolve.model.partition import Partition
from dlpsolve.structure.structure import Structure, tree

BORDER_SHARE = 0.05  # of an axis: the least that a border gets, so that it can be seen


@dataclass(frozen=True, eq=False)
class Axis:
    """The rows or the columns along one side of the grid."""

    cells: Indices  # by row or column; -1 for one that is not shown
    blocks: Indices  # by cell; -1 for the border
    enlarged: bool = False  # whether the border has more than its share

    @classmethod
    def plain(cls, count: int, most: int) -> "Axis":
        length = max(min(count, most), 1)
        return cls(_spread(count, length), np.zeros(length, np.int32))

    @classmethod
    def ordered(cls, ranks: Indices, blocks: Indices, most: int, shown: int) -> "Axis":
        """The first `shown` blocks and then the border, each in the order of `ranks`."""
        order = np.argsort(ranks, kind="stable")
        order = order[blocks[order] < shown]
        count, border = len(order), int(np.count_nonzero(blocks < 0))
        length = max(min(count, most), 1)
        fair = border * length / max(count, 1)
        width = min(border, max(round(fair), int(np.ceil(BORDER_SHARE * length))), length - (border < count))
        cells, by_cell = np.full(len(ranks), -1, np.int32), np.zeros(length, np.int32)
        cells[order] = np.append(_spread(count - border, length - width), length - width + _spread(border, width))
        by_cell[cells[order]] = blocks[order]
        return cls(cells, by_cell, enlarged=width > 2 * fair)


@dataclass(frozen=True, eq=False)
class Raster:
    counts: NDArray[np.int64]  # the entries in each cell
    rows: Axis
    columns: Axis

    @property
    def in_border(self) -> NDArray[np.bool_]:
        return (self.rows.blocks[:, None] < 0) | (self.columns.blocks < 0)


def as_read(matrix: Sparse, height: int, width: int) -> Raster:
    """A matrix with fewer rows or columns than asked for gets one cell for each."""
    return _raster(matrix, Axis.plain(matrix.shape[0], height), Axis.plain(matrix.shape[1], width))


def reordered(matrix: Sparse, structure: Structure, height: int, width: int, blocks: int | None = None) -> Raster:
    """All blocks or the first few, and the border."""
    partition, shown = tree(structure), blocks or structure.blocks
    ranks = _borders_last(partition)
    rows = Axis.ordered(ranks[partition.row_parts], structure.row_blocks, height, shown)
    return _raster(matrix, rows, Axis.ordered(ranks[partition.column_parts], structure.column_blocks, width, shown))


def _raster(matrix: Sparse, rows: Axis, columns: Axis) -> Raster:
    # One more row and column of cells collect what is not shown.
    shape = len(rows.blocks) + 1, len(columns.blocks) + 1
    cells = ((rows.cells + 1) * shape[1])[matrix.indices] + np.repeat(columns.cells + 1, np.diff(matrix.indptr))
    return Raster(np.bincount(cells, minlength=shape[0] * shape[1]).reshape(shape)[1:, 1:], rows, columns)


def _spread(count: int, length: int) -> Indices:
    return (np.arange(count) * length // max(count, 1)).astype(np.int32)


def _borders_last(partition: Partition) -> Indices:
    """Each part's rank when every part follows its children."""
    count = len(partition.parents)
    lines = [np.arange(count)]  # each part's ancestors, nearest first
    while (lines[-1] > 0).any():
        lines.append(np.where(lines[-1] > 0, partition.parents[lines[-1]], -1))
    ancestors = np.array(lines)
    steps_up = np.count_nonzero(ancestors > 0, axis=0) - np.arange(len(lines))[:, None]
    from_root = np.where(steps_up >= 0, np.take_along_axis(ancestors, np.maximum(steps_up, 0), axis=0), count)
    return np.argsort(np.lexsort(from_root[::-1])).astype(np.int32)

"""Completes a decomposition that names only the rows' blocks. Blocks count from 0, and -1 is the border."""

import numpy as np

from dlpsolve.model.arrays import Indices, Mask, Sparse
from dlpsolve.model.partition import Link

FEWEST_LINKED = 3  # blocks; two are as well described by a border


class Meetings:
    """The blocks in whose rows each column has entries."""

    def __init__(self, matrix: Sparse, row_blocks: Indices, blocks: int) -> None:
        count = matrix.shape[1]
        met, columns = row_blocks[matrix.indices], np.repeat(np.arange(count), np.diff(matrix.indptr))
        met, columns = met[met >= 0], columns[met >= 0]
        self._blocks = blocks
        self._first, self._last = np.full(count, blocks, np.int32), np.full(count, -1, np.int32)
        np.minimum.at(self._first, columns, met)
        np.maximum.at(self._last, columns, met)
        self._mean = np.bincount(columns, met, count) / np.maximum(np.bincount(columns, minlength=count), 1)
        inner = np.bincount(columns[(met > 0) & (met < blocks - 1)], minlength=count)
        self._closing = (self._first == 0) & (self._last == blocks - 1) & (inner == 0)

    @property
    def shared(self) -> Mask:
        """The columns that meet more than one block."""
        return self._last > self._first

    def link(self) -> Link:
        """A chain if columns join at least half of the pairs of successive blocks; a ring if also the last pair."""
        joined = np.unique(self._first[self._last == self._first + 1])
        if self._blocks < FEWEST_LINKED or 2 * len(joined) <= self._blocks - 1:
            return Link.INDEPENDENT
        return Link.RING if self._closing.any() else Link.CHAIN

    def column_blocks(self, link: Link) -> Indices:
        """A column goes to the block with most of its entries, or to the border if no block will do."""
        spread = self._last - self._first
        blocks = np.where(spread == 0, self._first, -1)
        if link != Link.INDEPENDENT:
            blocks = np.select([spread == 1, spread == 2], [np.ceil(self._mean - 0.5), self._first + 1], blocks)
        if link == Link.RING:
            blocks = np.where(self._closing, self._blocks - 1, blocks)
        return blocks.astype(np.int32)


def torn_by(hessian: Sparse, column_blocks: Indices, blocks: int, link: Link) -> Indices:
    """The columns that Q ties to a block too far from their own."""
    own, other = column_blocks[hessian.indices], np.repeat(column_blocks, np.diff(hessian.indptr))
    gaps = np.abs(own - other)
    gaps = np.minimum(gaps, blocks - gaps) if link == Link.RING else gaps
    return np.unique(hessian.indices[(own >= 0) & (other >= 0) & (gaps > (link != Link.INDEPENDENT))])

"""A tree of parts over a model's rows and columns, held in flat arrays."""

from dataclasses import dataclass, replace
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from dlpsolve.model.arrays import Indices
from dlpsolve.parallel import full, take


class Link(IntEnum):
    """How the children of a part are tied to each other."""

    INDEPENDENT = 0
    CHAIN = 1
    RING = 2


@dataclass(frozen=True, eq=False)
class Partition:
    """Part 0 is the root, a parent comes before its children, and siblings are numbered in chain order.

    The rows and columns that a part with children holds itself are its border. A matrix entry joins a row and a
    column of one part, of a part and its ancestor, or under neighbouring children of a chain or ring.
    """

    parents: Indices  # -1 for the root
    links: NDArray[np.int8]
    row_parts: Indices
    column_parts: Indices

    @classmethod
    def flat(cls, row_blocks: Indices, column_blocks: Indices, blocks: int, link: Link) -> "Partition":
        """One level of blocks numbered from 0, with -1 for the border."""
        parents, links = np.zeros(blocks + 1, np.int32), np.zeros(blocks + 1, np.int8)
        parents[0], links[0] = -1, link
        return cls(parents, links, np.asarray(row_blocks + 1, np.int32), np.asarray(column_blocks + 1, np.int32))

    @classmethod
    def whole(cls, rows: int, columns: int) -> "Partition":
        """Everything in one block."""
        parts, links = full(max(rows, columns), 1, np.int32), np.full(2, Link.INDEPENDENT, np.int8)
        return cls(np.array([-1, 0], np.int32), links, parts[:rows], parts[:columns])

    def restricted(self, rows: Indices, columns: Indices) -> "Partition":
        """The same tree over a selection or reordering of the rows and columns. Parts may become empty."""
        return replace(self, row_parts=take(self.row_parts, rows), column_parts=take(self.column_parts, columns))

    def top_blocks(self) -> Indices:
        """For each part, the number of the root's child that it lies under; -1 for the root."""
        is_top = self.parents == 0
        above = np.where(self.parents > 0, self.parents, np.arange(len(self.parents)))
        while not np.array_equal(higher := above[above], above):
            above = higher
        return (np.cumsum(is_top) - 1).astype(np.int32)[above]

"""The records of a tokenizer as arrays."""

from typing import NamedTuple

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray

from dlpsolve.formats.scanning._tables import Records
from dlpsolve.model.arrays import Indices, Mask, Sparse, Vector


class Entries(NamedTuple):
    """In the order of the file."""

    rows: Indices
    columns: Indices
    values: Vector
    lines: NDArray[np.uint32]

    @classmethod
    def of(cls, records: Records) -> "Entries":
        return cls(*records.release())

    @classmethod
    def joined(cls, *parts: "Entries") -> "Entries":
        return cls._make(np.concatenate(arrays) for arrays in zip(*parts, strict=True))

    @property
    def size(self) -> int:
        return len(self.values)

    def where(self, chosen: Mask) -> "Entries":
        if chosen.all():
            return self
        return Entries(self.rows[chosen], self.columns[chosen], self.values[chosen], self.lines[chosen])

    def line(self, position: int | np.integer) -> int:
        return int(self.lines[position])

    def summed(self, shape: tuple[int, int]) -> Sparse:
        """The matrix, in which repeated entries add up and zeros remain."""
        return sp.coo_array((self.values, (self.rows, self.columns)), shape=shape).tocsc()

    def last_by_column(self, count: int) -> Vector:
        """The last value given to each column, or NaN."""
        last = np.full(count, -1)
        np.maximum.at(last, self.columns, np.arange(self.size))
        return np.append(self.values, np.nan)[last]

    def first_repeat(self) -> int | None:
        """The position of the first entry whose row and column came before."""
        keys = (self.columns.astype(np.int64) << 32) + self.rows
        if np.diff(np.sort(keys)).all():
            return None
        order = np.argsort(keys, kind="stable")
        return int(order[1:][np.diff(keys[order]) == 0].min())

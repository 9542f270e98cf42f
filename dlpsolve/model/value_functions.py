"""The piecewise-linear value functions of Bellman's method."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from dlpsolve.model.arrays import Indices, Vector


@dataclass(frozen=True, eq=False)
class ValueFunctions:
    """Function k is the best objective of the blocks up to `blocks[k]`, against the number z that they pass on.

    z is the value of `link_columns[k]`, or what the later blocks put into `link_rows[k]`; where both are -1 it is 0.
    """

    starts: NDArray[np.int64]  # function k takes the entries from `starts[k]` to `starts[k + 1]` of the next three
    knots: Vector  # rising; the first and the last are the ends of the domain, and may be infinite
    values: Vector  # at an infinite knot, the limit
    slopes: Vector  # up to the next knot; NaN at the last
    blocks: Indices  # the last block that each function covers, in the structure's numbering
    link_rows: Indices
    link_columns: Indices

    def __len__(self) -> int:
        return len(self.link_rows)

    def negated(self) -> "ValueFunctions":
        """The functions of the same model with the opposite objective."""
        return replace(self, values=0.0 - self.values, slopes=0.0 - self.slopes)

    def function(self, index: int) -> tuple[Vector, Vector, Vector]:
        """The knots, the values at them, and the slopes between them."""
        start, end = self.starts[index : index + 2]
        return self.knots[start:end], self.values[start:end], self.slopes[start : end - 1]

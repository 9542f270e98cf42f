"""The piecewise-linear value functions of Bellman's method."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from dlpsolve.core.arrays import Indices, Vector


@dataclass(frozen=True, eq=False)
class ValueFunctions:
    """Function k is the best objective of blocks 0 to k, against the number z that ties block k to the next.

    z is the value of `link_columns[k]`, or what the later blocks put into `link_rows[k]`; where both are -1 it is 0.
    The function's knots are `knots[starts[k]:starts[k + 1]]`, of which the first and last may be infinite, or equal.
    """

    starts: NDArray[np.int64]
    knots: Vector
    slopes: Vector  # from each knot to the next; a function's last is unused
    anchors: Vector  # a point of each function's domain
    levels: Vector  # and its value there
    link_rows: Indices
    link_columns: Indices

    def __len__(self) -> int:
        return len(self.levels)

    def negated(self) -> "ValueFunctions":
        """The functions of the same model with the opposite objective."""
        return replace(self, slopes=0.0 - self.slopes, levels=0.0 - self.levels)

    def function(self, block: int) -> tuple[Vector, Vector, Vector]:
        """The knots, the values at them, and the slopes between them. A domain of one point has one knot."""
        start, end = self.starts[block : block + 2]
        knots, slopes = self.knots[start:end], self.slopes[start : end - 1]
        if knots[0] == knots[-1]:
            return knots[:1], self.levels[block : block + 1], slopes[:0]
        if len(slopes) == 1 and np.isinf(knots).all():
            # A whole line has no breakpoint, so its anchor stands for one.
            knots, slopes = np.insert(knots, 1, self.anchors[block]), np.repeat(slopes, 2)
        return knots, values_at_knots(knots, slopes, self.anchors[block], self.levels[block]), slopes


def values_at_knots(knots: Vector, slopes: Vector, anchor: float, level: float) -> Vector:
    """Summed outwards from the anchor, so that a huge knot costs the others no digits. At infinity, the limit."""
    values = np.full(len(knots), level)
    sloped = slopes != 0
    right, left = np.maximum(knots, anchor), np.minimum(knots, anchor)
    for side, sign in ((right, 1), (left, -1)):
        rises = np.multiply(slopes, np.diff(side), out=np.zeros(len(slopes)), where=sloped)
        values[::sign][1:] += sign * np.cumsum(rises[::sign])
    return values

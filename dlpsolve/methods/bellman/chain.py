"""A model laid out block after block, so that the sweeps read memory in order."""

from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dlpsolve.methods.bellman.kernel._kernels import gather_columns, order_by_block
from dlpsolve.methods.bellman.links import NO_LINK, Links
from dlpsolve.model.arrays import Indices, Mask, Vector
from dlpsolve.model.model import Model
from dlpsolve.parallel import (
    side_by_side,
    take,
)


@dataclass(frozen=True, eq=False)
class Chain:
    """A link row is the last row of the earlier block, and a link column the first column of the later one."""

    links: Links
    row_places: Indices  # where each of the model's rows went
    column_places: Indices
    row_starts: Indices
    column_starts: Indices
    row_tied: Mask  # entry k: a row ties block k to the one before; there is one more entry than blocks
    column_tied: Mask
    indptr: Indices  # the matrix by columns, with row numbers in no order
    indices: Indices
    data: Vector
    c: Vector
    lower: Vector
    upper: Vector
    row_lower: Vector
    row_upper: Vector

    @property
    def blocks(self) -> int:
        return len(self.row_starts) - 1

    @cached_property
    def sizes(self) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
        """The rows and the columns of each block's tableau."""
        rows = np.diff(self.row_starts).astype(np.int64) + self.row_tied[:-1]
        return rows, np.diff(self.column_starts).astype(np.int64) + (self.row_tied | self.column_tied)[1:]

    @cached_property
    def areas(self) -> NDArray[np.int64]:
        return np.multiply(*self.sizes)

    @cached_property
    def most_variables(self) -> int:
        return int(np.add(*self.sizes).max())

    def blank_point(self) -> tuple[Vector, Vector]:
        return np.zeros(len(self.c)), np.zeros(len(self.row_lower))

    def without_costs(self) -> "Chain":
        return replace(self, c=np.zeros_like(self.c))

    def recession_cone(self) -> "Chain":
        """The chain whose points are the directions in which this one never ends."""
        bounds = self.lower, self.upper, self.row_lower, self.row_upper
        lower, upper, row_lower, row_upper = (np.where(np.isinf(bound), bound, 0.0) for bound in bounds)
        return replace(self, lower=lower, upper=upper, row_lower=row_lower, row_upper=row_upper)


def lay_out(model: Model, links: Links, threads: int = 1) -> Chain:
    (rows, row_places, row_starts), (columns, column_places, column_starts) = side_by_side(
        [
            partial(order_by_block, links.row_blocks, links.rows, False),
            partial(order_by_block, links.column_blocks, links.columns, True),
        ],
        threads,
    )
    row_tied, column_tied = (np.concatenate([[False], tie != NO_LINK]) for tie in (links.rows, links.columns))

    def matrix() -> Any:
        return gather_columns(model.A.indptr, model.A.indices, model.A.data, columns, row_places)

    def vectors() -> Any:
        orders = {"c": columns, "lower": columns, "upper": columns, "row_lower": rows, "row_upper": rows}
        return {name: _in_order(getattr(model, name), order) for name, order in orders.items()}

    (indptr, indices, data), by_name = side_by_side([matrix, vectors], threads)
    return Chain(
        links,
        row_places,
        column_places,
        row_starts,
        column_starts,
        row_tied,
        column_tied,
        indptr,
        indices,
        data,
        **by_name,
    )


def _in_order(values: Vector, order: Indices) -> Vector:
    """Bounds are often all alike, and seeing that costs far less than a gather that misses the cache."""
    return values if (values == values[:1]).all() else take(values, order)

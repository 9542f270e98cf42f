"""The products Ax and A'y, with what it takes to judge their rounding, and in twice the precision where it counts."""

import math
from dataclasses import dataclass

import numpy as np
import scipy.sparse as sp

from dlpsolve.check import _residuals
from dlpsolve.model.arrays import Sparse, Vector
from dlpsolve.model.model import Model, objective_value
from dlpsolve.parallel import largest, over

# Storing a point and adding up n terms loses about sqrt(n) roundings of 1.1e-16; a method needs a few times that.
SUM_ROUNDING = 1e-15
PLAIN_OBJECTIVE = 1e4  # with terms up to this multiple of the objective, the plain sum keeps twelve digits
TOTAL, TERMS, NORM, COUNT, WIDTH = range(5)  # a line of a table of sums, as in _residuals.pyx


@dataclass(frozen=True, eq=False)
class Sums:
    """One sum for each row, or for each column."""

    table: Vector

    @property
    def total(self) -> Vector:
        return self.table[:, TOTAL]

    @property
    def terms(self) -> Vector:
        """The sum of the terms' magnitudes."""
        return self.table[:, TERMS]

    @property
    def norm(self) -> Vector:
        """The largest magnitude of an entry."""
        return self.table[:, NORM]

    @property
    def count(self) -> Vector:
        return self.table[:, COUNT]

    @property
    def rounding(self) -> Vector:
        return SUM_ROUNDING * np.sqrt(self.count) * self.terms

    def with_totals(self, totals: Vector) -> "Sums":
        table = self.table.copy()
        table[:, TOTAL] = totals
        return Sums(table)


def sums_of(matrix: Sparse, x: Vector | None = None, y: Vector | None = None, threads: int = 1) -> tuple[Sums, Sums]:
    """Those of Ax and those of A'y, in one pass. A vector that is left out is zero."""
    rows, columns = matrix.shape
    x = np.zeros(columns) if x is None else np.ascontiguousarray(x, float)
    y = np.zeros(rows) if y is None else np.ascontiguousarray(y, float)
    if (len(y), len(x)) != (rows, columns):
        raise ValueError("the point is not of the model's shape")
    by_row, by_column = Sums(np.empty((rows, WIDTH))), Sums(np.empty((columns, WIDTH)))
    _residuals.products(matrix, x, y, by_row.table, by_column.table, threads, is_fresh=True)
    return by_row, by_column


def row_units(rows: Sums) -> Vector:
    """What the tolerance is a share of, in a row whose bound is zero. An empty row has no units of its own."""
    return np.where(rows.norm > 0, np.minimum(rows.norm, 1), 1)


def column_units(columns: Sums) -> Vector:
    return 1 / np.maximum(columns.norm, 1)


def cost_unit(model: Model) -> float:
    """The largest cost, up to 1. Costs that are round-off beside Q are no guide."""
    dearest = largest(model.c)
    if model.Q is not None and dearest <= SUM_ROUNDING * largest(model.Q.data):
        return 1.0
    return min(1.0, dearest) or 1.0


def twofold_product(matrix: Sparse, x: Vector) -> tuple[Vector, Vector]:
    """Ax as a sum high + low that is good to about 1e-32 of its terms."""
    high, low = np.zeros((2, matrix.shape[0]))
    _residuals.add_product_twofold(matrix, np.ascontiguousarray(x, float), high, low)
    return high, low


def accurate_objective(model: Model, x: Vector) -> float:
    """The objective at x, free of the cancellation in c'x, in x'Qx and against the constant."""
    plain, terms = objective_value(model, x), sum(over(lambda c, x: float(np.abs(c * x).sum()), model.c, x))
    if model.Q is not None:
        terms += float(sums_of(model.Q, x)[0].terms @ np.abs(x))
    if not PLAIN_OBJECTIVE * abs(plain) < terms < math.inf:
        return plain
    slopes = [model.c] if model.Q is None else [model.c, *(part / 2 for part in twofold_product(model.Q, x))]
    return math.fsum([model.offset, *(part for slope in slopes for part in _twofold_dot(slope, x))])


def _twofold_dot(left: Vector, right: Vector) -> tuple[float, float]:
    size = len(left)
    line = sp.csc_array((left, np.zeros(size, np.int32), np.arange(size + 1, dtype=np.int32)), shape=(1, size))
    high, low = twofold_product(line, right)
    return float(high[0]), float(low[0])

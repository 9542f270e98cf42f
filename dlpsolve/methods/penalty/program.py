"""An LP whose columns and rows are treated alike: minimise c'x with lower <= Gx <= upper, for G = [I; A].

A "variable" is a column or a row's activity, and vectors over variables hold the columns first.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from dlpsolve.linalg.ldl.kkt import System
from dlpsolve.model.arrays import Mask, Vector
from dlpsolve.model.model import Model
from dlpsolve.parallel import (
    computed,
    copy_into,
    entrywise,
    joined,
    largest,
)


@dataclass(frozen=True, eq=False)
class Program:
    system: System
    cost: Vector
    lower: Vector
    upper: Vector

    @classmethod
    def of(cls, model: Model, system: System) -> "Program":
        return cls(system, model.c, joined([model.lower, model.row_lower]), joined([model.upper, model.row_upper]))

    @property
    def columns(self) -> int:
        return len(self.cost)

    @cached_property
    def fixed(self) -> Mask:
        return computed(np.equal, self.lower, self.upper)

    def product(self, vector: Vector) -> Vector:
        """(A'y, Ax) for (x, y)."""
        product = np.empty_like(vector)
        self.system.multiply(vector, product)
        return product

    def expand(self, vector: Vector) -> Vector:
        """Gx, for a vector over variables that begins with x."""
        values = self.product(vector)
        copy_into(values[: self.columns], vector[: self.columns])
        return values

    def gather(self, weights: Vector) -> Vector:
        """G'w."""
        return self.product(weights)[: self.columns] + weights[: self.columns]

    def infeasibility(self, values: Vector) -> float:
        return largest(_outside(values, self.lower, self.upper))


@entrywise
def _outside(values: Vector, lower: Vector, upper: Vector) -> Vector:
    return np.maximum(np.maximum(lower - values, values - upper), 0)

"""Dikin's ellipsoid: least squares in the norm that divides each variable by its distance to a bound.

With X the distances, `project` minimises  cost'v + v'(Q + mu X^-2)v / 2  subject to  Ax - s = residual.
For an LP the multipliers are Dikin's dual estimates u, and the minimiser is his direction s divided by mu.
"""

import numpy as np

from dlpsolve.linalg.ldl.kkt import System
from dlpsolve.linalg.ldl.refinement import solve_refined
from dlpsolve.methods.dikin.parameters import BROKEN_DOWN, FIXED_WEIGHT, LARGER_SHIFTS, REFINEMENTS, SOLVE_ACCURACY
from dlpsolve.model.arrays import Mask, Vector


class Ellipsoid:
    """Factors the system for `weights`, the diagonal of mu X^-2. `regularisation` lets rows depend on each other."""

    def __init__(self, system: System, weights: Vector, fixed: Mask, regularisation: float) -> None:
        self.system, self.weights, self.fixed = system, weights, fixed
        columns = system.columns
        self.row_freedom = np.where(fixed[columns:], 0, 1 / weights[columns:])
        column_weights = np.where(fixed[:columns], FIXED_WEIGHT, weights[:columns])
        self.diagonal = np.concatenate([column_weights, self.row_freedom + regularisation])
        self.larger_shifts = iter(LARGER_SHIFTS)
        system.factor(self.diagonal)

    def project(self, cost: Vector, residual: Vector | float) -> tuple[Vector, Vector]:
        """The minimiser and its multipliers."""
        columns = self.system.columns
        vector = self._solve(np.concatenate([cost[:columns], residual - self.row_freedom * cost[columns:]]))
        y = vector[columns:].copy()
        vector[columns:] = -self.row_freedom * (y + cost[columns:])
        vector[self.fixed] = 0
        return vector, y

    def repair(self, residual: Vector) -> tuple[Vector, Vector]:
        """The shortest move that removes the residual, and its multipliers."""
        return self.project(np.zeros(len(self.weights)), residual)

    def squared_norm(self, direction: Vector) -> float:
        return float(direction @ (self.weights * direction))

    def _solve(self, target: Vector) -> Vector:
        size = float(np.abs(target).max(initial=0))
        while True:
            vector = target.copy()
            error, _ = solve_refined(self.system, self.diagonal, vector, SOLVE_ACCURACY * min(size, 1), REFINEMENTS)
            if error <= BROKEN_DOWN * size + SOLVE_ACCURACY or (shift := next(self.larger_shifts, None)) is None:
                return vector
            self.system.factor(self.diagonal, shift)

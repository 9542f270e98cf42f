"""A point strictly inside its bounds.

The variables are v = (x, s), the columns and then the rows' activities, with Ax - s = 0 as the only equation.
"""

import numpy as np

from dlpsolve.check.optimality import TERM_SHARE
from dlpsolve.linalg.ldl.kkt import System
from dlpsolve.methods.dikin.ellipsoid import Ellipsoid
from dlpsolve.methods.dikin.parameters import FREE_WEIGHT, START_REGULARISATION
from dlpsolve.model.arrays import Vector
from dlpsolve.model.model import Model, gradient, objective_value


class Point:
    """Keeps the distances to the bounds beside the values, since a difference would lose their digits."""

    def __init__(self, model: Model, system: System, room: float) -> None:
        """The least-squares solution of the rows, moved inside its bounds by `room` times its typical size."""
        self.model, self.columns = model, model.shape[1]
        self.transposed, self.magnitudes = model.A.T, abs(model.A)
        lower = self.lower = np.concatenate([model.lower, model.row_lower])
        upper = self.upper = np.concatenate([model.upper, model.row_upper])
        self.fixed, self.values = lower == upper, np.clip(0.0, lower, upper)
        weights = np.where(np.isinf(lower) & np.isinf(upper), FREE_WEIGHT, 1.0)
        values = self.values + Ellipsoid(system, weights, self.fixed, START_REGULARISATION).repair(self.residual())[0]
        violation = np.maximum(lower - values, values - upper).max(initial=1)
        self.size = room * max(violation, np.abs(values).sum() / max(len(values), 1))
        margin = np.minimum(self.size, (upper - lower) / 2)
        self.values = values.clip(lower + margin, upper - margin)
        self.below = np.where(self.fixed, np.inf, np.maximum(self.values - lower, margin))
        self.above = np.where(self.fixed, np.inf, np.maximum(upper - self.values, margin))

    @property
    def x(self) -> Vector:
        return self.values[: self.columns].clip(self.model.lower, self.model.upper)

    @property
    def objective(self) -> float:
        return objective_value(self.model, self.values[: self.columns])

    def scale_of(self, objective: float) -> float:
        """What a gap is a share of, as in the check. A large constant must not make every gap look closed."""
        return 1 + min(abs(objective), abs(objective - self.model.offset))

    def distances(self, reach: float) -> Vector:
        """To the nearer bound. Where that is absent or remote, `reach` times the variable's size stands in."""
        return np.minimum(np.minimum(self.below, self.above), reach * np.maximum(np.abs(self.values), self.size))

    def residual(self) -> Vector:
        """What the rows still need of Ax - s."""
        return self.values[self.columns :] - self.model.A @ self.values[: self.columns]

    def infeasibility(self, residual: Vector) -> float:
        terms = self.magnitudes @ np.abs(self.values[: self.columns])
        return float((np.abs(residual) / (1 + TERM_SHARE * terms)).max(initial=0))

    def reduced_costs(self, y: Vector) -> Vector:
        """Zero for a fixed variable, whose cost cannot matter."""
        costs = np.concatenate([gradient(self.model, self.values[: self.columns]) - self.transposed @ y, y])
        return np.where(self.fixed, 0, costs)

    def approach(self, direction: Vector) -> float:
        """The reciprocal of the step that reaches the first bound; 0 if none does."""
        return float(np.maximum(direction / self.above, -direction / self.below).max(initial=0))

    def move(self, step: Vector) -> None:
        self.values += step
        self.below += step
        self.above -= step
        # Near a bound the distance is the more exact of the two.
        sizes = np.abs(self.values)
        np.add(self.lower, self.below, out=self.values, where=self.below < sizes)
        np.subtract(self.upper, self.above, out=self.values, where=self.above < np.minimum(sizes, self.below))

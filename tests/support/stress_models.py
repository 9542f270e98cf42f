"""Small LPs whose status is known by construction, many of them badly scaled or on the edge of another status.

Each starts as an integer LP with a known optimum. It is then given a proof of infeasibility, or a direction, whose
value is exactly zero, and one number is moved to this side of that edge or the other.
"""

from dataclasses import dataclass

import numpy as np

from dlpsolve import Model
from tests.support.random_models import bounds_around

KINDS = {
    "feasible": "optimal",
    "barely feasible": "optimal",
    "barely bounded": "optimal",
    "infeasible": "infeasible",
    "barely infeasible": "infeasible",
    "unbounded": "unbounded",
    "barely unbounded": "unbounded",
}
# The largest power of ten that multiplies each row, each column, and the objective.
SCALINGS = {"unscaled": (0, 0, 0), "rows": (6, 0, 6), "columns": (0, 6, 0), "both": (3, 3, 6)}
# Relative to the proof's numbers. Within the tolerance of 1e-8 a model may rightly be called optimal.
THIN_MARGINS = (1e-3, 1e-4, 1e-5, 1e-6, 1e-7)


@dataclass(frozen=True)
class Case:
    model: Model
    kind: str
    scaling: str
    status: str
    objective: float  # if optimal
    objective_unit: float

    def is_accurate(self, objective):
        return abs(objective - self.objective) <= 1e-6 * (max(self.objective_unit, 1e-2) + abs(self.objective))


def stress_case(seed):
    rng = np.random.default_rng(seed)
    kind, scaling = list(KINDS)[seed % len(KINDS)], list(SCALINGS)[seed // len(KINDS) % len(SCALINGS)]
    status, draft = KINDS[kind], _Draft(rng)
    margin = rng.choice(THIN_MARGINS) if "barely" in kind else 0.1
    if status == "optimal":
        margin *= -rng.choice([0, 1e-6, 1e-3, 1])
    if kind == "feasible":
        draft.place_bounds()
        draft.choose_costs()
    elif "feasible" in kind:
        draft.approach_infeasibility(margin)
    else:
        draft.approach_unboundedness(margin)
    model, unit = draft.scaled(*SCALINGS[scaling])
    return Case(model, kind, scaling, status, unit * float(draft.cost @ draft.x), abs(unit))


class _Draft:
    """An LP around the point `x`. Bounds are held for the rows and then the columns, as are multipliers."""

    def __init__(self, rng):
        self.rng = rng
        self.rows, self.columns = rng.integers(2, 13, 2)
        self.matrix = self._sparse_integers((self.rows, self.columns), rng.uniform(0.3, 0.9))
        if self.rows > 3 and rng.random() < 0.3:
            self.matrix[-1] = self.matrix[0] - self.matrix[1]
        self.x = rng.integers(-3, 4, self.columns).astype(float)

    def place_bounds(self):
        self.values = np.append(self.matrix @ self.x, self.x)
        self.lower, self.upper = bounds_around(self.rng, self.values)

    def choose_costs(self, allowed=True):
        """Makes `x` optimal."""
        multipliers = self._sparse_integers(len(self.values), 0.9) * allowed
        multipliers *= self.values == np.where(multipliers > 0, self.lower, self.upper)
        self.cost = self.matrix.T @ multipliers[: self.rows] + multipliers[self.rows :]

    def approach_infeasibility(self, margin):
        y, i = self._ray(self.matrix)
        self.place_bounds()
        proof = np.append(y, -self.matrix.T @ y)
        self.lower[proof > 0], self.upper[proof < 0] = self.values[proof > 0], self.values[proof < 0]
        self.lower[i] += margin * np.abs(proof) @ (1 + np.abs(self.values))
        self.upper[i] = max(self.upper[i], self.lower[i])
        self.choose_costs()
        if margin > 0 and self.rng.random() < 0.5:
            self.cost = self._sparse_integers(self.columns, 0.9)  # often leaves the dual infeasible too

    def approach_unboundedness(self, margin):
        direction, j = self._ray(self.matrix.T)
        self.place_bounds()
        change = np.append(self.matrix @ direction, direction)
        self.lower[change < 0], self.upper[change > 0] = -np.inf, np.inf
        self.choose_costs(allowed=change == 0)
        if margin < 0:
            self.lower[self.rows + j] = self.x[j]
        self.cost[j] -= margin * np.abs(direction) @ (1 + np.abs(self.cost))

    def scaled(self, row_digits, column_digits, cost_digits):
        """The model in other units and in either sense, and the factor on its objective."""
        by_row, by_column = (
            10 ** self.rng.uniform(-digits, digits, count)
            for digits, count in ((row_digits, self.rows), (column_digits, self.columns))
        )
        # An empty row has no units, so the tolerance is absolute there and its margin must not shrink.
        by_row[~self.matrix.any(axis=1)] = 1
        unit = 10 ** self.rng.uniform(-cost_digits, cost_digits) * self.rng.choice([-1, 1])
        lower, upper = (bound * np.append(by_row, 1 / by_column) for bound in (self.lower, self.upper))
        bounds = lower[: self.rows], upper[: self.rows], lower[self.rows :], upper[self.rows :]
        matrix, sense = by_row[:, None] * self.matrix * by_column, "minimize" if unit > 0 else "maximize"
        return Model(unit * self.cost * by_column, matrix, *bounds, sense=sense), unit

    def _ray(self, lines):
        """Weights on the lines, one of them 1. That line is changed so that much of the weighted sum cancels."""
        ray, k = self._sparse_integers(len(lines), self.rng.uniform(0.3, 1)), self.rng.integers(len(lines))
        ray[k] = 1
        lines[k] -= (ray @ lines) * (self.rng.random(lines.shape[1]) < self.rng.choice([0.3, 0.7, 1]))
        return ray, k

    def _sparse_integers(self, shape, density):
        return (self.rng.integers(-3, 4, shape) * (self.rng.random(shape) < density)).astype(float)

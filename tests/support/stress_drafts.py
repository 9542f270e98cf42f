"""Small integer LPs and QPs whose status is known by construction, many of them on the edge of another status.

Each starts with a known optimum. It is then given a proof of infeasibility, or a direction, whose value is exactly
zero, and one number is moved to this side of that edge or the other.
"""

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
THIN_MARGINS = (1e-3, 1e-4, 1e-5, 1e-6, 1e-7)  # relative to the proof's numbers


class Draft:
    """A minimisation around the point `x`, with Q = root' root. Bounds are held for the rows and then the columns.

    `status` is None once a change has made it unknown.
    """

    def __init__(self, rng, kind, largest, quadratic):
        self.rng, self.status, self.offset, self.objective_unit = rng, KINDS[kind], 0.0, 1.0
        rows, columns = rng.integers(2, largest + 1, 2)
        self.matrix = self.integers((rows, columns), rng.uniform(0.3, 0.9))
        if rng.random() < 0.25:  # a chain, in which neighbours share one column
            stages = rng.integers(2, 5)
            first = np.arange(rows) * stages // rows * (columns - 1) // stages
            self.matrix *= (
                np.abs(np.arange(columns) - first[:, None] - (columns - 1) / stages / 2) <= columns / stages / 2
            )
        if rows > 3 and rng.random() < 0.3:
            self.matrix[-1] = self.matrix[0] - self.matrix[1]
        self.x = rng.integers(-3, 4, columns).astype(float)
        self.root = self.integers((rng.integers(1, columns + 1) if quadratic else 0, columns), rng.uniform(0.2, 0.8))
        margin = rng.choice(THIN_MARGINS) if "barely" in kind else 0.1
        if self.status == "optimal":
            margin *= -rng.choice([0, 1e-6, 1e-3, 1])
        if kind == "feasible":
            self._place_bounds()
            self._choose_slope()
        elif "feasible" in kind:
            self._approach_infeasibility(margin)
        else:
            self._approach_unboundedness(margin)

    @property
    def rows(self):
        return len(self.matrix)

    @property
    def columns(self):
        return len(self.x)

    def model(self):
        """`slope` is the objective's gradient at `x`. A negative unit makes it a maximisation."""
        hessian, unit, rows = self.root.T @ self.root, self.objective_unit, self.rows
        bounds = self.lower[:rows], self.upper[:rows], self.lower[rows:], self.upper[rows:]
        cost, sense = self.slope - hessian @ self.x, "minimize" if unit > 0 else "maximize"
        hessian = unit * hessian if hessian.any() else None
        return Model(unit * cost, self.matrix, *bounds, Q=hessian, offset=unit * self.offset, sense=sense)

    def add_column(self, entries, slope, lower, upper, value, root=0.0):
        self.matrix = np.c_[self.matrix, np.broadcast_to(entries, self.rows)]
        self.root = np.c_[self.root, np.broadcast_to(root, len(self.root))]
        self.slope, self.x = np.append(self.slope, slope), np.append(self.x, value)
        self.lower, self.upper = np.append(self.lower, lower), np.append(self.upper, upper)

    def add_row(self, entries, lower, upper):
        """`entries` maps columns to numbers."""
        row = np.zeros(self.columns)
        row[list(entries)] = list(entries.values())
        self.lower, self.upper = np.insert(self.lower, self.rows, lower), np.insert(self.upper, self.rows, upper)
        self.matrix = np.vstack([self.matrix, row])

    def integers(self, shape, density):
        return (self.rng.integers(-3, 4, shape) * (self.rng.random(shape) < density)).astype(float)

    def _place_bounds(self):
        self._values = np.append(self.matrix @ self.x, self.x)
        self.lower, self.upper = bounds_around(self.rng, self._values)

    def _choose_slope(self, allowed=True):
        """Makes `x` optimal."""
        multipliers = self.integers(len(self._values), 0.9) * allowed
        multipliers *= self._values == np.where(multipliers > 0, self.lower, self.upper)
        self.slope = self.matrix.T @ multipliers[: self.rows] + multipliers[self.rows :]

    def _approach_infeasibility(self, margin):
        y, i = self._ray(self.matrix)
        self._place_bounds()
        proof = np.append(y, -self.matrix.T @ y)
        self.lower[proof > 0], self.upper[proof < 0] = self._values[proof > 0], self._values[proof < 0]
        self.lower[i] += margin * np.abs(proof) @ (1 + np.abs(self._values))
        self.upper[i] = max(self.upper[i], self.lower[i])
        self._choose_slope()
        if margin > 0 and self.rng.random() < 0.5:
            self.slope = self.integers(self.columns, 0.9)  # often leaves the dual infeasible too

    def _approach_unboundedness(self, margin):
        direction, j = self._ray(self.matrix.T)
        self.root[:, j] -= self.root @ direction
        self._place_bounds()
        change = np.append(self.matrix @ direction, direction)
        self.lower[change < 0], self.upper[change > 0] = -np.inf, np.inf
        self._choose_slope(allowed=change == 0)
        if margin < 0:
            self.lower[self.rows + j] = self.x[j]
        self.slope[j] -= margin * np.abs(direction) @ (1 + np.abs(self.slope))

    def _ray(self, lines):
        """Weights on the lines, one of them 1. That line is changed so that much of the weighted sum cancels."""
        ray, k = self.integers(len(lines), self.rng.uniform(0.3, 1)), self.rng.integers(len(lines))
        ray[k] = 1
        lines[k] -= (ray @ lines) * (self.rng.random(lines.shape[1]) < self.rng.choice([0.3, 0.7, 1]))
        return ray, k

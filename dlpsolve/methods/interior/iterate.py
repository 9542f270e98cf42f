"""The interior point, its measures and its directions. passes.h describes the layout of the arrays."""

import math
from dataclasses import dataclass

import numpy as np

from dlpsolve.linalg.ldl.kkt import System
from dlpsolve.linalg.ldl.refinement import solve_refined
from dlpsolve.methods.interior.kernel._passes import Kernel
from dlpsolve.methods.standard_form import NONNEGATIVE, StandardForm
from dlpsolve.model.arrays import Vector

PREDICT, CORRECT, CENTRE = 0, 1, 2
CHUNK = 4096
TOTALS = 9
LEAST_PARALLEL_SIZE = 30_000


class Arrays:
    def __init__(self, form: StandardForm) -> None:
        rows, columns = form.A.shape
        variables = rows + columns
        starts = [np.arange(0, columns, CHUNK), np.arange(columns, variables, CHUNK), np.array([variables])]
        self.chunk_start = np.concatenate(starts).astype(np.int32)
        self.chunk_sides = np.searchsorted(form.side_variable, self.chunk_start).astype(np.int32)
        self.side_index = form.side_variable + np.int32(rows) * (form.side_variable >= columns)
        self.totals = np.zeros(TOTALS * len(self.chunk_start))
        self.value, self.dual, self.residual = np.zeros((3, variables + rows + len(form.side_variable)))
        self.diagonal, self.row_theta = np.zeros(variables), np.zeros(rows)


class Direction:
    def __init__(self, size: int) -> None:
        self.step, self.dual_step = np.zeros((2, size))
        self.primal_limit = self.dual_limit = math.inf  # the lengths that reach the boundary
        self.longest = 0.0  # the largest change of a variable
        self.error = 0.0  # what refinement left
        self.changes = (0.0, 0.0, 0.0)  # z'dv, v'dz, dv'dz

    @property
    def lengths(self) -> tuple[float, float]:
        return min(self.primal_limit, 1), min(self.dual_limit, 1)

    def complementarity_change(self, primal: float, dual: float) -> float:
        return primal * self.changes[0] + dual * self.changes[1] + primal * dual * self.changes[2]


@dataclass(frozen=True)
class Measures:
    complementarity: float
    objective: float
    dual_objective: float
    primal_residual: float
    dual_residual: float
    primal: float  # these three are relative
    dual: float
    gap: float

    @property
    def error(self) -> float:
        total = self.primal + self.dual + self.gap
        return max(self.primal, self.dual, self.gap) if math.isfinite(total) else math.inf


class Iterate:
    def __init__(self, form: StandardForm, system: System) -> None:
        self.form, self.system, self.arrays = form, system, Arrays(form)
        self.rows, self.columns = form.A.shape
        self.size = self.rows + self.columns
        self.kernel = Kernel(form, self.arrays, system.threads if self.size >= LEAST_PARALLEL_SIZE else 1)
        self.x, self.y = self.arrays.value[: self.columns], self.arrays.value[self.columns : self.size]
        self.team = system.team
        self.weights: Vector | None = None
        pairs = int(np.count_nonzero(form.kind == NONNEGATIVE)) + len(form.side_variable)
        solve_work = 2 * system.entries + 4 * form.A.nnz + 8 * self.size
        peaks = [float(np.abs(data).max(initial=0)) for data in (form.c, form.b)]
        sums, (self.largest_cost, self.largest_rhs) = self.team.combine([pairs, system.flops, solve_work], peaks)
        self.pairs, self.factor_to_solve = max(sums[0], 1), sums[1] / max(sums[2], 1)
        self._replica_sides = np.flatnonzero(np.isin(form.side_variable, self.team.replicas))

    def measure(self) -> Measures:
        self.system.multiply(self.arrays.value[: self.size], self.arrays.residual[: self.size])
        sums, peaks = self.kernel.measure()
        sums.append(0.0 if self.form.Q is None else float(self.x @ (self.form.Q @ self.x)) / 2)
        if len(self.team.replicas):
            self._discount_replicas(sums)
        sums, (primal, dual, value, multiplier) = self.team.combine(sums, peaks)
        products, cost, bound, primal_effect, dual_effect, curved = sums
        objective = cost + curved + self.form.offset
        return Measures(
            complementarity=products,
            objective=objective,
            dual_objective=bound - curved + self.form.offset,
            primal_residual=primal,
            dual_residual=dual,
            primal=primal / (1 + max(self.largest_rhs, 1e-3 * value)),
            dual=dual / (1 + max(self.largest_cost, 1e-3 * multiplier)),
            gap=(products + primal_effect + dual_effect) / (1 + abs(objective)),
        )

    def _discount_replicas(self, sums: list[float]) -> None:
        """Takes off the terms of both objectives that another member of the team counts."""
        form, replicas, sides = self.form, self.team.replicas, self._replica_sides
        columns, rows = replicas[replicas < self.columns], replicas[replicas >= self.columns] - self.columns
        sums[1] -= form.c[columns] @ self.x[columns]
        sums[2] -= (
            form.b[rows] @ self.y[rows] - form.side_bound[sides] @ self.arrays.dual[self.size + self.rows + sides]
        )
        if self.system.curvature is not None:
            sums[5] -= self.system.curvature[columns] @ self.x[columns] ** 2 / 2

    def factor(self, refining: bool) -> None:
        self.system.factor(self.arrays.diagonal)
        # An equation with a huge diagonal entry is solved by that entry alone, and its residual is only rounding.
        self.weights = 1 / np.sqrt(1 + self.arrays.diagonal) if refining else None

    def new_direction(self) -> Direction:
        return Direction(len(self.arrays.value))

    def solve(self, direction: Direction, accuracy: float | None) -> None:
        """Finishes a direction that `kernel.aim` began, refined to `accuracy` if that is given."""
        head: Vector = direction.step[: self.size]
        if accuracy is None:
            self.system.solve(head)
        else:
            direction.error = solve_refined(self.system, self.arrays.diagonal, head, accuracy, weights=self.weights)[0]
        sums, peaks = self.team.combine(*self.kernel.complete(direction))
        direction.changes = sums[0], sums[1], sums[2]
        direction.primal_limit, direction.dual_limit = (1 / max(peak, 1e-30) for peak in peaks[:2])
        direction.longest = math.sqrt(peaks[2])
        if self.form.Q is not None:
            direction.primal_limit = direction.dual_limit = min(direction.primal_limit, direction.dual_limit)

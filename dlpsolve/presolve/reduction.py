"""A reduced model, and the way back from its outcomes to the original's."""

from dataclasses import dataclass, replace

import numpy as np

from dlpsolve.model.arrays import Indices, Vector
from dlpsolve.model.basis import BASIC, States
from dlpsolve.model.model import Model, changed, gradient
from dlpsolve.model.outcome import Outcome
from dlpsolve.model.status import Status
from dlpsolve.parallel import counted, full, put, take
from dlpsolve.presolve._kernel import PostsolveStack, recosted, reduced_costs

# A reduced cost below this share of its terms is taken for zero, so that it does not become the multiplier of a
# removed row that is not even active. The check on a ray allows far less than that on a point.
POINT_DROP_TOLERANCE = 1e-12
RAY_DROP_TOLERANCE = 1e-15


@dataclass(frozen=True, eq=False)
class Reduction:
    model: Model
    rows: Indices  # the original position of each row that is left
    columns: Indices
    original_shape: tuple[int, int]
    stack: PostsolveStack
    costs: Vector  # of each original column, when it was removed
    threads: int = 1
    verdict: Outcome | None = None  # about the original model, when presolve settled it
    keeps_structure: bool = True  # else the structure must be refitted to the reduced model

    @classmethod
    def unchanged(cls, model: Model) -> "Reduction":
        rows, columns = (counted(0, size) for size in model.shape)
        return cls(model, rows, columns, model.shape, PostsolveStack(), model.c)

    def recosted(self, model: Model, threads: int) -> "Reduction | None":
        """For a model that differs from the original in its costs alone. None if a step rests on the old ones."""
        if (found := recosted(self.stack, model)) is None:
            return None
        reduced = changed(self.model, c=take(found[0], self.columns), offset=found[1])
        return replace(self, model=reduced, costs=found[0], threads=threads, keeps_structure=False)

    def postsolve(self, outcome: Outcome) -> Outcome:
        """An outcome of the reduced model as one of the original. May be called many times."""
        x = y = basis = ray = None
        if outcome.x is not None:
            x, y, basis = self._point(outcome.x, outcome.y, outcome.basis)
        if outcome.ray is not None:
            ray = (self._multipliers if outcome.status == Status.INFEASIBLE else self._direction)(outcome.ray)
        return replace(outcome, x=x, y=y, basis=basis, ray=ray)

    def _point(self, x: Vector, y: Vector | None, basis: States | None) -> tuple[Vector, Vector | None, States | None]:
        duals = np.zeros(len(self.rows)) if y is None else y
        z = self._reduced_costs(gradient(self.model, x), duals, POINT_DROP_TOLERANCE)
        x, duals, states = self._by_column(x), self._by_row(duals), self._all_basic()
        if basis is not None:
            states.columns[self.columns], states.rows[self.rows] = basis.columns, basis.rows
            z[states.columns == BASIC] = 0
        self._undo(x, duals, z, states, has_basis=basis is not None, with_bounds=True, with_costs=True)
        return x, None if y is None else duals, None if basis is None else states

    def _multipliers(self, ray: Vector) -> Vector:
        z = self._reduced_costs(np.zeros(len(self.columns)), ray, RAY_DROP_TOLERANCE)
        x, y, states = np.zeros_like(z), self._by_row(ray), self._all_basic()
        self._undo(x, y, z, states, has_basis=False, with_bounds=True, with_costs=False)
        return y

    def _direction(self, ray: Vector) -> Vector:
        x, states = self._by_column(ray), self._all_basic()
        y, z = map(np.zeros, self.original_shape)
        self._undo(x, y, z, states, has_basis=False, with_bounds=False, with_costs=True)
        return x

    def _undo(self, x: Vector, y: Vector, z: Vector, states: States, **kind: bool) -> None:
        self.stack.postsolve(x, y, z, self.costs, states.columns, states.rows, **kind)

    def _reduced_costs(self, slope: Vector, y: Vector, drop_tolerance: float) -> Vector:
        slope, y, size = _checked(slope, self.columns), _checked(y, self.rows), self.original_shape[1]
        return reduced_costs(self.model.A, slope, y, drop_tolerance, self.columns, size, self.threads)

    def _by_row(self, values: Vector) -> Vector:
        return _expanded(values, self.rows, self.original_shape[0])

    def _by_column(self, values: Vector) -> Vector:
        return _expanded(values, self.columns, self.original_shape[1])

    def _all_basic(self) -> States:
        rows, columns = (full(size, BASIC, np.int8) for size in self.original_shape)
        return States(columns, rows)


def _expanded(values: Vector, positions: Indices, size: int) -> Vector:
    put(whole := np.zeros(size), positions, values)
    return whole


def _checked(values: Vector, positions: Indices) -> Vector:
    assert len(values) == len(positions)
    return np.ascontiguousarray(values, np.float64)

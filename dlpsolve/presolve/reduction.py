"""A reduced model, and the way back from its outcomes to the original's."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import DTypeLike, NDArray

from dlpsolve.model.arrays import Indices, Vector
from dlpsolve.model.basis import BASIC, States
from dlpsolve.model.model import Model, gradient
from dlpsolve.model.outcome import Outcome
from dlpsolve.model.status import Status
from dlpsolve.presolve._kernel import History, reduced_costs

# A reduced cost below this share of its terms is taken for zero, so that it does not become the multiplier of a
# removed row that is not even active. The check on a ray allows far less than that on a point.
POINT_DUST = 1e-12
RAY_DUST = 1e-15


@dataclass(frozen=True, eq=False)
class Reduction:
    model: Model
    rows: Indices  # the original position of each row that is left
    columns: Indices
    original_shape: tuple[int, int]
    history: History
    verdict: Outcome | None = None  # about the original model, when presolve settled it

    @classmethod
    def unchanged(cls, model: Model) -> "Reduction":
        rows, columns = (np.arange(size, dtype=np.int32) for size in model.shape)
        return cls(model, rows, columns, model.shape, History())

    def postsolve(self, outcome: Outcome) -> Outcome:
        """An outcome of the reduced model as one of the original. May be called many times."""
        x = y = basis = ray = None
        if outcome.x is not None:
            x, y, basis = self._point(outcome.x, outcome.y, outcome.basis)
        if outcome.ray is not None:
            ray = (self._multipliers if outcome.status == Status.INFEASIBLE else self._direction)(outcome.ray)
        return replace(outcome, x=x, y=y, basis=basis, ray=ray)

    def _point(self, x: Vector, y: Vector | None, basis: States | None) -> tuple[Vector, Vector | None, States | None]:
        duals = np.zeros(len(self.rows)) if y is None else np.ascontiguousarray(y)
        z = reduced_costs(self.model, gradient(self.model, x), duals, POINT_DUST)
        if basis is not None:
            z[basis.columns == BASIC] = 0
        x, duals, states = self._rewind(x, duals, z, basis)
        return x, None if y is None else duals, None if basis is None else states

    def _multipliers(self, ray: Vector) -> Vector:
        z = reduced_costs(self.model, np.zeros(len(self.columns)), np.ascontiguousarray(ray), RAY_DUST)
        return self._rewind(0.0, ray, z, None, with_costs=False)[1]

    def _direction(self, ray: Vector) -> Vector:
        return self._rewind(ray, 0.0, 0.0, None, with_bounds=False)[0]

    def _rewind(
        self,
        x: Vector | float,
        y: Vector | float,
        z: Vector | float,
        basis: States | None,
        *,
        with_bounds: bool = True,
        with_costs: bool = True,
    ) -> tuple[Vector, Vector, States]:
        x, y, z = self._by_column(x), self._by_row(y), self._by_column(z)
        states = States(
            self._by_column(basis.columns if basis else BASIC, np.int8),
            self._by_row(basis.rows if basis else BASIC, np.int8),
        )
        self.history.undo(
            x, y, z, states.columns, states.rows, has_basis=bool(basis), with_bounds=with_bounds, with_costs=with_costs
        )
        return x, y, states

    def _by_row(self, values: NDArray | float, dtype: DTypeLike = np.float64) -> NDArray:
        return _spread(values, self.rows, self.original_shape[0], dtype)

    def _by_column(self, values: NDArray | float, dtype: DTypeLike = np.float64) -> NDArray:
        return _spread(values, self.columns, self.original_shape[1], dtype)


def _spread(values: NDArray | float, positions: Indices, size: int, dtype: DTypeLike) -> NDArray:
    whole = np.zeros(size, dtype)
    whole[positions] = values
    return whole

"""Puts a model into stage order, for locality, and scales it by powers of two, which rounds nothing."""

from dataclasses import dataclass, replace

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray

from dlpsolve.core.arrays import Indices, Sparse, Vector
from dlpsolve.core.basis import States
from dlpsolve.core.model import Model, changed
from dlpsolve.core.names import Selected
from dlpsolve.core.origin import Origin
from dlpsolve.core.outcome import Outcome
from dlpsolve.core.status import Status
from dlpsolve.presolve import _scaling
from dlpsolve.structure.structure import Structure, restricted, tree

GEOMETRIC_PASSES = 4
RUIZ_PASSES = 8
# Entries this close to 1 gain nothing from geometric passes, which a few tiny entries can mislead.
WELL_SCALED = 2.0**10
LARGEST_EXPONENT = 200


@dataclass(frozen=True, eq=False)
class Scaling:
    """Column k of `model` is column `columns[k]` of the original, in units of `column_scale[k]`."""

    model: Model
    structure: Structure
    rows: Indices
    columns: Indices
    row_scale: Vector
    column_scale: Vector
    cost_scale: float

    def undo(self, outcome: Outcome) -> Outcome:
        ray_order, ray_scale = self.columns, self.column_scale
        if outcome.status == Status.INFEASIBLE:
            ray_order, ray_scale = self.rows, self.row_scale
        basis = outcome.basis
        return replace(
            outcome,
            x=None if outcome.x is None else placed(outcome.x * self.column_scale, self.columns),
            y=None if outcome.y is None else placed(outcome.y * self.row_scale / self.cost_scale, self.rows),
            ray=None if outcome.ray is None else placed(outcome.ray * ray_scale, ray_order),
            basis=basis and States(placed(basis.columns, self.columns), placed(basis.rows, self.rows)),
        )

    def states(self, original: States) -> States:
        return States(original.columns[self.columns], original.rows[self.rows])


def placed(values: NDArray, positions: Indices) -> NDArray:
    result = np.empty_like(values)
    result[positions] = values
    return result


def scale(model: Model, structure: Structure) -> Scaling:
    rows, columns = _by_part(tree(structure).row_parts), _by_part(tree(structure).column_parts)
    matrix = _reordered(model.A, rows, columns)
    row_scale, column_scale = _equilibrate(matrix)
    bounds = [model.row_lower[rows], model.row_upper[rows], model.lower[columns], model.upper[columns]]
    unit = _typical(bounds[0] * row_scale, bounds[1] * row_scale) or _typical(
        bounds[2] / column_scale, bounds[3] / column_scale
    )
    row_scale, column_scale = row_scale / (unit or 1), column_scale * (unit or 1)
    _scaling.rescale(matrix.indptr, matrix.indices, matrix.data, row_scale, column_scale)
    cost, hessian = model.c[columns] * column_scale, None
    if model.Q is not None:
        hessian = _reordered(model.Q, columns, columns)
        _scaling.rescale(hessian.indptr, hessian.indices, hessian.data, column_scale, column_scale)
    cost_scale = 1 / (_typical(cost, *([] if hessian is None else [hessian.diagonal()])) or 1)
    scaled = changed(
        model,
        A=matrix,
        Q=None if hessian is None else hessian * cost_scale,
        c=cost * cost_scale,
        offset=model.offset * cost_scale,
        row_lower=bounds[0] * row_scale,
        row_upper=bounds[1] * row_scale,
        lower=bounds[2] / column_scale,
        upper=bounds[3] / column_scale,
        row_names=Selected(model.row_names, rows),
        column_names=Selected(model.column_names, columns),
        _origin=Origin(),
    )
    return Scaling(scaled, restricted(structure, rows, columns), rows, columns, row_scale, column_scale, cost_scale)


def _by_part(parts: Indices) -> Indices:
    # numpy sorts 16-bit keys by radix, in linear time.
    keys = parts.astype(np.uint16) if parts.max(initial=0) < 2**16 else parts
    return np.argsort(keys, kind="stable").astype(np.int32)


def _reordered(matrix: Sparse, rows: Indices, columns: Indices) -> Sparse:
    row_position = placed(np.arange(len(rows), dtype=np.int32), rows)
    start, index, value = _scaling.permuted(matrix.indptr, matrix.indices, matrix.data, columns, row_position)
    result = sp.csc_array((value, index, start), shape=matrix.shape)
    result.sort_indices()
    return result


def _equilibrate(matrix: Sparse) -> tuple[Vector, Vector]:
    row_scale, column_scale = np.ones(matrix.shape[0]), np.ones(matrix.shape[1])
    least, most = np.empty_like(row_scale), np.empty_like(row_scale)
    arrays = (matrix.indptr, matrix.indices, matrix.data, row_scale, column_scale, least, most)
    for _ in range(GEOMETRIC_PASSES):
        _scaling.balance(*arrays, True)
        change = np.where(most > 0, np.sqrt(least) * np.sqrt(most), 1)
        row_scale /= change
        if _near_one(change):
            break
    for _ in range(RUIZ_PASSES):
        _scaling.balance(*arrays, False)
        change = np.where(most > 0, np.sqrt(most), 1)
        row_scale /= change
        if _near_one(change):
            break
    return _power_of_two(row_scale), _power_of_two(column_scale)


def _near_one(change: Vector) -> bool:
    return bool(change.max(initial=1) < 1.5 and change.min(initial=1) > 1 / 1.5)


def _power_of_two(values: Vector) -> Vector:
    return np.ldexp(1.0, np.clip(np.frexp(values * np.sqrt(0.5))[1], -LARGEST_EXPONENT, LARGEST_EXPONENT))


def _typical(*vectors: Vector) -> float:
    """The power of two nearest to the geometric mean of the finite nonzero magnitudes, or 0 if there is none."""
    exponents = np.concatenate([np.frexp(v[np.isfinite(v) & (v != 0)])[1] for v in vectors])
    return 2.0 ** np.clip(round(exponents.mean()), -LARGEST_EXPONENT, LARGEST_EXPONENT) if len(exponents) else 0.0

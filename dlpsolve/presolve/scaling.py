"""Puts a model into stage order, for locality, and scales it by powers of two, which rounds nothing."""

from dataclasses import dataclass, replace

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray

from dlpsolve.model.arrays import Indices, Sparse, Vector, inverse, placed
from dlpsolve.model.basis import States
from dlpsolve.model.model import Model, changed
from dlpsolve.model.names import Selected
from dlpsolve.model.origin import Origin
from dlpsolve.model.outcome import Outcome
from dlpsolve.model.status import Status
from dlpsolve.presolve import _scaling
from dlpsolve.structure.structure import Structure, restricted, tree

GEOMETRIC_PASSES = 4
RUIZ_PASSES = 8
WIDEST_SPREAD = 1e3
LARGEST_EXPONENT = 200
EXPONENTS = np.arange(2048) - 1022  # of a double, by its exponent bits
ROUND_OFF = 1e-12
OUTLYING = 24  # powers of two: seven orders of magnitude


@dataclass(frozen=True, eq=False)
class Factors:
    rows: Vector
    columns: Vector
    cost: float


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

    @property
    def factors(self) -> Factors:
        """In the original order."""
        return Factors(placed(self.row_scale, self.rows), placed(self.column_scale, self.columns), self.cost_scale)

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


def scale(model: Model, structure: Structure, factors: Factors | None = None, threads: int = 1) -> Scaling:
    """Chooses the factors unless they are given."""
    rows, columns = _by_part(tree(structure).row_parts), _by_part(tree(structure).column_parts)
    ordered = changed(
        model,
        A=_reordered(model.A, rows, columns),
        Q=None if model.Q is None else _reordered(model.Q, columns, columns),
        row_names=Selected(model.row_names, rows),
        column_names=Selected(model.column_names, columns),
        _origin=Origin(),
        **{field: getattr(model, field).take(rows) for field in ("row_lower", "row_upper")},
        **{field: getattr(model, field).take(columns) for field in ("c", "lower", "upper")},
    )
    own = _choose(ordered) if factors is None else Factors(factors.rows[rows], factors.columns[columns], factors.cost)
    _apply(ordered, own)
    return Scaling(ordered, restricted(structure, rows, columns), rows, columns, own.rows, own.columns, own.cost)


def _choose(model: Model) -> Factors:
    """Entries near 1, and a typical right-hand side and cost near 1."""
    rows, columns = _equilibrate(_without_round_off(model.A))
    sides = _exponents((model.row_lower, rows), (model.row_upper, rows), least=_round_off(model.A.data))
    bounds = _exponents((model.lower, 1 / columns), (model.upper, 1 / columns), least=ROUND_OFF)
    unit = _typical(sides, among=sides + bounds) or _typical(bounds, among=sides + bounds) or 1
    if not sides.any() and _exponents((model.row_lower, rows), (model.row_upper, rows)).any():
        unit = min(unit, 1)  # tiny right-hand sides may be what is left of large ones once the origin is moved
    rows /= unit
    columns *= unit
    curvature = [] if model.Q is None else [(model.Q.diagonal() * columns, columns)]
    costs = _exponents((model.c, columns), *curvature, least=_round_off(model.c))
    return Factors(rows, columns, 1 / (_typical(costs, among=costs) or 1))


def _without_round_off(matrix: Sparse) -> Sparse:
    """With zeros for the entries that are negligible in their row and in their column, which no units explain."""
    size = np.abs(matrix.data)
    if size.min(initial=np.inf) >= ROUND_OFF * size.max(initial=0):
        return matrix
    sizes = sp.csc_array((size, matrix.indices, matrix.indptr), shape=matrix.shape)
    by_row, by_column = (sizes.max(axis=axis).toarray().ravel() for axis in (1, 0))
    rival = np.minimum(by_row[matrix.indices], np.repeat(by_column, np.diff(matrix.indptr)))
    sizes.data = np.where(size < ROUND_OFF * rival, 0, size)
    return sizes


def _round_off(neighbours: Vector) -> float:
    """A number below this is what a sum such as 0.1 + 0.2 - 0.3 leaves, unless its neighbours are tiny too."""
    return ROUND_OFF * min(max(neighbours.max(initial=0), -neighbours.min(initial=0)), 1)


def _apply(model: Model, factors: Factors) -> None:
    cost_scale = factors.columns * factors.cost
    _scaling.rescale(model.A.indptr, model.A.indices, model.A.data, factors.rows, factors.columns)
    if model.Q is not None:
        _scaling.rescale(model.Q.indptr, model.Q.indices, model.Q.data, factors.columns, cost_scale)
    model.c *= cost_scale
    model.offset *= factors.cost
    model.row_lower *= factors.rows
    model.row_upper *= factors.rows
    model.lower /= factors.columns
    model.upper /= factors.columns


def _by_part(parts: Indices) -> Indices:
    # numpy sorts 16-bit keys by radix, in linear time.
    keys = parts.astype(np.uint16) if parts.max(initial=0) < 2**16 else parts
    return np.argsort(keys, kind="stable").astype(np.int32)


def _reordered(matrix: Sparse, rows: Indices, columns: Indices) -> Sparse:
    row_position = inverse(rows)
    start, index, value = _scaling.permuted(matrix.indptr, matrix.indices, matrix.data, columns, row_position)
    result = sp.csc_array((value, index, start), shape=matrix.shape)
    result.sort_indices()
    return result


def _equilibrate(matrix: Sparse) -> tuple[Vector, Vector]:
    """Geometric passes undo a bad choice of units. Where they cannot even out the entries, tiny ones mislead them."""
    scales = np.ones(matrix.shape[0]), np.ones(matrix.shape[1])
    if _passes(matrix, scales, GEOMETRIC_PASSES, geometric=True) > WIDEST_SPREAD:
        scales = np.ones(matrix.shape[0]), np.ones(matrix.shape[1])
    _passes(matrix, scales, RUIZ_PASSES, geometric=False)
    return _power_of_two(scales[0]), _power_of_two(scales[1])


def _passes(matrix: Sparse, scales: tuple[Vector, Vector], count: int, geometric: bool) -> float:
    """Improves the row and column scales in place, and returns the median ratio of a row's extreme entries."""
    row_scale, column_scale = scales
    least, most = np.empty_like(row_scale), np.empty_like(row_scale)
    for _ in range(count):
        _scaling.balance(matrix.indptr, matrix.indices, matrix.data, row_scale, column_scale, least, most, geometric)
        change = np.where(most > 0, np.sqrt(most) * (np.sqrt(least) if geometric else 1), 1)
        row_scale /= change
        if _near_one(change):
            break
    return float(np.median(most[::8] / least[::8])) if len(most) else 1.0


def _near_one(change: Vector) -> bool:
    return bool(change.max(initial=1) < 2 and change.min(initial=1) > 1 / 2)


def _power_of_two(values: Vector) -> Vector:
    return np.ldexp(1.0, np.clip(np.frexp(values * np.sqrt(0.5))[1], -LARGEST_EXPONENT, LARGEST_EXPONENT))


def _exponents(*scaled: tuple[Vector, Vector], least: float = 0.0) -> NDArray[np.int64]:
    """How many of these pairs' finite products have each of the EXPONENTS, for the values above `least`."""
    counts = np.zeros(len(EXPONENTS), np.int64)
    for values, scales in scaled:
        _scaling.count_exponents(values, scales, least, counts)
    return counts


def _typical(counts: NDArray[np.int64], among: NDArray[np.int64]) -> float:
    """A power of two near the geometric mean, or 0 if nothing counts.

    What lies far from the lower quartile of `among` is a penalty or a stand-in for infinity, and is left out.
    """
    running = np.cumsum(among)
    counts = counts * (np.abs(EXPONENTS - EXPONENTS[running.searchsorted(running[-1] / 4)]) <= OUTLYING)
    if not counts.any():
        return 0.0
    return float(2.0 ** np.clip(round(counts @ EXPONENTS / counts.sum()), -LARGEST_EXPONENT, LARGEST_EXPONENT))

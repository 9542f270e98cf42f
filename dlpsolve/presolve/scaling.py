"""Puts a model into stage order, for locality, and scales it by powers of two, which rounds nothing."""

from dataclasses import dataclass, replace
from functools import partial
from operator import imul, itruediv

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray

from dlpsolve.model.arrays import Indices, Sparse, Vector
from dlpsolve.model.basis import States
from dlpsolve.model.model import Model, changed
from dlpsolve.model.names import Selected
from dlpsolve.model.origin import Origin
from dlpsolve.model.outcome import Outcome
from dlpsolve.model.status import Status
from dlpsolve.parallel import computed, group, inverse, largest, multiply, over, owners, placed, take
from dlpsolve.presolve import _scaling
from dlpsolve.structure.structure import Structure, general, tree

GEOMETRIC_PASSES = 4  # at most; each about halves the exponent of what is left of a bad choice of units
RUIZ_PASSES = 8  # at most; after geometric passes one or two do
WIDEST_SPREAD = 1e3  # of a typical row after the geometric passes. A wider one is not a matter of units
LARGEST_EXPONENT = 200  # of a scale, so that a product of three cannot overflow
EXPONENTS = np.arange(2048) - 1022  # of a double, by its exponent bits
ROUND_OFF = 1e-12  # beside its neighbours, a number this small is what a cancellation left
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
    threads: int = 1

    @property
    def factors(self) -> Factors:
        """In the original order."""
        return Factors(placed(self.row_scale, self.rows), placed(self.column_scale, self.columns), self.cost_scale)

    def undo(self, outcome: Outcome) -> Outcome:
        by_column, by_row = (self.column_scale, self.columns), (self.row_scale, self.rows)
        basis = outcome.basis
        return replace(
            outcome,
            x=self._unscaled(outcome.x, *by_column),
            y=self._unscaled(outcome.y, *by_row, factor=1 / self.cost_scale),
            ray=self._unscaled(outcome.ray, *(by_row if outcome.status == Status.INFEASIBLE else by_column)),
            basis=basis and States(placed(basis.columns, self.columns), placed(basis.rows, self.rows)),
        )

    def _unscaled(self, values: Vector | None, scales: Vector, order: Indices, factor: float = 1.0) -> Vector | None:
        return None if values is None else _scaling.unscaled(values, scales, factor, order, self.threads)

    def states(self, original: States) -> States:
        return States(original.columns[self.columns], original.rows[self.rows])


def scale(model: Model, structure: Structure, factors: Factors | None = None, threads: int = 1) -> Scaling:
    """Chooses the factors unless they are given."""
    partition = tree(structure)
    row_start, rows = group(partition.row_parts, len(partition.parents))
    column_start, columns = group(partition.column_parts, len(partition.parents))
    orders = {"row_lower": rows, "row_upper": rows, "c": columns, "lower": columns, "upper": columns}
    ordered = changed(
        model,
        A=_reordered(model.A, inverse(rows), columns, threads),
        Q=None if model.Q is None else _reordered(model.Q, inverse(columns), columns, threads),
        row_names=Selected(model.row_names, rows),
        column_names=Selected(model.column_names, columns),
        _origin=Origin(),
        **{field: take(getattr(model, field), order) for field, order in orders.items()},
    )
    if factors is None:
        own = _choose(ordered, threads)
    else:
        own = Factors(factors.rows[rows], factors.columns[columns], factors.cost)
    _apply(ordered, own, threads)
    partition = replace(partition, row_parts=owners(row_start), column_parts=owners(column_start))
    in_order = Structure(structure.kind, partition)
    return Scaling(ordered, in_order, rows, columns, own.rows, own.columns, own.cost, threads)


def scale_unordered(model: Model, structure: Structure, threads: int = 1) -> Scaling:
    """The rows and columns stay where they are."""
    return replace(scale(model, general(*model.shape), threads=threads), structure=structure)


def recosted(scaling: Scaling, model: Model, threads: int) -> Scaling:
    """For an LP that differs in its costs alone from the one that was scaled."""
    c = take(model.c, scaling.columns)
    cost_scale = _cost_scale(c, [], scaling.column_scale, threads)
    scaled = changed(scaling.model, c=c * (scaling.column_scale * cost_scale), offset=model.offset * cost_scale)
    return replace(scaling, model=scaled, cost_scale=cost_scale, threads=threads)


def _choose(model: Model, threads: int) -> Factors:
    """Entries near 1, and a typical right-hand side and cost near 1."""
    exponents = partial(_exponents, threads)
    lows, highs = zip(*over(_scaling.extremes, model.A.data), strict=True)
    least, most = min(lows), max(highs)
    rows, columns = _equilibrate(model.A if least >= ROUND_OFF * most else _without_round_off(model.A), threads)
    sides = exponents(model.row_lower, model.row_upper, scales=rows, least=_round_off(most))
    bounds = exponents(model.lower, model.upper, scales=columns, least=ROUND_OFF, dividing=True)
    unit = _typical(sides, among=sides + bounds) or _typical(bounds, among=sides + bounds) or 1
    if not sides.any() and exponents(model.row_lower, model.row_upper, scales=rows, least=0).any():
        unit = min(unit, 1)  # tiny right-hand sides may be what is left of large ones once the origin is moved
    multiply(rows, 1 / unit, out=rows)
    multiply(columns, unit, out=columns)
    curvature = [] if model.Q is None else [model.Q.diagonal() * columns]
    return Factors(rows, columns, _cost_scale(model.c, curvature, columns, threads))


def _cost_scale(c: Vector, curvature: list[Vector], column_scale: Vector, threads: int) -> float:
    costs = _exponents(threads, c, *curvature, scales=column_scale, least=_round_off(largest(c)))
    return 1 / (_typical(costs, among=costs) or 1)


def _exponents(threads: int, *vectors: Vector, scales: Vector, least: float, dividing: bool = False) -> np.ndarray:
    """How many of the finite, scaled values above `least` have each of the EXPONENTS."""
    return np.sum([_scaling.count_exponents(values, scales, dividing, least, threads) for values in vectors], 0)


def _without_round_off(matrix: Sparse) -> Sparse:
    """With zeros for the entries that are negligible in their row and in their column, which no units explain."""
    size = np.abs(matrix.data)
    sizes = sp.csc_array((size, matrix.indices, matrix.indptr), shape=matrix.shape)
    by_row, by_column = (sizes.max(axis=axis).toarray().ravel() for axis in (1, 0))
    rival = np.minimum(by_row[matrix.indices], np.repeat(by_column, np.diff(matrix.indptr)))
    sizes.data = np.where(size < ROUND_OFF * rival, 0, size)
    return sizes


def _round_off(largest_neighbour: float) -> float:
    """A number below this is what a sum such as 0.1 + 0.2 - 0.3 leaves, unless its neighbours are tiny too."""
    return ROUND_OFF * min(largest_neighbour, 1)


def _apply(model: Model, factors: Factors, threads: int) -> None:
    cost_scale = multiply(factors.columns, factors.cost)
    _scaling.rescale(model.A, factors.rows, factors.columns, threads)
    if model.Q is not None:
        _scaling.rescale(model.Q, factors.columns, cost_scale, threads)
    over(imul, model.c, cost_scale)
    model.offset *= factors.cost
    for row_bound, bound in ((model.row_lower, model.lower), (model.row_upper, model.upper)):
        over(imul, row_bound, factors.rows)
        over(itruediv, bound, factors.columns)


def _reordered(matrix: Sparse, row_position: Indices, columns: Indices, threads: int) -> Sparse:
    result = sp.csc_array(_scaling.permuted(matrix, columns, row_position, threads), shape=matrix.shape)
    result.has_canonical_format = True
    return result


def _equilibrate(matrix: Sparse, threads: int) -> tuple[Vector, Vector]:
    """Geometric passes undo a bad choice of units. Where they cannot even out the entries, tiny ones mislead them."""
    scales = _scaling.Equilibration(matrix, threads)
    _improve(scales, GEOMETRIC_PASSES, geometric=True)
    if len(scales.spreads) and np.median(scales.spreads) > WIDEST_SPREAD:
        scales = _scaling.Equilibration(matrix, threads)
    _improve(scales, RUIZ_PASSES, geometric=False)
    rounded = partial(computed, lambda own: _scaling.powers_of_two(own, LARGEST_EXPONENT))
    return rounded(scales.row_scale), rounded(scales.column_scale)


def _improve(scales: _scaling.Equilibration, most_passes: int, geometric: bool) -> None:
    for _ in range(most_passes):
        if scales.improve(geometric):
            return


def _typical(counts: NDArray[np.int64], among: NDArray[np.int64]) -> float:
    """A power of two near the geometric mean, or 0 if nothing counts.

    What lies far from the lower quartile of `among` is a penalty or a stand-in for infinity, and is left out.
    """
    running = np.cumsum(among)
    counts = counts * (np.abs(EXPONENTS - EXPONENTS[running.searchsorted(running[-1] / 4)]) <= OUTLYING)
    if not counts.any():
        return 0.0
    return float(2.0 ** np.clip(round(counts @ EXPONENTS / counts.sum()), -LARGEST_EXPONENT, LARGEST_EXPONENT))

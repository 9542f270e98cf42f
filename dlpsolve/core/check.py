"""The optimality check: residuals of a point, and the one number that decides a verdict."""

from dataclasses import dataclass

import numpy as np

from dlpsolve.core.arrays import Vector
from dlpsolve.core.certificate import proves_infeasible, proves_unbounded
from dlpsolve.core.model import Model, as_minimization, gradient, sense_sign
from dlpsolve.core.outcome import Outcome
from dlpsolve.core.status import Status

# A sum is judged against its result plus this share of its terms' magnitudes. With the full share, large terms
# that cancel would hide a real violation; with none, their rounding alone would fail the check.
TERM_SHARE = 1e-3


@dataclass(frozen=True)
class Residuals:
    primal: float
    dual: float
    gap: float

    @property
    def worst(self) -> float:
        return float(np.nan_to_num(np.max([self.primal, self.dual, self.gap]), nan=np.inf, posinf=np.inf))


@dataclass(frozen=True, eq=False)
class Violations:
    """Each row's or column's share of the three residuals."""

    primal: Vector
    dual: Vector
    gap: Vector


def error_of(model: Model, outcome: Outcome) -> float:
    """How far an outcome is from holding: the worst residual, or infinity for a certificate that fails.

    `outcome.y` is in the model's own sense. Certificates do not depend on the sense.
    """
    x, y, ray = outcome.x, outcome.y, outcome.ray
    if outcome.status == Status.INFEASIBLE:
        return 0.0 if ray is not None and proves_infeasible(model, ray) else np.inf
    if x is None:
        return np.inf
    if outcome.status == Status.UNBOUNDED:
        if ray is None or not proves_unbounded(model, ray):
            return np.inf
        return Residuals(residuals(model, x, np.zeros(model.shape[0])).primal, 0, 0).worst
    return np.inf if y is None else residuals(model, x, y).worst


def residuals(model: Model, x: Vector, y: Vector) -> Residuals:
    rows, columns = violations(model, x, y)
    return Residuals(
        primal=float(np.maximum(rows.primal.max(initial=0), columns.primal.max(initial=0))),
        dual=float(np.maximum(rows.dual.max(initial=0), columns.dual.max(initial=0))),
        gap=float(rows.gap.sum() + columns.gap.sum()),
    )


def violations(model: Model, x: Vector, y: Vector) -> tuple[Violations, Violations]:
    """The violations of the rows and of the columns. docs/results.md defines them."""
    y, model = sense_sign(model) * y, as_minimization(model)
    magnitudes = abs(model.A)
    with np.errstate(all="ignore"):
        slope = gradient(model, x)
        cost_unit = min(1.0, np.abs(model.c).max(initial=0)) or 1.0
        variable_part = float((model.c + slope) @ x) / 2
        objective_scale = cost_unit + min(abs(variable_part), abs(variable_part + model.offset))
        row_norms = np.zeros(model.shape[0])
        np.maximum.at(row_norms, magnitudes.indices, magnitudes.data)
        row_norms[row_norms == 0] = 1
        dual_terms = magnitudes.T @ np.abs(y) + (0 if model.Q is None else abs(model.Q) @ np.abs(x))
        row_scale = np.minimum(row_norms, 1) + TERM_SHARE * (magnitudes @ np.abs(x))
        cost_scale = cost_unit + np.abs(model.c) + TERM_SHARE * dual_terms
        row_bounds, bounds = (model.row_lower, model.row_upper), (model.lower, model.upper)
        rows = _judge(model.A @ x, row_bounds, y, row_scale, cost_unit / np.maximum(row_norms, 1), objective_scale)
        return rows, _judge(x, bounds, slope - model.A.T @ y, 1.0, cost_scale, objective_scale)


def _judge(
    value: Vector,
    bounds: tuple[Vector, Vector],
    multiplier: Vector,
    value_scale: Vector | float,
    multiplier_scale: Vector,
    objective_scale: float,
) -> Violations:
    lower, upper = bounds
    nearest = np.minimum(np.maximum(value, lower), upper)
    outside = np.maximum(np.maximum(lower - value, value - upper), 0)
    size = np.abs(multiplier)
    distance = np.abs(value - np.where(multiplier > 0, lower, upper))
    # A multiplier off its bound is a gap, or a dual violation where the bound is so far that this is less.
    far = distance * multiplier_scale > objective_scale
    distance = np.where(far, np.minimum(distance, np.abs(value)), distance)
    return Violations(
        primal=outside / (value_scale + np.nan_to_num(np.abs(nearest), posinf=0)),
        dual=np.where(far, size / multiplier_scale, 0),
        gap=size * distance / objective_scale,
    )

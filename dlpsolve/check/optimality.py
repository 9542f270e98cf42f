"""The optimality check: residuals of a point, and the one number that decides a verdict."""

import math
from dataclasses import dataclass

import numpy as np

from dlpsolve.check import _residuals
from dlpsolve.check.certificates import proves_infeasible, proves_unbounded
from dlpsolve.model.arrays import Vector
from dlpsolve.model.model import Model, as_minimization, sense_sign
from dlpsolve.model.outcome import Outcome
from dlpsolve.model.status import Status

TERM_SHARE = 1e-3
STAND_IN = 1e6  # a column bound this many times the largest row bound says nothing about the size of a solution
ROUNDING_SHARE = 1e-6  # of a sum's terms; times the default tolerance, that is some fifty roundings


@dataclass(frozen=True)
class Residuals:
    primal: float
    dual: float
    gap: float

    @property
    def worst(self) -> float:
        return math.inf if math.isnan(self.primal + self.dual + self.gap) else max(self.primal, self.dual, self.gap)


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
        return 0.0 if ray is not None and proves_infeasible(model, ray) else math.inf
    if x is None:
        return math.inf
    if outcome.status == Status.UNBOUNDED:
        if ray is None or not proves_unbounded(model, ray):
            return math.inf
        # Far enough along the ray, rounding would excuse any violation.
        return Residuals(Evaluation(model, x, np.zeros(model.shape[0]), rounding=0).residuals().primal, 0, 0).worst
    return math.inf if y is None else residuals(model, x, y).worst


def residuals(model: Model, x: Vector, y: Vector) -> Residuals:
    return Evaluation(model, x, y).residuals()


def violations(model: Model, x: Vector, y: Vector) -> tuple[Violations, Violations]:
    """The violations of the rows and of the columns."""
    rows, columns = np.full((len(y), 3), np.inf), np.full((len(x), 3), np.inf)
    Evaluation(model, x, y).residuals(rows, columns)
    return Violations(*rows.T), Violations(*columns.T)


class Evaluation:
    """A point's products with the model as read, made in one pass."""

    def __init__(self, model: Model, x: Vector, y: Vector, rounding: float = ROUNDING_SHARE) -> None:
        if (len(y), len(x)) != model.shape:
            raise ValueError("the point is not of the model's shape")
        self._sign, self._model = sense_sign(model), as_minimization(model)
        self._x, self._y = np.ascontiguousarray(x, float), self._sign * np.asarray(y, float)
        self._by_row, self._by_column = np.zeros((len(y), 3)), np.zeros((len(x), 3))
        model = self._model
        _residuals.products(model.A, self._x, self._y, self._by_row, self._by_column)
        with np.errstate(all="ignore"):
            variable_part = float(model.c @ x) + (0.0 if model.Q is None else float(x @ (model.Q @ x)) / 2)
        if model.Q is not None:
            _residuals.products(model.Q, self._x, -self._x, np.zeros((len(x), 3)), self._by_column)
        largest_cost = _residuals.largest_below(model.c, math.inf)
        cost_unit = min(1.0, largest_cost) or 1.0
        self._scales = {
            "objective": cost_unit + min(abs(variable_part), abs(variable_part + model.offset)),
            "cost_unit": cost_unit,
            "plausible_value": _largest_bound(model),
            "plausible_cost": largest_cost if model.Q is None else math.inf,
            "rounding": rounding,
        }

    @property
    def activities(self) -> Vector:
        return self._by_row[:, 0] + 0.0

    @property
    def reduced_costs(self) -> Vector:
        """In the sense of the model that was given."""
        return self._sign * (self._model.c - self._by_column[:, 0]) + 0.0

    def residuals(self, row_detail: Vector | None = None, column_detail: Vector | None = None) -> Residuals:
        if not math.isfinite(self._scales["objective"]):
            return Residuals(math.inf, math.inf, math.inf)
        rows = _residuals.judge_rows(self._model, self._y, self._by_row, self._scales, row_detail)
        columns = _residuals.judge_columns(self._model, self._x, self._by_column, self._scales, column_detail)
        return Residuals(max(rows[0], columns[0]), max(rows[1], columns[1]), rows[2] + columns[2])


def _largest_bound(model: Model) -> float:
    rows = max(_residuals.largest_below(bound, math.inf) for bound in (model.row_lower, model.row_upper))
    return max(
        rows, *(_residuals.largest_below(bound, STAND_IN * max(rows, 1)) for bound in (model.lower, model.upper))
    )

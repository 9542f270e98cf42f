"""The residuals of a point, and the one number by which the methods steer.

Rows and columns are treated alike. Each has a value v (Ax or x), bounds, and a multiplier m (y or c + Qx - A'y). A sum
of n terms whose magnitudes add up to T is first forgiven its rounding, 1e-15 sqrt(n) T. Of what is left:

    primal = max  violation of a bound / (unit + |bound| + min(T / 1000, 100 unit))
    dual   = max  |m| that belongs to an absent bound / (the same, with the cost for the bound)
    gap    = sum  |m| * distance of v from m's bound / (cost unit + |objective|)

Nothing in a row's scale comes from another row. docs/results.md has the units.
"""

import math
from copy import copy
from dataclasses import dataclass, fields, replace
from typing import NamedTuple

import numpy as np

from dlpsolve.check import _residuals
from dlpsolve.check.certificates import COST_ROUND_OFF, is_exact_ray, proves_infeasible, proves_unbounded
from dlpsolve.check.round_off import without_round_off
from dlpsolve.check.sums import SUM_ROUNDING, Sums, accurate_objective, cost_unit, sums_of, twofold_product
from dlpsolve.model.arrays import Vector
from dlpsolve.model.model import Model, as_minimization, changed, sense_sign
from dlpsolve.model.outcome import Outcome
from dlpsolve.model.status import Status
from dlpsolve.parallel import computed, dot
from dlpsolve.runtime.options import Options

# The linear solves that find a point round more than one sum does, so the tolerance also applies to a share of the
# terms. That stops at so many units, 1e-6 by default, since large terms that cancel would hide a real violation.
TERM_SHARE, MOST_TERM_UNITS = 1e-3, 100.0
NOTICEABLE = 1e-3  # as an error in a scale


@dataclass(frozen=True)
class Allowance:
    """What a residual forgives, as in the equations above."""

    rounding: float = SUM_ROUNDING
    most_rounding: float = math.inf  # of a row, in its units
    bound_share: float = 1.0  # and of a column's cost
    term_share: float = TERM_SHARE
    most_term_units: float = MOST_TERM_UNITS

    def within(self, tolerance: float) -> "Allowance":
        """Whoever asks for less than rounding is not forgiven it."""
        return self if self.rounding <= tolerance else replace(self, rounding=tolerance)


USUAL = Allowance()
ROUNDING_ONLY = Allowance(bound_share=0.0, term_share=0.0)
NO_ALLOWANCE = replace(ROUNDING_ONLY, rounding=0.0)
WITHOUT_ROUNDING = Allowance(rounding=0.0)
ROUNDING_AGAINST = Allowance(rounding=-SUM_ROUNDING)  # the most that exact sums could show
WITHOUT_TERMS = Allowance(rounding=0.0, term_share=0.0)
# Far enough along a ray, rounding would excuse any violation. This much is enough for values up to 1e12.
AT_START_OF_RAY = replace(USUAL, most_rounding=1e-3)


@dataclass(frozen=True)
class Residuals:
    primal: float
    dual: float
    gap: float

    @property
    def worst(self) -> float:
        return math.inf if math.isnan(self.primal + self.dual + self.gap) else max(self.primal, self.dual, self.gap)


class _Found(NamedTuple):
    """By one pass. Only the residuals depend on the allowance."""

    residuals: Residuals
    violation: float
    terms: float


@dataclass(frozen=True, eq=False)
class Violations:
    """Each row's and then each column's share of the three residuals."""

    primal: Vector
    dual: Vector
    gap: Vector


def error_of(model: Model, outcome: Outcome, tolerance: float = Options.tolerance) -> float:
    """How far an outcome is from holding: the worst residual, or infinity for a certificate that fails.

    `outcome.y` is in the model's own sense. Certificates do not depend on the sense.
    """
    x, y, ray = outcome.x, outcome.y, outcome.ray
    if outcome.status == Status.INFEASIBLE:
        return 0.0 if ray is not None and proves_infeasible(model, ray, tolerance) else math.inf
    if x is None:
        return math.inf
    if outcome.status == Status.UNBOUNDED:
        if ray is None or not is_ray_from(model, x, ray, tolerance):
            return math.inf
        return Evaluation(model, x).residuals(AT_START_OF_RAY.within(tolerance)).primal
    return math.inf if y is None else Evaluation(model, x, y).residuals(USUAL.within(tolerance)).worst


def is_ray_from(model: Model, x: Vector, direction: Vector, tolerance: float) -> bool:
    """A start that is feasible only through round-off entries belongs to the model as written, and so must its ray."""
    if not proves_unbounded(model, direction, tolerance):
        return False
    if (meant := without_round_off(model)) is None:
        return True
    is_meant = Evaluation(meant, x).residuals(AT_START_OF_RAY.within(tolerance)).primal <= tolerance
    return is_meant or is_exact_ray(model, direction, tolerance)


def residuals(model: Model, x: Vector, y: Vector) -> Residuals:
    return Evaluation(model, x, y).residuals()


class Evaluation:
    """A point's products with the model as read, made in one pass. `model` and `y` are those of the minimisation."""

    def __init__(self, model: Model, x: Vector, y: Vector | None = None, threads: int = 1) -> None:
        self._sign, self.model, self._threads = sense_sign(model), as_minimization(model), threads
        model, self.x = self.model, np.ascontiguousarray(x, float)
        y = np.zeros(model.shape[0]) if y is None else np.asarray(y, float)
        self.y = computed(lambda own: self._sign * own, y)
        self.rows, self.columns = sums_of(model.A, self.x, self.y, threads)
        self.cost_unit, self._is_twofold = cost_unit(model), False
        self._found: dict[Allowance, _Found] = {}
        with np.errstate(all="ignore"):
            variable_part = dot(model.c, self.x)
            if model.Q is not None:
                curvature = Sums(np.zeros_like(self.columns.table))
                _residuals.products(model.Q, self.x, -self.x, curvature.table, self.columns.table, threads)
                variable_part += float(self.x @ curvature.total) / 2
                # What rounding leaves of x'Qx must not pass for a large objective, beside which any gap is small.
                if SUM_ROUNDING * float(np.abs(self.x) @ curvature.terms) > NOTICEABLE * self.cost_unit:
                    variable_part = accurate_objective(changed(model, offset=0.0), self.x)
        self.objective_scale = self.cost_unit + min(abs(variable_part), abs(variable_part + model.offset))

    @property
    def activities(self) -> Vector:
        return computed(lambda total: total + 0.0, self.rows.total)

    @property
    def reduced_costs(self) -> Vector:
        """In the sense of the model that was given."""
        return computed(lambda c, total: self._sign * (c - total) + 0.0, self.model.c, self.columns.total)

    def in_twice_the_precision(self) -> "Evaluation":
        """A plain sum of large terms may swallow a small one, and then shows no residual at all."""
        if self._is_twofold:
            return self
        model, finer = self.model, copy(self)
        finer._is_twofold, finer._found = True, {}
        finer.rows = self.rows.with_totals(np.add(*twofold_product(model.A, self.x)))
        if model.Q is not None:
            finer.columns = self.columns.with_totals(model.A.T @ self.y - np.add(*twofold_product(model.Q, self.x)))
        return finer

    def residuals(self, allowance: Allowance = USUAL) -> Residuals:
        if allowance not in self._found:
            self._found[allowance] = self._judge(allowance, None, None)
        return self._found[allowance].residuals

    @property
    def largest_violation(self) -> float:
        """The primal residual with no allowance."""
        return self._any_pass().violation

    @property
    def largest_rounding(self) -> float:
        """Of a row, in its units."""
        return SUM_ROUNDING * self._any_pass().terms

    def _any_pass(self) -> _Found:
        if not self._found:
            self.residuals()
        return next(iter(self._found.values()))

    def violations(self, allowance: Allowance = USUAL) -> Violations:
        detail = np.full((sum(self.model.shape), len(fields(Violations))), np.inf)
        self._judge(allowance, detail[: len(self.y)], detail[len(self.y) :])
        return Violations(*detail.T)

    def _judge(self, allowance: Allowance, row_detail: Vector | None, column_detail: Vector | None) -> _Found:
        if not math.isfinite(self.objective_scale):
            return _Found(Residuals(math.inf, math.inf, math.inf), math.inf, math.inf)
        scales = {"objective": self.objective_scale, "cost_unit": self.cost_unit, **vars(allowance)}
        scales["least_cost"] = COST_ROUND_OFF * self.cost_unit  # for a column with no entries to give it a unit
        model, threads = self.model, self._threads
        by_row = _residuals.judge_rows(model, self.y, self.rows.table, scales, row_detail, threads)
        by_column = _residuals.judge_columns(model, self.x, self.columns.table, scales, column_detail, threads)
        rows, columns = Residuals(**by_row["residuals"]), Residuals(**by_column["residuals"])
        both = Residuals(max(rows.primal, columns.primal), max(rows.dual, columns.dual), rows.gap + columns.gap)
        return _Found(both, max(by_row["violation"], by_column["violation"]), by_row["terms"])

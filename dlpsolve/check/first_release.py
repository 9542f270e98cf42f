"""The residuals as release 0.1.0 stated them, so that `verify` can tell that a stored result states them truly.

They decide nothing: a status is always judged by optimality.py.
"""

import numpy as np

from dlpsolve.check.optimality import Evaluation, Residuals
from dlpsolve.check.sums import column_units, row_units
from dlpsolve.model.arrays import Vector

TERM_SHARE, DIVERGED_SHARE = 1e-3, 1e-6  # of a sum's terms, up to and beyond
PLAUSIBLE = 1e3  # times the model's largest bound or cost
STAND_IN = 1e6  # a column bound this many times the largest row bound did not count


def stated_residuals(point: Evaluation) -> Residuals:
    model, rows, columns = point.model, point.rows, point.columns
    largest_cost, largest_row_bound = _largest(model.c), _largest(np.r_[model.row_lower, model.row_upper])
    largest_bound = _largest(np.r_[model.lower, model.upper], STAND_IN * max(largest_row_bound, 1))
    cost_unit = min(1.0, largest_cost) or 1.0
    objective = point.objective_scale - point.cost_unit + cost_unit
    cost_size = cost_unit * np.minimum(columns.norm, 1) + np.abs(model.c)

    value, multiplier = np.r_[rows.total, point.x], np.r_[point.y, model.c - columns.total]
    lower, upper = np.r_[model.row_lower, model.lower], np.r_[model.row_upper, model.upper]
    value_scale = np.r_[
        row_units(rows) + _allowance(rows.terms, max(largest_row_bound, largest_bound)), column_units(columns)
    ]
    multiplier_scale = np.r_[
        cost_unit / np.maximum(rows.norm, 1),
        np.where(cost_size, cost_size, 1) + _allowance(columns.terms, largest_cost if model.Q is None else np.inf),
    ]
    nearest, distance = value.clip(lower, upper), np.abs(value - np.where(multiplier > 0, lower, upper))
    absent = distance * multiplier_scale > objective
    return Residuals(
        primal=_largest((value - nearest) / (value_scale + np.abs(nearest))),
        dual=_largest((multiplier / multiplier_scale)[absent]),
        gap=float(np.abs(multiplier) @ np.where(absent, np.minimum(distance, np.abs(value)), distance)) / objective,
    )


def _allowance(terms: Vector, data: float) -> Vector:
    return TERM_SHARE * np.minimum(terms, PLAUSIBLE * data) + DIVERGED_SHARE * terms


def _largest(values: Vector, ceiling: float = np.inf) -> float:
    magnitudes = np.abs(values)
    return float(magnitudes[magnitudes < ceiling].max(initial=0))

"""An optimum that uses round-off in the matrix is confirmed in rational arithmetic.

For any x and y whose multipliers y and z = c + Qx - A'y all belong to finite bounds, the optimum is at least

    sum y_i * row bound + sum z_j * column bound - x'Qx / 2,

and it is at most the objective of any feasible point. Both must be close to the objective that is claimed.
"""

from fractions import Fraction

import numpy as np
import scipy.sparse as sp

from dlpsolve.check.optimality import NO_ALLOWANCE, Evaluation
from dlpsolve.check.rational import TooDear, exactly
from dlpsolve.check.sums import accurate_objective
from dlpsolve.model.model import changed

CLOSE = 10  # tolerances; the gap may use up one, and making the sums exact moves the point too


def is_borne_out(point: Evaluation, tolerance: float) -> bool | None:
    """None if finding out is too much work."""
    objective = accurate_objective(changed(point.model, offset=0.0), point.x)
    close = CLOSE * tolerance * point.objective_scale
    try:
        if not _lower_bound(point, tolerance) >= objective - close:
            return False
        is_feasible = point.in_twice_the_precision().residuals(NO_ALLOWANCE).primal <= tolerance
        return bool(is_feasible or _upper_bound(point) <= objective + close)
    except TooDear:
        return None


def _lower_bound(point: Evaluation, tolerance: float) -> float:
    """The weights are y, x and 1, and the sums y and z. A reduced cost is made zero if it could spoil the gap."""
    model, (rows, columns) = point.model, point.model.shape
    hessian = sp.csc_array((columns, columns)) if model.Q is None else model.Q
    matrix = sp.block_array([[sp.eye_array(rows), None, None], [-model.A.T, hessian, sp.csc_array(model.c[:, None])]])
    lower, upper = np.append(model.row_lower, model.lower), np.append(model.row_upper, model.upper)
    value = np.append(point.rows.total, point.x)
    size = np.append(np.zeros(rows), np.abs(model.c - point.columns.total) + point.columns.rounding)
    with np.errstate(invalid="ignore"):
        may_fall, may_rise = (np.abs(value - b) * size <= tolerance * point.objective_scale for b in (upper, lower))
    weights, sums = exactly(matrix, np.r_[point.y, point.x, 1], may_fall, may_rise)
    if not (one := weights[-1]) > 0:
        return -np.inf
    linear = sum(total * Fraction(lower[k] if total > 0 else upper[k]) for k, total in sums.items())
    curvature = accurate_objective(changed(model, c=np.zeros(columns), offset=0.0), weights[rows:-1] / one)
    return float(linear) / one - curvature


def _upper_bound(point: Evaluation) -> float:
    """The weights are x and 1, and the sums how far each row and column is inside each of its bounds."""
    model = point.model
    values = sp.vstack([model.A, sp.eye_array(model.shape[1])])
    bounds = np.r_[model.row_lower, model.lower, -model.row_upper, -model.upper]
    is_finite = np.isfinite(bounds)
    matrix = sp.hstack([sp.vstack([values, -values], format="csr")[is_finite], sp.csr_array(-bounds[is_finite, None])])
    always = np.ones(matrix.shape[0], bool)
    weights = exactly(matrix, np.append(point.x, 1), ~always, always).weights
    return accurate_objective(changed(model, offset=0.0), weights[:-1] / weights[-1]) if weights[-1] > 0 else np.inf

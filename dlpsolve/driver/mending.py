"""Removes contradictions that are within the tolerance and that no method could step around."""

import numpy as np

from dlpsolve.check.certificates import COST_ROUND_OFF, resolution
from dlpsolve.check.sums import cost_unit
from dlpsolve.model.arrays import Mask, Vector
from dlpsolve.model.model import Model, changed
from dlpsolve.parallel import computed, where


def mended(model: Model, tolerance: float) -> Model:
    """Bounds that cross by more have been reported as infeasible before. The answer is checked on the model as read."""
    return _without_idle_costs(_with_bounds_met(model, tolerance), tolerance)


def _without_idle_costs(model: Model, tolerance: float) -> Model:
    """A cost such as 0.1 + 0.2 - 0.3 does not send a column that is in no row to infinity."""
    empty = where(computed(np.equal, model.A.indptr[1:], model.A.indptr[:-1]))
    if model.Q is not None:
        empty = empty[model.Q.indptr[empty + 1] == model.Q.indptr[empty]]
    cost = model.c[empty]
    is_endless = np.isinf(np.where(cost > 0, model.lower[empty], model.upper[empty])) & (cost != 0)
    if not is_endless.any():
        return model
    c = model.c.copy()
    c[empty[is_endless & (np.abs(cost) <= COST_ROUND_OFF * resolution(tolerance) * cost_unit(model))]] = 0
    return changed(model, c=c)


def _with_bounds_met(model: Model, tolerance: float) -> Model:
    """Bounds such as 0.1 + 0.2 <= x <= 0.3 meet in the middle, and a row such as 0 >= 1e-17 is made to hold."""
    lower, upper = _uncrossed(model.lower, model.upper)
    row_lower, row_upper = _uncrossed(model.row_lower, model.row_upper)

    def is_just_missed(lower: Vector, upper: Vector) -> Mask:
        away = np.maximum(lower, -upper)
        return (away > 0) & (away <= resolution(tolerance))

    if (missed := computed(is_just_missed, row_lower, row_upper)).any():
        missed[model.A.indices] = False
    if missed.any():
        row_lower = np.where(missed, np.minimum(row_lower, 0), row_lower)
        row_upper = np.where(missed, np.maximum(row_upper, 0), row_upper)
    if lower is model.lower and row_lower is model.row_lower:
        return model
    return changed(model, lower=lower, upper=upper, row_lower=row_lower, row_upper=row_upper)


def _uncrossed(lower: np.ndarray, upper: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    if not (crossed := computed(np.greater, lower, upper)).any():
        return lower, upper
    lower, upper = lower.copy(), upper.copy()
    lower[crossed] = upper[crossed] = (lower[crossed] + upper[crossed]) / 2
    return lower, upper

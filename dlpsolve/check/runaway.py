"""Tells a point that has run away from one that the data make large.

Join each sum in Ax and Qx to the columns whose terms count in it. A group so joined is held if one of its numbers is of
the size of its terms: a bound that a row or column is near, or the cost beside a sum in Qx. A total cost of 1e12 is
held, through its terms, by the demands. A group that nothing holds has terms that only cancel each other.
"""

import numpy as np

from dlpsolve.check import _residuals
from dlpsolve.check.optimality import Evaluation
from dlpsolve.check.sums import row_units, sums_of
from dlpsolve.model.arrays import Vector

COUNTS = 1e-6  # of a sum's terms; the rounding of a point that is only so much too large is below the tolerance
NEAR = 0.5  # of a bound; one that is further off, such as 1e15 for infinity, holds nothing


def has_run_away(point: Evaluation, tolerance: float) -> bool:
    """Whether nothing holds some sum whose rounding exceeds the tolerance."""
    model, x, rows = point.model, point.x, point.rows
    # The members of the groups are the columns, the rows, and then the sums of Qx.
    group = np.arange(len(x) + len(point.y) + (0 if model.Q is None else len(x)), dtype=np.int32)
    _residuals.join(model.A, x, least := COUNTS * rows.terms, group, len(x))
    holds = [
        _near_bound(x, model.lower, model.upper) > 0,
        _near_bound(rows.total, model.row_lower, model.row_upper) > least,
    ]
    is_coarse = [rows.rounding > tolerance * row_units(rows)]
    if model.Q is not None:
        bending = sums_of(model.Q, x)[0]
        _residuals.join(model.Q, x, least := COUNTS * bending.terms, group, len(x) + len(point.y))
        holds.append(np.abs(model.c) > least)
        is_coarse.append(bending.rounding > tolerance * point.cost_unit)
    is_held = np.zeros(len(group), bool)
    is_held[group[np.concatenate(holds)]] = True
    return not is_held[group[len(x) :][np.concatenate(is_coarse)]].all()


def _near_bound(value: Vector, lower: Vector, upper: Vector) -> Vector:
    """The size of the bound that each value is near, or zero."""
    bound = np.where(value - lower < upper - value, lower, upper)
    return np.where(np.abs(value - bound) < NEAR * np.abs(bound), np.abs(bound), 0)

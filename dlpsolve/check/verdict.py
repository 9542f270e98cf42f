"""The rest of the check, for a point whose residuals are within the tolerance. `solve` and `verify` both end here.

1. If the point needs its allowance, its duals are tried as a proof that the model is infeasible.
2. If it needs much of it, the answer is in doubt, and a large violation is worth a warning.
3. If the objective is not quite convex, the point must be shown to be a global minimum: convexity.py.
"""

import numpy as np

from dlpsolve.check.certificates import cleaned_multipliers, resolution
from dlpsolve.check.optimality import NO_ALLOWANCE, Allowance, Evaluation
from dlpsolve.model.arrays import Vector
from dlpsolve.model.model import Model
from dlpsolve.model.status import Status

LARGE = 100  # tolerances: 1e-6 by default, which is the loosest absolute tolerance in common use


def proof_in_duals(point: Evaluation, tolerance: float) -> Vector | None:
    """On an infeasible model the duals grow along a Farkas proof, while the point may be too large to show it."""
    if point.residuals(NO_ALLOWANCE).primal <= resolution(tolerance):
        return None
    return cleaned_multipliers(point.model, point.y, tolerance)


def is_in_doubt(point: Evaluation, status: Status, tolerance: float, allowance: Allowance = NO_ALLOWANCE) -> bool:
    """Whether the answer holds only because the model's numbers, or the point's, are large."""
    found = point.residuals(allowance)
    return (found.worst if status == Status.OPTIMAL else found.primal) > LARGE * tolerance


def violation_warning(point: Evaluation, tolerance: float) -> str | None:
    model, worst, text = point.model, LARGE * tolerance, None
    for first, value, lower, upper, size in (
        (0, point.rows.total, model.row_lower, model.row_upper, point.rows.terms),
        (model.shape[0], point.x, model.lower, model.upper, point.x),
    ):
        outside = np.maximum(lower - value, value - upper)
        if outside.max(initial=0) > worst:
            k = int(outside.argmax())
            worst = outside[k]
            text = (
                f"{label(model, first + k)} is violated by {worst:.3g}, which the check allows because its terms "
                f"add up to {abs(size[k]):.3g}; if that matters, use other units or a smaller tolerance"
            )
    return text


def label(model: Model, k: int) -> str:
    """Positions count the rows, then the columns."""
    rows = model.shape[0]
    return f"row {model.row_names[k]}" if k < rows else f"column {model.column_names[k - rows]}"

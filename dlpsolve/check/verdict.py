"""The rest of the check, for a point whose residuals are within the tolerance. `solve` and `verify` both end here.

1. If the point needs its allowance, its duals are tried as a proof that the model is infeasible.
2. If it holds only because numbers are large, it must be confirmed, and a large violation is worth a warning.
3. If it uses round-off in the matrix, rational arithmetic must bear it out: exact_optimum.py.
4. If the objective is not quite convex, the point must be shown to be a global minimum: convexity.py.
"""

import numpy as np

from dlpsolve.check.certificates import LEAST_MARGIN, cleaned_multipliers, proves_infeasible, resolution
from dlpsolve.check.optimality import (
    NO_ALLOWANCE,
    ROUNDING_AGAINST,
    WITHOUT_ROUNDING,
    WITHOUT_TERMS,
    Allowance,
    Evaluation,
)
from dlpsolve.check.round_off import ROUND_OFF, without_round_off
from dlpsolve.check.runaway import has_run_away
from dlpsolve.check.sums import column_units, row_units, sums_of, twofold_product
from dlpsolve.model.arrays import Vector
from dlpsolve.model.model import Model, changed
from dlpsolve.model.status import Status

LARGE = 100  # tolerances: 1e-6 by default, which is the loosest absolute tolerance in common use
COARSE = LARGE / 2  # of a gap; the objective may be off by about twice what it shows
CHEAP = 20_000  # rows, columns and nonzeros; such a model is solved again in a time that nobody notices
MOSTLY_ROUNDING = 2  # tolerances; of such a residual that passes, rounding has excused more than the tolerance
# Tolerances. A store that costs nothing drifts to 1e10 in sound models, and its rounding is no cause for a long solve.
GRAVE = 1e5
AT_BOUND = 1e-3  # of the way that a column has come


def proof_in_duals(point: Evaluation, tolerance: float) -> Vector | None:
    """On an infeasible model the duals grow along a Farkas proof, while the point may be too large to show it."""
    if point.largest_violation <= resolution(tolerance):
        return None
    proof = cleaned_multipliers(point.model, point.y, tolerance)
    return proof if proof is not None and proves_infeasible(point.model, proof, tolerance) else None


def is_cheap(model: Model) -> bool:
    return sum(model.shape) + model.A.nnz + (0 if model.Q is None else model.Q.nnz) <= CHEAP


def needs_confirming(point: Evaluation, status: Status, tolerance: float) -> bool:
    """Whether the answer is worth a second solve. Where that is cheap, a lesser doubt is enough."""
    if not is_cheap(point.model):
        if point.model.Q is None and point.largest_rounding <= tolerance:  # so nothing has run away
            return False
        is_grave = _residual(point, status, ROUNDING_AGAINST) > GRAVE * tolerance
        return is_grave and passes_by_running_away(point, status, tolerance)
    point = point.in_twice_the_precision()
    return any(doubt(point, status, tolerance) for doubt in (rests_on_rounding, depends_on_origin, is_in_doubt))


def passes_by_running_away(point: Evaluation, status: Status, tolerance: float) -> bool:
    return rests_on_rounding(point, status, tolerance) and has_run_away(point, tolerance)


def rests_on_rounding(point: Evaluation, status: Status, tolerance: float) -> bool:
    """All else that the check forgives is bounded by the data. Rounding grows with the point, without end."""
    most = MOSTLY_ROUNDING * tolerance
    if _residual(point, status, ROUNDING_AGAINST) <= most:  # which spares the dearer sums
        return False
    return _residual(point.in_twice_the_precision(), status, WITHOUT_ROUNDING) > most


def depends_on_origin(point: Evaluation, status: Status, tolerance: float, allowance: Allowance = NO_ALLOWANCE) -> bool:
    """Whether the point would fail if it were the origin, where its bounds, its terms and those of Qx are small."""
    found = point.in_twice_the_precision().residuals(allowance)
    is_quadratic_optimum = status == Status.OPTIMAL and point.model.Q is not None
    return max(found.primal, found.dual if is_quadratic_optimum else 0) > tolerance


def is_in_doubt(point: Evaluation, status: Status, tolerance: float) -> bool:
    """Whether the answer is far from holding, but for the large numbers in the model or in the point."""
    point = point.in_twice_the_precision()
    # The terms of Qx can hide a ray of any slope, and unlike those of A'y they vanish with another origin.
    is_quadratic_optimum = status == Status.OPTIMAL and point.model.Q is not None
    if is_quadratic_optimum and (point.residuals(WITHOUT_TERMS).dual > tolerance or _has_far_to_go(point, tolerance)):
        return True
    return exceeds(point, status, tolerance, NO_ALLOWANCE)


def exceeds(point: Evaluation, status: Status, tolerance: float, allowance: Allowance) -> bool:
    """Whether the residuals on which the status rests are large, with no more than this allowance."""
    return _residual(point, status, allowance) > LARGE * tolerance


def _residual(point: Evaluation, status: Status, allowance: Allowance) -> float:
    found = point.residuals(allowance)
    return found.worst if status == Status.OPTIMAL else found.primal


def is_coarse(point: Evaluation, tolerance: float) -> bool:
    """Whether the gap is closed only by forgiving rounding, or by taking a remote bound for absent."""
    point = point.in_twice_the_precision()
    return point.residuals(NO_ALLOWANCE).gap > COARSE * tolerance or _has_far_to_go(point, tolerance)


def _has_far_to_go(point: Evaluation, tolerance: float) -> bool:
    """A reduced cost that is small only beside its own cost may be worth much on the way to a remote bound."""
    model, z = point.model, point.model.c - point.columns.total
    way = np.abs(point.x - np.where(z > 0, model.lower, model.upper))
    counts = (point.violations(NO_ALLOWANCE).dual[model.shape[0] :] > tolerance) & np.isfinite(way)
    return bool(np.abs(z[counts]) @ way[counts] > LARGE * tolerance * point.objective_scale)


def has_diverged(point: Evaluation, tolerance: float) -> bool:
    """Whether a QP's point has run out along a gentle slope, until the rounding of Qx came to hide that slope.

    Let d be the way out to x in the columns that are at no bound. At an optimum z'd = 0, for z = c + Qx - A'y.
    Storing x changes each reduced cost by the rounding of its terms, but z'd only by that of (Qd)'x.
    """
    model, x = point.model, point.x
    if model.Q is None:
        return False
    d = x - np.clip(0, model.lower, model.upper)
    d[np.minimum(x - model.lower, model.upper - x) < AT_BOUND * np.abs(d)] = 0
    bending, change = (np.add(*twofold_product(matrix, d)) for matrix in (model.Q, model.A))
    slope = model.c @ d + bending @ x - point.y @ change
    terms = np.abs(model.c) @ np.abs(d) + np.abs(bending) @ np.abs(x) + np.abs(point.y) @ sums_of(model.A, d)[0].terms
    return bool(abs(slope) > LARGE * tolerance * point.objective_scale + LEAST_MARGIN * terms)


def may_hide_a_ray(point: Evaluation, status: Status, tolerance: float) -> bool:
    """Whether a small model's optimum has a reduced cost that may lead far, and exceed the tolerance."""
    if status != Status.OPTIMAL or not is_cheap(point.model):
        return False
    model, columns = without_remote_bounds(point), point.columns
    z = model.c - columns.total
    slope = np.maximum(np.where(np.isinf(model.lower), z, -np.inf), np.where(np.isinf(model.upper), -z, -np.inf))
    return bool((slope + columns.rounding > tolerance * point.cost_unit * row_units(columns)).any())


def stops_ahead(point: Evaluation, tolerance: float) -> Vector:
    """Where each column would stop, if its reduced cost is worth much on a way as long as the other values.

    The others get NaN. The gap counts no more of the way than the column's own value. It ends at a bound, or, for a
    column that a method has left at exactly zero, at the largest value, since rows may let it go so far.
    """
    model, x, z = point.model, point.x, point.model.c - point.columns.total
    stop, largest = np.where(z > 0, model.lower, model.upper), np.abs(x).max(initial=0)
    stop = np.where(np.abs(x - stop) <= LARGE * largest, stop, np.where(x == 0, -np.sign(z) * largest, x))
    way = np.abs(x - stop)
    worth = (np.abs(z) - point.columns.rounding) * way
    return np.where((way > np.abs(x)) & (worth > LARGE / 2 * tolerance * point.objective_scale), stop, np.nan)


def without_remote_bounds(point: Evaluation) -> Model:
    """On the way to a nearer bound, a slope of one tolerance gains less than a large residual would."""
    model, bounds = point.model, {}
    for prefix, value, unit in (
        ("row_", point.rows.total, row_units(point.rows)),
        ("", point.x, column_units(point.columns)),
    ):
        for side, sign in (("lower", -1), ("upper", 1)):
            bound = getattr(model, prefix + side)
            is_remote = sign * (bound - value) > LARGE * (unit + np.minimum(np.abs(value), np.abs(bound)))
            bounds[prefix + side] = np.where(is_remote, sign * np.inf, bound)
    return changed(model, **bounds)


def is_unproved(point: Evaluation, status: Status, tolerance: float) -> bool:
    """Whether a small model's optimum uses round-off, and rational arithmetic does not bear it out."""
    if status != Status.OPTIMAL or not is_cheap(point.model):
        return False
    if not (_uses_round_off_entries(point, tolerance) or _uses_last_digits(point)):
        return False
    from dlpsolve.check.exact_optimum import is_borne_out

    return is_borne_out(point, tolerance) is False


def _uses_round_off_entries(point: Evaluation, tolerance: float) -> bool:
    if (meant := without_round_off(point.model)) is None:
        return False
    rows, columns = sums_of(point.model.A - meant.A, point.x, point.y)
    if max(rows.terms.max(), columns.terms.max() / point.cost_unit) <= tolerance:
        return False
    return Evaluation(meant, point.x, point.y).in_twice_the_precision().residuals(WITHOUT_ROUNDING).worst > tolerance


def _uses_last_digits(point: Evaluation) -> bool:
    """Beside such duals the costs are round-off: they weigh rows that differ in their last digits, or not at all."""
    model = point.model
    slope = np.abs(model.c) + (0 if model.Q is None else sums_of(model.Q, point.x)[0].terms)
    return bool(ROUND_OFF * point.columns.terms.max(initial=0) > slope.max(initial=0) > 0)


def violation_warning(point: Evaluation, tolerance: float) -> str | None:
    model, worst, text = point.model, LARGE * tolerance, None
    if point.largest_violation <= worst:  # no unit is above 1
        return None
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

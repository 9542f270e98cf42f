"""Grades an answer to a stress case: by its construction, and in exact arithmetic where that is silent or disagrees.

right        the status of the construction or of the exact data, with an objective good to 1e-6
tolerated    not that of the exact data, but right once the bounds or the costs give way by the tolerance
wrong        any other status, and `infeasible` for a model that misses feasibility by round-off
inaccurate   an optimum with any other objective
failed       no verdict
"""

import numpy as np

from dlpsolve import Model
from tests.support.exact import exact_answer, exact_objective

GRADES = ("right", "tolerated", "wrong", "inaccurate", "failed")
ACCURACY = 1e-6
TOLERANCE = 1e-8  # absolute: unlike the product's check, the judge grants nothing for a large bound but its rounding
ROUND_OFF = 4e-14  # of a sum's terms, with room for the product's 1e-14


def grade(case, status, objective):
    if status not in ("optimal", "infeasible", "unbounded"):
        return "failed"
    if status == case.status and (status != "optimal" or _is_between(case, objective, case.x)):
        return "right"
    if status == "infeasible" and case.status is not None:
        # It was built around a feasible point, which only a row of nothing but round-off can shut out in earnest.
        return "right" if exact_answer(case.model, _slack(case, case.x))[0] == status else "wrong"
    exact, x = exact_answer(case.model)
    if status == exact and (status != "optimal" or _is_between(case, objective, x)):
        return "right"
    if status == "infeasible":
        return "wrong"
    loose, loose_x = exact_answer(case.model, _slack(case, case.x if x is None else x))
    if status == loose == "unbounded":
        return "tolerated"
    if status == loose == "optimal":
        # Any value that a point within the tolerance can have; without an exact optimum, nothing bounds it above.
        return "tolerated" if _is_between(case, objective, loose_x, x) or x is None else "inaccurate"
    if status == "optimal" and loose == "unbounded" and _has_optimum_with_other_costs(case):
        return "tolerated"
    return "inaccurate" if status in (exact, case.status) else "wrong"


def _is_between(case, objective, x, other=None):
    model, size = case.model, np.abs(np.array(x, float))
    ends = [float(exact_objective(model, point)) for point in (x, other) if point is not None]
    slope = model.c if model.Q is None else model.c + model.Q @ np.array(x, float)
    # Storing x alone costs the objective so much.
    error = ACCURACY * (max(case.objective_unit, 1e-2) + abs(ends[0])) + ROUND_OFF * np.abs(slope) @ size
    return min(ends) - error <= objective <= max(ends) + error


def _slack(case, x):
    """The units are those of docs/results.md."""
    matrix, size = np.abs(case.model.A.toarray()), np.abs(np.array(x, float))
    row_units = np.where(matrix.any(axis=1), np.minimum(matrix.max(axis=1), 1), 1)
    units = np.append(row_units, 1 / np.maximum(matrix.max(axis=0), 1))
    return TOLERANCE * units + ROUND_OFF * np.append(matrix @ size, size)


def _has_optimum_with_other_costs(case):
    """Whether the steepest ray within a unit box gains no more than the tolerance, or the rounding of its costs."""
    model = case.model
    matrix, lower, upper = model.A.toarray(), model.row_lower, model.row_upper
    if model.Q is not None:
        flat = np.zeros(model.shape[1])
        matrix, lower, upper = np.vstack([matrix, model.Q.toarray()]), np.append(lower, flat), np.append(upper, flat)
    cone = [np.where(np.isinf(bound), bound, 0) for bound in (lower, upper)]
    box = [np.where(np.isinf(bound), np.sign(bound), 0) for bound in (model.lower, model.upper)]
    rays = Model(model.c, matrix, *cone, *box, sense=model.sense)
    direction = exact_answer(rays)[1]
    size = np.abs(np.array(direction, float))
    units = min(1, np.abs(model.c).max()) * np.minimum(np.abs(matrix).max(axis=0), 1)
    return abs(exact_objective(rays, direction)) <= (TOLERANCE * units + ROUND_OFF * np.abs(model.c)) @ size

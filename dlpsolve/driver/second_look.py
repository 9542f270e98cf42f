"""Solves the model again from the point found, when that failed the check or passed it only on its allowance.

With x = x0 + d the model in d has bounds l - x0, row bounds b - A x0 and costs c + Q x0. These are computed in twice
the precision, so the large numbers cancel once and exactly, and the same methods see in d what they could not in x.
This is one round of iterative refinement for LPs. Whatever comes of it is checked on the model as read.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from dlpsolve.check.certificates import resolution
from dlpsolve.check.sums import accurate_objective, row_units, sums_of, twofold_product
from dlpsolve.check.verdict import is_in_doubt
from dlpsolve.driver.context import Job
from dlpsolve.model.arrays import Vector
from dlpsolve.model.model import Model, changed
from dlpsolve.model.outcome import Outcome
from dlpsolve.model.status import VERDICTS, Status
from dlpsolve.runtime.trace import Note

Dispatcher = Callable[[Job], Outcome]

CHEAP = 20_000  # rows, columns and nonzeros; such a model is solved again in a time that nobody notices
NEARLY = 1e-4  # a dearer one is solved again only after a failure with residuals below this
GRID = 2.0**10  # units. x0 is rounded to this, so that small values stay where they are and no bound becomes dust
MOST_CENTRES = 2  # the first may come from a poor point
# Shares of the tolerance by which rows give way, where the data contradict each other by less than that. The less the
# better, since a violation times its dual counts in the gap.
GIVE = (1e-6, 1e-3, 3e-2, 0.5)
ROUNDING_GIVE = 0.5  # of what the check forgives; the rest is for rounding x0 + d


def second_look(job: Job, outcome: Outcome, dispatcher: Dispatcher) -> Outcome:
    """The outcome to keep: a new one only if it holds."""
    if not _is_worthwhile(job, outcome):
        return outcome
    x, tried = outcome.x, np.zeros(job.model.shape[1])
    for _ in range(MOST_CENTRES if is_cheap(job.model) else 1):
        if np.array_equal(centre := _centre(job.minimization, x, tried), tried):
            break
        job.listener(Note("solving again, with the point found as the origin"))
        again, tried = _solve_from(job, centre, dispatcher), centre
        if again.status != Status.FAILED:
            return _preferred(outcome, again)
        x = again.x
    if outcome.status == Status.FAILED and job.has_refused_a_proof:
        for give in GIVE:
            job.listener(Note("the rows contradict each other by less than the tolerance; letting them give way"))
            again = _solve_from(job, tried, dispatcher, give)
            if again.status != Status.FAILED:
                return _preferred(outcome, again)
    return outcome


def is_cheap(model: Model) -> bool:
    return sum(model.shape) + model.A.nnz + (0 if model.Q is None else model.Q.nnz) <= CHEAP


def _is_worthwhile(job: Job, outcome: Outcome) -> bool:
    if job.options.value_functions or job.is_rescue:  # value functions would be functions of d
        return False
    if outcome.status == Status.FAILED:
        has_point = outcome.x is not None and outcome.y is not None
        return is_cheap(job.model) or job.has_refused_a_proof or (has_point and job.residuals(outcome).worst < NEARLY)
    if outcome.status not in (Status.OPTIMAL, Status.UNBOUNDED) or not is_cheap(job.model):
        return False
    return is_in_doubt(job.evaluation(outcome), outcome.status, job.options.tolerance)


def _preferred(first: Outcome, second: Outcome) -> Outcome:
    """A limit that ends the second solve does not cost the first its verdict, or its point."""
    if second.status in VERDICTS:
        return second
    return first if first.status in VERDICTS else replace(first, status=second.status, message=None)


def _centre(model: Model, x: Vector | None, otherwise: Vector) -> Vector:
    if x is None or not np.isfinite(x).all():
        return otherwise
    norm = sums_of(model.A)[1].norm
    grid = np.ldexp(GRID, -np.frexp(norm)[1])
    return np.round(x / grid) * grid


def _solve_from(job: Job, centre: Vector, dispatcher: Dispatcher, give: float = 0.0) -> Outcome:
    """A checked outcome about the model as read."""
    model = job.minimization
    moved = _translated(model, centre)
    if give:
        rows = sums_of(model.A, centre)[0]
        slack = give * resolution(job.options.tolerance) * row_units(rows) + ROUNDING_GIVE * rows.rounding
        moved = changed(moved, row_lower=moved.row_lower - slack, row_upper=moved.row_upper + slack)
    inner = job.for_variant(moved)
    outcome = dispatcher(inner)
    job.iterations, job.has_refused_a_proof = inner.iterations, job.has_refused_a_proof or inner.has_refused_a_proof
    if outcome.x is not None:
        outcome = replace(outcome, x=np.clip(centre + outcome.x, model.lower, model.upper))
    if outcome.status == Status.FAILED and outcome.x is not None and outcome.y is not None:
        # The check on d forgives less than that on x.
        outcome = replace(outcome, status=Status.OPTIMAL, message=None)
        if job.options.wants_basis and outcome.basis is None:
            inner.warnings.append("the solution is optimal but not a vertex")
    outcome = job.verified(outcome)
    if outcome.status in VERDICTS:
        job.methods += inner.methods
        job.warnings += [warning for warning in inner.warnings if warning not in job.warnings]
        job.finish = inner.finish
    return outcome


def _translated(model: Model, centre: Vector) -> Model:
    high, low = twofold_product(model.A, centre)
    cost = model.c
    if model.Q is not None:
        slope, rest = twofold_product(model.Q, centre)
        cost = (cost + slope) + rest
    return changed(
        model,
        c=cost,
        offset=accurate_objective(model, centre),
        row_lower=(model.row_lower - high) - low,
        row_upper=(model.row_upper - high) - low,
        lower=model.lower - centre,
        upper=model.upper - centre,
    )

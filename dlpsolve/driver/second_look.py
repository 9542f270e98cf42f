"""Solves the model again from the point found, when that failed the check or passed it only on its allowance.

variants.py makes the models. Whatever comes of it is checked on the model as read.
If it fails too, `auto` gives a small model to the high-precision method. docs/results.md lists the steps in order.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from dlpsolve.check.certificates import LEAST_MARGIN, resolution
from dlpsolve.check.optimality import NO_ALLOWANCE, ROUNDING_ONLY, Evaluation
from dlpsolve.check.round_off import as_meant
from dlpsolve.check.runaway import has_run_away
from dlpsolve.check.sharpening import sharpened_direction, sharpened_multipliers
from dlpsolve.check.sums import SUM_ROUNDING, accurate_objective, row_units
from dlpsolve.check.verdict import (
    COARSE,
    depends_on_origin,
    exceeds,
    has_diverged,
    is_cheap,
    is_coarse,
    is_in_doubt,
    is_unproved,
    may_hide_a_ray,
    needs_confirming,
    passes_by_running_away,
    stops_ahead,
    violation_warning,
)
from dlpsolve.driver.attempts import at_vertex
from dlpsolve.driver.context import Job
from dlpsolve.driver.variants import BOX, box_radius, centre_near, has_drifted, translated
from dlpsolve.driver.views import plain_view
from dlpsolve.model.arrays import Vector
from dlpsolve.model.model import Model, changed
from dlpsolve.model.outcome import Outcome
from dlpsolve.model.status import VERDICTS, Status
from dlpsolve.runtime.trace import Note

Dispatcher = Callable[[Job], Outcome]

NEARLY = 1e-4  # after a failure, a model that is not cheap is solved again only if the residuals are below this
MOST_CENTRES = 2  # the first may come from a poor point
MOST_SLOPES = 3  # each ends at another remote bound
NOTABLE_GAIN = 10  # tolerances; less is hardly more than the gap allows
# Shares of the tolerance by which rows give way, where the data contradict each other by less than that. The less the
# better, since a violation times its dual counts in the gap.
GIVE = (1e-6, 1e-3, 3e-2, 0.5)
# With each, a share of the row's terms: from half of what rounding explains, up to the thinnest proof that counts.
TERMS_GIVE = (SUM_ROUNDING / 2, 2 * SUM_ROUNDING, LEAST_MARGIN / 2, 2 * LEAST_MARGIN)
THIN_PROOF = replace(ROUNDING_ONLY, rounding=2 * LEAST_MARGIN)  # what a proof that is too thin to count may leave
NO_VERTEX = "the solution is optimal but not a vertex"


class _Look(NamedTuple):
    outcome: Outcome  # checked on the model as read
    claimed: Status | None = None  # the status of the moved model; `failed` if its point is far out once more


class _Settled(NamedTuple):
    outcome: Outcome
    is_open: bool = False  # more digits may give a better one


def second_look(job: Job, outcome: Outcome, dispatcher: Dispatcher) -> Outcome:
    """The outcome to keep: a new one only if it holds."""
    if outcome.status == Status.FAILED and _is_near(job, outcome) and not _in_doubt(job, outcome, Status.OPTIMAL):
        outcome = _claimed_optimal(job, outcome) or outcome  # a method may ask more of itself than the check does
    if job.options.value_functions or job.is_rescue:  # value functions would be those of another model
        return outcome
    outcome, is_open = _in_double_precision(job, outcome, dispatcher)
    if (lower := _down_hidden_slopes(job, outcome, dispatcher)) is not outcome:
        outcome, is_open = lower, lower.status != Status.UNBOUNDED
    if (further := _at_the_bounds_ahead(job, outcome, dispatcher)) is not None:
        outcome, is_open = further, True
    if _is_unproved(job, outcome):
        message = "the answer `optimal` rests on round-off in the matrix, and could not be confirmed"
        outcome, is_open = Outcome(Status.FAILED, outcome.x, outcome.y, message=message), True
    if is_open:
        outcome = _with_more_digits(job, outcome)
    return _without_round_off(job, outcome, dispatcher) if outcome.status == Status.FAILED else outcome


def _in_double_precision(job: Job, outcome: Outcome, dispatcher: Dispatcher) -> _Settled:
    if not _is_worthwhile(job, outcome):
        return _Settled(outcome)
    if (nearer := _within_a_box(job, outcome, dispatcher)) is not None:
        if nearer is outcome or not _is_worthwhile(job, nearer):
            return _Settled(nearer)
        outcome = nearer
    (outcome, claimed), centre = _from_another_origin(job, outcome, dispatcher)
    if outcome.status == Status.FAILED and job.has_refused_a_proof:
        outcome, claimed = _with_rows_giving_way(job, _Look(outcome, claimed), centre, dispatcher)
    is_unconfirmed = outcome.status in VERDICTS and claimed not in (None, outcome.status)
    lacks_digits = outcome.status == Status.OPTIMAL and is_coarse(job.evaluation(outcome), job.options.tolerance)
    if lacks_digits and _has_lost_its_objective(job, outcome, is_unconfirmed):
        message = "the point is so far out that its rounding changes the objective"
        outcome = Outcome(Status.FAILED, outcome.x, outcome.y, message=message)
    return _Settled(outcome, is_unconfirmed or lacks_digits or outcome.status == Status.FAILED)


def _down_hidden_slopes(job: Job, outcome: Outcome, dispatcher: Dispatcher) -> Outcome:
    """The outcome itself, unless a slope refutes it. The end of such a slope is the origin of another solve."""
    tolerance = job.options.tolerance
    for turn in range(MOST_SLOPES + 1):
        if outcome.status != Status.OPTIMAL or job.limit_reached():
            break
        if not may_hide_a_ray(point := job.evaluation(outcome), outcome.status, tolerance):
            break
        from dlpsolve.driver.hidden_ray import hidden_slope

        if (slope := hidden_slope(job, point, dispatcher)) is None:
            break
        if slope.is_ray:
            return job.verified(Outcome(Status.UNBOUNDED, outcome.x, ray=slope.direction))
        if -slope.step * (point.model.c @ slope.direction) <= NOTABLE_GAIN * tolerance * point.objective_scale:
            break
        message = "the objective goes on improving along a gentle slope, whose end was not found"
        outcome = Outcome(Status.FAILED, outcome.x, outcome.y, message=message)
        if turn < MOST_SLOPES and slope.step < np.inf:
            end = replace(outcome, x=point.x + slope.step * slope.direction)
            again = _from_another_origin(job, end, dispatcher)[0].outcome
            outcome = again if again.status in VERDICTS else outcome
    return outcome


def _at_the_bounds_ahead(job: Job, outcome: Outcome, dispatcher: Dispatcher) -> Outcome | None:
    """Solves with the columns that stopped short fixed further on. None if there are none."""
    model, tolerance = job.minimization, job.options.tolerance
    if outcome.status != Status.OPTIMAL or not is_cheap(model) or job.limit_reached():
        return None
    if np.isnan(stops := stops_ahead(job.evaluation(outcome), tolerance)).all():
        return None
    job.listener(Note("solving again, with columns fixed where their reduced costs lead"))
    lower, upper = (np.where(np.isnan(stops), bound, stops) for bound in (model.lower, model.upper))
    again = _solve_from(job, changed(model, lower=lower, upper=upper), np.zeros(len(stops)), dispatcher).outcome
    if again.status == Status.OPTIMAL and np.isnan(stops_ahead(job.evaluation(again), tolerance)).all():
        assert again.x is not None and outcome.x is not None
        if _is_as_good(job, again, outcome):
            return outcome
        if accurate_objective(model, again.x) < accurate_objective(model, outcome.x):
            job.warnings += [NO_VERTEX] if job.options.wants_basis else []
            return replace(again, basis=None)  # that of other bounds
    if job.options.method == "auto":  # more digits will decide, where they can be had
        return outcome
    message = "a reduced cost within the tolerance may be worth much on a long way"
    return Outcome(Status.FAILED, outcome.x, outcome.y, message=message)


def _has_lost_its_objective(job: Job, outcome: Outcome, is_unconfirmed: bool) -> bool:
    """Rounding can hide an error as large as the whole gap, however near the data the point is."""
    point, tolerance = job.evaluation(outcome), job.options.tolerance
    if point.in_twice_the_precision().residuals(NO_ALLOWANCE).gap <= COARSE * tolerance:
        return False
    return is_unconfirmed or has_drifted(job.minimization, outcome) or has_run_away(point, tolerance)


def _is_unproved(job: Job, outcome: Outcome) -> bool:
    is_optimal = outcome.status == Status.OPTIMAL
    return is_optimal and is_unproved(job.evaluation(outcome), outcome.status, job.options.tolerance)


def _without_round_off(job: Job, failure: Outcome, dispatcher: Dispatcher) -> Outcome:
    if not is_cheap(job.model) or job.limit_reached() or (meant := as_meant(job.minimization)) is None:
        return failure
    job.listener(Note("solving again, without the entries and costs that are round-off"))
    again = _solve_from(job, meant, np.zeros(job.model.shape[1]), dispatcher).outcome
    is_sure = again.status in VERDICTS and not _is_worthwhile(job, again) and not _is_unproved(job, again)
    is_sure = is_sure and _down_hidden_slopes(job, again, dispatcher) is again
    return again if is_sure else failure


def _within_a_box(job: Job, outcome: Outcome, dispatcher: Dispatcher) -> Outcome | None:
    """An optimum near the origin, in place of a point that has drifted far out along the optimal face.

    The outcome itself is returned if it is a vertex whose objective that optimum confirms.
    """
    model = job.minimization
    if outcome.status == Status.UNBOUNDED or not has_drifted(model, outcome):
        return None
    radius = box_radius(model)
    job.listener(Note("solving again, with bounds that keep the point from drifting"))
    boxed = changed(model, lower=np.maximum(model.lower, -radius), upper=np.minimum(model.upper, radius))
    again = _solve_from(job, boxed, np.zeros(model.shape[1]), dispatcher).outcome
    if again.status not in VERDICTS:
        return None
    if again.basis is None or again.x is None or np.abs(again.x).max() < radius:
        return again
    # A corner of the box is no vertex of the model, so it is taken only where the vertex has lost digits.
    is_as_good = _is_as_good(job, outcome, again)
    if job.options.wants_basis:
        return outcome if is_as_good else None
    if is_as_good and violation_warning(job.evaluation(outcome), job.options.tolerance) is None:
        return outcome
    job.warnings.append(NO_VERTEX)
    return replace(again, basis=None)


def _is_as_good(job: Job, outcome: Outcome, other: Outcome) -> bool:
    assert outcome.x is not None and other.x is not None
    difference = accurate_objective(job.model, outcome.x) - accurate_objective(job.model, other.x)
    return (
        outcome.status == other.status
        and abs(difference) <= job.options.tolerance * job.evaluation(other).objective_scale
    )


def _from_another_origin(job: Job, outcome: Outcome, dispatcher: Dispatcher) -> tuple[_Look, Vector]:
    """With the last origin that was tried."""
    x, centre, claimed = outcome.x, np.zeros(job.model.shape[1]), None
    for _ in range(MOST_CENTRES if is_cheap(job.model) else 1):
        if np.array_equal(better := centre_near(job.minimization, x, centre), centre):
            break
        job.listener(Note("solving again, with the point found as the origin"))
        centre = better
        again, claimed = _solve_from(job, translated(job.minimization, centre), centre, dispatcher)
        if again.status not in (*VERDICTS, Status.FAILED) and _passes_by_running_away(job, outcome):
            return _Look(Outcome(again.status, outcome.x, outcome.y), claimed), centre  # a limit came before the answer
        if again.status != Status.FAILED and (claimed != Status.FAILED or again.x is None):
            return _Look(_preferred(outcome, again), claimed), centre
        x, outcome = again.x, again if again.status in VERDICTS else outcome
        if claimed == Status.UNBOUNDED and x is not None and np.abs(x).max() > BOX * np.abs(centre).max():
            break  # further along a ray, rounding hides still more
    is_unconfirmed = outcome.status != Status.FAILED and claimed not in (None, outcome.status)
    if is_unconfirmed and _cannot_stand_alone(job, outcome, claimed):
        message = f"the answer `{outcome.status}` is within the tolerance only because the model's numbers are large"
        outcome = Outcome(Status.FAILED, outcome.x, outcome.y, message=f"{message}, and could not be confirmed")
    return _Look(outcome, claimed), centre


def _with_rows_giving_way(job: Job, failure: _Look, centre: Vector, dispatcher: Dispatcher) -> _Look:
    # Rounding counts only once it is known to be the trouble: at a point that has run away, it would hide anything.
    point, tolerance = Evaluation(job.minimization, centre), job.options.tolerance
    by_rounding = failure.claimed == Status.INFEASIBLE and not has_run_away(point, tolerance)
    moved, units = translated(job.minimization, centre), resolution(tolerance) * row_units(point.rows)
    for give, terms_give in zip(GIVE, TERMS_GIVE, strict=True):
        job.listener(Note("the rows may contradict each other by less than the tolerance; letting them give way"))
        slack = give * units + by_rounding * terms_give * point.rows.terms
        widened = changed(moved, row_lower=moved.row_lower - slack, row_upper=moved.row_upper + slack)
        again, claimed = _solve_from(job, widened, centre, dispatcher)
        if claimed != again.status and _passes_by_running_away(job, again):
            continue
        if again.status != Status.FAILED:
            return _Look(_preferred(failure.outcome, again), claimed)
    return failure


def _with_more_digits(job: Job, outcome: Outcome) -> Outcome:
    from dlpsolve.methods import high_precision

    if job.options.method != "auto" or job.limit_reached() or not high_precision.takes(job.model):
        return outcome
    job.listener(Note("double precision does not decide this model; solving it with more digits"))
    view = plain_view(job)
    again = at_vertex(view, view.run("high-precision", high_precision.solve))
    return outcome if again.status == Status.FAILED else _preferred(outcome, again)


def _is_worthwhile(job: Job, outcome: Outcome) -> bool:
    if outcome.status == Status.FAILED:
        return is_cheap(job.model) or _is_near(job, outcome)
    has_point = outcome.status in (Status.OPTIMAL, Status.UNBOUNDED)
    return has_point and needs_confirming(job.evaluation(outcome), outcome.status, job.options.tolerance)


def _is_near(job: Job, outcome: Outcome) -> bool:
    return outcome.x is not None and outcome.y is not None and job.residuals(outcome).worst < NEARLY


def _in_doubt(job: Job, outcome: Outcome, status: Status) -> bool:
    return is_in_doubt(job.evaluation(outcome), status, job.options.tolerance)


def _cannot_stand_alone(job: Job, outcome: Outcome, claimed: Status | None) -> bool:
    """Without confirmation, only rounding is forgiven, and only at a point that is as large as the data make it."""
    point, status, tolerance = job.evaluation(outcome), outcome.status, job.options.tolerance
    return (
        exceeds(point, status, tolerance, THIN_PROOF if claimed == Status.INFEASIBLE else ROUNDING_ONLY)
        or (claimed in VERDICTS and depends_on_origin(point, status, tolerance, THIN_PROOF))
        or _passes_by_running_away(job, outcome)
        or (status == Status.OPTIMAL and _has_diverged(job, outcome))
    )


def _passes_by_running_away(job: Job, outcome: Outcome) -> bool:
    has_point = outcome.status in (Status.OPTIMAL, Status.UNBOUNDED)
    return has_point and passes_by_running_away(job.evaluation(outcome), outcome.status, job.options.tolerance)


def _has_diverged(job: Job, outcome: Outcome) -> bool:
    return has_diverged(job.evaluation(outcome), job.options.tolerance)


def _claimed_optimal(job: Job, failure: Outcome) -> Outcome | None:
    outcome = job.verified(replace(failure, status=Status.OPTIMAL, message=None))
    if outcome.status == Status.OPTIMAL and job.options.wants_basis and outcome.basis is None:
        job.warnings.append(NO_VERTEX)
    return None if outcome.status == Status.FAILED else outcome


def _preferred(first: Outcome, second: Outcome) -> Outcome:
    """A limit that ends the second solve does not cost the first its verdict, or its point."""
    if second.status in VERDICTS:
        return second
    return first if first.status in VERDICTS else replace(first, status=second.status, message=None)


def _solve_from(job: Job, moved: Model, centre: Vector, dispatcher: Dispatcher) -> _Look:
    inner, model = job.for_variant(moved), job.minimization
    found = dispatcher(inner)
    job.iterations, job.has_refused_a_proof = inner.iterations, job.has_refused_a_proof or inner.has_refused_a_proof
    is_near = found.status in (Status.OPTIMAL, Status.FAILED) and _is_near(inner, found)
    if is_near and _in_doubt(inner, found, Status.OPTIMAL) and _has_diverged(inner, found):
        found = replace(found, status=Status.UNBOUNDED, ray=found.x)  # it has run away again, most likely along a ray
    outcome = found if found.x is None else replace(found, x=np.clip(centre + found.x, model.lower, model.upper))
    # The check on d forgives less than that on x, so a near miss may do.
    is_near_miss = found.status == Status.FAILED and is_near and not _has_diverged(job, outcome)
    outcome = (_claimed_optimal(job, outcome) or outcome) if is_near_miss else _verified(job, outcome)
    if outcome.status in VERDICTS:
        job.methods += inner.methods
        job.warnings += [warning for warning in inner.warnings if warning not in job.warnings]
        job.finish = inner.finish
    is_far_again = outcome.status == found.status and _is_far_and_in_doubt(inner, found)
    return _Look(outcome, Status.FAILED if is_far_again else found.status)


def _is_far_and_in_doubt(job: Job, outcome: Outcome) -> bool:
    if outcome.x is None or outcome.status not in (Status.OPTIMAL, Status.UNBOUNDED):
        return False
    is_far = centre_near(job.minimization, outcome.x, outcome.x).any()
    return bool(is_far) and depends_on_origin(job.evaluation(outcome), outcome.status, job.options.tolerance)


def _verified(job: Job, outcome: Outcome) -> Outcome:
    """Beside the large numbers of the model as read a proof is thinner, so its sums must cancel better."""
    checked = job.verified(outcome)
    if checked.status != Status.FAILED or outcome.ray is None:
        return checked
    sharpened = sharpened_multipliers if outcome.status == Status.INFEASIBLE else sharpened_direction
    return job.verified(replace(outcome, ray=sharpened(job.minimization, outcome.ray)))

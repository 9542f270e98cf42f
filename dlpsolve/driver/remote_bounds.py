"""Bounds such as 1e10 that a modeller has written for "none". A large model is first solved without them.

They keep presolve from seeing free columns, and cost digits wherever a value is measured from one. An answer that
passes the check on the model as read is kept; any other is dropped, and the model is solved as it is.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from dlpsolve.check.verdict import is_cheap
from dlpsolve.driver.context import Job
from dlpsolve.model.arrays import Vector
from dlpsolve.model.model import Model, changed
from dlpsolve.model.outcome import Outcome
from dlpsolve.model.status import Status
from dlpsolve.parallel import over
from dlpsolve.runtime.trace import Note

OUTWARD = {"lower": -1, "row_lower": -1, "upper": 1, "row_upper": 1}
LEAST_REMOTE = 1e9  # the least number that is in common use for infinity
HEADROOM = 1e4  # times the largest value that a bound forces; a store may add up a year's hours of that
LEAST_COPIES = 100  # a true limit of that size is one row's, or differs from period to period


def opened_model(job: Job) -> Model | None:
    """None if there are none, or if the answer must be about these very bounds, as a basis or a checkpoint is."""
    options, model = job.options, job.model
    is_interior = options.method in ("auto", "interior") and not options.wants_basis and options.basis is None
    if not is_interior or options.value_functions or job.checkpoint is not None or is_cheap(model):
        return None
    ends = [(getattr(model, name), sign) for name, sign in OUTWARD.items()]
    far = np.concatenate([own for bounds, sign in ends for own in over(partial(_far, sign), bounds)])
    if len(far) < LEAST_COPIES:
        return None
    forced = max(float((-sign * bounds).max(initial=0)) for bounds, sign in ends)
    sizes, copies = np.unique(far, return_counts=True)
    if not len(sizes := sizes[(copies >= LEAST_COPIES) & (sizes >= HEADROOM * forced)]):
        return None
    model = job.minimization
    return changed(model, **{name: _opened(getattr(model, name), sign, sizes[0]) for name, sign in OUTWARD.items()})


def solved_without(job: Job, opened: Model, dispatcher: Callable[[Job], Outcome]) -> Outcome | None:
    """A verdict that holds on the model as read, or a limit."""
    job.listener(Note("solving without the bounds that seem to stand for infinity"))
    inner = job.for_variant(opened)
    inner.start, inner.learnt, inner.methods, inner.warnings = job.start, job.learnt, job.methods, job.warnings

    def checked(outcome: Outcome) -> Outcome:
        job.iterations = inner.iterations
        return job.verified(outcome)

    inner.keep = checked  # so that an answer outlives a finish that is lost
    outcome = checked(dispatcher(inner))
    if outcome.status == Status.FAILED:
        job.listener(Note("those bounds matter; solving with them"))
        return None
    job.finish = inner.finish
    return outcome


def _far(sign: int, bounds: Vector) -> Vector:
    return np.abs(bounds[(bounds >= LEAST_REMOTE if sign > 0 else bounds <= -LEAST_REMOTE) & np.isfinite(bounds)])


def _opened(bounds: Vector, sign: int, least: float) -> Vector:
    return np.where(sign * bounds >= least, sign * np.inf, bounds)

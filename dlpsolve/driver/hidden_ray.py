"""Looks for a flat direction whose slope an optimum's reduced costs could hide.

A reduced cost is judged beside its cost and its terms, so with costs or duals of 1e8 a gentle slope passes for zero.
The LP of the steepest direction does not forgive it, since its optimum is zero unless there is a ray. Round-off entries
are left out of that LP, and at a second try remote bounds too: a slope that only they end is worth much as well.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from dlpsolve.check.certificates import cleaned_direction, proves_unbounded
from dlpsolve.check.optimality import Evaluation
from dlpsolve.check.round_off import without_round_off
from dlpsolve.check.sharpening import sharpened_direction
from dlpsolve.check.verdict import without_remote_bounds
from dlpsolve.driver.context import Job
from dlpsolve.methods.auxiliary import recession_program
from dlpsolve.model.arrays import Vector
from dlpsolve.model.model import Model, changed
from dlpsolve.model.outcome import Outcome
from dlpsolve.runtime.trace import Note

MAGNIFICATION = 2.0**7  # of the costs, so that a slope of one tolerance is far outside that LP's own tolerance


class Slope(NamedTuple):
    direction: Vector
    is_ray: bool  # of the model as read
    step: float  # to the first remote bound; infinite if there is none


def hidden_slope(job: Job, point: Evaluation, dispatcher: Callable[[Job], Outcome]) -> Slope | None:
    job.listener(Note("the reduced costs could hide a gentle slope; looking for the steepest direction"))
    slope, near = _steepest(job, point, point.model, dispatcher), without_remote_bounds(point)
    if (slope is not None and slope.is_ray) or _bound_count(near) == _bound_count(point.model):
        return slope
    return _steepest(job, point, near, dispatcher) or slope


def _bound_count(model: Model) -> int:
    return int(np.isfinite(np.r_[model.row_lower, model.row_upper, model.lower, model.upper]).sum())


def _steepest(job: Job, point: Evaluation, near: Model, dispatcher: Callable[[Job], Outcome]) -> Slope | None:
    tolerance, near = job.options.tolerance, without_round_off(near) or near
    cone, structure = recession_program(near, job.structure)
    cone = changed(cone, c=cone.c * (MAGNIFICATION / point.cost_unit))
    options = replace(job.options, start=None, basis=None, vertex=False, ranging=False)
    inner = Job(cone, structure, options, job.limits, job.listener, iterations=job.iterations)
    steepest, job.iterations = dispatcher(inner).x, inner.iterations
    if steepest is None or not near.c @ steepest < 0:
        return None
    for made in (cleaned_direction, sharpened_direction):
        if (direction := made(near, steepest)) is not None and proves_unbounded(near, direction, tolerance):
            return Slope(direction, proves_unbounded(job.model, direction, tolerance), _step(point, near, direction))
    return None


def _step(point: Evaluation, near: Model, direction: Vector) -> float:
    model = point.model
    value, rate = np.append(point.rows.total, point.x), np.append(model.A @ direction, direction)
    bound, kept = (
        np.where(rate < 0, np.append(each.row_lower, each.lower), np.append(each.row_upper, each.upper))
        for each in (model, near)
    )
    meets = (rate != 0) & np.isinf(kept)
    return float(((bound - value)[meets] / rate[meets]).min(initial=np.inf))

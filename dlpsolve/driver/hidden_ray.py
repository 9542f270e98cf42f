"""Looks for a ray whose slope an optimum's reduced costs could hide.

A reduced cost is judged beside its cost and its terms, so with costs or duals of 1e8 a gentle slope passes for zero.
The LP of the steepest direction does not forgive it, since its optimum is zero unless there is a ray.
"""

from collections.abc import Callable
from dataclasses import replace

from dlpsolve.check.certificates import cleaned_direction, proves_unbounded
from dlpsolve.check.sharpening import sharpened_direction
from dlpsolve.check.sums import cost_unit
from dlpsolve.driver.context import Job
from dlpsolve.methods.auxiliary import recession_program
from dlpsolve.model.arrays import Vector
from dlpsolve.model.model import changed
from dlpsolve.model.outcome import Outcome
from dlpsolve.runtime.trace import Note

MAGNIFICATION = 2.0**7  # of the costs, so that a slope of one tolerance is far outside that LP's own tolerance


def hidden_ray(job: Job, dispatcher: Callable[[Job], Outcome]) -> Vector | None:
    """One that holds on the model as read."""
    job.listener(Note("the reduced costs could hide a gentle slope; looking for a direction of endless improvement"))
    model = job.minimization
    cone, structure = recession_program(model, job.structure)
    cone = changed(cone, c=cone.c * (MAGNIFICATION / cost_unit(model)))
    options = replace(job.options, start=None, basis=None, vertex=False, ranging=False)
    inner = Job(cone, structure, options, job.limits, job.listener, iterations=job.iterations)
    steepest, job.iterations = dispatcher(inner).x, inner.iterations
    if steepest is None or not model.c @ steepest < 0:
        return None
    rays = (made(model, steepest) for made in (cleaned_direction, sharpened_direction))
    return next((ray for ray in rays if ray is not None and proves_unbounded(job.model, ray, options.tolerance)), None)

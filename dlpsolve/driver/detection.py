"""Finds a job's structure. With a thread to spare, presolve begins meanwhile, since it needs the structure late."""

import math
from contextlib import suppress
from functools import partial

from dlpsolve.check.certificates import crossed_bounds
from dlpsolve.driver.context import Job
from dlpsolve.model.errors import Stopped
from dlpsolve.presolve import presolve
from dlpsolve.runtime.threads import Promise, side_by_side
from dlpsolve.structure.structure import Kind, Structure

LEAST_NONZEROS = 30_000  # a smaller model is presolved in the time that a thread takes to start


def detect(job: Job, is_needed: bool) -> None:
    """The interior method can do without a structure, unless it `is_needed` to share the model out."""
    options, is_usual = job.options, job.options.method in ("auto", "interior", "dynamic-simplex")
    search = partial(job.learnt.find_structure, job.model, job.limits, hurried=is_usual and not is_needed)
    has_basis = options.basis is not None or (options.start is not None and options.start.basis is not None)
    will_presolve = is_usual and options.presolve and not has_basis and not options.value_functions
    is_worth_it = will_presolve and options.thread_count > 1 and job.model.A.nnz >= LEAST_NONZEROS
    if not is_worth_it or crossed_bounds(job.minimization):
        job.structure = search()
        return
    found: Promise[Structure] = Promise()
    limits = job.limits.within(math.inf)

    def find() -> None:
        job.structure = found.keep(search)
        if job.structure.kind == Kind.ALMOST_BLOCK_DIAGONAL:
            limits.deadline = -math.inf  # Bellman's method takes a chain as it is

    def reduce() -> None:
        with suppress(Stopped):
            job.reduction = presolve(job.minimization, found.wait, limits, options.thread_count)

    side_by_side([find, reduce])

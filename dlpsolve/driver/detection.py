"""Finds a job's structure and, on another thread if there is one, presolves its model meanwhile."""

import math
from contextlib import suppress
from dataclasses import replace

from dlpsolve.driver.attempts import starting_basis
from dlpsolve.driver.context import Job
from dlpsolve.driver.start import Searcher
from dlpsolve.driver.views import recalled
from dlpsolve.methods.registry import method
from dlpsolve.model.errors import Stopped
from dlpsolve.model.model import origin
from dlpsolve.parallel import Promise, side_by_side
from dlpsolve.presolve import presolve
from dlpsolve.structure.detect import MOST_FOR_LONG_SHOTS
from dlpsolve.structure.structure import Kind, Structure, general

LEAST_NONZEROS = 30_000  # a smaller model is presolved in the time that a thread takes to start


def detect(job: Job, is_needed: bool, will_solve: bool = True, elsewhere: Searcher | None = None) -> None:
    """The interior method can do without a structure, unless it `is_needed` to share the model out.

    A search `elsewhere`, in another process, stands in for a spare thread.
    """
    options, model = job.options, job.model
    is_usual = options.method in ("auto", "interior", "dynamic-simplex")
    will_presolve = will_solve and is_usual and options.presolve and not options.value_functions
    # On a large model, waiting for the structure takes longer than refitting it to the few entries that break it.
    is_heedless = origin(model).partition is None and model.A.nnz > MOST_FOR_LONG_SHOTS
    elsewhere = elsewhere if will_presolve and is_heedless and options.thread_count == 1 else None
    is_hurried = is_usual and not is_needed
    found: Promise[Structure] = Promise()
    limits = job.limits.within(math.inf)

    def search() -> Structure:
        return job.learnt.find_structure(model, job.limits, is_hurried, elsewhere)

    def find() -> None:
        job.structure = found.keep(search)
        is_chain = job.structure.kind == Kind.ALMOST_BLOCK_DIAGONAL
        if is_chain and options.method == "auto" and model.Q is None and not is_needed and job.checkpoint is None:
            limits.deadline = -math.inf  # Bellman's method takes a chain as it is
        else:  # loaded while presolve, which as a rule takes longer, needs no interpreter
            method("interior" if options.method == "auto" else options.method)

    def reduce() -> None:
        with suppress(Stopped):
            limits.check()
            if (kept := recalled(job)) is not None:
                job.reduction = kept
                return
            structure = general(*model.shape) if is_heedless else found.wait
            reduction = presolve(job.minimization, structure, limits, options.thread_count)
            job.reduction = replace(reduction, keeps_structure=not is_heedless)
            if options.method == "auto" and reduction.model is job.minimization and found.is_awaited:
                method("bellman")  # loaded while this thread has nothing else to do, in case the search finds a chain
            if found.is_awaited:
                _ = job.scaling_warnings  # likewise

    if will_presolve and starting_basis(job) is None and (is_heedless or model.A.nnz >= LEAST_NONZEROS):
        threads = 1 if job.learnt.knows_structure(is_hurried) else options.thread_count + (elsewhere is not None)
        side_by_side([find, reduce], threads)
    else:
        job.structure = search()

"""Keeps a verified answer through the loss of the process that found it. cli/worker.py starts the second process."""

import os
from dataclasses import dataclass

from dlpsolve.driver.context import Job
from dlpsolve.driver.second_look import Dispatcher
from dlpsolve.model.model import origin
from dlpsolve.model.outcome import Outcome

LOST = (
    "the solver's process was lost after it had verified this answer, most likely for lack of memory or time; "
    "the finish, crossover, ranging and the explanation are left out"
)


@dataclass(frozen=True)
class _Saved:
    answer: Outcome
    methods: list[str]
    iterations: int
    warnings: list[str]


def rescuer(job: Job) -> Dispatcher | None:
    """What replaces the methods if an earlier process left an answer. Otherwise this one is made to leave its own."""
    store, path = job.limits.answer_store, origin(job.model).path
    can_be_read_again = path is not None and path != "-" and (os.path.isfile(path) or os.path.isdir(path))
    if store is None or not can_be_read_again or job.options.value_functions:
        return None
    if not store.is_saved:
        job.keep = lambda answer: store.save(_Saved(answer, job.methods, job.iterations, job.warnings))
        return None
    saved: _Saved = store.load()
    job.is_rescue, job.methods, job.iterations = True, saved.methods, saved.iterations
    job.warnings = [*saved.warnings, LOST]
    return lambda job: job.verified(saved.answer)

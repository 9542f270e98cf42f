"""Model -> structure -> presolve, scale -> method -> undo -> check on the model as read -> result."""

import time
from dataclasses import fields, replace
from typing import Any

from dlpsolve.check.certificates import crossed_bounds
from dlpsolve.check.convexity import is_global_minimum
from dlpsolve.driver.context import Job
from dlpsolve.driver.detection import detect
from dlpsolve.driver.fit import check_fit
from dlpsolve.driver.progress import Progress, interruptible, listening
from dlpsolve.driver.remote_bounds import opened_model, solved_without
from dlpsolve.driver.rescue import rescuer
from dlpsolve.driver.result import assemble, optional
from dlpsolve.driver.second_look import Dispatcher, second_look
from dlpsolve.driver.start import Searcher, starting_point
from dlpsolve.driver.strategy import run_methods
from dlpsolve.model.basis import Basis
from dlpsolve.model.errors import InputError, Stopped
from dlpsolve.model.model import Model, as_constructed, origin
from dlpsolve.model.outcome import Outcome
from dlpsolve.model.result import Result
from dlpsolve.model.status import Status
from dlpsolve.parallel import using
from dlpsolve.runtime.blas import single_threaded_blas
from dlpsolve.runtime.limits import Limits
from dlpsolve.runtime.options import Options
from dlpsolve.runtime.trace import Listener, StructureFound, ignore
from dlpsolve.structure.detect import size_refusal
from dlpsolve.structure.structure import Structure, general

# An explanation may take this long, and this many times the solve besides.
EXPLAIN_SECONDS, EXPLAIN_SHARE = 2, 4


def solve(model: Model, *, progress: Progress = False, **options: Any) -> Result:
    """Solves a model. The keywords follow the command line's options; docs/python.md lists them.

    `progress` is True for the trace on standard error, a text stream for it, or a function to call with each event.
    Ctrl-C, or a KeyboardInterrupt from that function, gives the status `interrupted` with the best point so far.
    """
    if not isinstance(model, Model):
        raise InputError(f"solve takes a Model, not {type(model).__name__}; dlpsolve.read makes one from a file")
    keywords = [field.name for field in fields(Options)]
    if unknown := sorted(options.keys() - keywords):
        raise TypeError(f"solve has no keyword {unknown[0]!r}; it takes progress, {', '.join(keywords)}")
    settings = Options(**options)
    if not isinstance(settings.basis, Basis | None):
        raise InputError("basis must be a Basis, from Result.basis or dlpsolve.read_basis")
    if not isinstance(settings.start, Result | None):
        raise InputError(f"start must be the Result of an earlier solve, not {type(settings.start).__name__}")
    limits = Limits(settings.time_limit)
    with using(settings.thread_count):
        with interruptible(limits), listening(progress, limits) as listener:
            result = run(model := as_constructed(model), settings, limits, listener)
        result._learnt.seal(model)
    return result


def run(
    model: Model,
    options: Options,
    limits: Limits,
    listener: Listener = ignore,
    dispatcher: Dispatcher = run_methods,
    elsewhere: Searcher | None = None,
) -> Result:
    began = time.perf_counter()
    with using(options.thread_count), single_threaded_blas():
        job = Job(model, general(*model.shape), options, limits, listener)
        outcome = decide(job, rescuer(job) or dispatcher, elsewhere)
        job.warnings[:0] = [*origin(model).warnings, *job.scaling_warnings]
        result = assemble(job, outcome)
        if not job.is_rescue:
            with optional(job, "the explanation"):
                result = _explained(job, outcome, result, time.perf_counter() - began)
    read, solving = origin(model).seconds, time.perf_counter() - began
    return replace(result, seconds={"read": read, "solve": solving, "total": read + solving})


def decide(job: Job, dispatcher: Dispatcher = run_methods, elsewhere: Searcher | None = None) -> Outcome:
    """The final outcome about the model as read, as a minimisation."""
    try:
        job.limits.check()
        if job.options.checkpoint is not None and not job.is_rescue:
            from dlpsolve.driver.checkpoint import CheckpointFile

            job.checkpoint = CheckpointFile(job, job.options.checkpoint)
        if job.options.start is not None:
            job.start = starting_point(job.model, job.options.start, job.warnings)
        crossed = crossed_bounds(job.model, job.options.tolerance)
        opened = opened_model(job) if dispatcher is run_methods and not crossed else None
        if job.options.structure == "auto":
            will_solve = not crossed and opened is None
            detect(job, is_needed=dispatcher is not run_methods, will_solve=will_solve, elsewhere=elsewhere)
            job.warnings += filter(None, [size_refusal(job.model)])
        job.listener(_announcement(job.structure))
        job.concavity = check_fit(job.model, job.options, job.limits)
        if crossed:
            return Outcome(Status.INFEASIBLE, message=crossed)
        outcome = _searched(job, dispatcher, opened)
    except Stopped as stop:
        return Outcome(stop.status)
    if outcome.status == Status.FAILED and (limit := job.limit_reached()):
        # The last method to be tried was cut short, so it is not known that all would have failed.
        return replace(outcome, status=limit, message=None)
    return _unless_concave(job, outcome)


def _searched(job: Job, dispatcher: Dispatcher, opened: Model | None) -> Outcome:
    """Once an answer has been verified, nothing that goes wrong in improving on it may cost it."""
    with optional(job, "the work on the verified answer", needs_answer=True):
        first = None if opened is None else solved_without(job, opened, dispatcher)
        return second_look(job, first or dispatcher(job), run_methods)
    assert job.answer is not None
    return job.answer


def _unless_concave(job: Job, outcome: Outcome) -> Outcome:
    """With a Q that is only nearly convex, a local minimum is not enough, and a failure has a likely cause."""
    if job.concavity is None or outcome.status not in (Status.OPTIMAL, Status.FAILED):
        return outcome
    try:
        is_optimal = outcome.status == Status.OPTIMAL
        if is_optimal and is_global_minimum(job.evaluation(outcome), job.options.tolerance, job.limits):
            return outcome
    except Stopped as stop:
        return replace(outcome, status=stop.status)
    raise InputError(job.concavity.describe(job.model))


def _announcement(structure: Structure) -> StructureFound:
    return StructureFound(str(structure.kind), structure.blocks, structure.coupling_rows, structure.coupling_columns)


def _explained(job: Job, outcome: Outcome, result: Result, seconds: float) -> Result:
    if result.status not in (Status.INFEASIBLE, Status.UNBOUNDED) or outcome.ray is None:
        return result
    from dlpsolve.diagnosis.explain import explain

    def solve_again(model: Model, limits: Limits) -> Outcome:
        options = Options(tolerance=job.options.tolerance, threads=job.options.threads)
        return decide(Job(model, general(*model.shape), options, limits, ignore))

    budget = job.limits.within(EXPLAIN_SECONDS + EXPLAIN_SHARE * seconds)
    message, explanation = explain(job.minimization, job.structure, outcome, solve_again, budget)
    return replace(result, message="; ".join(filter(None, [outcome.message, message])), explanation=explanation)

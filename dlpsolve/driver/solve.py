"""Model -> structure -> presolve, scale -> method -> undo -> check on the model as read -> result."""

import time
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from dlpsolve.check.certificates import crossed_bounds
from dlpsolve.diagnosis.scaling import scaling_warnings
from dlpsolve.driver.context import Job
from dlpsolve.driver.fit import check_fit
from dlpsolve.driver.result import assemble
from dlpsolve.driver.strategy import run_methods
from dlpsolve.model.basis import Basis
from dlpsolve.model.errors import InputError, Stopped
from dlpsolve.model.model import Model, origin
from dlpsolve.model.outcome import Outcome
from dlpsolve.model.result import Result
from dlpsolve.model.status import Status
from dlpsolve.runtime.blas import single_threaded_blas
from dlpsolve.runtime.limits import Limits
from dlpsolve.runtime.options import Options
from dlpsolve.runtime.trace import Listener, StructureFound, ignore
from dlpsolve.structure import find_structure
from dlpsolve.structure.structure import Structure, general

Dispatcher = Callable[[Job], Outcome]
# An explanation may take this long, and this many times the solve besides.
EXPLAIN_SECONDS, EXPLAIN_SHARE = 2, 4


def solve(model: Model, **options: Any) -> Result:
    """Solves a model. The keywords follow the command line's options; docs/python.md lists them."""
    if not isinstance(model, Model):
        raise InputError(f"solve takes a Model, not {type(model).__name__}; dlpsolve.read makes one from a file")
    settings = Options(**options)
    if not isinstance(settings.basis, Basis | None):
        raise InputError("basis must be a Basis, from Result.basis or dlpsolve.read_basis")
    return run(model, settings, Limits(settings.time_limit))


def run(
    model: Model, options: Options, limits: Limits, listener: Listener = ignore, dispatcher: Dispatcher = run_methods
) -> Result:
    began = time.perf_counter()
    job = Job(model, general(*model.shape), options, limits, listener)
    with single_threaded_blas():
        job.warnings += [*origin(model).warnings, *scaling_warnings(model)]
        outcome = _outcome(job, dispatcher)
        result = _explained(job, outcome, assemble(job, outcome), time.perf_counter() - began)
    read, solving = origin(model).seconds, time.perf_counter() - began
    return replace(result, seconds={"read": read, "solve": solving, "total": read + solving})


def _outcome(job: Job, dispatcher: Dispatcher = run_methods) -> Outcome:
    try:
        job.limits.check()
        if job.options.structure == "auto":
            job.structure = find_structure(job.model, job.limits)
        job.listener(_announcement(job.structure))
        check_fit(job.model, job.options, job.limits)
        if crossed := crossed_bounds(job.model):
            return Outcome(Status.INFEASIBLE, message=crossed)
        return dispatcher(job)
    except Stopped as stop:
        return Outcome(stop.status)


def _announcement(structure: Structure) -> StructureFound:
    return StructureFound(str(structure.kind), structure.blocks, structure.coupling_rows, structure.coupling_columns)


def _explained(job: Job, outcome: Outcome, result: Result, seconds: float) -> Result:
    if result.status not in (Status.INFEASIBLE, Status.UNBOUNDED) or outcome.ray is None:
        return result
    from dlpsolve.diagnosis.explain import explain

    def solve_again(model: Model, limits: Limits) -> Outcome:
        options = Options(tolerance=job.options.tolerance, threads=job.options.threads)
        return _outcome(Job(model, general(*model.shape), options, limits, ignore))

    budget = job.limits.within(EXPLAIN_SECONDS + EXPLAIN_SHARE * seconds)
    message, explanation = explain(job.minimization, job.structure, outcome, solve_again, budget)
    return replace(result, message="; ".join(filter(None, [outcome.message, message])), explanation=explanation)

"""Turns a verified outcome into the result that users see."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, replace

import numpy as np

from dlpsolve.check.optimality import Evaluation
from dlpsolve.check.sums import accurate_objective
from dlpsolve.check.verdict import violation_warning
from dlpsolve.driver.context import Job
from dlpsolve.driver.ranging import ranging
from dlpsolve.model.arrays import Vector
from dlpsolve.model.basis import Basis
from dlpsolve.model.errors import Stopped
from dlpsolve.model.model import Model, origin, sense_sign
from dlpsolve.model.outcome import Outcome
from dlpsolve.model.result import NamedVector, Result
from dlpsolve.model.status import VERDICTS, Status
from dlpsolve.parallel import computed, largest, over
from dlpsolve.structure.structure import summary

DUST = 1e-12  # of a sum's size; an activity or a reduced cost that is off by no more is reported as exact
STOP_MESSAGES = {
    Status.TIME_LIMIT: "the time limit was reached",
    Status.ITERATION_LIMIT: "the iteration limit was reached",
    Status.INTERRUPTED: "interrupted by a signal",
    Status.FAILED: "no answer could be verified",
}


@contextmanager
def optional(job: Job, work: str, *, needs_answer: bool = False) -> Iterator[None]:
    """Around work that the answer can do without: a lack of memory, a limit or any other error becomes a warning."""
    try:
        yield
    except Exception as error:
        if needs_answer and job.answer is None:
            raise
        cause = str(error.status) if isinstance(error, Stopped) else f"{type(error).__name__}: {error}"
        job.warnings.append(f"{work} was given up: {'out of memory' if isinstance(error, MemoryError) else cause}")
        error.__traceback__ = None  # its frames hold the memory that the result needs


def assemble(job: Job, outcome: Outcome) -> Result:
    model, functions = job.model, outcome.value_functions
    ranges = None
    if job.options.ranging and outcome.status == Status.OPTIMAL and not job.is_rescue:
        with optional(job, "ranging"):
            ranges = ranging(job, outcome)
    result = Result(
        status=outcome.status,
        model=origin(model).path or model.name or None,
        message=_message(outcome),
        sense=model.sense,
        methods=list(dict.fromkeys(job.methods)),
        iterations=job.iterations,
        structure=summary(job.structure),
        certificate=_certificate(model, outcome),
        warnings=job.warnings,
        finish=job.finish,
        ranging=ranges,
        basis=None if outcome.basis is None else Basis(outcome.basis, model.column_names, model.row_names),
        _learnt=job.learnt,
        _source=model,
        _row_blocks=job.structure.row_blocks,
        _column_blocks=job.structure.column_blocks,
        _value_functions=functions.negated() if functions and model.sense == "maximize" else functions,
    )
    return _with_point(job, outcome, result) if _has_point(outcome) else result


def _has_point(outcome: Outcome) -> bool:
    return outcome.status != Status.INFEASIBLE and outcome.x is not None and largest(outcome.x) < np.inf


def _message(outcome: Outcome) -> str | None:
    message = outcome.message or STOP_MESSAGES.get(outcome.status)
    if outcome.status in STOP_MESSAGES and _has_point(outcome):
        return f"{message}; the values are the best point so far, not an optimum"
    if outcome.status in STOP_MESSAGES and outcome.message is None:
        return f"{message}; there is no point to report"
    return message


def _with_point(job: Job, outcome: Outcome, result: Result) -> Result:
    model, x, y = job.model, outcome.x, outcome.y
    assert x is not None
    if y is None or not largest(y) < np.inf:
        y = np.zeros(model.shape[0])
    evaluation, residuals = job.evaluate(x, y)
    if outcome.status in VERDICTS and (warning := violation_warning(evaluation, job.options.tolerance)):
        job.warnings.append(warning)
    # Adding zero turns -0.0 into 0.0.
    x, activities = computed(lambda own: own + 0.0, x), evaluation.activities
    y, reduced_costs = (computed(lambda own: sense_sign(model) * own + 0.0, z) for z in (y, evaluation.reduced_costs))
    if outcome.status == Status.OPTIMAL:
        _drop_rounding(evaluation, activities, reduced_costs)
    result = replace(
        result, values=NamedVector(model.column_names, x), activities=NamedVector(model.row_names, activities)
    )
    if outcome.status == Status.UNBOUNDED:
        return result
    result = replace(
        result,
        objective=accurate_objective(model, x) + 0.0,
        residuals=asdict(residuals),
        duals=NamedVector(model.row_names, y),
        reduced_costs=NamedVector(model.column_names, reduced_costs),
    )
    if origin(model).timeline is None:
        return result
    from dlpsolve.model.trajectory import trajectory

    return replace(result, trajectory=trajectory(model, result))


def _drop_rounding(point: Evaluation, activities: Vector, reduced_costs: Vector) -> None:
    """At an exact optimum, the sums Ax and c - A'y still round. This reports what they are without that."""
    model = point.model

    def in_columns(z: Vector, x: Vector, lower: Vector, upper: Vector, terms: Vector) -> None:
        columns = np.flatnonzero((lower < x) & (x < upper) & (z != 0))
        z[columns[np.abs(z[columns]) <= DUST * (point.cost_unit + terms[columns])]] = 0

    def in_rows(activity: Vector, y: Vector, lower: Vector, upper: Vector) -> None:
        rows = np.flatnonzero(((y > 0) & (activity != lower)) | ((y < 0) & (activity != upper)))
        bound = np.where(y[rows] > 0, lower[rows], upper[rows])
        is_tight = np.abs(activity[rows] - bound) <= DUST * (1 + np.abs(activity[rows]))
        activity[rows[is_tight]] = bound[is_tight] + 0.0

    over(in_columns, reduced_costs, point.x, model.lower, model.upper, point.columns.terms)
    over(in_rows, activities, point.y, model.row_lower, model.row_upper)


def _certificate(model: Model, outcome: Outcome) -> dict[str, dict[str, float]] | None:
    if outcome.status not in (Status.INFEASIBLE, Status.UNBOUNDED):
        return None
    key, names = ("rows", model.row_names) if outcome.status == Status.INFEASIBLE else ("columns", model.column_names)
    ray = np.zeros(0) if outcome.ray is None else outcome.ray
    return {key: {names[k]: float(ray[k]) for k in np.flatnonzero(ray).tolist()}}

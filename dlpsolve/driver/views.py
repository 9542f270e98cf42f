"""The forms in which a model is handed to a method."""

from dlpsolve.driver.context import Job, View
from dlpsolve.model.outcome import Outcome
from dlpsolve.presolve import Reduction, presolve
from dlpsolve.presolve.scaling import Scaling, scale
from dlpsolve.runtime.trace import Note
from dlpsolve.structure.structure import restricted


def plain_view(job: Job) -> View:
    return View(job, job.minimization, job.structure)


def scaled_view(job: Job) -> tuple[View, Scaling]:
    scaling = scale(job.minimization, job.structure)
    return View(job, scaling.model, scaling.structure, scaling.undo, scaling.cost_scale), scaling


def reduce(job: Job) -> Reduction | None:
    """What presolve makes of the model; None when it is switched off or finds nothing."""
    if not job.options.presolve:
        return None
    reduction = presolve(job.minimization, job.structure, job.limits)
    if reduction.model is job.minimization and reduction.verdict is None:
        return None
    if reduction.verdict is None:
        rows, columns = reduction.model.shape
        job.listener(Note(f"presolve leaves {rows:,} rows, {columns:,} columns, {reduction.model.A.nnz:,} nonzeros"))
    return reduction


def reduced_view(job: Job, reduction: Reduction) -> View:
    scaling = scale(reduction.model, restricted(job.structure, reduction.rows, reduction.columns))

    def back(outcome: Outcome) -> Outcome:
        return reduction.undo(scaling.undo(outcome))

    return View(job, scaling.model, scaling.structure, back, scaling.cost_scale, has_fallback=True)

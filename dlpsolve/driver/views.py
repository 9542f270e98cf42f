"""The forms in which a model is handed to a method."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from dlpsolve.driver.context import Job, View
from dlpsolve.driver.kept_presolve import KeptPresolve
from dlpsolve.methods.registry import METHODS
from dlpsolve.model.arrays import Indices
from dlpsolve.model.model import Model
from dlpsolve.model.outcome import Outcome
from dlpsolve.parallel import computed, joined, take
from dlpsolve.presolve import Reduction, presolve
from dlpsolve.presolve.refit import refitted
from dlpsolve.presolve.scaling import Scaling, scale, scale_unordered
from dlpsolve.runtime.hints import Point
from dlpsolve.runtime.trace import Note
from dlpsolve.structure.structure import Structure, restricted


def plain_view(job: Job) -> View:
    return View(job, job.minimization, job.structure)


def scaled_view(job: Job) -> tuple[View, Scaling]:
    scaling = _scale(job, job.minimization, job.structure)
    return _view(job, scaling, scaling.undo, scaling.rows, scaling.columns), scaling


def reduce(job: Job) -> Reduction | None:
    """What presolve makes of the model; None when it is switched off or finds nothing."""
    if not job.options.presolve:
        return None
    reduction = job.reduction or recalled(job)
    reduction = reduction or presolve(job.minimization, job.structure, job.limits, job.options.thread_count)
    job.reduction = None
    if reduction.model is job.minimization and reduction.verdict is None:
        return None
    if reduction.verdict is None:
        rows, columns = reduction.model.shape
        job.listener(Note(f"presolve leaves {rows:,} rows, {columns:,} columns, {reduction.model.A.nnz:,} nonzeros"))
    return reduction


def recalled(job: Job) -> Reduction | None:
    """The reduction of the start's model, if it holds for this one."""
    kept = job.learnt.presolve
    return None if kept is None else kept.reduction_of(job.minimization, job.options.thread_count)


def reduced_view(job: Job, reduction: Reduction) -> View:
    kept = job.learnt.presolve
    scaling = (kept and kept.scaling_of(reduction, job.structure, _is_ordered(job))) or _scaled(job, reduction)
    if kept is None and job.model.Q is None:  # so the results of a series of re-solves share one
        job.learnt.presolve = KeptPresolve(job.minimization, job.structure, reduction, scaling, _is_ordered(job))

    def back(outcome: Outcome) -> Outcome:
        return reduction.postsolve(scaling.undo(outcome))

    rows, columns = take(reduction.rows, scaling.rows), take(reduction.columns, scaling.columns)
    return replace(_view(job, scaling, back, rows, columns), has_fallback=True)


def _scaled(job: Job, reduction: Reduction) -> Scaling:
    structure = restricted(job.structure, reduction.rows, reduction.columns)
    if not reduction.keeps_structure:
        structure = refitted(structure, reduction.model.A)
    return _scale(job, reduction.model, structure)


def _is_ordered(job: Job) -> bool:
    return job.options.method == "auto" or METHODS[job.options.method].wants_stage_order


def _scale(job: Job, model: Model, structure: Structure) -> Scaling:
    return (scale if _is_ordered(job) else scale_unordered)(model, structure, threads=job.options.thread_count)


def _view(job: Job, scaling: Scaling, back: Callable[[Outcome], Outcome], rows: Indices, columns: Indices) -> View:
    """`rows` and `columns` are the model's own for those of the scaled model."""
    unknowns = joined([columns, computed(lambda own: job.model.shape[1] + own, rows)])

    def forth(point: Point) -> Point:
        x, y = np.split(take(joined(point), unknowns), [len(scaling.columns)])
        return Point(x / scaling.column_scale, y * scaling.cost_scale / scaling.row_scale)

    return View(job, scaling.model, scaling.structure, back, scaling.cost_scale, transform=forth, unknowns=unknowns)

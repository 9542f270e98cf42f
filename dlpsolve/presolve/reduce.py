"""Runs the reductions, and turns what is left into a model."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
import scipy.sparse as sp

from dlpsolve.check.certificates import proves_infeasible
from dlpsolve.model.model import Model, changed
from dlpsolve.model.names import Selected
from dlpsolve.model.outcome import Outcome
from dlpsolve.model.partition import Partition
from dlpsolve.model.sparse import canonical
from dlpsolve.model.status import Status
from dlpsolve.parallel import take
from dlpsolve.presolve._kernel import Reducer, Survey
from dlpsolve.presolve.reduction import Reduction
from dlpsolve.runtime.limits import Limits
from dlpsolve.structure.structure import Kind, Structure, tree

__all__ = ["Reduction", "presolve"]

SMALL = 50_000  # nonzeros; a model below this is presolved without asking whether it will pay
WORTHWHILE = 0.03  # the share of a larger model's nonzeros that the survey must find removable
# The shares of the rows and columns whose removal makes a pass due again. One that found nothing seldom finds more.
AFTER_SUCCESS = 0.01
AFTER_FAILURE = 0.15
MOST_ROUNDS = 12  # real models settle in three or four; a contrived one could go on for as many as it has rows
LINES_BETWEEN_POLLS = 50_000  # about ten milliseconds
MOST_ENTRIES = 2**31 - 1  # entries have 32-bit numbers, those of the model and those that substitutions add
PASSES = (
    Reducer.fix_dominated_columns,
    Reducer.substitute_columns,
    Reducer.merge_parallel_rows,
    Reducer.merge_parallel_columns,
    Reducer.remove_dominated_rows,
)


def presolve(
    model: Model, structure: Structure | Callable[[], Structure], limits: Limits, threads: int = 1
) -> Reduction:
    """Reduces a minimisation without crossed bounds. If there is nothing to gain, the result has the same Model.

    The structure may be a function that waits for it. That is called only when a substitution would add an entry.
    """
    survey = Survey(model) if model.A.nnz > SMALL else None
    if survey and survey.quick + survey.substitutable < WORTHWHILE:
        return Reduction.unchanged(model)

    def find_partition() -> tuple[Partition, bool]:
        found = structure() if callable(structure) else structure
        return tree(found), found.kind == Kind.ALMOST_BLOCK_DIAGONAL

    reducer = Reducer(model, find_partition, threads, MOST_ENTRIES)
    _reduce(reducer, sum(model.shape), limits, eager=not survey or survey.substitutable >= WORTHWHILE)
    if reducer.infeasibility is not None:
        return _refuted(model, _reduction(model, reducer, threads), *reducer.infeasibility)
    return _reduction(model, reducer, threads) if reducer.removed else Reduction.unchanged(model)


def _reduce(reducer: Reducer, lines: int, limits: Limits, eager: bool) -> None:
    """Unless `eager`, the passes start as if they had already found nothing."""
    limits.check()
    reducer.start()
    _settle(reducer, limits)
    due_at = dict.fromkeys(PASSES, 0.0 if eager else AFTER_FAILURE * lines)
    for sweep in PASSES * MOST_ROUNDS:
        if reducer.infeasibility is not None:
            return
        before = reducer.removed
        if before >= due_at[sweep]:
            limits.check()
            sweep(reducer)
            fruitful = reducer.removed > before
            due_at[sweep] = before + (AFTER_SUCCESS if fruitful else AFTER_FAILURE) * (lines - before)
            _settle(reducer, limits)


def _settle(reducer: Reducer, limits: Limits) -> None:
    """Applies the quick rules until they find nothing more."""
    for _ in range(MOST_ROUNDS):
        reducer.start_round()
        if not reducer.busy:
            return
        while reducer.busy:
            limits.check()
            reducer.examine(LINES_BETWEEN_POLLS)


def _reduction(model: Model, reducer: Reducer, threads: int) -> Reduction:
    rows, row_lower, row_upper = reducer.rows()
    columns, lower, upper = reducer.columns()
    costs, matrix = reducer.costs(), sp.csc_array(reducer.matrix(rows, columns), shape=(len(rows), len(columns)))
    matrix.has_canonical_format = True
    reduced = changed(
        model,
        c=take(costs, columns),
        A=matrix,
        Q=None if model.Q is None else canonical(model.Q[columns][:, columns]),
        offset=reducer.offset,
        row_lower=row_lower,
        row_upper=row_upper,
        lower=lower,
        upper=upper,
        row_names=Selected(model.row_names, rows),
        column_names=Selected(model.column_names, columns),
    )
    return Reduction(reduced, rows, columns, model.shape, reducer.stack, costs, threads)


def _refuted(model: Model, reduction: Reduction, row: int, sign: float) -> Reduction:
    """The verdict that a row which cannot be met leads to. If rounding has spoilt the proof, a method must decide."""
    verdict = reduction.postsolve(Outcome(Status.INFEASIBLE, ray=np.where(reduction.rows == row, sign, 0.0)))
    holds = verdict.ray is not None and proves_infeasible(model, verdict.ray)
    return replace(Reduction.unchanged(model), verdict=verdict if holds else None)

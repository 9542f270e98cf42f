"""A first guess at the border, from the same model over a few windows that are spread along the horizon.

Each stage of the sample stands for 1 / share of the whole, so that is the weight of its costs and of its entries in the
border rows. A column that would leave one window is joined to its like that would enter the next, in a ring. A store
then neither starts each window full for free, nor has to end it empty.
"""

from dataclasses import replace

import numpy as np
import scipy.sparse as sp

from dlpsolve.methods.simplex.border import parameters
from dlpsolve.methods.simplex.rounds import optimise
from dlpsolve.methods.simplex.simplex import Overtaken, Simplex
from dlpsolve.methods.simplex.variants import VARIANTS
from dlpsolve.model.arrays import Indices, Mask, Vector
from dlpsolve.model.model import Model
from dlpsolve.model.status import Status
from dlpsolve.runtime.trace import ignore
from dlpsolve.structure.structure import Structure, general


def guess_border(whole: Simplex, budget: float) -> Vector | None:
    """None if there are too few stages, or the sample has no optimum, or needs more nanoseconds than the budget."""
    if whole.structure.blocks < parameters.SAMPLE_WINDOWS * parameters.SAMPLE_PERIOD:
        return None
    if (model := sampled(whole.model, whole.structure)) is None:
        return None
    limit = whole.monitor.iteration_limit
    left = limit and limit - whole.tableau.pivots
    monitor = replace(whole.monitor, error=lambda _: 0.0, emit=ignore, iteration_limit=left)
    simplex = Simplex(model, general(*model.shape), monitor)
    simplex.start_from(None)
    simplex.rival = budget
    try:
        outcome = optimise(simplex, VARIANTS["dual"], 0.0)
    except Overtaken:
        return None
    finally:
        whole.tableau.book(simplex.tableau)
    is_optimal = outcome.status == Status.OPTIMAL and outcome.x is not None
    return simplex.variables.value[: whole.structure.coupling_columns] if is_optimal else None


def sampled(model: Model, structure: Structure) -> Model | None:
    """Its first columns are the border's. None if a long border row is mostly about other times than the sample's."""
    period, stages = structure.blocks // parameters.SAMPLE_WINDOWS, structure.row_blocks
    length = period // parameters.SAMPLE_PERIOD
    window, offset = np.divmod(stages, period)
    offset -= (period - length) // 2
    is_inside = (stages >= 0) & (window < parameters.SAMPLE_WINDOWS) & (offset >= 0) & (offset < length)
    weight = int((stages >= 0).sum()) / max(int(is_inside.sum()), 1)
    is_border, pattern = structure.column_blocks < 0, abs(model.A).sign().T
    inside, before, after = (pattern @ rows for rows in (is_inside, (stages >= 0) & (offset < 0), offset >= length))
    is_local = (inside > 0) & ~is_border
    windows = np.round((pattern @ (window * is_inside)) / np.maximum(inside, 1)).astype(np.int32)
    entering, leaving = _pairs(model, windows, is_local & (before > 0), is_local & (after > 0) & (before == 0))
    is_local[entering] = False
    columns = np.concatenate([np.flatnonzero(is_border), np.flatnonzero(is_local)])
    place = np.zeros(model.shape[1], np.int32)
    place[columns] = np.arange(len(columns))
    sources, targets = np.concatenate([columns, entering]), place[np.concatenate([columns, leaving])]
    join = sp.csc_array((np.ones(len(sources)), (sources, targets)), shape=(model.shape[1], len(columns)))
    weights = np.where(is_border, 1, weight)[columns]
    whole, seen = (~is_border) @ pattern, weight * (is_local @ pattern)
    if (abs(seen - whole) > parameters.SAMPLE_SKEW * whole)[(stages < 0) & (whole > parameters.SAMPLE_WINDOWS)].any():
        return None
    rows = np.concatenate([np.flatnonzero(is_inside), np.flatnonzero((stages < 0) & ((seen > 0) | (whole == 0)))])
    matrix = sp.vstack([model.A[is_inside] @ join, model.A[rows[stages[rows] < 0]][:, columns] * weights])
    bounds = model.row_lower[rows], model.row_upper[rows], model.lower[columns], model.upper[columns]
    return Model(model.c[columns] * weights / weight, matrix, *bounds)


def _pairs(model: Model, windows: Indices, enters: Mask, leaves: Mask) -> tuple[Indices, Indices]:
    """The columns that enter each window, and those that leave the one before, in the order of their entries' sums."""
    sums, entering, leaving = model.A.T @ np.ones(model.shape[0]), [], []
    for window in range(parameters.SAMPLE_WINDOWS):
        into = np.flatnonzero(enters & (windows == window))
        out_of = np.flatnonzero(leaves & (windows == (window - 1) % parameters.SAMPLE_WINDOWS))
        if len(into) == len(out_of):
            entering.append(into[np.argsort(sums[into], kind="stable")])
            leaving.append(out_of[np.argsort(sums[out_of], kind="stable")])
    none = np.zeros(0, np.int32)
    return np.concatenate([none, *entering]), np.concatenate([none, *leaving])

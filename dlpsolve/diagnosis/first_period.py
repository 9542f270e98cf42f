"""The earliest period by which a multi-period model cannot be met."""

from dataclasses import dataclass

import numpy as np

from dlpsolve.diagnosis.iis import Solve, rows_alone, scattered
from dlpsolve.model.arrays import Indices, Vector
from dlpsolve.model.model import Model, origin
from dlpsolve.model.outcome import Outcome
from dlpsolve.model.status import Status
from dlpsolve.structure.structure import Kind, Structure

TIMELESS = -1  # the period of a row that belongs to none, such as a total


@dataclass(frozen=True, eq=False)
class Breakdown:
    period: int
    earliest: bool  # the rows before this period were shown to hold together
    multipliers: Vector  # a proof that uses no later row


def row_periods(model: Model, structure: Structure) -> Indices | None:
    """The file's own periods if it has them, else the stages that were detected; None if there are neither."""
    timeline = origin(model).timeline
    if timeline is None:
        return structure.row_blocks if structure.kind in (Kind.DYNAMIC, Kind.ALMOST_BLOCK_DIAGONAL) else None
    periods = np.full(model.shape[0], TIMELESS, np.int32)
    for rows in (*timeline.dynamics.values(), *timeline.constraints.values()):
        periods[rows] = np.arange(timeline.horizon)
    return periods


def first_breakdown(model: Model, periods: Indices, y: Vector, solve: Solve) -> Breakdown:
    """Bisects on the rows up to a period, with the timeless rows and all the column bounds."""
    holds, fails = TIMELESS - 1, int(periods[y != 0].max())
    # A sparse proof often ends in the right period already, which one solve confirms.
    trial = fails - 1 if 2 * np.count_nonzero(y) < len(y) else (holds + fails) // 2
    while trial > holds:
        rows = np.flatnonzero(periods <= trial)
        outcome = solve(_feasibility_model(model, rows)) if len(rows) else Outcome(Status.OPTIMAL)
        if outcome.status == Status.OPTIMAL:
            holds = trial
        elif outcome.status == Status.INFEASIBLE and outcome.ray is not None:
            y = scattered(outcome.ray, rows, len(y))
            fails = int(periods[y != 0].max())
        else:
            return Breakdown(fails, False, y)
        trial = (holds + fails) // 2
    return Breakdown(fails, True, y)


def _feasibility_model(model: Model, rows: np.ndarray) -> Model:
    matrix, columns = rows_alone(model, rows)
    bounds = model.row_lower[rows], model.row_upper[rows], model.lower[columns], model.upper[columns]
    return Model(np.zeros(len(columns)), matrix, *bounds)

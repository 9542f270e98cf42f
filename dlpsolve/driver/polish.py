"""The finish: exact zeros and exact complementarity in place of an interior optimum's dust."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from dlpsolve.driver.context import View
from dlpsolve.methods.polish.solve import exact_points
from dlpsolve.model.arrays import Vector
from dlpsolve.model.errors import Stopped
from dlpsolve.model.outcome import Outcome
from dlpsolve.model.status import Status
from dlpsolve.runtime.trace import Note

# The budget counts factorisations with their solves and not seconds, so that the same input gives the same bits.
SHARE = 0.2
SET_UP = 10  # what detection, presolve and analysis cost
CHECK = 1  # what undoing and checking the point costs
ALWAYS_AFFORDABLE = 2e7  # predicted nanoseconds that nobody notices
MOST_FACTORISATIONS = 12  # further steps only add rounding
ROUNDING = 1e-12  # residuals below this are all equally good

Points = Callable[[Any, int], Iterator[tuple[Vector, Vector]]]  # `exact_points`, or what does its work on MPI ranks


def finished(view: View, point: Outcome, verified: Outcome, points: Points | None = None) -> Outcome:
    """The outcome to keep, about the model as read. `verified` is the interior optimum `point`, undone and checked."""
    job = view.job
    try:
        with np.errstate(all="ignore"):
            exact = _exact(
                view, point, min(max(job.error(verified), ROUNDING), job.options.tolerance), points or exact_points
            )
    except (Stopped, MemoryError):
        exact = None
    if exact is not None:
        job.methods.append("penalty")
    job.finish = "not taken" if exact is None else "taken"
    job.listener(Note(f"finish {job.finish}"))
    return exact or verified


def _exact(view: View, point: Outcome, allowed: float, points: Points) -> Outcome | None:
    earlier = view.job.checkpoint.earlier_iterations if view.job.checkpoint else 0
    for x, y in points(point.workspace, budget(earlier + point.iterations, point.workspace.cost)):
        outcome = view.undo(Outcome(Status.OPTIMAL, x, y, iterations=point.iterations))
        if view.job.error(outcome) <= allowed:
            return outcome
    return None


def budget(iterations: int, cost: float) -> int:
    """The factorisations that the finish may use, after so many iterations of this predicted cost."""
    share = SHARE * (iterations + SET_UP) - CHECK
    return int(min(max(share, ALWAYS_AFFORDABLE / max(cost, 1), 1), MOST_FACTORISATIONS))

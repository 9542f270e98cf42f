"""Cost and right-hand-side ranges in the user's sense and units."""

import math
from collections.abc import Sequence

from dlpsolve.driver.context import Job
from dlpsolve.driver.views import scaled_view
from dlpsolve.model.arrays import Vector
from dlpsolve.model.errors import Stopped
from dlpsolve.model.outcome import Outcome
from dlpsolve.parallel import placed

Ranges = dict[str, tuple[float | None, float | None]]


def ranging(job: Job, outcome: Outcome) -> dict[str, Ranges] | None:
    from dlpsolve.methods.simplex import ranges

    if outcome.basis is None:
        job.warnings.append("there are no ranges, because no optimal basis was found")
        return None
    view, scaling = scaled_view(job)
    try:
        ends = ranges(view.model, view.structure, scaling.states(outcome.basis), job.limits)
    except Stopped as stop:
        job.warnings.append(f"there are no ranges, because ranging ended as {stop.status}")
        return None
    low, high = (placed(end / (scaling.column_scale * scaling.cost_scale), scaling.columns) for end in ends[:2])
    if job.model.sense == "maximize":
        low, high = -high, -low
    rhs_low, rhs_high = (placed(end / scaling.row_scale, scaling.rows) for end in ends[2:])
    return {
        "costs": _by_name(job.model.column_names, low, high),
        "rhs": _by_name(job.model.row_names, rhs_low, rhs_high),
    }


def _by_name(names: Sequence[str], low: Vector, high: Vector) -> Ranges:
    lows, highs = ([end + 0.0 if math.isfinite(end) else None for end in side.tolist()] for side in (low, high))
    return dict(zip(names, zip(lows, highs, strict=True), strict=True))

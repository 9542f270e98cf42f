"""Decides when a descent is no longer getting anywhere."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

import numpy as np

from dlpsolve.methods.dikin.descent import Descent, Estimate

DIVERGED = 1e10  # times the size of the start


@dataclass(frozen=True)
class Pace:
    most_iterations: int
    patience: int  # iterations of descent without progress
    record: float  # progress is a gap or an infeasibility of this share of the last record,
    fall: float  # or a fall of the objective by this share of the gap


LONG = Pace(most_iterations=1000, patience=15, record=0.95, fall=0.0)
# On a QP the short step's gap may fall like 1 / k, which is steady but would never reach the tolerance.
SHORT = Pace(most_iterations=30_000, patience=500, record=0.5, fall=0.5)


def while_progressing(descent: Descent, tolerance: float) -> Iterator[Estimate]:
    """The estimates, for as long as the objective, the gap or the infeasibility goes on falling."""
    pace, point = SHORT if descent.settings.short else LONG, descent.point
    limit = DIVERGED * max(point.size, np.abs(point.values).max(initial=0))
    objective = gap = infeasibility = math.inf
    idle = 0
    for now in islice(descent.estimates(), pace.most_iterations):
        yield now
        idle += 1
        if now.direction is not None:
            if now.objective < objective - max(tolerance, pace.fall * now.gap) * (1 + abs(now.objective)):
                objective, idle = now.objective, 0
            if now.gap < pace.record * gap:
                gap, idle = now.gap, 0
        current = LONG if now.direction is None else pace  # the way to an interior point is the same for both
        if now.infeasibility < current.record * infeasibility:
            infeasibility, idle = now.infeasibility, 0
        if idle > current.patience or np.abs(point.values).max(initial=0) > limit:
            return

"""Decides when a descent is no longer getting anywhere."""

import math
from collections.abc import Iterator
from itertools import islice

import numpy as np

from dlpsolve.methods.dikin.descent import Descent, Estimate

MOST_ITERATIONS, MOST_SHORT_ITERATIONS = 1000, 30_000
PATIENCE, SHORT_PATIENCE = 15, 500  # iterations without progress
RECORD = 0.95  # a measure must fall to this share of its least value so far
DIVERGED = 1e10  # times the size of the start


def while_progressing(descent: Descent, tolerance: float) -> Iterator[Estimate]:
    """The estimates, for as long as the objective, the gap or the infeasibility goes on falling."""
    short, point = descent.settings.short, descent.point
    limit = DIVERGED * max(point.size, np.abs(point.values).max(initial=0))
    objective = gap = infeasibility = math.inf
    idle = 0
    for now in islice(descent.estimates(), MOST_SHORT_ITERATIONS if short else MOST_ITERATIONS):
        yield now
        idle += 1
        if now.direction is not None and now.objective < objective - tolerance * (1 + abs(now.objective)):
            objective, idle = now.objective, 0
        if now.gap < RECORD * gap:
            gap, idle = now.gap, 0
        if now.infeasibility < RECORD * infeasibility:
            infeasibility, idle = now.infeasibility, 0
        patience = SHORT_PATIENCE if short and now.direction is not None else PATIENCE
        if idle > patience or np.abs(point.values).max(initial=0) > limit:
            return

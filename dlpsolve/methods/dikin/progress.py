"""Decides when a descent is no longer getting anywhere."""

import math
from collections.abc import Iterator
from itertools import islice

import numpy as np

from dlpsolve.methods.dikin.descent import Descent, Estimate
from dlpsolve.methods.dikin.parameters import DIVERGED, LONG_PACE, SHORT_PACE


def while_progressing(descent: Descent, tolerance: float) -> Iterator[Estimate]:
    """The estimates, for as long as the objective, the gap or the infeasibility goes on falling."""
    pace, point = SHORT_PACE if descent.settings.short else LONG_PACE, descent.point
    limit = DIVERGED * max(point.size, np.abs(point.values).max(initial=0))
    objective = gap = infeasibility = math.inf
    idle = 0
    for now in islice(descent.estimates(), pace.most_iterations):
        yield now
        idle += 1
        if now.direction is not None:
            if now.objective < objective - max(tolerance, pace.fall * now.gap) * point.scale_of(now.objective):
                objective, idle = now.objective, 0
            if now.gap < pace.record * gap:
                gap, idle = now.gap, 0
        current = LONG_PACE if now.direction is None else pace  # the way to an interior point is the same for both
        if now.infeasibility < current.record * infeasibility:
            infeasibility, idle = now.infeasibility, 0
        if idle > current.patience or np.abs(point.values).max(initial=0) > limit:
            return

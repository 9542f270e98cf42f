"""Dikin's affine scaling, for LPs and convex QPs, on the structure's elimination plan."""

from dataclasses import replace

import numpy as np

from dlpsolve.core.errors import Stopped
from dlpsolve.core.model import Model
from dlpsolve.core.monitor import Monitor
from dlpsolve.core.options import Options
from dlpsolve.core.outcome import Outcome
from dlpsolve.methods.dikin.search import Search
from dlpsolve.structure.structure import Structure


def solve(model: Model, structure: Structure, options: Options, monitor: Monitor) -> Outcome:
    search = Search(model, structure, options, monitor)
    try:
        # A diverging descent overflows, and is ended by its own test for that.
        with np.errstate(all="ignore"):
            outcome = search.run()
    except Stopped as stop:
        outcome = replace(search.best, status=stop.status)
    return replace(outcome, iterations=search.iterations)

"""Drives Dikin's method and counts its steps."""

from dataclasses import replace

import numpy as np

from dlpsolve.methods.dikin.search import Search
from dlpsolve.model.errors import Stopped
from dlpsolve.model.model import Model
from dlpsolve.model.outcome import Outcome
from dlpsolve.runtime.monitor import Monitor
from dlpsolve.runtime.options import Options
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

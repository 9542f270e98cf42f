"""Chebotarev's penalty trajectory method, on the structure's elimination plan."""

from dataclasses import replace

import numpy as np

from dlpsolve.core.errors import Stopped
from dlpsolve.core.model import Model
from dlpsolve.core.monitor import Monitor
from dlpsolve.core.options import Options
from dlpsolve.core.outcome import Outcome
from dlpsolve.core.status import Status
from dlpsolve.linalg.system import System
from dlpsolve.methods.penalty.function import Penalty
from dlpsolve.methods.penalty.program import Program
from dlpsolve.methods.penalty.progress import Progress
from dlpsolve.methods.penalty.search import Search, Unbounded, P
from dlpsolve.structure.structure import Structure

FIRST_Q = P("Q0",0.1)


def solve(model: Model, structure: Structure, options: Options, monitor: Monitor) -> Outcome:
    progress = Progress(model, structure, monitor)
    def holds(outcome): return monitor.error(outcome) <= options.tolerance
    penalty = None
    try:
        with np.errstate(all="ignore"):
            program = Program.of(model, System.of(model.A, None, structure, options, monitor.limits))
            penalty = Penalty(program, options.penalty_start or FIRST_Q)
            try:
                outcome = Search(penalty, progress, holds, options.penalty_path).run()
            except Unbounded as found:
                penalty = Penalty(replace(program, cost=0 * program.cost), FIRST_Q)
                def un(o): return o if o.status == Status.INFEASIBLE else Outcome(Status.UNBOUNDED, o.x, ray=found.ray)
                outcome = Search(penalty, progress, lambda o: holds(un(o)), False).run()
                outcome = outcome and un(outcome)
        outcome = outcome or Outcome(Status.FAILED)
    except Stopped as stop:
        outcome = Outcome(stop.status)
    return replace(outcome, iterations=progress.steps)

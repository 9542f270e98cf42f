"""Drives the penalty method to a verdict."""

from dataclasses import replace

import numpy as np

from dlpsolve.linalg.ldl.kkt import System
from dlpsolve.methods.penalty.function import Penalty
from dlpsolve.methods.penalty.parameters import FIRST_Q, LEAST_Q, MOST_Q
from dlpsolve.methods.penalty.program import Program
from dlpsolve.methods.penalty.progress import Progress
from dlpsolve.methods.penalty.trajectory import Trajectory
from dlpsolve.methods.penalty.verdicts import Judge
from dlpsolve.model.errors import Stopped
from dlpsolve.model.model import Model
from dlpsolve.model.outcome import Outcome
from dlpsolve.model.status import Status
from dlpsolve.runtime.monitor import Monitor
from dlpsolve.runtime.options import Options
from dlpsolve.runtime.trace import Note
from dlpsolve.structure.structure import Structure


def solve(model: Model, structure: Structure, options: Options, monitor: Monitor) -> Outcome:
    progress = Progress(model, structure, monitor)
    try:
        with np.errstate(all="ignore"):
            program = Program.of(model, System.of(model.A, None, structure, options, monitor.limits))
            outcome = _verdict(program, progress, options) or progress.unfinished(Status.FAILED)
    except Stopped as stop:
        outcome = progress.unfinished(stop.status)
    return replace(outcome, iterations=progress.steps)


def _verdict(program: Program, progress: Progress, options: Options) -> Outcome | None:
    judge = Judge(progress.model, progress.monitor, options.tolerance)
    q = min(max(options.penalty_start or FIRST_Q, LEAST_Q), MOST_Q)
    outcome = Trajectory(Penalty(program, q), progress, judge, options.penalty_path).run()
    if outcome is not None and outcome.x is not None:
        progress.end(program, outcome.x)
    if outcome is None and judge.ray is not None:
        progress.monitor.emit(Note("the objective improves for ever along a ray; looking for a feasible point"))
        costless = replace(program, cost=np.zeros(program.columns))
        return Trajectory(Penalty(costless, FIRST_Q), progress, judge, every_corner=False).run()
    return outcome

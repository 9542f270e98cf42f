"""Proofs for a run that diverges, from the auxiliary LPs."""

import numpy as np

from dlpsolve.check.certificates import cleaned_direction, cleaned_multipliers
from dlpsolve.methods.auxiliary import elastic_program, recession_program
from dlpsolve.methods.interior.attempt import Attempts
from dlpsolve.methods.interior.parameters import CAREFUL
from dlpsolve.model.arrays import Vector
from dlpsolve.model.model import Model
from dlpsolve.model.outcome import Outcome
from dlpsolve.model.status import Status
from dlpsolve.runtime.trace import Note
from dlpsolve.structure.structure import Structure

NEARLY_SOLVED = 1e-4  # from here on an auxiliary iterate is worth a check
SOLVED = 1e-15


def infeasibility_from(attempts: Attempts, model: Model, y: Vector) -> Outcome | None:
    ray = cleaned_multipliers(model, y)
    outcome = Outcome(Status.INFEASIBLE, ray=ray)
    return outcome if ray is not None and attempts.holds(outcome) else None


def settle_feasibility(attempts: Attempts, model: Model, structure: Structure) -> Outcome:
    """Minimises the rows' total violation. Gives `infeasible`, or a failure with the least violating point."""
    attempts.monitor.emit(Note("minimising the violation of the rows"))
    iterate = attempts.prepare(*elastic_program(model, structure))
    best, least = None, np.inf
    for now in attempts.follow(attempts.begin(iterate, CAREFUL)):
        if now.error > NEARLY_SOLVED:
            continue
        x, y = iterate.form.point(iterate.x, iterate.y)
        if now.dual_objective > 0 and (proof := infeasibility_from(attempts, model, y)):
            return proof
        if (violation := abs(now.objective) + now.primal_residual) < least:
            best, least = x[: model.shape[1]], violation
        if now.error < SOLVED or least < SOLVED:
            break
    return Outcome(Status.FAILED, best)


def find_ray(attempts: Attempts, model: Model, structure: Structure) -> Vector | None:
    """The steepest direction of the recession cone within a box, if it improves the objective."""
    attempts.monitor.emit(Note("looking for a direction of endless improvement"))
    iterate = attempts.prepare(*recession_program(model, structure))
    for now in attempts.follow(attempts.begin(iterate, CAREFUL)):
        if now.error < NEARLY_SOLVED and now.objective < 0:
            ray = cleaned_direction(model, iterate.form.point(iterate.x, iterate.y)[0])
            if ray is not None:
                return ray
        if now.error < SOLVED or (now.dual < 1e-12 and now.dual_objective > -1e-12):
            break
    return None

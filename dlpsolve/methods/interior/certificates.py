"""Proofs for a run that diverges, from two auxiliary LPs that always have an optimum and keep the structure."""

from dataclasses import replace

import numpy as np
import scipy.sparse as sp

from dlpsolve.core.arrays import Vector
from dlpsolve.core.certificate import cleaned_direction, cleaned_multipliers
from dlpsolve.core.model import Model, changed
from dlpsolve.core.outcome import Outcome
from dlpsolve.core.status import Status
from dlpsolve.core.trace import Note
from dlpsolve.methods.interior.attempt import Attempts
from dlpsolve.methods.interior.path import Settings
from dlpsolve.structure.structure import Structure, tree

NEARLY_SOLVED = 1e-4  # from here on an auxiliary iterate is worth a check
SOLVED = 1e-15
CAREFUL = Settings(always_refine=True)


def infeasibility_from(attempts: Attempts, model: Model, y: Vector) -> Outcome | None:
    ray = cleaned_multipliers(model, y)
    outcome = Outcome(Status.INFEASIBLE, ray=ray)
    return outcome if ray is not None and attempts.holds(outcome) else None


def settle_feasibility(attempts: Attempts, model: Model, structure: Structure) -> Outcome:
    """Minimises the rows' total violation. Gives `infeasible`, or a failure with the least violating point."""
    attempts.monitor.emit(Note("minimising the violation of the rows"))
    iterate = attempts.prepare(*_elastic(model, structure))
    best, least = None, np.inf
    for now in attempts.follow(iterate, CAREFUL):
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
    iterate = attempts.prepare(*_recession(model, structure))
    for now in attempts.follow(iterate, CAREFUL):
        if now.error < NEARLY_SOLVED and now.objective < 0:
            ray = cleaned_direction(model, iterate.form.point(iterate.x, iterate.y)[0])
            if ray is not None:
                return ray
        if now.error < SOLVED or (now.dual < 1e-12 and now.dual_objective > -1e-12):
            break
    return None


def _elastic(model: Model, structure: Structure) -> tuple[Model, Structure]:
    short, over = np.flatnonzero(np.isfinite(model.row_lower)), np.flatnonzero(np.isfinite(model.row_upper))
    rows, signs = np.append(short, over), np.append(np.ones(len(short)), -np.ones(len(over)))
    relief = sp.csc_array((signs, (rows, np.arange(len(rows)))), shape=(model.shape[0], len(rows)))
    elastic = Model(
        np.append(np.zeros(model.shape[1]), np.ones(len(rows))),
        sp.hstack([model.A, relief], format="csc"),
        model.row_lower,
        model.row_upper,
        np.append(model.lower, np.zeros(len(rows))),
        np.append(model.upper, np.full(len(rows), np.inf)),
    )
    parts = tree(structure)
    parts = replace(parts, column_parts=np.append(parts.column_parts, parts.row_parts[rows]))
    return elastic, Structure(structure.kind, parts)


def _recession(model: Model, structure: Structure) -> tuple[Model, Structure]:
    row_lower, row_upper = (np.where(np.isfinite(b), 0, b) for b in (model.row_lower, model.row_upper))
    lower, upper = (np.where(np.isfinite(b), 0, np.sign(b)) for b in (model.lower, model.upper))
    if model.Q is None:
        return changed(model, row_lower=row_lower, row_upper=row_upper, lower=lower, upper=upper, offset=0.0), structure
    flat, parts = np.zeros(model.shape[1]), tree(structure)
    matrix = sp.vstack([model.A, model.Q], format="csc")
    cone = Model(model.c, matrix, np.append(row_lower, flat), np.append(row_upper, flat), lower, upper)
    return cone, Structure(structure.kind, replace(parts, row_parts=np.append(parts.row_parts, parts.column_parts)))

"""The phases of the variants. Each starts from a restored basis, and returns a verdict if it proves one."""

from dataclasses import replace
from itertools import islice

import numpy as np

from dlpsolve.check.certificates import cleaned_direction, cleaned_multipliers
from dlpsolve.methods.simplex.kernel._pivots import Loop
from dlpsolve.methods.simplex.parameters import BOXED_PERTURBATION, FALSE_RAYS, FREE_BOX, PERTURBATION, PHASE_ONE_ROUNDS
from dlpsolve.methods.simplex.simplex import Simplex
from dlpsolve.model.arrays import Vector
from dlpsolve.model.basis import AT_LOWER, AT_UPPER
from dlpsolve.model.outcome import Outcome
from dlpsolve.model.status import Status


def dual_phase_one(simplex: Simplex) -> None:
    """Minimises the dual infeasibility, as the same model with a unit box in each direction that has no bound."""
    variables = simplex.variables
    if (variables.dual_infeasibilities()[~variables.boxed()] <= simplex.dual_tolerance).all():
        return
    no_lower, no_upper = np.isinf(variables.lower), np.isinf(variables.upper)
    width = np.where(no_lower & no_upper, FREE_BOX, 1.0)
    variables.lower[:], variables.upper[:] = -width * no_lower, width * no_upper
    variables.rest_nonbasics(variables.reduced < 0)
    perturb_costs(simplex)
    simplex.in_dual_phase_one = True
    simplex.run(Loop.DUAL)
    simplex.restore()


def dual_phase_two(simplex: Simplex, perturb: bool) -> Outcome | None:
    """Reaches primal feasibility. Costs are shifted wherever the basis is not dual feasible."""
    if perturb:
        perturb_costs(simplex)
    for _ in islice(simplex.obstacles(Loop.DUAL), FALSE_RAYS):
        if verdict := _infeasible(simplex, simplex.tableau.multipliers()):
            return verdict
    return None


def primal_phase_one(simplex: Simplex) -> Outcome | None:
    """Minimises the sum of the violations. Each round goes on with the variables that the last left outside."""
    variables, tableau = simplex.variables, simplex.tableau
    for _ in range(PHASE_ONE_ROUNDS):
        below = variables.value < variables.true_lower - simplex.tolerance
        above = variables.value > variables.true_upper + simplex.tolerance
        if not (below.any() or above.any()):
            return None
        variables.lower[below], variables.upper[below] = -np.inf, variables.true_lower[below]
        variables.lower[above], variables.upper[above] = variables.true_upper[above], np.inf
        variables.cost[:] = above.astype(float) - below
        tableau.load()
        pivots_before = tableau.pivots
        simplex.run(Loop.PRIMAL_PHASE_ONE)
        tableau.load(refinements=1)
        if variables.cost.any() and (verdict := _infeasible(simplex, variables.duals.copy())):
            return verdict
        simplex.restore()
        if tableau.pivots == pivots_before:
            break
    return None


def primal_phase_two(simplex: Simplex) -> Outcome | None:
    """Reaches dual feasibility. Bounds are moved wherever the basis is not primal feasible."""
    for _ in islice(simplex.obstacles(Loop.PRIMAL), FALSE_RAYS):
        ray = cleaned_direction(simplex.model, simplex.tableau.edge_direction()[: simplex.variables.columns])
        if ray is not None:
            return _unbounded(simplex, ray)
    return None


def perturb_costs(simplex: Simplex, boxed: float = BOXED_PERTURBATION) -> None:
    """Away from dual infeasibility, and on nonbasic variables only, so that the duals stay as they are."""
    variables = simplex.variables
    wrong_side = variables.dual_infeasibilities() > simplex.dual_tolerance
    variables.rest_nonbasics((variables.state == AT_UPPER) ^ wrong_side)
    side = (variables.state == AT_LOWER).astype(float) - (variables.state == AT_UPPER)
    size = PERTURBATION * simplex.dual_tolerance * (1 + np.abs(variables.cost)) * (1 + simplex.random.random(len(side)))
    if simplex.cost_unit == 1:  # among smaller costs, taking it out again would cost more than it saves
        size[variables.true_upper - variables.true_lower < np.inf] *= boxed
    change = side * size * (variables.lower < variables.upper)
    variables.cost += change
    variables.reduced += change


def _infeasible(simplex: Simplex, multipliers: Vector) -> Outcome | None:
    ray = cleaned_multipliers(simplex.model, multipliers)
    verdict = Outcome(Status.INFEASIBLE, ray=multipliers if ray is None else ray, iterations=simplex.tableau.pivots)
    return verdict if simplex.monitor.error(verdict) == 0 else None


def _unbounded(simplex: Simplex, ray: Vector) -> Outcome | None:
    """The ray needs a point that is feasible for the bounds as they were before any perturbation."""
    simplex.restore()
    if not simplex.is_primal_feasible():
        simplex.variables.cost[:] = 0
        simplex.tableau.load()
        if verdict := dual_phase_two(simplex, perturb=True):
            return verdict
        simplex.restore()
    return replace(simplex.outcome(Status.UNBOUNDED), ray=ray, y=None, basis=None)

"""From an optimal interior point to an optimal basis."""

import numpy as np

from dlpsolve.methods.simplex.kernel._pivots import Loop
from dlpsolve.methods.simplex.parameters import LEAST_FIRST_PIVOT, LEAST_LAST_PIVOT, NEGLIGIBLE, PUSH_ROUNDS
from dlpsolve.methods.simplex.rounds import optimise
from dlpsolve.methods.simplex.simplex import Simplex
from dlpsolve.methods.simplex.variables import Variables
from dlpsolve.methods.simplex.variants import clean_up
from dlpsolve.model.arrays import Vector
from dlpsolve.model.basis import AT_LOWER, AT_UPPER, BASIC
from dlpsolve.model.errors import Stopped
from dlpsolve.model.model import Model
from dlpsolve.model.outcome import Outcome
from dlpsolve.runtime.monitor import Monitor
from dlpsolve.runtime.options import Options
from dlpsolve.structure.structure import Structure


def crossover(model: Model, structure: Structure, options: Options, monitor: Monitor, point: Outcome) -> Outcome:
    """The variables between their bounds give the first basis, pushes make it optimal, and pivots remove any error."""
    assert point.x is not None and point.y is not None
    simplex = Simplex(model, structure, monitor)
    value, reduced = (
        np.concatenate([point.x, model.A @ point.x]),
        np.concatenate([model.c - model.A.T @ point.y, point.y]),
    )
    _make_complementary(simplex.variables, value, reduced)
    simplex.tableau.install(LEAST_FIRST_PIVOT)
    try:
        for _ in range(PUSH_ROUNDS):
            repairs = simplex.tableau.repairs
            simplex.run(Loop.DUAL_PUSH)
            simplex.run(Loop.PRIMAL_PUSH)
            if not simplex.tableau.install(LEAST_LAST_PIVOT) and simplex.tableau.repairs == repairs:
                break
    except Stopped as stop:
        return Outcome(stop.status, iterations=simplex.tableau.pivots)
    return optimise(simplex, clean_up, options.tolerance)


def _make_complementary(variables: Variables, value: Vector, reduced: Vector) -> None:
    """Of each distance to a bound and its reduced cost, the smaller becomes zero."""
    lower, upper = variables.lower, variables.upper
    at_lower = (value - lower <= np.maximum(reduced, NEGLIGIBLE)) | (lower == upper)
    at_upper = (upper - value <= np.maximum(-reduced, NEGLIGIBLE)) & (lower < upper) & (~at_lower | (reduced < 0))
    variables.state[:] = np.where(at_upper, AT_UPPER, np.where(at_lower, AT_LOWER, BASIC))
    variables.value[:] = np.where(at_upper, upper, np.where(at_lower, lower, value))
    presses = np.where(at_upper, reduced < -NEGLIGIBLE, at_lower & (reduced > NEGLIGIBLE)) | (lower == upper)
    variables.reduced[:] = np.where(presses, reduced, 0)

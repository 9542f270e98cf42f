"""How far each cost and each right-hand side can move, alone, before an optimal basis stops being optimal."""

import numpy as np

from dlpsolve.check.monitor import monitor_of
from dlpsolve.methods.simplex.kernel._pivots import Loop
from dlpsolve.methods.simplex.simplex import Simplex
from dlpsolve.methods.simplex.variables import Variables
from dlpsolve.model.arrays import Vector
from dlpsolve.model.basis import AT_LOWER, AT_UPPER, BASIC, States
from dlpsolve.model.model import Model
from dlpsolve.runtime.limits import Limits
from dlpsolve.structure.structure import Structure


def ranges(model: Model, structure: Structure, states: States, limits: Limits) -> tuple[Vector, Vector, Vector, Vector]:
    """The lowest and highest cost of each column, and value of each row's active bound. Raises Stopped at a limit."""
    simplex = Simplex(model, structure, monitor_of(model, limits))
    simplex.start_from(states)
    simplex.restore()
    changes = np.zeros((sum(model.shape), 4))
    simplex.tableau.write_ranges_to(changes)
    simplex.run(Loop.RANGING)
    columns = model.shape[1]
    cost_low, cost_high = _cost_ranges(simplex.variables, changes[:, 0], changes[:, 1])
    bound_low, bound_high = _bound_ranges(simplex.variables, changes[:, 2], changes[:, 3])
    return cost_low[:columns], cost_high[:columns], bound_low[columns:], bound_high[columns:]


def _cost_ranges(variables: Variables, least: Vector, most: Vector) -> tuple[Vector, Vector]:
    """A nonbasic variable stays where it is until its reduced cost changes sign, and a fixed one for ever."""
    state, reduced, fixed = variables.state, variables.reduced, variables.lower == variables.upper
    least = np.select([state == BASIC, fixed | (state == AT_UPPER)], [least, -np.inf], np.minimum(-reduced, 0))
    most = np.select([state == BASIC, fixed | (state == AT_LOWER)], [most, np.inf], np.maximum(-reduced, 0))
    return variables.cost + least, variables.cost + most


def _bound_ranges(variables: Variables, least: Vector, most: Vector) -> tuple[Vector, Vector]:
    """The bounds of an equation move together. Of a row with slack, the nearer bound can come up to the activity."""
    lower, upper, state = variables.lower, variables.upper, variables.state
    value, fixed = np.clip(variables.value, lower, upper), lower == upper
    is_upper = np.where(state == BASIC, upper - value < value - lower, state == AT_UPPER)
    low = np.where(state == BASIC, np.where(is_upper | fixed, value, -np.inf), value + least)
    high = np.where(state == BASIC, np.where(is_upper, np.inf, value), value + most)
    low = np.where(is_upper & ~fixed, np.maximum(low, lower), low)
    high = np.where(is_upper | fixed, high, np.minimum(high, upper))
    free = np.isinf(lower) & np.isinf(upper)
    return np.where(free, -np.inf, low), np.where(free, np.inf, high)

"""Mehrotra's starting point: least-squares values and multipliers, moved well inside their bounds."""

import math

import numpy as np

from dlpsolve.methods.interior import parameters as P
from dlpsolve.methods.interior.iterate import Iterate
from dlpsolve.methods.standard_form import FIXED, FREE, NONNEGATIVE
from dlpsolve.model.arrays import Vector, dot
from dlpsolve.runtime.team import Team


def start(iterate: Iterate) -> None:
    form, arrays, columns, size = iterate.form, iterate.arrays, iterate.columns, iterate.size
    values, y, reduced = _least_squares(iterate)
    bounded = np.flatnonzero(form.kind == NONNEGATIVE)
    slack = form.side_bound - form.side_sign * values[form.side_variable]
    near = slack < P.REMOTE * (1 + iterate.team.combine((), [np.abs(values).max(initial=0)])[1][0])
    variable, sign = form.side_variable[near], form.side_sign[near]
    # A variable between two bounds shares its reduced cost between them.
    reduced[variable] /= 2
    primal, dual = (
        np.concatenate([values[bounded], slack[near]]),
        np.append(reduced[bounded], -sign * reduced[variable]),
    )
    mean_product = _move_inside(primal, dual, iterate.team)

    multipliers = np.zeros(size)
    values[bounded], multipliers[bounded] = primal[: len(bounded)], dual[: len(bounded)]
    slack[near] = primal[len(bounded) :]
    side_multipliers = mean_product / slack
    side_multipliers[near] = dual[len(bounded) :]
    np.concatenate([values[:columns], y, values[columns:], slack], out=arrays.value)
    np.concatenate([multipliers[:columns], 0 * y, multipliers[columns:], side_multipliers], out=arrays.dual)


def lift(iterate: Iterate, complementarity: float) -> None:
    """Shifts all values, and all multipliers, as the start does: each shift alone adds this much to v'z."""
    value, dual = iterate.arrays.value, iterate.arrays.dual
    is_pair = dual > 0
    value_sum, dual_sum = iterate.team.combine([value[is_pair].sum(), dual[is_pair].sum()])[0]
    value[is_pair] += complementarity / (dual_sum + P.TINY)
    dual[is_pair] += complementarity / (value_sum + P.TINY)


def _least_squares(iterate: Iterate) -> tuple[Vector, Vector, Vector]:
    """The shortest (x, s) with Ax - s = b, and the y with the shortest reduced costs, with those costs."""
    form, system, columns = iterate.form, iterate.system, iterate.columns
    weight = np.array([1, P.START_FREE_WEIGHT, P.RIGID])[[NONNEGATIVE, FREE, FIXED]].take(form.kind)
    theta = np.where(form.kind[columns:] == FIXED, 0, 1 / weight[columns:])
    values = np.concatenate([np.zeros(columns), form.b])
    system.factor(np.concatenate([weight[:columns], theta + P.START_DELTA]), vector=values)
    values[columns:] *= -theta
    slope = form.c if form.Q is None else form.c + form.Q @ values[:columns]
    reduced = np.concatenate([slope, np.zeros(iterate.rows)])
    system.solve(reduced)
    reduced[:columns] *= -weight[:columns]
    return values, reduced[columns:].copy(), reduced


def _move_inside(primal: Vector, dual: Vector, team: Team) -> float:
    """Returns the mean product of the pairs."""
    (count,), deficits = team.combine([len(primal)], [-primal.min(initial=0), -dual.min(initial=0)])
    if not count:
        return 1
    primal += max(P.DEFICIT_SHIFT * deficits[0], P.LEAST_SHIFT)
    dual += max(P.DEFICIT_SHIFT * deficits[1], P.LEAST_SHIFT)
    product, primal_sum, dual_sum = team.combine([dot(primal, dual), primal.sum(), dual.sum()])[0]
    primal += P.START_CENTRING * product / dual_sum
    dual += P.START_CENTRING * product / primal_sum
    primal += min(math.sqrt(count) / P.HEADROOM_DIVISOR, P.HEADROOM) * team.combine([primal.sum()])[0][0] / count
    return team.combine([dot(primal, dual)])[0][0] / count

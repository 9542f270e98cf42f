"""A start from the optimum of a like model.

An optimum lies on the boundary, where steps are short. Each pair is moved to the curve v z = mu, along the line on
which v / gamma - gamma z stays the same, so the larger of the two hardly changes. gamma evens out their units, and mu
is what the old point now lacks. A share of the cold start is then added, which gives every variable some of the room
that it may need, but no pair's product grows by more than a multiple of mu: a column with a penalty cost gets next to
none. The share grows with the old point's error, and a start that fits badly is not used.
"""

import math

import numpy as np

from dlpsolve.methods.interior import parameters as P
from dlpsolve.methods.interior.iterate import Iterate
from dlpsolve.methods.interior.path import Path
from dlpsolve.methods.interior.start import start
from dlpsolve.methods.standard_form import FIXED, NONNEGATIVE
from dlpsolve.model.arrays import Vector
from dlpsolve.runtime.hints import Point
from dlpsolve.runtime.team import Team


def warm_path(iterate: Iterate, point: Point, tolerance: float) -> Path:
    """`point` is the model's."""
    arrays = iterate.arrays
    start(iterate)
    cold_value, cold_dual = arrays.value.copy(), arrays.dual.copy()
    _place(iterate, *iterate.form.coordinates(*point))
    now = iterate.measure()
    share = math.inf if _is_outweighed(iterate) else P.COLD_SHARE * now.error
    if share < 1:
        least = P.LEAST_WARM_GAP * tolerance * (1 + abs(now.objective))
        mu, is_pair = max(P.WARM_MU * now.absolute_gap, least) / iterate.pairs, cold_dual > 0
        v, z = _smoothed(arrays.value[is_pair], arrays.dual[is_pair], mu, iterate.team)
        arrays.value[is_pair] = v + np.minimum(share * cold_value[is_pair], P.WARM_ROOM * mu / z)
        arrays.dual[is_pair] = z + np.minimum(share * cold_dual[is_pair], P.WARM_ROOM * mu / v)
    else:
        arrays.value[:], arrays.dual[:] = cold_value, cold_dual
    return Path(iterate, P.Settings(is_warm=share < 1), tolerance)


def _is_outweighed(iterate: Iterate) -> bool:
    """By its residuals. The gap weighs those with the point itself, and so would miss them."""
    r_d, r_p = np.split(iterate.arrays.residual[: iterate.size], [iterate.columns])
    sizes = [float(np.abs(part).sum()) for part in (r_p, iterate.x, r_d, iterate.y)]
    primal, values, dual, multipliers = iterate.team.combine(sizes)[0]
    return primal > values or dual > multipliers


def _smoothed(v: Vector, z: Vector, mu: float, team: Team) -> tuple[Vector, Vector]:
    gamma = math.sqrt(_geometric_mean(v[v > z], team) / _geometric_mean(z[z > v], team))
    difference = v / gamma - gamma * z
    larger = (np.abs(difference) + np.sqrt(difference**2 + 4 * mu)) / 2
    return gamma * np.where(difference > 0, larger, mu / larger), np.where(difference > 0, mu / larger, larger) / gamma


def _place(iterate: Iterate, x: Vector, y: Vector) -> None:
    """Sets the iterate to the point within the bounds, with the slacks and multipliers that suit it best."""
    form, arrays, columns = iterate.form, iterate.arrays, iterate.columns
    product = np.empty(iterate.size)
    iterate.system.multiply(np.append(x, y), product)
    values = np.append(x, product[columns:] - form.b)
    values = np.where(form.kind == NONNEGATIVE, np.maximum(values, 0), np.where(form.kind == FIXED, 0, values))
    reduced = np.append(form.c - product[:columns], y)
    multipliers = np.where(form.kind == NONNEGATIVE, np.maximum(reduced, 0), 0)
    slack = np.maximum(form.side_bound - form.side_sign * values[form.side_variable], 0)
    side_multipliers = np.maximum(-form.side_sign * reduced[form.side_variable], 0)
    np.concatenate([values[:columns], y, values[columns:], slack], out=arrays.value)
    np.concatenate([multipliers[:columns], 0 * y, multipliers[columns:], side_multipliers], out=arrays.dual)


def _geometric_mean(values: Vector, team: Team) -> float:
    values = values[values > P.WARM_DUST * team.combine((), [values.max(initial=0)])[1][0]]
    logarithms, count = team.combine([float(np.log(values).sum()), len(values)])[0]
    return math.exp(logarithms / count) if count else 1.0

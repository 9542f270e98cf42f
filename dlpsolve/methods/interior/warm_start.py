"""A start from the optimum of a like model.

An optimum lies on the boundary, where steps are short. Each pair is moved to the curve v z = mu, along the line on
which v / gamma - gamma z stays the same, so the larger of the two hardly changes. gamma evens out their units, and mu
is what the old point now lacks. A share of the mean value, and of the mean multiplier, is then added, which gives every
variable some of the room that it may need. But no pair's product grows by more than a multiple of mu: a column with a
penalty cost gets next to none. The share grows with the old point's error, and a start that fits badly is not used.
"""

import math
from functools import partial

import numpy as np

from dlpsolve.methods.interior import parameters as P
from dlpsolve.methods.interior.iterate import Iterate
from dlpsolve.methods.interior.path import Path
from dlpsolve.methods.interior.start import Pairs
from dlpsolve.methods.standard_form import FIXED, NONNEGATIVE
from dlpsolve.model.arrays import Mask, Vector
from dlpsolve.parallel import computed, joined, over, take
from dlpsolve.runtime.hints import Point
from dlpsolve.runtime.team import Team


def warm_path(iterate: Iterate, point: Point, tolerance: float) -> Path | None:
    """`point` is the model's. None if it fits badly."""
    form, arrays = iterate.form, iterate.arrays
    _place(iterate, *form.coordinates(*point))
    now = iterate.measure()
    if not now.error < P.WORST_FIT or _is_outweighed(iterate):
        return None
    is_pair = iterate.lay_out(
        form.kind == NONNEGATIVE, np.zeros(iterate.rows, bool), np.ones(len(form.side_sign), bool)
    )
    mu = max(now.absolute_gap, P.LEAST_WARM_GAP * tolerance * (1 + abs(now.objective))) / iterate.pairs
    pairs, share = Pairs.of(iterate, is_pair), P.WARM_SHARE * now.error / iterate.pairs
    move = partial(_move_inside, mu, _gamma(iterate, is_pair), share * pairs.primal, share * pairs.dual)
    over(move, arrays.value, arrays.dual, is_pair)
    return Path(iterate, P.Settings(is_warm=True), tolerance)


def _is_outweighed(iterate: Iterate) -> bool:
    """By its residuals. The gap weighs those with the point itself, and so would miss them."""
    r_d, r_p = np.split(iterate.arrays.residual[: iterate.size], [iterate.columns])
    sizes = [float(sum(over(lambda own: np.abs(own).sum(), part))) for part in (r_p, iterate.x, r_d, iterate.y)]
    primal, values, dual, multipliers = iterate.team.combine(sizes)[0]
    return primal > values or dual > multipliers


def _move_inside(
    mu: float, gamma: float, primal_room: float, dual_room: float, value: Vector, dual: Vector, is_pair: Mask
) -> None:
    pairs = np.flatnonzero(is_pair)
    difference = value[pairs] / gamma - gamma * dual[pairs]
    larger = (np.abs(difference) + np.sqrt(difference**2 + 4 * mu)) / 2
    v = gamma * np.where(difference > 0, larger, mu / larger)
    z = mu / v
    value[pairs] = v + np.minimum(primal_room, P.WARM_ROOM * v)
    dual[pairs] = z + np.minimum(dual_room, P.WARM_ROOM * z)


def _place(iterate: Iterate, x: Vector, y: Vector) -> None:
    """Sets the iterate to the point within the bounds, with the slacks and multipliers that suit it best."""
    form, arrays, columns = iterate.form, iterate.arrays, iterate.columns
    product = np.empty(iterate.size)
    iterate.system.multiply(joined([x, y]), product)
    values, reduced = joined([x, product[columns:] - form.b]), joined([form.c - product[:columns], y])

    def within_bounds(v: Vector, kind: np.ndarray) -> Vector:
        return np.where((kind == FIXED) | ((kind == NONNEGATIVE) & (v < 0)), 0, v)

    values = computed(within_bounds, values, form.kind)
    multipliers = computed(lambda z, kind: np.maximum(z, 0) * (kind == NONNEGATIVE), reduced, form.kind)
    slack = np.maximum(form.side_bound - form.side_sign * take(values, form.side_variable), 0)
    side_multipliers = np.maximum(-form.side_sign * take(reduced, form.side_variable), 0)
    iterate.lay_out(values, y, slack, arrays.value)
    iterate.lay_out(multipliers, np.zeros(len(y)), side_multipliers, arrays.dual)


def _gamma(iterate: Iterate, is_pair: Mask) -> float:
    """The root of a typical value that is not at its bound over a typical multiplier of one that is."""
    sample = np.flatnonzero(is_pair[:: (step := 1 if len(is_pair) < P.LEAST_TO_SAMPLE else P.SAMPLE_STEP)]) * step
    v, z = iterate.arrays.value[sample], iterate.arrays.dual[sample]
    return math.sqrt(_geometric_mean(v[v > z], iterate.team) / _geometric_mean(z[z > v], iterate.team))


def _geometric_mean(values: Vector, team: Team) -> float:
    values = values[values > P.WARM_DUST * team.combine((), [values.max(initial=0)])[1][0]]
    logarithms, count = team.combine([float(np.log(values).sum()), len(values)])[0]
    return math.exp(logarithms / count) if count else 1.0

"""Mehrotra's starting point: least-squares values and multipliers, moved well inside their bounds."""

import math
from itertools import chain
from typing import NamedTuple

import numpy as np

from dlpsolve.methods.interior import parameters as P
from dlpsolve.methods.interior.iterate import Iterate
from dlpsolve.methods.standard_form import FIXED, FREE, NONNEGATIVE
from dlpsolve.model.arrays import Mask, Vector
from dlpsolve.parallel import computed, copied, dot, joined, largest, over, put, take, where


def start(iterate: Iterate) -> None:
    form, arrays = iterate.form, iterate.arrays
    values, reduced = _least_squares(iterate)
    y, is_bounded = copied(reduced[iterate.columns :]), computed(lambda kind: kind == NONNEGATIVE, form.kind)
    slack = computed(lambda u, sign, v: u - sign * v, form.side_bound, form.side_sign, take(values, form.side_variable))
    is_near = slack < P.REMOTE * (1 + iterate.team.combine((), [largest(values)])[1][0])
    # A variable between two bounds shares its reduced cost between them.
    side_multipliers = computed(lambda sign, z: -sign * z / 2, form.side_sign, take(reduced, form.side_variable))
    boxed = take(form.side_variable, where(is_near & take(is_bounded, form.side_variable)))
    put(reduced, boxed, take(reduced, boxed) / 2)

    iterate.lay_out(values, y, slack, arrays.value)
    iterate.lay_out(reduced, y, side_multipliers, arrays.dual)
    mean_product = _move_inside(iterate, iterate.lay_out(is_bounded, np.zeros(len(y), bool), is_near))
    remote = np.flatnonzero(~is_near)
    arrays.dual[iterate.size + iterate.rows + remote] = mean_product / slack[remote]


def lift(iterate: Iterate, complementarity: float) -> None:
    """Shifts all values, and all multipliers, as the start does: each shift alone adds this much to v'z."""
    is_pair = iterate.arrays.dual > 0
    pairs = Pairs.of(iterate, is_pair)
    _shift(iterate, is_pair, complementarity / (pairs.dual + P.TINY), complementarity / (pairs.primal + P.TINY))


def _least_squares(iterate: Iterate) -> tuple[Vector, Vector]:
    """The shortest (x, s) with Ax - s = b, and the shortest reduced costs, of which the rows' are y."""
    form, system, columns = iterate.form, iterate.system, iterate.columns
    weights = np.array([1, P.START_FREE_WEIGHT, P.RIGID])[[NONNEGATIVE, FREE, FIXED]]
    weight = computed(weights.take, form.kind[:columns])
    theta = computed(lambda kind: np.where(kind == FIXED, 0, 1 / weights.take(kind)), form.kind[columns:])
    values = joined([np.zeros(columns), form.b])
    system.factor(joined([weight, computed(lambda own: own + P.START_DELTA, theta)]), vector=values)
    over(_times_negative, values[columns:], theta)
    slope = form.c if form.Q is None else form.c + form.Q @ values[:columns]
    system.solve(reduced := joined([slope, np.zeros(iterate.rows)]))
    over(_times_negative, reduced[:columns], weight)
    return values, reduced


def _times_negative(vector: Vector, factors: Vector) -> None:
    vector *= -factors


class Pairs(NamedTuple):
    """Sums over the pairs (v, z), and how far below zero the least of each lies."""

    number: float
    primal: float
    dual: float
    product: float
    primal_deficit: float
    dual_deficit: float

    @classmethod
    def of(cls, iterate: Iterate, is_pair: Mask) -> "Pairs":
        def survey(v: Vector, z: Vector, is_pair: Mask) -> tuple[list[float], list[float]]:
            v, z = v * is_pair, z * is_pair
            return [int(np.count_nonzero(is_pair)), v.sum(), z.sum(), dot(v, z)], [-v.min(initial=0), -z.min(initial=0)]

        sums, deficits = zip(*over(survey, iterate.arrays.value, iterate.arrays.dual, is_pair), strict=True)
        return cls._make(chain(*iterate.team.combine(np.sum(sums, 0).tolist(), np.max(deficits, 0).tolist())))

    def product_after(self, primal: float, dual: float) -> float:
        """v'z after these shifts."""
        return self.product + primal * self.dual + dual * self.primal + self.number * primal * dual


def _move_inside(iterate: Iterate, is_pair: Mask) -> float:
    """Returns the mean product of the pairs."""
    pairs = Pairs.of(iterate, is_pair)
    count = max(pairs.number, 1)
    primal = max(P.DEFICIT_SHIFT * pairs.primal_deficit, P.LEAST_SHIFT)
    dual = max(P.DEFICIT_SHIFT * pairs.dual_deficit, P.LEAST_SHIFT)
    centring = P.START_CENTRING * pairs.product_after(primal, dual)
    primal, dual = primal + centring / (pairs.dual + count * dual), dual + centring / (pairs.primal + count * primal)
    primal += min(math.sqrt(count) / P.HEADROOM_DIVISOR, P.HEADROOM) * (pairs.primal / count + primal)
    _shift(iterate, is_pair, primal, dual)
    return pairs.product_after(primal, dual) / count if pairs.number else 1


def _shift(iterate: Iterate, is_pair: Mask, primal: float, dual: float) -> None:
    """What is no pair is left without a multiplier."""

    def shift(v: Vector, z: Vector, is_pair: Mask) -> None:
        v += primal * is_pair
        z[:] = np.where(is_pair, z + dual, 0)

    over(shift, iterate.arrays.value, iterate.arrays.dual, is_pair)

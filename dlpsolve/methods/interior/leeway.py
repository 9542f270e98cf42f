"""Bounds that give way, so that the duals do not drift.

Where bounds can hold only as equalities, the barrier drives their multipliers up as fast as the residuals fall, until
rounding in A'y is more than the check allows. So once the duals outgrow the costs, each step aims at

    v >= -epsilon,   w >= -epsilon,   epsilon = lambda sigma mu

which holds such a multiplier near 1 / lambda, and vanishes with mu. It is the dual of path.py's cost kappa sigma mu.
The iterate stands for v + epsilon and w + epsilon, so only the residuals r_p and r_w change.
"""

from functools import cached_property

import numpy as np

from dlpsolve.methods.interior import parameters as P
from dlpsolve.methods.interior.iterate import Iterate, Measures
from dlpsolve.methods.standard_form import NONNEGATIVE
from dlpsolve.model.arrays import Vector
from dlpsolve.parallel import add_product, computed, joined, take


class Leeway:
    def __init__(self, iterate: Iterate, is_wanted: bool) -> None:
        self._iterate = iterate
        self.rate = P.LAMBDA / (1 + iterate.largest_cost) if is_wanted else 0.0  # lambda

    def epsilon(self, now: Measures, sigma_mu: float) -> float:
        if self.rate * now.largest_dual > P.FUTILE_PULL:
            self.rate = 0.0
        return self.rate * sigma_mu if self.rate * now.largest_dual > P.LEAST_PULL else 0.0

    def add(self, epsilon: float) -> None:
        if epsilon:
            iterate, (in_rows, in_sides) = self._iterate, self._effects
            add_product(iterate.arrays.residual[iterate.columns : iterate.size], epsilon, in_rows)
            add_product(iterate.arrays.residual[iterate.size + iterate.rows :], epsilon, in_sides)

    @cached_property
    def _effects(self) -> tuple[Vector, Vector]:
        """Of a unit of epsilon, on r_p and on r_w."""
        iterate, form = self._iterate, self._iterate.form
        shift, product = computed(lambda kind: 1.0 * (kind == NONNEGATIVE), form.kind), np.empty(iterate.size)
        iterate.system.multiply(joined([shift[: iterate.columns], np.zeros(iterate.rows)]), product)
        in_rows = computed(np.subtract, product[iterate.columns :], shift[iterate.columns :])
        return in_rows, 1 + form.side_sign * take(shift, form.side_variable)

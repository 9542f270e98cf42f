"""The Newton equations of the interior method, and their solution.

The standard form is  minimise c'x + x'Qx/2  with  Ax - s = b.  Each of the variables v = (x, s) is nonnegative, with
a multiplier z, or free, or fixed. Any other bound is a side, sign v + w = u, whose slack w >= 0 has the multiplier
z_w. With the residuals

    r_p = b - Ax + s        r_d = (c + Qx - A'y, y) - z + sign z_w        r_w = u - sign v - w

a direction solves

    A dx - ds + Delta dy = r_p
    (A'dy - Q dx, -dy) + dz - sign dz_w - rho dv = r_d
    sign dv + dw = r_w
    z dv + v dz = t,    z_w dw + w dz_w = t_w

where path.py chooses t, and adds kappa sigma mu to the r_d of a nonnegative variable. rho and Delta = delta / (1 + |y|)
are proximal terms: they damp a step and leave the solution where it is, so dependent rows and free columns need no
special care. Eliminating dz, dw, dz_w and ds leaves the system of linalg/ldl/kkt.py,

    [ -(Q + D_x)          A'        ] [dx]   [        h_x         ]        D = z/v + z_w/w + rho
    [      A      D_s^-1 + Delta    ] [dy] = [ r_p - D_s^-1 h_s   ]        h = r_d - t/v + sign (t_w - z_w r_w) / w

and then ds = -D_s^-1 (h_s + dy).
"""

import math
from typing import NamedTuple

import numpy as np

from dlpsolve.linalg.ldl.refinement import refine
from dlpsolve.methods.interior import parameters as P
from dlpsolve.methods.interior.accuracy import Accuracy
from dlpsolve.methods.interior.iterate import Iterate
from dlpsolve.model.arrays import Vector
from dlpsolve.parallel import computed, copied, copy_into, multiply, take


class Ratios(NamedTuple):
    """What the ratio tests found, with f = -dv / v and g = -dz / z over all pairs."""

    z_dv: float
    v_dz: float
    dv_dz: float
    f_powers: float  # the sum of max(f, 0)^8
    g_powers: float
    motion: float  # |v|'|dv|
    error_effect: float  # |y|'|e|, for the error e that the solve left in the rows
    largest_f: float
    largest_g: float
    longest: float  # the largest |dv|
    error: float  # the largest entry of e


class Miss(NamedTuple):
    """The error of a solve over what was allowed."""

    rows: float
    columns: float

    @property
    def worst(self) -> float:
        return max(self)


class Direction:
    """(dx, dy, ds, dw), and tau = t / (v z), from which dz follows."""

    def __init__(self, size: int) -> None:
        self.step, self.tau = np.zeros(size), np.zeros(size, np.float32)
        self.ratios = Ratios._make([0.0] * len(Ratios._fields))
        self.first_miss = self.miss = Miss(0.0, 0.0)  # before and after refinement


class Newton:
    """Solves for a direction whose right-hand side the kernel has formed."""

    def __init__(self, iterate: Iterate) -> None:
        self.iterate, self.kernel, self.system = iterate, iterate.kernel, iterate.system
        self._product = np.empty(iterate.size)
        self.tolerated_miss = 1.0  # a larger one is refined
        self.repairs = 0  # of pivots, in the last factorisation

    def new_direction(self) -> Direction:
        return Direction(len(self.iterate.arrays.value))

    def solve(self, direction: Direction, accuracy: Accuracy | None, factors: bool = False) -> None:
        """With an `accuracy`, measures the error of the solve, and refines it if that is too large."""
        head = direction.step[: self.iterate.size]
        rhs = take(head, self.system.kept)
        if factors:
            self.repairs = self.system.factor(self.iterate.arrays.diagonal, vector=head)
        else:
            self.system.solve(head)
        direction.first_miss = direction.miss = self._recover(direction, rhs, accuracy)
        if accuracy is not None and self.tolerated_miss < direction.miss.worst < math.inf:
            self._refine(direction, accuracy)
            direction.miss = self._recover(direction, rhs, accuracy)

    def _recover(self, direction: Direction, rhs: Vector, accuracy: Accuracy | None) -> Miss:
        """Completes the direction, and gives its miss. `rhs` is that of the columns that the system keeps."""
        iterate, kept, column_error = self.iterate, self.system.kept, 0.0
        if accuracy is not None:
            self.system.multiply(direction.step[: iterate.size], self._product)
            # The equations of the eliminated columns hold by construction.
            diagonal = iterate.arrays.diagonal[kept]
            errors = np.abs(rhs - self._product[kept] + diagonal * direction.step[kept]) / np.sqrt(1 + diagonal)
            column_error = float(errors.max(initial=0))
        sums, peaks = self.kernel.recover_direction(direction, None if accuracy is None else self._product)
        sums, (*peaks, column_error) = iterate.team.combine(sums, [*peaks, column_error])
        ratios = direction.ratios = Ratios(*sums, *peaks)
        if not math.isfinite(sum(sums)):
            return Miss(math.inf, math.inf)
        if accuracy is None:
            return Miss(0.0, 0.0)
        in_rows = max(ratios.error / accuracy.primal, ratios.error_effect / accuracy.effect)
        return Miss(in_rows, column_error / accuracy.dual)

    def _refine(self, direction: Direction, accuracy: Accuracy) -> None:
        iterate = self.iterate
        head, diagonal = direction.step[: iterate.size], iterate.arrays.diagonal
        solution = copied(head)
        self.kernel.form_again(direction)
        # An equation with a huge diagonal entry is solved by that entry alone, and its residual is only rounding.
        weights, columns = computed(lambda d: 1 / np.sqrt(1 + d), diagonal), iterate.columns
        of_rows = computed(lambda y: 1 / accuracy.primal + np.abs(y) / accuracy.effect, iterate.y)
        multiply(weights[:columns], 1 / accuracy.dual, out=weights[:columns])
        multiply(weights[columns:], of_rows, out=weights[columns:])
        share = P.REFINEMENT_MARGIN * self.tolerated_miss / direction.miss.worst
        refine(self.system, diagonal, solution, head, self._product, weights, share)
        copy_into(head, solution)

"""The columns and the row activities as one list of bounded variables."""

import numpy as np
import scipy.sparse as sp

from dlpsolve.model.arrays import Mask, Sparse, Vector
from dlpsolve.model.basis import AT_LOWER, AT_UPPER, AT_ZERO, BASIC, States
from dlpsolve.model.model import Model


def with_logicals(matrix: Sparse) -> Sparse:
    """`[A, -I]`"""
    rows, columns = matrix.shape
    each_row = np.arange(rows, dtype=np.int32)
    data, indices = np.concatenate([matrix.data, np.full(rows, -1.0)]), np.concatenate([matrix.indices, each_row])
    starts = np.concatenate([matrix.indptr, matrix.indptr[-1] + 1 + each_row])
    return sp.csc_array((data, indices, starts), shape=(rows, columns + rows))


class Variables:
    """The pivot loops hold pointers into these arrays, so they are only ever changed in place.

    `lower`, `upper` and `cost` are the working data, which a phase may replace or perturb.
    """

    def __init__(self, model: Model) -> None:
        rows, self.columns = model.shape
        self.true_lower = np.concatenate([model.lower, model.row_lower])
        self.true_upper = np.concatenate([model.upper, model.row_upper])
        self.true_cost = np.concatenate([model.c, np.zeros(rows)])
        self.magnification = 1.0  # of `true_cost`, over the model's
        self.lower, self.upper, self.cost = self.true_lower.copy(), self.true_upper.copy(), self.true_cost.copy()
        self.value, self.duals = np.zeros_like(self.cost), np.zeros(rows)
        self.prices = np.zeros((len(self.cost), 2))  # `Price` in kernel/pricing.pxi
        self.reduced = self.prices[:, 0]
        self.state = np.empty(len(self.cost), np.int8)
        self.choose_logicals()

    def choose_logicals(self) -> None:
        """As the basis, with each column at its bound that is nearer to zero."""
        self.state[:] = np.where(np.abs(self.true_upper) < np.abs(self.true_lower), AT_UPPER, AT_LOWER)
        self.state[self.columns :] = BASIC

    def set_states(self, states: States) -> None:
        self.state[:] = np.concatenate([states.columns, states.rows])

    def states(self) -> States:
        """A fixed variable is at the bound that its reduced cost presses on."""
        state, fixed = self.state.copy(), (self.state != BASIC) & (self.true_lower == self.true_upper)
        state[fixed] = np.where(self.reduced[fixed] < 0, AT_UPPER, AT_LOWER)
        return States(state[: self.columns], state[self.columns :])

    def restore(self) -> None:
        self.lower[:], self.upper[:], self.cost[:] = self.true_lower, self.true_upper, self.true_cost

    def rest_nonbasics(self, prefer_upper: Mask | None = None) -> None:
        """Puts each at a working bound that it has: the one that its state names, unless `prefer_upper` is given."""
        has_lower, has_upper, nonbasic = self.lower > -np.inf, self.upper < np.inf, self.state != BASIC
        at_upper = has_upper & (~has_lower | (self.state == AT_UPPER if prefer_upper is None else prefer_upper))
        at_lower = has_lower & ~at_upper & nonbasic
        at_upper &= nonbasic
        self.state[:] = AT_ZERO * nonbasic + (AT_LOWER - AT_ZERO) * at_lower + (AT_UPPER - AT_ZERO) * at_upper
        np.copyto(self.value, np.where(at_upper, self.upper, np.where(at_lower, self.lower, 0)), where=nonbasic)

    def primal_infeasibilities(self) -> Vector:
        return np.maximum(self.lower - self.value, self.value - self.upper)

    def dual_infeasibilities(self) -> Vector:
        can_rise, can_fall = self.value < self.upper, self.value > self.lower
        return np.maximum(-self.reduced * can_rise, self.reduced * can_fall)

    def boxed(self) -> Mask:
        return self.upper - self.lower < np.inf

"""A model in decimal numbers, regularised so that it always has exactly one solution.

With values v and multipliers m for the columns and then the rows, the optimality conditions are

    (m_columns, v_rows) = K (x, y) + (c, 0),    K = [ Q + eps W^2     -A'     ]
                                                    [     A         eps R^2   ]

and each m_k is zero unless v_k is at the bound of its sign. As eps vanishes, (x, y) becomes the shortest optimal pair.
If there is none, eps y becomes a proof of infeasibility and eps x a ray; and eps W^2 x and eps R^2 y are the least
changes of the costs and of the rows, in units of W and R, that would give the model an optimum.
"""

from dataclasses import dataclass
from decimal import Decimal

import numpy as np
from numpy.typing import NDArray

from dlpsolve.check.convexity import COMPUTED
from dlpsolve.check.sums import cost_unit, row_units, sums_of
from dlpsolve.methods.high_precision.parameters import DATA_ROUNDING, EPSILON
from dlpsolve.model.arrays import Vector
from dlpsolve.model.model import Model

Decimals = NDArray[np.object_]
_to_decimals = np.frompyfunc(lambda number: +Decimal(number), 1, 1)


@dataclass(frozen=True, eq=False)
class Program:
    columns: int
    K: Decimals
    c: Decimals
    lower: Decimals
    upper: Decimals
    leeway: Decimals  # by how much each cost, and then each row, may give way: W and R, up to a factor
    regularisation: Decimals  # the diagonals eps W^2 and eps R^2


def program_of(model: Model, tolerance: float) -> Program:
    rows, columns = model.shape
    leeway = decimals(_leeway(model, tolerance))
    regularisation = EPSILON * (leeway / Decimal(tolerance)) ** 2
    A = decimals(model.A.toarray())
    Q = zeros(columns, columns) if model.Q is None else _semidefinite(decimals(model.Q.toarray()))
    K = np.block([[Q, -A.T], [A, zeros(rows, rows)]]) + np.diag(regularisation)
    lower, upper = decimals(np.append(model.lower, model.row_lower)), decimals(np.append(model.upper, model.row_upper))
    return Program(columns, K, decimals(model.c), lower, upper, leeway, regularisation)


def decimals(numbers: Vector) -> Decimals:
    return _to_decimals(numbers)


def zeros(*shape: int) -> Decimals:
    return np.full(shape, Decimal(0), object)


def _leeway(model: Model, tolerance: float) -> Vector:
    """The tolerance in the check's units, and the rounding of the numbers that a certificate would add up."""
    rows, columns = sums_of(model.A, np.clip(0, model.lower, model.upper))
    row_sizes = rows.terms + np.abs(np.clip(0, model.row_lower, model.row_upper))
    cost_units = cost_unit(model) * np.where(columns.norm > 0, np.minimum(columns.norm, 1), 1)
    return tolerance * np.append(cost_units, row_units(rows)) + DATA_ROUNDING * np.append(np.abs(model.c), row_sizes)


def _semidefinite(Q: Decimals) -> Decimals:
    """Less what a pivoted Cholesky factorisation leaves once only the rounding of Q's entries is left."""
    rest, diagonal = Q.copy(), np.array([entry or Decimal(1) for entry in Q.diagonal()])
    for _ in range(len(Q)):
        shares = rest.diagonal() / diagonal
        if shares[k := shares.argmax()] <= COMPUTED:
            break
        tied = np.flatnonzero(rest[k])
        rest[np.ix_(tied, tied)] -= np.outer(rest[tied, k] / rest[k, k], rest[k, tied])
    return Q - rest

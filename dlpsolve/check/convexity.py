"""Whether a quadratic objective is convex, and if it is only nearly so, whether that can change the answer.

Let x satisfy the optimality conditions, with multipliers m for the variables v = Gx, G = [A; I]. A feasible step d
moves v_k away from its active bound by at most the width w_k of its range, so |m_k (Gd)_k| >= |m_k| (Gd)_k^2 / w_k, and

    f(x + d) - f(x)  =  m'Gd + d'Qd / 2  >=  d'(Q + G' diag(2 |m| / w) G) d / 2.

If that matrix is positive semidefinite, x is a global minimum whatever Q is. An equation has w = 0, so any weight.
"""

from dataclasses import dataclass

import numpy as np
import scipy.sparse as sp

from dlpsolve.check.optimality import Evaluation
from dlpsolve.linalg.ldl.kkt import System
from dlpsolve.linalg.ldl.pattern import tied_columns
from dlpsolve.model.arrays import Sparse, Vector
from dlpsolve.model.model import Model, sense_sign
from dlpsolve.model.sparse import canonical
from dlpsolve.runtime.limits import Limits
from dlpsolve.runtime.options import Options
from dlpsolve.structure.structure import general

# Each entry of Q may be off by this share of itself,
COMPUTED = 1e-14  # if it was computed as F'F, or merely in the factorisation that tests it,
PRINTED = 1e-5  # or if a file holds as few as six digits.
STIFFEST = 1e2  # the most weight, beside Q's diagonal; more would drown the curvature in its own rounding
MOST_FILL = 10_000_000  # entries that the rows may add to the matrix; the longest rows are left out
BOUND_PASSES = 3  # by which the rows pass on the columns' bounds


@dataclass(frozen=True)
class Concavity:
    column: int  # at which the factorisation found it
    slight: bool  # a convex Q that was printed with few digits would look so

    def describe(self, model: Model) -> str:
        wrong = "non-convex" if model.sense == "minimize" else "non-convex (a maximised one must be concave)"
        text = f"the quadratic objective is {wrong}: see the terms of column {model.column_names[self.column]}"
        if self.slight:
            text += "; it is so only slightly, but that may change the answer, so give Q more digits or tighter bounds"
        return text


def concavity(model: Model, limits: Limits) -> Concavity | None:
    """None if the objective is convex, or concave when it is maximised."""
    if model.Q is None:
        return None
    hessian = sense_sign(model) * model.Q
    if (column := _concave_column(hessian, COMPUTED, limits)) is None:
        return None
    round_off = COMPUTED * abs(hessian).max() * sp.eye_array(hessian.shape[0])
    clear = _concave_column(canonical(hessian + round_off), PRINTED, limits)
    return Concavity(column, slight=True) if clear is None else Concavity(clear, slight=False)


def is_global_minimum(point: Evaluation, tolerance: float, limits: Limits) -> bool:
    """For a point that satisfies the optimality conditions of a QP."""
    model = point.model
    assert model.Q is not None
    lower, upper = _implied_bounds(model)
    least, most = _activity_ranges(model.A, lower, upper)
    row_width = np.minimum(model.row_upper, most) - np.maximum(model.row_lower, least)
    width, stiffest = upper - lower, STIFFEST * model.Q.diagonal().max()
    with np.errstate(all="ignore"):
        # The objective may also fall by the tolerance, which the columns share: e_j w_j^2 / 2 each.
        spare = tolerance * point.objective_scale / (len(width) * width)
        on_columns = _weights(np.abs(model.c - point.columns.total) + spare, width, stiffest)
        norms = np.where(point.rows.norm > 0, point.rows.norm, 1)
        on_rows = _weights(np.abs(point.y), row_width, stiffest / norms**2)
    by_length = np.argsort(point.rows.count, kind="stable")
    fill = np.cumsum((point.rows.count**2 * (on_rows > 0))[by_length])
    on_rows[by_length[fill > max(MOST_FILL, model.Q.nnz)]] = 0
    weighted = canonical(sp.diags_array(np.sqrt(on_rows)) @ model.A)
    stiffened = canonical(model.Q + sp.diags_array(on_columns) + weighted.T @ weighted)
    return _concave_column(stiffened, COMPUTED, limits) is None


def _weights(multipliers: Vector, width: Vector, most: Vector | float) -> Vector:
    return np.where(width > 0, np.minimum(2 * multipliers / width, most), most)


def _implied_bounds(model: Model) -> tuple[Vector, Vector]:
    """The columns' bounds, tightened by each row alone: weights that add up to 1 are each at most 1."""
    lower, upper, entries = model.lower.copy(), model.upper.copy(), model.A.tocoo()
    (rows, columns), count = entries.coords, model.shape[0]
    for _ in range(BOUND_PASSES):
        # Each side of a row is an inequality a'x <= b.
        for a, b in ((entries.data, model.row_upper), (-entries.data, -model.row_lower)):
            least = a * np.where(a > 0, lower[columns], upper[columns])
            endless = np.isinf(least)
            least[endless] = 0
            others = np.bincount(rows, least, count)[rows] - least
            others[np.bincount(rows, endless, count)[rows] > endless] = -np.inf
            limit = (b[rows] - others) / a
            np.minimum.at(upper, columns[a > 0], limit[a > 0])
            np.maximum.at(lower, columns[a < 0], limit[a < 0])
    return lower, upper


def _activity_ranges(matrix: Sparse, lower: Vector, upper: Vector) -> tuple[Vector, Vector]:
    positive, negative = canonical(matrix.maximum(0)), canonical(matrix.minimum(0))
    return positive @ lower + negative @ upper, positive @ upper + negative @ lower


def _concave_column(hessian: Sparse, error: float, limits: Limits) -> int | None:
    """A column at which the Hessian is not positive semidefinite, even with each entry off by the share `error`."""
    diagonal, tied = hessian.diagonal(), tied_columns(hessian, hessian.shape[0])
    wrong = (diagonal < 0) | (tied & (diagonal == 0))
    if wrong.any():
        return int(wrong.argmax())
    columns = np.flatnonzero(tied)
    if not len(columns):
        return None
    unit = sp.diags_array(1 / np.sqrt(diagonal[columns]))
    scaled = sp.csc_array(unit @ hessian[:, columns][columns] @ unit)
    row_sums = abs(scaled).sum(axis=0)
    if (row_sums <= 2).all():  # diagonally dominant
        return None
    no_rows = sp.csc_array((0, len(columns)))
    system = System.of(no_rows, scaled, general(0, len(columns)), Options(threads=1), limits)
    # An infinite repair marks the pivots that failed.
    repaired = system.kernel.factor(1 + error * row_sums, 0.0, 0.0, np.inf, limits)
    limits.check()
    return int(columns[system.analysis.unknown[np.isinf(system.kernel.pivots).argmax()]]) if repaired else None

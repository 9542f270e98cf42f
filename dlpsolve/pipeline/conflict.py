"""From a proof of infeasibility to a small set of conflicting rows and bounds."""

from collections.abc import Callable

import numpy as np
import scipy.sparse as sp

from dlpsolve.core.arrays import Vector
from dlpsolve.core.certificate import cleaned_multipliers
from dlpsolve.core.model import Model
from dlpsolve.core.outcome import Outcome
from dlpsolve.core.status import Status

Solve = Callable[[Model], Outcome]

CANCELLED = 1e-9  # a column's bound is no part of a proof if its multiplier is below this share of its terms
LARGEST_DENSE = 400_000  # entries of the matrix whose rank tells whether a conflict is irreducible


def bound_multipliers(model: Model, y: Vector) -> Vector:
    """The multipliers of the column bounds that complete a proof; positive for a lower bound."""
    z = -(model.A.T @ y)
    matters = np.abs(z) > CANCELLED * (abs(model.A).T @ np.abs(y))
    return np.where(matters & np.isfinite(np.where(z > 0, model.lower, model.upper)), z, 0)


def is_irreducible(model: Model, y: Vector) -> bool:
    """Whether every row and bound of a proof is known to be needed.

    The columns whose bounds it does not use must cancel. If only one combination of its rows does that, no proof can
    leave anything out.
    """
    rows = np.flatnonzero(y)
    if len(rows) == 1:
        return True
    cancelling = model.A[:, bound_multipliers(model, y) == 0][rows]
    cancelling = cancelling[:, np.diff(cancelling.indptr) > 0]
    if cancelling.shape[1] < len(rows) - 1 or len(rows) * cancelling.shape[1] > LARGEST_DENSE:
        return False
    terms = y[rows, None] * cancelling.toarray()
    return bool(np.linalg.matrix_rank(terms / np.abs(terms).max(axis=0), rtol=1e-9) >= len(rows) - 1)


def sharpened(model: Model, y: Vector, solve: Solve) -> Vector:
    """A proof with as few of the same rows as one solve can find.

    The rows are relaxed in fixed proportions, by the least amount that lets them hold. The duals of that LP are
    proofs, its dual vertices are the irreducible ones, and uneven proportions make the optimum a single vertex.
    """
    rows = np.flatnonzero(y)
    matrix, at_lower = model.A[rows], y[rows] > 0
    columns = np.flatnonzero(np.diff(matrix.indptr))
    # The largest term of each row sets its proportion, so that the choice does not depend on the rows' units.
    norms = abs(matrix).max(axis=1).toarray().ravel()
    relief = np.sign(y[rows]) * np.where(norms > 0, norms, 1) * uneven_weights(len(rows))
    relaxed = Model(
        np.append(np.zeros(len(columns)), 1),
        sp.hstack([matrix[:, columns], sp.csc_array(relief[:, None])]),
        np.where(at_lower, model.row_lower[rows], -np.inf),
        np.where(at_lower, np.inf, model.row_upper[rows]),
        np.append(model.lower[columns], 0),
        np.append(model.upper[columns], np.inf),
    )
    outcome = solve(relaxed)
    if outcome.status != Status.OPTIMAL or outcome.y is None:
        return y
    sharper = cleaned_multipliers(model, scattered(outcome.y, rows, len(y)))
    return y if sharper is None else sharper


def uneven_weights(count: int) -> Vector:
    return np.random.default_rng(0).uniform(1, 1.5, count)


def scattered(values: Vector, positions: np.ndarray, size: int) -> Vector:
    whole = np.zeros(size)
    whole[positions] = values
    return whole

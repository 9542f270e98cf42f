"""From a proof of infeasibility to a small set of conflicting rows and bounds."""

from collections.abc import Callable

import numpy as np
import scipy.sparse as sp
from scipy.linalg import null_space

from dlpsolve.check.certificates import cleaned_multipliers
from dlpsolve.model.arrays import Sparse, Vector
from dlpsolve.model.model import Model
from dlpsolve.model.outcome import Outcome
from dlpsolve.model.status import Status

Solve = Callable[[Model], Outcome]

CANCELLED = 1e-9  # a column's bound is no part of a proof if its multiplier is below this share of its terms
FEW_ROWS = 12  # a proof with no more is not worth another solve
LARGEST_DENSE = 400_000  # entries; the null space of a larger matrix takes more than a moment
HEAVIEST_WEIGHT = 1.5  # against a lightest of 1: enough to break ties, and too little to spoil the scaling


def active_bounds(multipliers: Vector, lower: Vector, upper: Vector) -> Vector:
    return np.where(multipliers > 0, lower, upper)


def bound_multipliers(model: Model, y: Vector) -> Vector:
    """The multipliers of the column bounds that complete a proof; positive for a lower bound."""
    z = -(model.A.T @ y)
    matters = np.abs(z) > CANCELLED * (abs(model.A).T @ np.abs(y))
    return np.where(matters & np.isfinite(active_bounds(z, model.lower, model.upper)), z, 0)


def smallest_conflict(model: Model, y: Vector, solve: Solve) -> tuple[Vector, bool]:
    """A proof with few of the same rows, and whether each of its rows and bounds is known to be needed."""
    if np.count_nonzero(y) > FEW_ROWS:
        y = _sharpened(model, y, solve)
    pruned = _pruned(model, y)
    return (y, False) if pruned is None else (pruned, True)


def _pruned(model: Model, y: Vector) -> Vector | None:
    """An irreducible proof within a given one; None if that is too large for dense algebra, or rounding interferes.

    The rows can be reweighted in any way that keeps the proof's value, and keeps the columns without a bound
    cancelling. Each such freedom is used up to take a multiplier to zero. With none left, all the rest are needed.
    """
    rows, z = np.flatnonzero(y), bound_multipliers(model, y)
    if len(rows) == 1:
        return y
    matrix, columns = rows_alone(model, rows)
    if len(rows) * max(len(rows), len(columns)) > LARGEST_DENSE:
        return None
    terms, bounded = -(y[rows, None] * matrix.toarray()).T, z[columns] != 0
    value = y[rows] * active_bounds(y, model.row_lower, model.row_upper)[rows]
    value += active_bounds(z, model.lower, model.upper)[columns[bounded]] @ terms[bounded]
    kept = np.vstack([terms[~bounded], value])
    # The triangle has the same null space, and its SVD is small however many columns cancel.
    freedoms = null_space(np.linalg.qr(kept / np.abs(kept).max(axis=1, keepdims=True), mode="r"), rcond=CANCELLED)
    if not freedoms.size:
        return y
    weights = _exhausted(np.vstack([freedoms, terms[bounded] / z[columns[bounded], None] @ freedoms]))
    return cleaned_multipliers(model, scattered(y[rows] * weights[: len(rows)], rows, len(y)))


def _exhausted(freedoms: Vector) -> Vector:
    """Starts from weights of one and follows each column until a weight reaches zero, where it then stays."""
    weights = np.ones(len(freedoms))
    while freedoms.size:
        move = freedoms[:, 0] / freedoms[np.abs(freedoms[:, 0]).argmax(), 0]
        falling = np.flatnonzero(move > CANCELLED)
        k = falling[(weights[falling] / move[falling]).argmin()]
        weights = weights - weights[k] / move[k] * move
        weights[weights < CANCELLED] = 0
        freedoms = freedoms[:, 1:] - np.outer(move / move[k], freedoms[k, 1:])
    return weights


def _sharpened(model: Model, y: Vector, solve: Solve) -> Vector:
    """A proof with as few of the same rows as one solve can find.

    The rows are relaxed in fixed proportions, by the least amount that lets them hold. The duals of that LP are
    proofs, its dual vertices are the irreducible ones, and uneven proportions make the optimum a single vertex.
    """
    rows = np.flatnonzero(y)
    (matrix, columns), at_lower = rows_alone(model, rows), y[rows] > 0
    # The size of each row sets its proportion, so that the choice does not depend on the rows' units.
    norms = abs(matrix).sum(axis=1)
    relief = np.sign(y[rows]) * np.where(norms > 0, norms, 1) * uneven_weights(len(rows))
    relaxed = Model(
        np.append(np.zeros(len(columns)), 1),
        sp.hstack([matrix, sp.csc_array(relief[:, None])]),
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


def rows_alone(model: Model, rows: np.ndarray) -> tuple[Sparse, np.ndarray]:
    """The matrix of some rows and the columns that they meet, and the positions of those columns."""
    matrix = model.A[rows]
    columns = np.flatnonzero(np.diff(matrix.indptr))
    return matrix[:, columns], columns


def uneven_weights(count: int) -> Vector:
    return np.random.default_rng(0).uniform(1, HEAVIEST_WEIGHT, count)


def scattered(values: Vector, positions: np.ndarray, size: int) -> Vector:
    whole = np.zeros(size)
    whole[positions] = values
    return whole

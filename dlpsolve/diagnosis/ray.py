"""From a proof of unboundedness to a few columns that run away together."""

import numpy as np
import scipy.sparse as sp

from dlpsolve.check.certificates import cleaned_direction
from dlpsolve.diagnosis.iis import Solve, scattered, uneven_weights
from dlpsolve.model.arrays import Vector
from dlpsolve.model.model import Model
from dlpsolve.model.status import Status


def narrowed(model: Model, direction: Vector, solve: Solve) -> Vector:
    """The steepest direction of unit length among the same columns, which leaves out those that only drift along."""
    columns = np.flatnonzero(direction)
    if len(columns) == 1:
        return direction
    signs = np.sign(direction[columns])
    matrix = model.A[:, columns]
    lower, upper = (np.where(np.isfinite(bound), 0, bound) for bound in (model.row_lower, model.row_upper))
    if model.Q is not None:
        matrix = sp.vstack([matrix, model.Q[:, columns]], format="csc")
        lower, upper = (np.append(bound, np.zeros(len(direction))) for bound in (lower, upper))
    rows = np.unique(matrix.indices)
    steepest = Model(
        model.c[columns],
        sp.vstack([matrix[rows], sp.csc_array([signs * uneven_weights(len(columns))])]),
        np.append(lower[rows], -np.inf),
        np.append(upper[rows], 1),
        np.where(signs > 0, 0, -np.inf),
        np.where(signs > 0, np.inf, 0),
    )
    outcome = solve(steepest)
    if outcome.status != Status.OPTIMAL or outcome.x is None:
        return direction
    narrower = cleaned_direction(model, scattered(outcome.x, columns, len(direction)))
    return direction if narrower is None else narrower

"""Makes the sums of a nearly right certificate vanish to rounding, which a thin proof needs.

With weights w and the matrix M of the sums that nearly vanish, w (1 + t) for the shortest t with M diag(w) t = -Mw.
A small t changes no sign. The result is only a candidate, and is checked like any other.
"""

import numpy as np
import scipy.sparse as sp

from dlpsolve.check.certificates import cleaned_direction, cleaned_multipliers, ray_matrix
from dlpsolve.model.arrays import Sparse, Vector
from dlpsolve.model.model import Model

NEARLY_ZERO = 1e-6  # of a sum's terms
DUST_LEVELS = (1e-5, 1e-9)  # of the largest weight
DEPENDENT = 1e-12  # a singular value below this share of the largest belongs to the certificate itself
LARGEST_DENSE = 250_000  # entries


def sharpened_multipliers(model: Model, y: Vector) -> Vector | None:
    candidates = (cleaned_multipliers(model, _projected(model.A.T, y, level)) for level in DUST_LEVELS)
    return next((ray for ray in candidates if ray is not None), None)


def sharpened_direction(model: Model, direction: Vector) -> Vector | None:
    matrix = ray_matrix(model)
    candidates = (cleaned_direction(model, _projected(matrix, direction, level)) for level in DUST_LEVELS)
    return next((ray for ray in candidates if ray is not None), None)


def _projected(matrix: Sparse, weights: Vector, dust: float) -> Vector:
    weights = np.where(np.abs(weights) > dust * np.abs(weights).max(initial=0), weights, 0)
    used, terms = np.flatnonzero(weights), abs(matrix) @ np.abs(weights)
    sums = np.flatnonzero((terms > 0) & (np.abs(matrix @ weights) <= NEARLY_ZERO * terms))
    if not (0 < len(sums) * len(used) <= LARGEST_DENSE and np.isfinite(terms).all()):
        return weights
    shares = sp.csr_array(matrix)[sums][:, used].toarray() * weights[used] / terms[sums, None]
    weights[used] -= weights[used] * np.linalg.lstsq(shares, shares.sum(axis=1), rcond=DEPENDENT)[0]
    return weights

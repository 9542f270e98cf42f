"""Seeded small LPs with integer data, which provokes ties."""

import numpy as np

from dlpsolve import Model


def bounds_around(rng, centre):
    """Free, one-sided, ranged and fixed bounds that hold at `centre`, many of them tightly."""
    size = len(centre)
    lower, upper = centre - rng.integers(0, 3, size), centre + rng.integers(0, 3, size)
    kind = rng.choice(["free", "lower", "upper", "both", "fixed"], size, p=[0.1, 0.3, 0.2, 0.25, 0.15])
    lower = np.where(kind == "fixed", centre, np.where((kind == "free") | (kind == "upper"), -np.inf, lower))
    upper = np.where(kind == "fixed", centre, np.where((kind == "free") | (kind == "lower"), np.inf, upper))
    return lower, upper


def model_on(rng, matrix):
    """An LP on a given dense matrix: mostly optimal, sometimes infeasible or unbounded, in either sense."""
    rows, columns = matrix.shape
    point = rng.integers(-3, 4, columns).astype(float)
    lower, upper = bounds_around(rng, point)
    shift = rng.integers(-6, 7, rows) * (rng.random() < 0.25)
    row_lower, row_upper = bounds_around(rng, matrix @ point + shift)
    if rng.random() < 0.3:
        cost = rng.integers(-4, 5, columns).astype(float)
    else:
        cost = matrix.T @ _multipliers(rng, row_lower, row_upper) + _multipliers(rng, lower, upper)
    sense = rng.choice(["minimize", "maximize"])
    cost = cost if sense == "minimize" else -cost
    return Model(cost, matrix, row_lower, row_upper, lower, upper, offset=rng.integers(-2, 3), sense=str(sense))


def random_lp(seed, largest=9):
    rng = np.random.default_rng(seed)
    rows, columns = rng.integers(1, largest + 1, 2)
    matrix = rng.integers(-3, 4, (rows, columns)) * (rng.random((rows, columns)) < rng.uniform(0.25, 0.9))
    if rows > 2 and rng.random() < 0.4:
        matrix[-1] = matrix[0] - matrix[1]
    return model_on(rng, matrix.astype(float))


def _multipliers(rng, lower, upper):
    values = rng.integers(-2, 3, len(lower))
    return np.where(np.isfinite(np.where(values > 0, lower, upper)), values, 0)

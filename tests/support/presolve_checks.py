"""Models on which presolve has much to do, and what its undo must satisfy."""

from dataclasses import replace

import numpy as np

from dlpsolve.check.optimality import error_of
from dlpsolve.model.basis import AT_LOWER, AT_UPPER, AT_ZERO, BASIC
from dlpsolve.model.model import as_minimization, changed, objective_value
from dlpsolve.presolve import presolve
from dlpsolve.runtime.limits import Limits
from dlpsolve.structure.structure import general
from tests.support.highs_outcomes import highs_outcome
from tests.support.random_models import model_on


def reducible_lp(seed):
    """A sparse minimisation with parallel lines, extra equations and columns without cost."""
    rng = np.random.default_rng(seed)
    rows, columns = rng.integers(2, 13, 2)
    matrix = rng.integers(-3, 4, (rows, columns)) * (rng.random((rows, columns)) < rng.uniform(0.2, 0.6))
    for lines in (matrix, matrix.T):
        for _ in range(rng.integers(3)):
            lines[rng.integers(len(lines))] = rng.choice([-2, -1, 1, 3]) * lines[rng.integers(len(lines))]
    model = as_minimization(model_on(rng, matrix.astype(float)))
    if rng.random() < 0.5:
        equal = (rng.random(rows) < 0.5) & np.isfinite(model.row_lower)
        model = changed(model, row_upper=np.where(equal, model.row_lower, model.row_upper))
    return changed(model, c=model.c * (rng.random(columns) < rng.choice([0.6, 1])))


def long_lined_lp(seed):
    """A very sparse minimisation with a few rows and columns that are full, which presolve schedules differently."""
    rng = np.random.default_rng(seed)
    rows, columns = rng.integers(60, 110, 2)
    density = np.full((rows, columns), rng.uniform(1, 3) / columns)
    density[rng.integers(rows, size=2)] = density[:, rng.integers(columns, size=2)] = 0.95
    matrix = rng.choice([-2.0, -1, 1, 3], density.shape) * (rng.random(density.shape) < density)
    return as_minimization(model_on(rng, matrix))


def reduced(model, structure=None):
    return presolve(model, structure or general(*model.shape), Limits())


def assert_postsolve_holds(model, structure=None):
    """Solves what presolve leaves in three ways, and checks each outcome on the original. Returns the status."""
    reduction = reduced(model, structure)
    if reduction.verdict is not None:
        assert error_of(model, reduction.verdict) == 0
        return reduction.verdict.status
    inner = highs_outcome(reduction.model)
    outcome = reduction.postsolve(inner)
    assert error_of(model, outcome) <= 1e-9
    if outcome.status == "optimal":
        assert np.isclose(objective_value(model, outcome.x), objective_value(reduction.model, inner.x))
        assert_optimal_basis(model, outcome)
        assert_complementary(model, reduction.postsolve(replace(inner, basis=None)))
        interior = highs_outcome(reduction.model, interior=True)
        assert error_of(model, reduction.postsolve(interior)) <= 1e-9 + 1e3 * error_of(reduction.model, interior)
    return outcome.status


def assert_complementary(model, outcome):
    """Optimal, with a multiplier only on a bound that holds, and on a column's bound exactly."""
    assert error_of(model, outcome) <= 1e-9
    z = model.c - model.A.T @ outcome.y
    held = np.abs(z) > 1e-9
    assert np.array_equal(outcome.x[held], np.where(z > 0, model.lower, model.upper)[held])
    activity = model.A @ outcome.x
    slack = np.minimum(activity - model.row_lower, model.row_upper - activity) > 1e-9
    assert not outcome.y[slack].any()


def assert_optimal_basis(model, outcome):
    rows = model.shape[0]
    states = np.concatenate([outcome.basis.columns, outcome.basis.rows])
    lower, upper = np.concatenate([model.lower, model.row_lower]), np.concatenate([model.upper, model.row_upper])
    values = np.concatenate([outcome.x, model.A @ outcome.x])
    multipliers = np.concatenate([model.c - model.A.T @ outcome.y, outcome.y])
    basic = states == BASIC
    assert basic.sum() == rows == np.linalg.matrix_rank(np.hstack([model.A.toarray(), -np.eye(rows)])[:, basic])
    assert np.allclose(multipliers[basic], 0)
    assert np.allclose(values[~basic], np.select([states == AT_LOWER, states == AT_UPPER], [lower, upper], 0)[~basic])
    assert np.isinf([lower[states == AT_ZERO], upper[states == AT_ZERO]]).all()

"""Seeded LPs with a known structure, for the simplex method's local bases."""

import numpy as np
import scipy.sparse as sp

from dlpsolve import Model
from dlpsolve.check.monitor import monitor_of
from dlpsolve.check.optimality import error_of
from dlpsolve.methods import simplex
from dlpsolve.model.basis import AT_LOWER, AT_UPPER, BASIC
from dlpsolve.model.model import as_minimization
from dlpsolve.model.partition import Link, Partition
from dlpsolve.runtime.options import Options
from dlpsolve.structure.structure import Kind, Structure
from tests.support.oracle import assert_optimality_conditions, highs_answer
from tests.support.random_models import model_on

SHAPES = ("chain", "ring", "bordered chain", "blocks")


def structure_of(row_blocks, column_blocks, link=Link.CHAIN):
    blocks = int(max(row_blocks.max(), column_blocks.max())) + 1
    kind = Kind.BLOCK_ANGULAR if link == Link.INDEPENDENT else Kind.DYNAMIC
    return Structure(kind, Partition.flat(row_blocks, column_blocks, blocks, link))


def random_staged(seed, shape):
    """A minimisation model of a few small stages, some of them empty, and its structure."""
    rng = np.random.default_rng(seed)
    stages, border = rng.integers(3, 10), 2 * (shape in ("bordered chain", "blocks"))
    row_blocks = np.concatenate([np.sort(rng.integers(0, stages, 3 * stages)), [-1] * border]).astype(int)
    column_blocks = np.concatenate([np.sort(rng.integers(0, stages, 5 * stages)), [-1] * border]).astype(int)
    apart = np.abs(row_blocks[:, None] - column_blocks)
    near = (apart <= (shape != "blocks")) | ((apart == stages - 1) & (shape == "ring"))
    allowed = near | (row_blocks[:, None] < 0) | (column_blocks < 0)
    matrix = rng.integers(-3, 4, allowed.shape) * allowed * (rng.random(allowed.shape) < 0.6)
    link = {"ring": Link.RING, "blocks": Link.INDEPENDENT}.get(shape, Link.CHAIN)
    return as_minimization(model_on(rng, matrix.astype(float))), structure_of(row_blocks, column_blocks, link)


def regulator(periods, growth, states=1, seed=0, control_cost=1.0):
    """Holds x(t+1) = A x(t) + u(t) + s(t) near zero, where every eigenvalue of A has the modulus `growth`.

    A stage's columns are the positive and negative parts of x(t+1) and of u(t).
    """
    rng = np.random.default_rng(seed)
    dynamics, unit = growth * np.linalg.qr(rng.standard_normal((states, states)))[0], np.eye(states)
    own, before = np.hstack([unit, -unit, -unit, unit]), np.hstack([-dynamics, dynamics, 0 * unit, 0 * unit])
    matrix = sp.kron(sp.eye(periods), own) + sp.kron(sp.eye(periods, k=-1), before)
    shocks = rng.uniform(-1, 1, periods * states)
    cost = np.tile(np.repeat([1, 1, control_cost, control_cost], states), periods)
    upper = np.tile(np.repeat([np.inf, np.inf, 1.05, 1.05], states), periods)
    model = Model(cost * rng.uniform(0.5, 1.5, len(cost)), matrix, shocks, shocks, 0, upper)
    return model, structure_of(np.repeat(np.arange(periods), states), np.repeat(np.arange(periods), 4 * states))


def free_state_regulator(periods, growth, seed=0):
    """The papers' form: three free states that grow by this factor a period, two bounded controls, a tracked output."""
    rng = np.random.default_rng(seed)
    dynamics, controls = growth * np.linalg.qr(rng.standard_normal((3, 3)))[0], rng.standard_normal((3, 2))
    own = np.block([[np.eye(3), -controls, controls, np.zeros((3, 2))], [np.ones(3), np.zeros(4), 1, -1]])
    before = np.zeros_like(own)
    before[:3, :3] = -dynamics
    matrix = sp.kron(sp.eye(periods), own) + sp.kron(sp.eye(periods, k=-1), before)
    rhs = rng.uniform(-1, 1, 4 * periods)
    cost, lower, upper = (
        np.tile(np.repeat(values, [3, 4, 2]), periods) for values in ([0, 3, 1], [-np.inf, 0, 0], [np.inf, 20, np.inf])
    )
    stages = np.arange(periods)
    return Model(cost, matrix, rhs, rhs, lower, upper), structure_of(np.repeat(stages, 4), np.repeat(stages, 9))


def run_simplex(model, structure, start=None, **options):
    return simplex.solve(model, structure, Options(**options), monitor_of(model), start)


def assert_outcome_agrees_with_highs(model, outcome):
    status, objective = highs_answer(model)
    assert outcome.status == status
    assert error_of(model, outcome) <= 1e-8
    if status == "optimal":
        assert abs(model.c @ outcome.x + model.offset - objective) <= 1e-7 * (1 + abs(objective))
        assert_optimality_conditions(model, outcome.x, outcome.y)
        assert_is_vertex(model, outcome)


def assert_is_vertex(model, outcome):
    states = np.concatenate([outcome.basis.columns, outcome.basis.rows])
    values = np.concatenate([outcome.x, model.A @ outcome.x])
    lower, upper = np.concatenate([model.lower, model.row_lower]), np.concatenate([model.upper, model.row_upper])
    expected = np.select([states == BASIC, states == AT_LOWER, states == AT_UPPER], [values, lower, upper], 0)
    np.testing.assert_allclose(values, expected, rtol=1e-9, atol=1e-7)
    assert np.count_nonzero(states == BASIC) == model.shape[0]
    if 0 < model.shape[0] < 100:
        basis = np.hstack([model.A.toarray(), np.eye(model.shape[0])])[:, states == BASIC]
        assert np.linalg.matrix_rank(basis) == model.shape[0]

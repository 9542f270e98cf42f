"""Seeded LPs with a known structure, for the simplex method's local bases."""

import numpy as np
import scipy.sparse as sp

from dlpsolve import Model
from dlpsolve.core.model import as_minimization
from dlpsolve.core.partition import Link, Partition
from dlpsolve.structure.structure import Kind, Structure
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

"""Seeded chains of blocks, with neighbours tied by one row or one column."""

import numpy as np
import scipy.sparse as sp

from dlpsolve import Model
from dlpsolve.model.partition import Link, Partition
from dlpsolve.structure.structure import Kind, Structure
from tests.support.random_models import model_on


def chain_matrix(rng, blocks, largest, whole_numbers=True):
    """A dense matrix and its rows' and columns' blocks. A link belongs to either neighbour, or is absent."""
    row_blocks, column_blocks = (np.repeat(np.arange(blocks), rng.integers(1, largest + 1, blocks)) for _ in range(2))
    pattern = row_blocks[:, None] == column_blocks
    for block in range(blocks - 1):
        owner, other = rng.permutation([block, block + 1])
        tie = rng.choice(["row", "column", "none"], p=[0.45, 0.5, 0.05])
        if tie == "row":
            pattern[rng.choice(np.flatnonzero(row_blocks == owner)), column_blocks == other] = True
        elif tie == "column":
            pattern[row_blocks == other, rng.choice(np.flatnonzero(column_blocks == owner))] = True
    values = rng.integers(-3, 4, pattern.shape) if whole_numbers else rng.uniform(-2, 2, pattern.shape)
    return values * pattern * (rng.random(pattern.shape) < rng.uniform(0.6, 1.2)) * 1.0, row_blocks, column_blocks


def random_chain(seed, blocks=8, largest=4):
    """A shuffled model of any status, and its structure."""
    rng = np.random.default_rng(seed)
    count = int(rng.integers(1, blocks + 1))
    matrix, row_blocks, column_blocks = chain_matrix(rng, count, largest, whole_numbers=seed % 3 > 0)
    rows, columns = rng.permutation(len(row_blocks)), rng.permutation(len(column_blocks))
    partition = Partition.flat(row_blocks[rows], column_blocks[columns], count, Link.CHAIN)
    return model_on(rng, matrix[rows][:, columns]), Structure(Kind.ALMOST_BLOCK_DIAGONAL, partition)


def battery(prices, *, capacity=16.0, keep=1.0, efficiency=0.95, final=0.0, power=1.0):
    """Columns: the charge, the discharge and the level after each period. It starts empty and maximises profit."""
    periods = len(prices)
    unit = sp.eye_array(periods)
    matrix = sp.hstack([-efficiency * unit, unit / efficiency, unit - keep * sp.eye_array(periods, k=-1)])
    lower, upper = np.zeros(3 * periods), np.repeat([power, power, capacity], periods)
    lower[-1] = final
    return Model(np.concatenate([-prices, prices, np.zeros(periods)]), matrix, 0, 0, lower, upper, sense="maximize")


def daily_prices(periods):
    """Quarter-hours with a daily cycle and noise."""
    return 50 + 20 * np.sin(np.arange(periods) * 2 * np.pi / 96) + np.random.default_rng(0).normal(0, 10, periods)

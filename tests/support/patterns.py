"""Seeded sparsity patterns with a known structure, in a random order."""

import numpy as np
import scipy.sparse as sp

from benchmarks.families import Builder
from dlpsolve import Model


def shuffled(matrix, seed=0, hessian=None):
    rng, matrix = np.random.default_rng(seed), sp.csr_array(matrix)
    rows, columns = (rng.permutation(size) for size in matrix.shape)
    hessian = None if hessian is None else sp.csr_array(hessian)[columns][:, columns]
    return Model(np.ones(len(columns)), matrix[rows][:, columns], row_upper=1, Q=hessian)


def tied_blocks(seed, count, smallest=2, largest=6):
    """Dense blocks of uneven sizes, each tied to the next by a row or a column of either, with one or more entries."""
    rng = np.random.default_rng(seed)
    shapes = rng.integers(smallest, largest + 1, (count, 2))
    matrix = sp.block_diag([np.ones(shape) for shape in shapes]).toarray()
    starts = np.vstack([[0, 0], shapes.cumsum(axis=0)])
    for block in range(count - 1):
        owner, other = rng.permutation([block, block + 1])
        axis = rng.integers(2)
        # A block's last row or column faces the next block and its first the one before, so no node ties twice.
        tie = starts[owner + 1, axis] - 1 if owner == block else starts[owner, axis]
        across = np.arange(starts[other, 1 - axis], starts[other + 1, 1 - axis])
        (matrix.T if axis else matrix)[tie, rng.choice(across, rng.integers(1, len(across) + 1), replace=False)] = 1
    return shuffled(matrix, seed)


def add_storage(lp, hours, buses, cyclic):
    """Buses on a line of links, each with a plant and a store. Returns the plants' outputs."""
    balance, state = lp.con((hours, buses), 1, 1), lp.con((hours, buses), 0, 0)
    output, level, charge, discharge = (lp.var((hours, buses), 1) for _ in range(4))
    flow = lp.var((hours, buses - 1))
    for rows, columns in ((balance, output), (balance, charge), (balance, discharge), (balance[:, 1:], flow)):
        lp.add(rows, columns)
    for rows, columns in ((balance[:, :-1], flow), (state, level), (state, charge), (state, discharge)):
        lp.add(rows, columns)
    lp.add(state[1:], level[:-1])
    if cyclic:
        lp.add(state[0], level[-1])
    return output


def storage(hours, *, buses=3, cyclic=False, weeks=1, season=None, ramps=False, seed=0):
    """Independent weeks of storage under shared capacities, with a row over each `season` hours if that is given."""
    lp = Builder()
    capacity = lp.var((buses,))
    for _ in range(weeks):
        output, limit = add_storage(lp, hours, buses, cyclic), lp.con((hours, buses), up=0)
        lp.add(limit, output)
        lp.add(limit, capacity)
        if season:
            lp.add(lp.con((hours // season, 1), up=1), output[:, 0].reshape(-1, season))
        if ramps:
            ramp = lp.con((2, hours - 1, buses), up=1)
            lp.add(ramp, output[1:])
            lp.add(ramp, output[:-1])
    return lp.model(np.random.default_rng(seed))


def scenario_tree(branching, states=4, seed=0):
    lp = Builder()
    parents = None
    for nodes in np.cumprod([1, *branching]):
        rows, decisions = lp.con((nodes, states), 0, 0), lp.var((nodes, 2 * states))
        lp.add(rows[:, :, None], decisions[:, None, :])
        if parents is not None:
            lp.add(rows, parents.repeat(nodes // len(parents), axis=0)[:, :states])
        parents = decisions
    return lp.model(np.random.default_rng(seed))


def random_pattern(rng, rows, columns, entries):
    """So many entries in each column, at random."""
    places = rng.integers(rows, size=columns * entries), np.arange(columns).repeat(entries)
    return sp.csr_array((np.ones(columns * entries), places), shape=(rows, columns))


def sparsely_coupled(blocks, coupling, seed=0):
    """Random blocks under rows that have no more entries than the others."""
    rng = np.random.default_rng(seed)
    diagonal = sp.block_diag([random_pattern(rng, 120, 300, 4) for _ in range(blocks)])
    return shuffled(sp.vstack([diagonal, random_pattern(rng, diagonal.shape[1], coupling, 8).T]), seed)


def networks(count, nodes=60, shared=25, seed=0):
    """Copies of one network. A few of its arcs have a capacity row that all copies share."""
    rng, lp = np.random.default_rng(seed), Builder()
    tail = np.arange(4 * nodes) % nodes
    head = (tail + np.where(np.arange(4 * nodes) < nodes, 1, rng.integers(2, nodes, 4 * nodes))) % nodes
    flow, conservation = lp.var((count, 4 * nodes)), lp.con((count, nodes), 0, 0)
    lp.add(conservation[:, tail], flow)
    lp.add(conservation[:, head], flow)
    lp.add(lp.con((shared,), up=1), flow[:, -shared:])
    return lp.model(rng)


def ragged(rng):
    """A band of any width and density, sometimes closed into a ring, with stray entries, full lines or a Q."""
    rows, columns = rng.integers(1, rng.choice([8, 60, 300]), 2)
    gaps = np.abs(np.arange(rows)[:, None] / rows - np.arange(columns) / columns)
    gaps = np.minimum(gaps, 1 - gaps) if rng.random() < 0.3 else gaps
    matrix = (gaps < rng.uniform(0.5, 4) / min(rows, columns)) & (rng.random(gaps.shape) < rng.uniform(0.3, 1))
    matrix |= rng.random(gaps.shape) < rng.choice([0, 0.001, 0.02])
    matrix[: rng.choice([0, 0, 1, 3])] |= rng.random(columns) < 0.5
    matrix[:, : rng.choice([0, 0, 1, 3])] |= rng.random((rows, 1)) < 0.5
    ties = np.eye(columns, k=rng.integers(1, 4)) * (rng.random(columns) < 0.5)
    hessian = ties + ties.T + 3 * np.eye(columns) if rng.random() < 0.25 else None
    return shuffled(matrix.astype(float), rng.integers(1000), hessian)

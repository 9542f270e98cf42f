"""Subtrees that run in vector lanes give the solutions and products of the plain fronts."""

import numpy as np
import pytest
import scipy.sparse as sp

from benchmarks.families import generate
from dlpsolve import detect_structure
from dlpsolve.linalg.ldl.kernel import _motifs
from dlpsolve.linalg.ldl.kkt import System
from dlpsolve.linalg.ldl.plan import make_plan
from dlpsolve.linalg.ldl.prepared import prepare
from dlpsolve.model.sparse import canonical
from dlpsolve.runtime.limits import Limits
from dlpsolve.runtime.options import Options
from dlpsolve.structure.structure import general

WIDTHS = [lanes for lanes in (1, 2, 4, 8) if lanes <= _motifs.lanes()]


def batched(matrix, structure, threads, lanes):
    plan = make_plan(matrix, None, structure, Limits(), threads, None, lanes)
    return System(prepare(plan, threads), None, Options(threads=threads), Limits())


def assert_solves(system, matrix, rng):
    """Against scipy's product with the same matrix, in the system's own numbering."""
    columns, numbering = matrix.shape[1], system.analysis.numbering
    assert sorted(numbering) == list(range(sum(matrix.shape)))
    off_diagonal = sp.block_array([[None, matrix.T], [matrix, None]], format="csr")[numbering][:, numbering]
    diagonal, rhs = 10 ** rng.uniform(-2, 2, len(numbering)), rng.normal(size=len(numbering))
    solution, at_once, product = rhs.copy(), rhs.copy(), np.empty_like(rhs)
    assert system.factor(diagonal, vector=at_once) == 0
    system.solve(solution)
    np.testing.assert_allclose(at_once, solution, atol=1e-8)
    system.multiply(solution, product)
    np.testing.assert_allclose(product, off_diagonal @ solution, atol=1e-9)
    diagonal[:columns] *= -1
    np.testing.assert_allclose(off_diagonal @ solution + diagonal * solution, rhs, atol=1e-7)


def blocks_under_a_border(rng, copies):
    """Copies of a few random blocks with their own values, some long columns, a tying row, and shuffled."""
    shapes = [sp.random_array(tuple(rng.integers(1, 9, 2)), density=0.5, rng=rng) for _ in range(rng.integers(1, 4))]
    blocks = sp.block_diag([shapes[k] for k in rng.integers(len(shapes), size=copies)])
    border = sp.random_array((blocks.shape[0], rng.integers(3)), density=rng.choice([0.3, 1]), rng=rng)
    matrix = sp.hstack([blocks, border])
    matrix = sp.csc_array(sp.vstack([matrix, sp.random_array((1, matrix.shape[1]), density=0.2, rng=rng)]))
    matrix.data = rng.uniform(0.5, 2, matrix.nnz)
    return canonical(matrix[rng.permutation(matrix.shape[0])][:, rng.permutation(matrix.shape[1])])


@pytest.mark.parametrize("seed", range(40))
def test_random_blocks(monkeypatch, seed):
    monkeypatch.setattr("dlpsolve.linalg.ldl.batches.NODES_PER_THREAD", 1)
    rng = np.random.default_rng(seed)
    matrix = blocks_under_a_border(rng, int(rng.choice([3, 21, 150, 1500])))
    assert_solves(batched(matrix, general(*matrix.shape), 1 + seed % 3, rng.choice(WIDTHS)), matrix, rng)


@pytest.mark.parametrize("lanes", WIDTHS)
@pytest.mark.parametrize(("family", "size"), [("energy", 150), ("chain", 3000)])
def test_the_stages_of_a_shuffled_model(family, size, lanes):
    model = generate(family, size, shuffle=True)
    system = batched(model.A, detect_structure(model), 2, lanes)
    assert_solves(system, model.A, np.random.default_rng(0))


def test_shuffled_copies_of_a_block_are_one_motif():
    rng = np.random.default_rng(0)
    block = sp.eye_array(7, 12) + sp.eye_array(7, 12, k=1) + sp.random_array((7, 12), density=0.2, rng=rng)
    matrix = sp.csc_array(sp.block_diag([block] * 100))[rng.permutation(700)][:, rng.permutation(1200)]
    batches = batched(canonical(matrix), general(700, 1200), 1, WIDTHS[-1]).analysis.batches
    assert (len(batches.motif), len(batches.lane_of), len(batches.rows)) == (1, 100, 700)


def test_a_dependent_row_is_repaired_in_its_own_lane():
    blocks = [np.array([[1.0, 2.0], [1.0, 2.0 + (k != 5)]]) for k in range(64)]
    matrix = sp.csc_array(sp.block_diag(blocks))
    system = batched(matrix, general(*matrix.shape), 1, WIDTHS[-1])
    assert len(system.analysis.batches.rows) == 128
    assert system.factor(np.append(np.ones(128), np.full(128, 1e-30)), shift=0.0) == 1


@pytest.mark.parametrize("lanes", [1, WIDTHS[-1]])
def test_tasks_in_several_levels(lanes):
    side = sp.diags_array([1.0, -1.0], offsets=[0, 1], shape=(159, 160))
    grid = canonical(sp.vstack([sp.kron(side, sp.eye_array(160)), sp.kron(sp.eye_array(160), side)]).T)
    system = batched(grid, general(*grid.shape), 32, lanes)
    assert len(system.analysis.task_tree.level_start) > 2
    assert_solves(system, grid, np.random.default_rng(0))


def test_blocks_whose_nodes_look_alike_from_near_by_are_matched_too():
    model = generate("recourse", 200, shuffle=True)
    system = batched(model.A, detect_structure(model), 1, WIDTHS[-1])
    assert len(system.analysis.batches.motif) < 50
    assert_solves(system, model.A, np.random.default_rng(0))


@pytest.mark.parametrize(("kinds", "copies"), [(3, 300), (900, 2)])
def test_twins_and_near_twins_in_their_writers_order(kinds, copies):
    """The blocks have equal sizes, and the many kinds are more than the table of twins has room for."""
    rng = np.random.default_rng(0)
    band = sp.eye_array(12, 24) + sp.eye_array(12, 24, k=1) + sp.eye_array(12, 24, k=12)
    blocks = [band + sp.random_array((12, 24), density=0.03, rng=rng) for _ in range(kinds)]
    matrix = canonical(sp.csc_array(sp.block_diag(blocks * copies)))
    matrix.data = rng.uniform(0.5, 2, matrix.nnz)
    system = batched(matrix, general(*matrix.shape), 1, WIDTHS[-1])
    assert len(system.analysis.batches.rows) > matrix.shape[0] / 2
    assert_solves(system, matrix, rng)

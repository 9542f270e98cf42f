"""One conformance test for every kind of plan: the engine against dense algebra."""

import numpy as np
import pytest
import scipy.sparse as sp

from benchmarks.families import generate
from dlpsolve import detect_structure
from dlpsolve.linalg.ldl.kernel._ldl import Factor
from dlpsolve.linalg.ldl.kkt import System
from dlpsolve.linalg.ldl.refinement import solve_refined
from dlpsolve.model.errors import Stopped
from dlpsolve.model.sparse import canonical
from dlpsolve.runtime.limits import Limits
from dlpsolve.runtime.options import Options
from dlpsolve.structure.structure import general

SIZES = {"energy": 120, "production": 60, "control": 100, "recourse": 200, "commodity": 30, "chain": 8000}


def system_of(matrix, hessian=None, structure=None, threads=1):
    return System.of(matrix, hessian, structure or general(*matrix.shape), Options(threads=threads), Limits())


def full_matrix(matrix, hessian, diagonal):
    columns = matrix.shape[1]
    top = sp.diags_array(diagonal[:columns]) + (0 if hessian is None else hessian)
    return sp.block_array([[-top, matrix.T], [matrix, sp.diags_array(diagonal[columns:])]]).tocsr()


def assert_solves(system, matrix, hessian, rng):
    diagonal = 10 ** rng.uniform(-2, 2, sum(matrix.shape))
    full, rhs = full_matrix(matrix, hessian, diagonal), rng.standard_normal(len(diagonal))
    assert system.factor(diagonal) == 0
    solution, product = rhs.copy(), np.empty_like(rhs)
    system.solve(solution)
    np.testing.assert_allclose(full @ solution, rhs, atol=1e-7)
    system.multiply(rhs, product)
    np.testing.assert_allclose(product, full_matrix(matrix, hessian, 0 * diagonal) @ rhs, atol=1e-10)


def random_matrix(rng, rows, columns, density):
    return rng.standard_normal((rows, columns)) * (rng.random((rows, columns)) < density)


@pytest.mark.parametrize("seed", range(60))
def test_random_patterns_with_long_columns_and_hessians(seed):
    rng = np.random.default_rng(seed)
    rows, columns = rng.integers(1, 120, 2)
    dense = random_matrix(rng, rows, columns, rng.choice([0.01, 0.04, 0.3]))
    dense[:, : seed % 3] = 1
    root = random_matrix(rng, 5, columns, 0.1)
    matrix, hessian = canonical(dense), canonical(root.T @ root) if seed % 2 else None
    assert_solves(system_of(matrix, hessian), matrix, hessian, rng)


@pytest.mark.parametrize("lanes", [2, 4, 8])
@pytest.mark.parametrize("threads", [1, 3])
def test_wide_fronts_on_every_instruction_set(lanes, threads):
    rng = np.random.default_rng(lanes)
    matrix = canonical(random_matrix(rng, 900, 1500, 0.006))
    system = system_of(matrix, threads=threads)
    assert system.analysis.widest > 400
    system.kernel = Factor(system.analysis, threads, system.storage, lanes=lanes)
    assert_solves(system, matrix, None, rng)


@pytest.mark.parametrize("family", SIZES)
@pytest.mark.parametrize("threads", [1, 2, 8])
def test_structured_plans(family, threads):
    model = generate(family, SIZES[family], shuffle=True)
    system = system_of(model.A, None, detect_structure(model), threads)
    assert (len(system.analysis.task_start) > 3) == (threads > 1)
    assert_solves(system, model.A, None, np.random.default_rng(0))


def test_refinement_copes_with_diagonals_from_1e_minus_12_to_1e12():
    rng = np.random.default_rng(1)
    matrix = canonical(np.hstack([random_matrix(rng, 40, 80, 0.1), np.eye(40)]))
    diagonal, system = 10 ** rng.uniform(-12, 12, 160), system_of(matrix)
    full = full_matrix(matrix, None, diagonal)
    rhs = full @ (rng.standard_normal(160) / np.maximum(diagonal, 1))
    system.factor(np.maximum(diagonal, 1e-10))
    solution = rhs.copy()
    solve_refined(system, diagonal, solution, 1e-12, steps=30)
    np.testing.assert_allclose(full @ solution, rhs, atol=1e-8)


def test_a_limit_ends_the_factorisation():
    system = system_of(canonical(np.eye(3)))
    system.limits.interrupt(2)
    with pytest.raises(Stopped):
        system.factor(np.ones(6))

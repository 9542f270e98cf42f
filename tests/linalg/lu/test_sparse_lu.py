"""The sparse LU alone, against dense linear algebra."""

import numpy as np
import pytest
import scipy.sparse as sp

from dlpsolve.linalg.lu import SparseLU
from dlpsolve.model.sparse import canonical


def with_logicals(matrix):
    return canonical(sp.hstack([sp.csc_array(matrix), -sp.eye(matrix.shape[0])]))


def random_matrix(rng, rows, per_column):
    """A few of its columns are long, as a border's are."""
    share = np.where(rng.random(2 * rows) < 0.03, 0.7, per_column / rows)
    return with_logicals(rng.uniform(-2, 2, (rows, 2 * rows)) * (rng.random((rows, 2 * rows)) < share))


def assert_solves(factors, basis, rng):
    rows = len(basis)
    vector = rng.standard_normal(rows) * (rng.random(rows) < rng.choice([0.03, 1]))
    x, y = factors.solve(vector), factors.solve(vector, transposed=True)
    assert np.abs(basis @ x - vector).max() <= 1e-9 * (1 + np.abs(x).max())
    assert np.abs(basis.T @ y - vector).max() <= 1e-9 * (1 + np.abs(y).max())


@pytest.mark.parametrize(("rows", "per_column"), [(1, 1), (7, 3), (70, 2), (150, 4)])
def test_solves_stay_exact_through_updates(rows, per_column):
    rng = np.random.default_rng(rows)
    matrix = random_matrix(rng, rows, per_column)
    factors, dense = SparseLU(matrix), matrix.toarray()
    basis, most_updates = factors.set_basis(2 * rows + np.arange(rows)), 0
    for entering in rng.integers(3 * rows, size=500):
        alpha = np.abs(factors.solve(dense[:, entering]))
        if entering in basis or alpha.max() < 0.1:
            continue
        position = rng.choice(np.flatnonzero(alpha >= 0.5 * alpha.max()))
        basis[position] = entering
        if factors.exchange(position, entering):
            np.testing.assert_array_equal(factors.set_basis(basis), basis)
        most_updates = max(most_updates, factors.updates)
        assert_solves(factors, dense[:, basis], rng)
    assert most_updates > 100


@pytest.mark.parametrize("count", [0, 20, 40, 90])
def test_any_set_of_columns_becomes_a_basis_that_keeps_their_rank(count):
    for seed in range(10):
        rng = np.random.default_rng(seed)
        matrix = random_matrix(rng, 40, 2)
        factors, dense, given = SparseLU(matrix), matrix.toarray(), rng.permutation(120)[:count]
        basis = factors.set_basis(given)
        assert np.linalg.matrix_rank(dense[:, basis]) == 40
        assert np.isin(basis, given).sum() == (np.linalg.matrix_rank(dense[:, given]) if count else 0)
        assert_solves(factors, dense[:, basis], rng)


def ring_with_long_rows(rows, long_rows, rng):
    """Nothing in it is a singleton, and each pivot changes every long row."""
    ring = 2 * sp.eye(rows) + sp.eye(rows, k=1) + sp.eye(rows, k=1 - rows)
    across, down = rng.uniform(1, 2, (long_rows, rows)), rng.uniform(1, 2, (rows, long_rows))
    return with_logicals(sp.bmat([[ring, down], [across, rng.uniform(1, 2, (long_rows, long_rows))]]))


@pytest.mark.parametrize("long_rows", [1, 5, 40])
def test_long_rows_solve_exactly_and_a_dependent_one_is_found(long_rows):
    rng, rows = np.random.default_rng(0), 150 + long_rows
    dense = ring_with_long_rows(150, long_rows, rng).toarray()
    factors = SparseLU(with_logicals(dense[:, :rows]))
    np.testing.assert_array_equal(factors.set_basis(np.arange(rows)), np.arange(rows))
    assert_solves(factors, dense[:, :rows], rng)
    dense[-1, :rows] = dense[:150, :rows].sum(axis=0)
    factors = SparseLU(with_logicals(dense[:, :rows]))
    basis = factors.set_basis(np.arange(rows))
    assert np.count_nonzero(basis < rows) == rows - 1
    assert_solves(factors, dense[:, basis], rng)


def test_long_rows_keep_the_work_linear():
    def work(rows):
        factors = SparseLU(ring_with_long_rows(rows, 2, np.random.default_rng(0)))
        factors.set_basis(np.arange(rows + 2))
        return factors.work

    assert work(4000) < 5 * work(1000)

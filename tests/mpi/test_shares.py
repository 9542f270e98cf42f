"""How a model is cut up, and the dense fronts. None of this needs MPI."""

import numpy as np
import pytest
import scipy.sparse as sp

import dlpsolve
from benchmarks.families import generate
from dlpsolve.model.partition import Link, Partition
from dlpsolve.mpi import _front
from dlpsolve.mpi.shares import Division
from dlpsolve.runtime.limits import Limits
from dlpsolve.structure.structure import Kind, Structure
from tests.mpi.cases import stores


def shares_of(model, ranks):
    division = Division(model, dlpsolve.detect_structure(model), ranks, Limits())
    return [division.share(rank) for rank in range(division.ranks)]


@pytest.mark.parametrize("ranks", [1, 2, 7])
@pytest.mark.parametrize(("family", "size"), [("energy", 96), ("recourse", 40), ("commodity", 12)])
def test_the_shares_add_up_to_the_model(family, size, ranks):
    model = generate(family, size, shuffle=True)
    total, counted = sp.csc_array(model.shape), np.zeros(sum(model.shape), int)
    for share in shares_of(model, ranks):
        columns, rows = np.split(share.unknowns, [share.model.shape[1]])
        entries = share.model.A.tocoo()
        total += sp.csc_array((entries.data, (rows[entries.row] - model.shape[1], columns[entries.col])), model.shape)
        counted[np.delete(share.unknowns, share.places[share.is_replica])] += 1
        assert np.array_equal(share.model.c, model.c[columns]) and entries.nnz < 1.5 * model.A.nnz / ranks
    assert (total != model.A).nnz == 0 and (counted == 1).all()


def test_neither_the_root_nor_a_share_of_the_ties_grows_with_the_ranks():
    model, roots, ties = generate("production", 512), [], []
    for ranks in (4, 16, 128):
        shares = shares_of(model, ranks)
        top = (ranks - 1).bit_length()
        roots.append(len({turn for share in shares for turn in share.shared.turn[share.shared.level == top]}))
        ties.append(max(len(share.places) for share in shares))
    assert 0 < max(roots) <= 1.2 * roots[0] and max(ties) <= 1.2 * ties[0]


def test_stages_with_wide_ties_are_cut_across():
    """Many stores side by side over a few periods: a period's ties are wide, and the stores have none."""
    count, periods = 300, 6
    matrix = sp.kron(sp.eye_array(periods, periods + 1, k=1) - sp.eye_array(periods, periods + 1), sp.eye_array(count))
    model, stage = dlpsolve.Model(np.ones(matrix.shape[1]), matrix), np.arange(matrix.shape[1]) // count
    by_period = Partition.flat(stage[: count * periods], np.maximum(stage - 1, 0), periods, Link.CHAIN)
    division = Division(model, Structure(Kind.DYNAMIC, by_period), 2, Limits())
    sizes = [division.share(rank).model.A.nnz for rank in range(2)]
    assert division.shared < 3 and sum(sizes) == model.A.nnz and min(sizes) > 0.45 * model.A.nnz


def test_a_cut_along_an_order_gives_each_rank_its_part_of_that_order():
    shares = shares_of(stores(), 5)
    assert len(shares) == 5 and all(len(share.turns.turn) == sum(share.model.shape) for share in shares)
    assert all(share.turns is None for share in shares_of(generate("production", 512), 2))


@pytest.mark.parametrize(("size", "count"), [(1, 1), (5, 0), (40, 33), (230, 70)])
def test_a_front_solves_a_quasi_definite_system(size, count):
    rng = np.random.default_rng(size)
    sign, noise = rng.choice([-1.0, 1.0], size), rng.standard_normal((size, size))
    matrix, rhs = noise + noise.T + np.diag(4 * size * sign), rng.standard_normal(size)
    front, vector = np.triu(matrix), rhs.copy()
    assert _front.eliminate(front, sign[:count].copy(), 1e-16, 1e-6) == 0
    _front.forward(front, count, vector)
    schur = np.triu(front[count:, count:])
    vector[count:] = np.linalg.solve(schur + np.triu(schur, 1).T, vector[count:])
    _front.backward(front, count, vector)
    assert np.allclose(matrix @ vector, rhs, rtol=0, atol=1e-12)


def test_a_pivot_of_the_wrong_sign_is_repaired():
    front = np.array([[1.0, 1.0], [0.0, 1.0]])
    assert _front.eliminate(front, np.ones(2), 1e-16, 1e-6) == 1 and front[1, 1] == 1e-6

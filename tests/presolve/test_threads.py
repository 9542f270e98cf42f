"""Presolve, scaling and postsolve share their loops among threads, and give the same bits with any number."""

import numpy as np
import pytest
import scipy.sparse as sp

from dlpsolve import Model
from dlpsolve.check.optimality import error_of
from dlpsolve.parallel import using
from dlpsolve.presolve import presolve
from dlpsolve.presolve.scaling import scale
from dlpsolve.runtime.limits import Limits
from dlpsolve.structure.structure import general
from tests.support.highs_outcomes import highs_outcome
from tests.support.oracle import highs_answer
from tests.support.presolve_checks import reducible_lp

VECTORS = ("c", "row_lower", "row_upper", "lower", "upper")


@pytest.fixture(scope="module")
def model():
    """Copies of many small models side by side, shuffled: several ranges of rows and of columns."""
    pieces = [piece for piece in map(reducible_lp, range(80)) if highs_answer(piece)[0] == "optimal"] * 80
    whole = {name: np.concatenate([getattr(piece, name) for piece in pieces]) for name in VECTORS}
    matrix = sp.block_diag([piece.A for piece in pieces], format="csc")
    rows, columns = map(np.random.default_rng(0).permutation, matrix.shape)
    shuffled = {name: vector[rows if name.startswith("row") else columns] for name, vector in whole.items()}
    assert min(matrix.shape) > 2 * 8192
    return Model(A=matrix[rows][:, columns], **shuffled)


def assert_same(one, other):
    assert all(np.array_equal(getattr(one, name), getattr(other, name)) for name in VECTORS)
    assert all(np.array_equal(getattr(one.A, name), getattr(other.A, name)) for name in ("indptr", "indices", "data"))


@pytest.mark.parametrize("threads", [2, 32])
def test_presolve_and_postsolve(model, threads):
    alone = presolve(model, general(*model.shape), Limits())
    with using(threads):
        shared = presolve(model, general(*model.shape), Limits(), threads)
    assert_same(alone.model, shared.model)
    assert alone.model.shape[0] < model.shape[0] / 2
    matrix = shared.model.A
    assert sp.csc_array((matrix.data, matrix.indices, matrix.indptr), matrix.shape).has_canonical_format
    inner = highs_outcome(shared.model)
    first, second = alone.postsolve(inner), shared.postsolve(inner)
    assert np.array_equal(first.x, second.x) and np.array_equal(first.y, second.y)
    assert error_of(model, second) <= 1e-9


@pytest.mark.parametrize("threads", [2, 32])
def test_scaling(model, threads):
    alone = scale(model, general(*model.shape))
    with using(threads):
        shared = scale(model, general(*model.shape), threads=threads)
    assert_same(alone.model, shared.model)

"""The shared passes against NumPy's, at lengths on both sides of where they are shared."""

import sys
import threading

import numpy as np
import pytest
import scipy.sparse as sp

from dlpsolve import parallel
from dlpsolve.parallel import in_pieces, over, side_by_side, threads_at_hand, using

LONG = 330_001


@pytest.fixture(params=[1, 2, 7])
def rng(request):
    with using(request.param):
        yield np.random.default_rng(request.param)


def assert_equal(found, wanted):
    np.testing.assert_array_equal(found, wanted, strict=True)


@pytest.mark.parametrize("size", [0, 1, 8192, LONG])
@pytest.mark.parametrize("dtype", [bool, np.int32, float])
def test_gathers_and_scatters(rng, size, dtype):
    values, order = rng.integers(0, 3, 2 * size).astype(dtype)[::2], rng.permutation(size).astype(np.int32)
    assert_equal(parallel.take(values, order), values[order])
    assert_equal(parallel.placed(values[order], order), values)
    assert_equal(parallel.inverse(order), np.argsort(order).astype(np.int32))
    assert_equal(parallel.joined([values, values[:0], order]), np.concatenate([values, order]))
    assert_equal(parallel.full(size, 1, dtype), np.ones(size, dtype))
    assert_equal(parallel.counted(3, size + 3), np.arange(3, size + 3, dtype=np.int32))


@pytest.mark.parametrize("size", [0, 1, 8192, LONG])
@pytest.mark.parametrize("share", [0, 0.01, 1])
def test_running_sums(rng, size, share):
    counts = (rng.integers(1, 5, size) * (rng.random(size) < share)).astype(np.int32)
    assert_equal(parallel.where(counts > 0), np.flatnonzero(counts).astype(np.int32))
    assert_equal(starts := parallel.starts_of(counts), np.append(0, np.cumsum(counts)).astype(np.int32))
    assert_equal(parallel.owners(starts), np.repeat(np.arange(size, dtype=np.int32), counts))
    lists = np.arange(size)
    assert_equal(np.concatenate([lists[piece] for piece in parallel.list_pieces(starts)]), lists)


@pytest.mark.parametrize("groups", [1, 1024, 1025, 500_000])
@pytest.mark.parametrize("size", [0, 100, LONG])
def test_counting_sorts_are_stable(rng, size, groups):
    key = (groups * rng.random(size) ** 4).astype(np.int32)
    for items in (None, rng.permutation(size)[: size // 2].astype(np.int32)):
        start, order = parallel.group(key, groups, items)
        items = np.arange(size, dtype=np.int32) if items is None else items
        assert_equal(order, items[np.argsort(key[items], kind="stable")])
        assert_equal(start, np.searchsorted(key[order], np.arange(groups + 1)).astype(np.int32))


@pytest.mark.parametrize("rows", [3, 50_000])
def test_a_transpose(rng, rows):
    entries = rng.integers(0, rows, LONG, np.int32), rng.integers(0, 70_000, LONG, np.int32)
    matrix = sp.csc_array((np.ones(LONG), entries), shape=(rows, 70_000))
    starts, columns = parallel.transposed(matrix.indptr, matrix.indices, rows)
    assert np.array_equal(starts, matrix.tocsr().indptr) and np.array_equal(columns, matrix.tocsr().indices)


@pytest.mark.parametrize("size", [0, 3, LONG])
def test_arithmetic(rng, size):
    x, y, z = rng.normal(size=(3, size))
    assert parallel.dot(x, y) == pytest.approx(x @ y, abs=1e-9)
    found = parallel.dot(x, y)
    with using(1):
        assert parallel.dot(x, y) == found
    assert parallel.largest(x) == np.abs(x).max(initial=0)
    assert_equal(parallel.multiply(x, y), x * y)
    assert_equal(parallel.multiply(x, 0.3), x * 0.3)
    assert_equal(parallel.computed(lambda a, b: a > 2 * b, x, y), x > 2 * y)
    wanted = z - 2 * x * y + 4 * x
    parallel.add_product(z, -2, x, y)
    parallel.add_product(z, 4, x)
    np.testing.assert_allclose(z, wanted, rtol=0, atol=1e-13)
    with pytest.raises(ValueError, match="length"):
        parallel.add_product(z, 1, np.ones(size + 1))


@pytest.mark.parametrize("odd", [5e-324, np.inf, np.nan])
def test_the_largest_magnitude_may_be_subnormal_or_no_number(rng, odd):
    vector = np.zeros(LONG)
    vector[-7] = -odd
    assert_equal(parallel.largest(vector), odd)


def test_a_piece_computes_as_its_caller_would(rng):
    tiny = np.full(LONG, sys.float_info.min)
    assert parallel.computed(lambda own: own / 4, tiny).all()
    with np.errstate(divide="raise"), pytest.raises(FloatingPointError):
        over(lambda own: 1 / (own - own), tiny)


def test_the_error_of_a_piece_reaches_the_caller_and_the_pool_goes_on(rng):
    with pytest.raises(ZeroDivisionError):
        in_pieces(lambda k: 1 / (k - 11), range(20))
    assert in_pieces(lambda k: k * k, range(20)) == [k * k for k in range(20)]


def test_no_more_threads_work_than_were_asked_for():
    assert threads_at_hand() == 1
    with using(1):
        assert set(in_pieces(lambda _: threading.get_ident(), range(9))) == {threading.get_ident()}
    with using(2):
        assert side_by_side([threads_at_hand] * 2) == [1, 1]
    with using(4):
        assert in_pieces(lambda _: threads_at_hand(), range(9)) == [1] * 9
        assert side_by_side([threads_at_hand] * 2) == [4, 4]  # by turns
    assert threads_at_hand() == 1

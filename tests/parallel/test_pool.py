"""The thread pool through whole solves. scripts/check-sanitizers runs these under ThreadSanitizer."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext

import numpy as np
import pytest
from threadpoolctl import threadpool_limits

import dlpsolve
from benchmarks.families import generate
from dlpsolve.methods.interior import parameters
from tests.support.oracle import assert_optimality_conditions


@pytest.fixture(autouse=True)
def small_passes_are_shared_too(monkeypatch):
    monkeypatch.setattr(parameters, "LEAST_PARALLEL_SIZE", 0)


def values(model, threads):
    result = dlpsolve.solve(model, method="interior", threads=threads)
    assert result.status == "optimal"
    return result.values.array


@pytest.mark.parametrize(("family", "size"), [("recourse", 100), ("energy", 150), ("tracking", 150)])
def test_solves_that_compete_for_the_pool_give_the_same_bits(family, size):
    model = generate(family, size)
    alone = values(model, 4)
    with ThreadPoolExecutor(2) as callers:
        for again in callers.map(values, [model] * 2, [4] * 2):
            np.testing.assert_array_equal(again, alone)


@pytest.mark.parametrize(("family", "size"), [("recourse", 100), ("energy", 400), ("tracking", 400)])
def test_the_bits_hold_if_another_solve_lifts_the_limit_on_blas(monkeypatch, family, size):
    model = generate(family, size)
    limited = values(model, 2)
    monkeypatch.setattr("dlpsolve.driver.solve.single_threaded_blas", nullcontext)
    with threadpool_limits(2, "blas"):
        np.testing.assert_array_equal(values(model, 2), limited)


@pytest.mark.parametrize("threads", [2, 32])
@pytest.mark.parametrize(("family", "size"), [("recourse", 100), ("energy", 150), ("tracking", 150)])
def test_a_solve_in_many_small_pieces_gives_the_optimum(monkeypatch, family, size, threads):
    model = generate(family, size, shuffle=True)
    whole = dlpsolve.solve(model, threads=1)
    monkeypatch.setattr("dlpsolve.parallel.piecewise.LEAST_PIECE", 50)
    monkeypatch.setattr("dlpsolve.model.sparse.LEAST_FOR_PIECES", 0)
    monkeypatch.setattr("dlpsolve.structure.stages.LEAST_FOR_THREADS", 0)
    cold, again = (dlpsolve.solve(model, threads=threads) for _ in range(2))
    np.testing.assert_array_equal(cold.values.array, again.values.array)
    for result in (cold, dlpsolve.solve(model, threads=threads, start=cold)):
        assert result.structure == whole.structure and result.objective == pytest.approx(whole.objective, rel=1e-7)
        assert_optimality_conditions(model, result.values.array, result.duals.array)

from dataclasses import replace

import numpy as np
import pytest

import dlpsolve
from dlpsolve import Model
from dlpsolve.check.optimality import error_of
from dlpsolve.check.sums import accurate_objective
from dlpsolve.driver import strategy
from dlpsolve.methods import high_precision
from dlpsolve.model.model import as_minimization
from dlpsolve.runtime.monitor import Monitor
from dlpsolve.runtime.options import Options
from dlpsolve.structure.structure import general
from tests.support.oracle import assert_agrees_with_highs
from tests.support.random_models import random_lp
from tests.support.stress_judge import grade
from tests.support.stress_models import stress_case

INF = np.inf


def solve(model, **watch):
    model = as_minimization(model)
    monitor = replace(Monitor(lambda outcome: error_of(model, outcome)), **watch)
    return high_precision.solve(model, general(*model.shape), Options(), monitor)


@pytest.fixture
def nothing_else_works(monkeypatch):
    monkeypatch.setattr(strategy, "AUTO", ())


@pytest.mark.parametrize("family", ["unscaled", "scaled both", "huge bounds", "round-off in entries"])
def test_it_agrees_with_exact_arithmetic(family):
    for case in (stress_case(seed, largest=7, family=family) for seed in range(21)):
        outcome = solve(case.model)
        objective = None if outcome.x is None else accurate_objective(case.model, outcome.x)
        assert grade(case, outcome.status, objective) in ("right", "tolerated")
        assert error_of(as_minimization(case.model), outcome) <= 1e-8


def test_of_many_optima_it_takes_the_shortest():
    assert list(solve(Model([0, 0], [[1, 1]], 2, INF, -INF)).x) == [1, 1]


def test_the_rounding_of_a_singular_hessian_is_no_curvature():
    root = np.array([[0.1, 0.7, 0.3]])
    assert solve(Model([1, 0, 0], lower=-INF, Q=root.T @ root)).status == "unbounded"


def test_a_contradiction_too_thin_to_prove_gives_way():
    model = Model([1, 0], [[1, -1], [1, -1]], [1e11 + 1e-4, -INF], [INF, 1e11])
    outcome = solve(model)
    assert outcome.status == "optimal" and error_of(model, outcome) <= 1e-8
    assert outcome.x[0] == pytest.approx(1e11, abs=1e-3)


def test_the_limits(monkeypatch):
    model = stress_case(0).model
    stopped = solve(model, iteration_limit=1)
    assert (stopped.status, stopped.iterations) == ("iteration-limit", 1)
    monkeypatch.setitem(high_precision.solve.__globals__, "MOST_PRODUCTS", 0)
    assert solve(model).status == "failed"


@pytest.mark.parametrize("seed", range(8))
def test_auto_ends_with_it(seed, nothing_else_works):
    result = dlpsolve.solve(model := random_lp(seed), vertex=True)
    assert_agrees_with_highs(model, result)
    assert result.methods[0] == "high-precision" and (result.basis is not None) == (result.status == "optimal")


def test_a_large_model_is_not_given_to_it(nothing_else_works):
    assert dlpsolve.solve(Model(np.ones(1000))).status == "failed"


def test_an_optimum_that_doubles_cannot_hold_is_not_claimed():
    """The row puts it at 1e30, where a = 3b is missed by 1e14."""
    model = Model([-1e-7, 0], [[1e-30, 0]], -INF, 1, Q=[[1, -3], [-3, 9]])
    assert solve(model).status == "failed"

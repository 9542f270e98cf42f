"""Answers on chains of every shape, against HiGHS and the optimality conditions."""

import sys

import numpy as np
import pytest
import scipy.sparse as sp

import dlpsolve
from benchmarks.families import generate
from dlpsolve import Model
from dlpsolve.check.monitor import monitor_of
from dlpsolve.check.optimality import error_of
from dlpsolve.methods import bellman
from dlpsolve.model.model import as_minimization, changed, objective_value
from dlpsolve.runtime.options import Options
from tests.support.chains import battery, daily_prices, random_chain
from tests.support.oracle import assert_agrees_with_highs, assert_optimality_conditions, highs_answer


def assert_solved_on_given_blocks(model, structure, answer=None):
    model = as_minimization(model)
    outcome = bellman.solve(model, structure, Options(method="bellman"), monitor_of(model))
    status, objective = answer or highs_answer(model)
    assert outcome.status == status
    assert error_of(model, outcome) <= 1e-9
    if status == "optimal":
        assert objective_value(model, outcome.x) == pytest.approx(objective, rel=1e-7, abs=1e-7)
        assert_optimality_conditions(model, outcome.x, outcome.y)


@pytest.mark.parametrize(("blocks", "largest", "seeds"), [(4, 2, 120), (8, 4, 200), (60, 3, 40), (4, 30, 20)])
def test_random_chains_agree_with_highs(blocks, largest, seeds):
    for seed in range(seeds):
        assert_solved_on_given_blocks(*random_chain(seed, blocks, largest))


def test_random_chains_agree_with_highs_after_detection():
    for seed in range(100):
        model, _ = random_chain(seed, 12, 3)
        assert_agrees_with_highs(model, dlpsolve.solve(model, method="bellman"))


def test_sweeps_from_both_ends_agree_with_highs(monkeypatch):
    monkeypatch.setattr(sys.modules["dlpsolve.methods.bellman.solve"], "LONG_CHAIN", 20)
    for seed in range(100):
        assert_solved_on_given_blocks(*random_chain(seed, 50, 2))


def test_rows_and_columns_in_very_different_units():
    for seed in range(100):
        model, structure = random_chain(seed)
        model, rng = as_minimization(model), np.random.default_rng(seed)
        rows, columns = (10 ** rng.uniform(-3, 3, size) for size in model.shape)
        bounds = model.row_lower * rows, model.row_upper * rows, model.lower / columns, model.upper / columns
        scaled = Model(model.c * columns, model.A * rows[:, None] * columns, *bounds, offset=model.offset)
        outcome = bellman.solve(scaled, structure, Options(method="bellman"), monitor_of(scaled))
        assert outcome.status == highs_answer(model)[0]
        assert error_of(scaled, outcome) <= 1e-8


@pytest.mark.parametrize("shuffle", [False, True])
def test_the_papers_matrix_goes_to_bellman(shuffle):
    model = generate("chain", 2500, shuffle=shuffle)
    result = dlpsolve.solve(model)
    assert result.methods == ["bellman"]
    assert max(result.residuals.values()) < 1e-12
    assert_agrees_with_highs(model, result)


def test_the_answer_does_not_depend_on_threads():
    model = battery(daily_prices(2500).round(-1), efficiency=1)
    one, two = (dlpsolve.solve(model, method="bellman", threads=threads) for threads in (1, 2))
    assert np.array_equal(one.values, two.values) and np.array_equal(one.duals, two.duals)
    assert_agrees_with_highs(model, two)


@pytest.mark.parametrize("keep", [0.3, 0.9, 1.0, 1.1, 2.0])
@pytest.mark.parametrize("capacity", [5.0, 1e9, np.inf])
def test_a_store_that_leaks_or_grows(keep, capacity):
    """Breakpoints crowd together, or fly apart, by this factor in every block."""
    prices = daily_prices(1500)
    model = battery(prices, keep=keep, capacity=capacity)
    assert_agrees_with_highs(model, dlpsolve.solve(model, method="bellman"))


def test_a_store_that_must_charge_all_the_time():
    prices = daily_prices(3000)
    model = battery(prices, capacity=np.inf, power=0.1, efficiency=0.9, final=0.1 * 0.9 * 3000)
    assert dlpsolve.solve(model, method="bellman").objective == pytest.approx(-0.1 * prices.sum(), rel=1e-9)


@pytest.mark.parametrize(
    "model",
    [
        Model([1, -2], lower=-1, upper=3),
        Model([], sp.csc_array((2, 0)), -1, 1),
        Model([-1, -2], [[1, 1], [1, 3]], row_upper=[4, 6]),
        Model(-np.arange(1.0, 61), sp.block_diag([[[1, 2, 1], [3, 1, 1]]] * 20), row_upper=6),
    ],
    ids=["no rows", "no columns", "one block", "independent blocks"],
)
def test_chains_of_the_simplest_kind(model):
    result = dlpsolve.solve(model, method="bellman")
    assert result.status == "optimal"
    assert_optimality_conditions(model, result.values.array, result.duals.array)


@pytest.mark.parametrize("periods", [40, 2400])
def test_an_infeasible_chain_names_its_first_dead_end(periods):
    model = battery(daily_prices(periods), capacity=30)
    lower = model.lower.copy()
    lower[2 * periods + np.array([17, 25])] = 29  # 18 periods store 17.1 at most
    result = dlpsolve.solve(changed(model, lower=lower), method="bellman")
    assert result.status == "infeasible"
    assert "block 17 (row r17)" in result.message
    assert set(result.certificate["rows"]) == {f"r{period}" for period in range(18)}


def test_a_ray_runs_through_all_the_blocks_between_buying_and_selling():
    model = battery(np.linspace(10, 50, 60), capacity=np.inf, keep=0.99)
    upper = model.upper.copy()
    upper[[0, 119]] = np.inf
    result = dlpsolve.solve(changed(model, upper=upper), method="bellman")
    assert result.status == "unbounded"
    ray = result.certificate["columns"]
    assert ray["x119"] / ray["x0"] == pytest.approx(0.95**2 * 0.99**59)

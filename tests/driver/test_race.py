"""The race between the interior and the simplex method, with the interior method's predicted cost set by the test."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
import scipy.sparse as sp

import dlpsolve
from benchmarks.families import generate
from dlpsolve.driver import race
from dlpsolve.methods import interior, simplex
from dlpsolve.methods.simplex import parameters
from dlpsolve.methods.simplex.forecast import Forecast
from dlpsolve.model.model import changed
from dlpsolve.runtime.options import Options
from tests.support.oracle import assert_agrees_with_highs
from tests.support.staircases import assert_outcome_agrees_with_highs, monitor_of, random_staged


def predict(monkeypatch, nanoseconds):
    solve = interior.solve

    def solve_at_that_cost(model, structure, options, monitor):
        return solve(model, structure, options, replace(monitor, spend=lambda _: monitor.spend(nanoseconds)))

    monkeypatch.setattr(interior, "solve", solve_at_that_cost)


@pytest.mark.parametrize(
    ("nanoseconds", "methods", "winner"),
    [
        (1e5, ["interior", "penalty"], None),
        (5.5e6, ["dynamic-simplex", "interior", "penalty"], "interior"),
        (1e10, ["interior", "dynamic-simplex"], "dynamic-simplex"),
    ],
)
def test_the_cheaper_method_wins_and_the_same_bits_come_again(monkeypatch, nanoseconds, methods, winner):
    predict(monkeypatch, nanoseconds)
    model, events = generate("production", 40), []
    result = dlpsolve.solve(model, progress=events.append)
    assert (result.methods, result.warnings) == (methods, [])
    wins = [event["text"] for event in events if "wins" in event.get("text", "")]
    assert wins == ([f"{winner} wins the race"] if winner else [])
    assert_agrees_with_highs(model, result)
    again = dlpsolve.solve(model)
    assert (again.iterations, dict(again.values)) == (result.iterations, dict(result.values))


@pytest.mark.parametrize(("gain", "is_raced"), [(1, True), (0.9, False)])
def test_a_network_is_raced_sooner(monkeypatch, gain, is_raced):
    rng, nodes = np.random.default_rng(0), 40
    shipped, received = sp.kron(sp.eye(nodes), np.ones((1, nodes))), sp.kron(np.ones((1, nodes)), sp.eye(nodes))
    limits = np.repeat([2.0, -1.0], nodes)
    model = dlpsolve.Model(rng.uniform(1, 2, nodes**2), sp.vstack([shipped, -gain * received]), row_upper=limits)
    monkeypatch.setattr(race, "UNNOTICED", 0)
    predict(monkeypatch, (race.WORTH_ON_A_NETWORK + race.WORTH_A_RACE) / 2 * model.A.nnz / race.USUAL_ITERATIONS)
    result = dlpsolve.solve(model, presolve=False, structure="none")
    assert ("dynamic-simplex" in result.methods) == is_raced
    assert_agrees_with_highs(model, result)


def test_a_run_that_is_always_about_to_end_is_given_up():
    forecast, rival = Forecast(), 1e9
    tableau = SimpleNamespace(work=0, pivots=0, infeasibilities=lambda: 1 if tableau.pivots else 10**6)
    while not forecast.exceeds(tableau, rival) and tableau.pivots < 10**6:
        tableau.work, tableau.pivots = tableau.work + 10**6, tableau.pivots + 100
    assert tableau.work * parameters.NANOSECONDS == pytest.approx(rival / parameters.LEAST_LEFT, rel=0.01)


@pytest.mark.parametrize("options", [{"method": "interior"}, {"iteration_limit": 100}])
def test_a_named_method_or_an_iteration_limit_means_no_race(monkeypatch, options):
    predict(monkeypatch, 1e10)
    result = dlpsolve.solve(generate("production", 20), **options)
    assert result.status == "optimal" and "dynamic-simplex" not in result.methods


@pytest.mark.parametrize("variant", ["primal", "dual", "primal-dual"])
def test_a_run_that_waits_after_every_pivot_ends_the_same(monkeypatch, variant):
    monkeypatch.setattr(parameters, "WORK_BETWEEN_POLLS", 1)
    monkeypatch.setattr(parameters, "POLL_PASSES", 0)
    turns = 0
    for seed in range(25):
        model, structure = random_staged(seed, "bordered chain")
        run, rival = simplex.Run(model, structure, Options(simplex=variant), monitor_of(model)), 1e4
        while (outcome := run.advance(rival)) is None:
            rival, turns = 1.3 * rival, turns + 1
        assert_outcome_agrees_with_highs(model, outcome)
    assert turns > 100


def test_a_basis_that_fits_badly_is_given_up_and_the_answer_is_still_a_vertex(monkeypatch):
    monkeypatch.setattr(race, "UNNOTICED", 0)
    model = generate("production", 40)
    basis = dlpsolve.solve(model, vertex=True).basis
    other = changed(model, c=model.c * np.random.default_rng(0).uniform(0.01, 10, len(model.c)))
    result = dlpsolve.solve(other, basis=basis)
    assert "interior" in result.methods and result.basis is not None and not result.warnings
    assert result.iterations < dlpsolve.solve(other, basis=basis, method="dynamic-simplex").iterations
    assert_agrees_with_highs(other, result)


@pytest.mark.parametrize("method", ["auto", "dynamic-simplex"])
def test_a_basis_of_another_model_gets_a_warning(method):
    other = dlpsolve.Model([1], [[1]], 2, column_names=["apples"], row_names=["hunger"])
    model = generate("production", 10)
    result = dlpsolve.solve(model, basis=dlpsolve.solve(other, vertex=True).basis, method=method)
    assert result.warnings == ["the starting basis shares no name with the model, and was not used"]
    assert result.basis is not None
    assert_agrees_with_highs(model, result)

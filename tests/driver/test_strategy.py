"""Which methods run, and what a model that does not fit gets."""

import numpy as np
import pytest

import dlpsolve
from benchmarks.families import generate
from dlpsolve import InputError, Model
from dlpsolve.driver import attempts
from dlpsolve.methods import interior
from dlpsolve.model.outcome import Outcome
from dlpsolve.model.status import Status
from tests.support.oracle import assert_agrees_with_highs
from tests.support.random_models import random_lp


@pytest.mark.parametrize(
    ("family", "size", "methods"),
    [
        ("chain", 50, ["bellman"]),
        ("production", 20, ["interior", "penalty"]),
        ("recourse", 20, ["interior", "penalty"]),
    ],
)
def test_auto_follows_the_structure(family, size, methods):
    result = dlpsolve.solve(model := generate(family, size, shuffle=True))
    assert result.methods == methods
    assert_agrees_with_highs(model, result)


@pytest.mark.parametrize(("example", "method"), [("workforce.yaml", "dynamic-simplex"), ("farmer", "penalty")])
def test_small_models_go_to_an_exact_method_which_hands_over_past_its_budget(monkeypatch, request, example, method):
    model = dlpsolve.read(request.config.rootpath / "examples" / example)
    assert dlpsolve.solve(model).methods == [method]
    monkeypatch.setattr(attempts, "BUDGET_PER_UNKNOWN", 0)
    result = dlpsolve.solve(model)
    assert result.methods[:2] == [method, "interior"] and f"{method} handed over" in result.warnings[0]
    assert_agrees_with_highs(model, result)


def test_a_false_claim_is_caught_and_only_auto_falls_back(monkeypatch):
    def claim(model, *_):
        return Outcome(Status.OPTIMAL, np.zeros(model.shape[1]), np.zeros(model.shape[0]))

    monkeypatch.setattr(interior, "solve", claim)
    model = generate("recourse", 5)
    assert dlpsolve.solve(model, method="interior").status == "failed"
    result = dlpsolve.solve(model)
    assert result.methods == ["interior", "dynamic-simplex"]
    assert_agrees_with_highs(model, result)


@pytest.mark.parametrize("first", range(1000, 1200, 50))
def test_auto_agrees_with_highs(first):
    for seed in range(first, first + 50):
        assert_agrees_with_highs(model := random_lp(seed), dlpsolve.solve(model))


@pytest.mark.parametrize("method", ["interior", "dynamic-simplex", "penalty", "dikin"])
@pytest.mark.parametrize(("upper", "status"), [(5, "optimal"), (1, "infeasible")])
def test_a_named_method_runs_even_where_presolve_is_enough(method, upper, status):
    result = dlpsolve.solve(Model([1], [[1]], 2, upper=upper), method=method)
    assert (result.status, result.methods) == (status, [method])


def test_the_papers_example_takes_real_pivots(request):
    result = dlpsolve.solve(dlpsolve.read(request.config.rootpath / "examples/propoi.yaml"), method="dynamic-simplex")
    assert result.objective == pytest.approx(2450) and result.iterations > 0


def test_crossed_bounds_are_infeasible_by_name():
    result = dlpsolve.solve(Model([1, 1], lower=[0, 3], upper=2, column_names=["a", "b"]))
    assert result.status == "infeasible" and "column b has lower bound 3 and upper bound 2" in result.message


@pytest.mark.parametrize("method", ["dynamic-simplex", "penalty", "bellman"])
def test_lp_methods_refuse_a_qp(method):
    with pytest.raises(InputError, match="LPs only"):
        dlpsolve.solve(Model([1], Q=[[1]]), method=method)


@pytest.mark.parametrize(
    ("hessian", "sense"),
    [
        ([[1, 0], [0, -1]], "minimize"),
        ([[1, 1.001], [1.001, 1]], "minimize"),
        ([[0, 1], [1, 0]], "minimize"),
        (np.eye(2), "maximize"),
    ],
)
def test_a_non_convex_objective_is_refused(hessian, sense):
    with pytest.raises(InputError, match="non-convex"):
        dlpsolve.solve(Model([1, 1], upper=1, Q=hessian, sense=sense))


def test_a_semidefinite_hessian_rounded_to_six_digits_is_solved():
    root = np.array([[1 / 3, 2 / 7, 5 / 9]])
    result = dlpsolve.solve(Model([-1, -1, -1], upper=1, Q=(root.T @ root).round(6)))
    assert result.objective == pytest.approx(root.sum() ** 2 / 2 - 3, abs=1e-5)

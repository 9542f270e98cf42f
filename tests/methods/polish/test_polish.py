"""The finish after the interior method."""

import numpy as np
import pytest

import dlpsolve
from benchmarks.families import generate
from dlpsolve import Model
from dlpsolve.driver import polish
from dlpsolve.linalg.ldl.kkt import System
from dlpsolve.methods.penalty import landing
from dlpsolve.model.errors import Stopped
from dlpsolve.model.status import Status
from tests.support.oracle import assert_agrees_with_highs
from tests.support.random_models import random_lp


def assert_exact(model, result):
    """No value is next to a bound without being on it, and no inactive row has a dual."""
    assert result.finish == "taken"
    assert result.methods == ["interior", "penalty"]
    assert max(result.residuals.values()) <= 1e-11
    x, activities = result.values.array, model.A @ result.values.array
    distance = np.minimum(x - model.lower, model.upper - x)
    assert ((distance == 0) | (distance > 1e-9)).all()
    assert np.abs(result.reduced_costs.array[distance > 0]).max(initial=0) <= 1e-11
    assert not result.duals.array[np.minimum(activities - model.row_lower, model.row_upper - activities) > 1e-9].any()


@pytest.fixture
def model():
    return generate("production", 40)


@pytest.mark.parametrize("family", ["energy", "production", "control", "recourse", "commodity"])
def test_families_end_exact(family):
    model = generate(family, 60, shuffle=True)
    result, dusty = dlpsolve.solve(model), dlpsolve.solve(model, finish=False)
    assert_exact(model, result)
    assert result.objective == pytest.approx(dusty.objective, rel=1e-7)
    assert (dusty.finish, dusty.methods) == (None, ["interior"])


@pytest.mark.parametrize("seed", range(60))
def test_degenerate_models_end_exact(seed):
    model = random_lp(seed, 20)
    result = dlpsolve.solve(model, presolve=seed % 2 == 0)
    assert_agrees_with_highs(model, result)
    if result.status == "optimal" and "interior" in result.methods:
        assert_exact(model, result)


def test_the_same_input_gives_the_same_bits(model):
    first, second = dlpsolve.solve(model), dlpsolve.solve(model)
    assert first.values.array.tobytes() == second.values.array.tobytes()


def test_a_named_method_and_a_qp_are_not_finished(model):
    assert dlpsolve.solve(model, method="interior").finish is None
    assert dlpsolve.solve(Model([-1, -1], [[1, 2]], 0, 1, Q=np.eye(2))).finish is None


def worse_points(iterate, budget):
    x, y = iterate.form.point(iterate.x, iterate.y)
    yield x + 1e-7, y


def interruption(iterate, budget):
    raise Stopped(Status.TIME_LIMIT)


@pytest.mark.parametrize("stand_in", [worse_points, interruption])
def test_the_interior_point_is_kept_when_the_finish_has_nothing_better(model, monkeypatch, stand_in):
    monkeypatch.setattr(polish, "exact_points", stand_in)
    result = dlpsolve.solve(model)
    assert (result.status, result.finish) == ("optimal", "not taken")
    np.testing.assert_array_equal(result.values.array, dlpsolve.solve(model, finish=False).values.array)


@pytest.mark.parametrize("budget", [1, 2, 5])
def test_the_budget_bounds_the_factorisations(model, monkeypatch, budget):
    factorisations, factor = [], System.factor
    monkeypatch.setattr(System, "factor", lambda *given, **named: factorisations.append(1) or factor(*given, **named))
    monkeypatch.setattr(polish, "budget", lambda *_: budget)
    monkeypatch.setattr(landing, "EXACT", 0)  # so that no landing is good enough
    dlpsolve.solve(model, finish=False)
    without = len(factorisations)
    assert dlpsolve.solve(model).finish == "not taken"
    assert 0 < len(factorisations) - 2 * without <= budget

"""Verdicts of the method alone, without presolve."""

import numpy as np
import pytest

import dlpsolve
from benchmarks.families import generate
from dlpsolve import Model
from dlpsolve.driver.solve import run
from dlpsolve.model.model import changed, sense_sign
from dlpsolve.model.sparse import canonical
from dlpsolve.runtime.limits import Limits
from dlpsolve.runtime.options import Options
from dlpsolve.runtime.trace import Step
from tests.support.oracle import assert_agrees_with_highs, assert_optimality_conditions, highs_answer
from tests.support.random_models import random_lp


def solve(model, **options):
    result = dlpsolve.solve(model, method="dikin", presolve=False, **options)
    assert result.methods == ["dikin"]
    return result


@pytest.mark.parametrize(("step", "seeds"), [("long", 70), ("short", 35)])
def test_random_lps_agree_with_highs(step, seeds):
    for seed in range(seeds):
        model = random_lp(seed)
        assert_agrees_with_highs(model, solve(model, dikin_step=step))


def test_random_qps_satisfy_the_optimality_conditions():
    solved = 0
    for seed in range(40):
        linear = random_lp(seed)
        root = np.random.default_rng(seed).integers(-2, 3, (linear.shape[1], 2))
        if not root.any():
            continue
        model = changed(linear, Q=canonical(sense_sign(linear) * root @ root.T))
        result, (status, _) = solve(model), highs_answer(linear)
        assert result.status in ({"optimal", "unbounded"} if status == "unbounded" else {status})
        if result.status == "optimal":
            assert_optimality_conditions(model, result.values.array, result.duals.array)
            solved += 1
    assert solved > 20


@pytest.mark.parametrize("step", ["long", "short"])
def test_the_nearest_point_of_a_simplex(step):
    model = Model([-2, -1.5, 1], [[1, 1, 1]], 1, 1, Q=np.eye(3))
    result = solve(model, dikin_step=step, tolerance=1e-8 if step == "long" else 1e-3)
    assert result.status == "optimal"
    assert result.values.array == pytest.approx([0.75, 0.25, 0], abs=1e-7 if step == "long" else 1e-2)


def test_an_empty_interior_gets_duals_that_price_the_forced_columns():
    model = Model([-5, -3, -1], [[1, 1, 0], [0, 1, 1]], row_upper=[0, 2])
    result = solve(model)
    assert result.values.array == pytest.approx([0, 0, 2], abs=1e-7)
    assert_optimality_conditions(model, result.values.array, result.duals.array)


@pytest.mark.parametrize("family", ["production", "control", "recourse", "commodity", "energy"])
def test_structured_models(family):
    model = generate(family, 8, shuffle=True)
    assert_agrees_with_highs(model, solve(model))


@pytest.mark.parametrize("model", [Model([1, -2], lower=-1, upper=3), Model([1.0], [[1]], 2, 2, 2, 2)])
def test_models_without_rows_or_without_freedom(model):
    result = solve(model)
    assert result.status == "optimal"
    assert_optimality_conditions(model, result.values.array, result.duals.array)


def test_a_limit_leaves_the_best_point():
    result = solve(generate("production", 4), iteration_limit=12)
    assert (result.status, result.iterations) == ("iteration-limit", 12)
    assert result.residuals["primal"] < 1e-3


def test_the_trace_shows_phi_falling():
    events = []
    result = run(generate("production", 4), Options(method="dikin"), Limits(), events.append)
    steps = [event.fields for event in events if isinstance(event, Step)]
    assert list(steps[0]) == ["phase", "objective", "primal", "Phi", "step"]
    assert steps[-1]["objective"] == pytest.approx(result.objective)
    assert steps[-1]["Phi"] < 1e-6 * steps[len(steps) // 2]["Phi"]

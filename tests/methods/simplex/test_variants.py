import numpy as np
import pytest

import dlpsolve
from benchmarks.families import generate
from dlpsolve import Model
from dlpsolve.check.monitor import monitor_of
from dlpsolve.methods import simplex
from dlpsolve.model.model import as_minimization
from dlpsolve.runtime.limits import Limits
from dlpsolve.runtime.monitor import Monitor
from dlpsolve.runtime.options import Options
from dlpsolve.structure.structure import general
from tests.support.oracle import assert_agrees_with_highs, assert_optimality_conditions
from tests.support.random_models import random_lp
from tests.support.staircases import (
    SHAPES,
    assert_outcome_agrees_with_highs,
    free_state_regulator,
    random_staged,
    regulator,
    run_simplex,
)

pytestmark = pytest.mark.parametrize("variant", ["primal", "dual", "primal-dual"])

CYCLING = {
    "Beale": Model(
        [-0.75, 150, -0.02, 6], [[0.25, -60, -0.04, 9], [0.5, -90, -0.02, 3], [0, 0, 1, 0]], row_upper=[0, 0, 1]
    ),
    "Kuhn": Model([-2, -3, 1, 12], [[-2, -9, 1, 9], [1 / 3, 1, -1 / 3, -2], [2, 3, -1, -12]], row_upper=[0, 0, 2]),
    "Marshall and Suurballe": Model(
        [-10, 57, 9, 24], [[0.5, -5.5, -2.5, 9], [0.5, -1.5, -0.5, 1], [1, 0, 0, 0]], row_upper=[0, 0, 1]
    ),
    "Hall and McKinnon": Model(
        [-2.3, -2.15, 13.55, 0.4], [[0.4, 0.2, -1.4, -0.2], [-7.8, -1.4, 7.8, 0.4]], row_upper=0
    ),
}

PAPER_EXAMPLE = """
version: 1
sense: maximize
horizon: 5
matrices:
  x0: [0]
  A: [[1]]
  B: [[1, -1]]
  G: [[1]]
  D: [[1, 1]]
  relation: "="
  f: {by_stage: [[10], [5], [5], [10], [5]]}
  a_final: [-10]
"""


def test_general_models_agree_with_highs(variant):
    for seed in range(60):
        model = as_minimization(random_lp(seed))
        assert_outcome_agrees_with_highs(model, run_simplex(model, general(*model.shape), simplex=variant))


@pytest.mark.parametrize("shape", SHAPES)
def test_staged_models_agree_with_highs(variant, shape):
    for seed in range(20):
        model, structure = random_staged(seed, shape)
        assert_outcome_agrees_with_highs(model, run_simplex(model, structure, simplex=variant))


@pytest.mark.parametrize(
    ("family", "size"),
    [("production", 8), ("energy", 12), ("control", 10), ("recourse", 8), ("commodity", 6), ("chain", 300)],
)
def test_benchmark_families_agree_with_highs(variant, family, size):
    model = generate(family, size, shuffle=True)
    result = dlpsolve.solve(model, method="dynamic-simplex", simplex=variant)
    assert result.methods == ["dynamic-simplex"]
    assert_agrees_with_highs(model, result)


@pytest.mark.parametrize("name", CYCLING)
def test_cycling_examples_and_their_duals_end(variant, name):
    model = CYCLING[name]
    dual = Model(model.row_upper, -model.A.T, row_upper=model.c)
    for lp in (model, dual):
        outcome = run_simplex(lp, general(*lp.shape), simplex=variant)
        assert outcome.iterations < 20
        assert_outcome_agrees_with_highs(lp, outcome)


def test_a_wholly_degenerate_model_ends(variant):
    rng = np.random.default_rng(0)
    matrix = rng.integers(-1, 2, (150, 200)) * (rng.random((150, 200)) < 0.1)
    model = Model(rng.integers(-1, 2, 200), matrix, row_upper=0, upper=1)
    assert_outcome_agrees_with_highs(model, run_simplex(model, general(*model.shape), simplex=variant))


@pytest.mark.parametrize("presolve", [False, True])
def test_the_example_of_the_paper(variant, presolve, tmp_path):
    (tmp_path / "example.yaml").write_text(PAPER_EXAMPLE)
    model = dlpsolve.read(tmp_path / "example.yaml")
    result = dlpsolve.solve(model, method="dynamic-simplex", simplex=variant, presolve=presolve)
    assert result.objective == pytest.approx(2450)
    assert [result.values[f"u2[{t}]"] for t in range(5)] == pytest.approx([10, 15, 30, 65, 125])
    assert [result.duals[f"x1.next[{t}]"] for t in range(5)] == pytest.approx([-160, -80, -40, -20, -10])
    assert [result.duals[f"g1[{t}]"] for t in range(5)] == pytest.approx([160, 80, 40, 20, 10])


@pytest.mark.parametrize(
    "build",
    [lambda: regulator(1000, 2.0, control_cost=20), lambda: free_state_regulator(1000, 1.5)],
    ids=["split states", "free states"],
)
def test_unstable_dynamics_over_a_thousand_periods(variant, build):
    model, structure = build()
    outcome = run_simplex(model, structure, simplex=variant)
    assert outcome.status == "optimal"
    assert np.abs(model.A @ outcome.x - model.row_lower).max() < 1e-11
    assert_optimality_conditions(model, outcome.x, outcome.y, tolerance=1e-8)


@pytest.mark.parametrize(
    "model",
    [
        Model([1, -1], upper=3),
        Model([-1]),
        Model([], np.zeros((2, 0)), -1, 1),
        Model([], np.zeros((1, 0)), 1, 2),
        Model([]),
    ],
    ids=["no rows", "no rows, unbounded", "no columns", "no columns, infeasible", "nothing"],
)
def test_empty_models(variant, model):
    outcome = run_simplex(model, general(*model.shape), simplex=variant)
    expected = {(0, 1): "unbounded", (1, 0): "infeasible"}.get(model.shape, "optimal")
    assert outcome.status == expected
    assert monitor_of(model).error(outcome) == 0


def test_limits_give_the_point_so_far(variant):
    model, structure = regulator(100, 1.1)
    options = Options(simplex=variant)
    counted = simplex.solve(model, structure, options, Monitor(monitor_of(model).error, iteration_limit=7))
    assert (counted.status, counted.iterations) == ("iteration-limit", 7)
    assert np.count_nonzero(counted.basis.columns == 0) > 0 and counted.x.any()
    assert simplex.solve(model, structure, options, monitor_of(model, Limits(0))).status == "time-limit"


def test_an_answer_that_fails_the_check_is_not_claimed(variant):
    model, structure = regulator(10, 1.1)
    assert simplex.solve(model, structure, Options(simplex=variant), Monitor(lambda _: 1.0)).status == "failed"

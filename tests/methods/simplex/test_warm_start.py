import numpy as np
import pytest

import dlpsolve
from benchmarks.families import generate
from dlpsolve import Model
from dlpsolve.model.basis import BASIC, States
from dlpsolve.model.model import changed
from tests.support.oracle import assert_agrees_with_highs
from tests.support.staircases import (
    SHAPES,
    assert_outcome_agrees_with_highs,
    random_staged,
    regulator,
    run_simplex,
    structure_of,
)


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("basic_share", [0.0, 0.4, 1.0])
def test_any_states_are_repaired_and_used(shape, basic_share):
    for seed in range(12):
        (model, structure), rng = random_staged(seed, shape), np.random.default_rng(seed)
        rows, columns = (
            np.where(rng.random(size) < basic_share, BASIC, rng.integers(1, 4, size)).astype(np.int8)
            for size in model.shape
        )
        variant = ("auto", "primal", "dual")[seed % 3]
        assert_outcome_agrees_with_highs(model, run_simplex(model, structure, States(columns, rows), simplex=variant))


def test_a_start_with_no_basic_variable_in_stages_of_many_rows():
    model, _ = regulator(570, 1.1)
    structure = structure_of(np.arange(570) // 190, np.arange(4 * 570) // 760)
    nothing = States(np.ones(4 * 570, np.int8), np.ones(570, np.int8))
    assert_outcome_agrees_with_highs(model, run_simplex(model, structure, nothing))


@pytest.mark.parametrize("variant", ["primal", "dual", "primal-dual"])
@pytest.mark.parametrize("stages", [40, 120, 190, 600, 1100])
def test_a_start_whose_values_overflow(variant, stages):
    model, structure = regulator(stages, 2.0)
    only_states = np.tile(np.array([BASIC, 1, 1, 1], np.int8), stages)
    outcome = run_simplex(model, structure, States(only_states, np.ones(stages, np.int8)), simplex=variant)
    assert_outcome_agrees_with_highs(model, outcome)


def test_a_change_of_one_right_hand_side_in_a_hundred_takes_few_pivots():
    model, rng = generate("production", 20), np.random.default_rng(0)
    cold = dlpsolve.solve(model, method="dynamic-simplex")
    factors = np.where(rng.random(model.shape[0]) < 0.01, rng.uniform(0.8, 1.2, model.shape[0]), 1)
    moved = changed(model, row_lower=model.row_lower * factors, row_upper=model.row_upper * factors)
    warm = dlpsolve.solve(moved, basis=cold.basis)
    assert_agrees_with_highs(moved, warm)
    assert warm.iterations < 0.1 * cold.iterations


def test_a_rolling_horizon_keeps_most_of_its_basis():
    whole, _ = regulator(210, 1.05, states=2)

    def window(first):
        rows, columns = slice(2 * first, 2 * first + 400), slice(8 * first, 8 * first + 1600)
        rhs, names = (
            whole.row_lower[rows],
            {"row_names": whole.row_names[rows], "column_names": whole.column_names[columns]},
        )
        return Model(whole.c[columns], whole.A[rows, columns], rhs, rhs, 0, whole.upper[columns], **names)

    today = dlpsolve.solve(window(0), method="dynamic-simplex", presolve=False)
    tomorrow = dlpsolve.solve(window(10), basis=today.basis)
    assert_agrees_with_highs(window(10), tomorrow)
    assert 0 < tomorrow.iterations < 0.2 * today.iterations

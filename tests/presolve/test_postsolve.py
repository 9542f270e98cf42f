"""Presolve on against off: whatever solves the reduced model, its undone outcome holds on the original."""

from collections import Counter

import numpy as np
import pytest
import scipy.sparse as sp

import dlpsolve
from dlpsolve.check.optimality import error_of
from dlpsolve.model.model import as_minimization, changed, objective_value
from dlpsolve.model.outcome import Outcome
from dlpsolve.model.sparse import canonical
from dlpsolve.model.status import Status
from tests.support.highs_outcomes import highs_outcome
from tests.support.oracle import assert_optimality_conditions, highs_answer
from tests.support.presolve_checks import assert_postsolve_holds, long_lined_lp, reduced, reducible_lp
from tests.support.random_models import random_lp


def optimal_models(count):
    models = (reducible_lp(seed) for seed in range(count))
    return [model for model in models if highs_answer(model)[0] == "optimal"]


@pytest.mark.parametrize("generate", [reducible_lp, lambda seed: as_minimization(random_lp(seed))])
def test_points_bases_and_certificates_hold_on_the_original(generate):
    statuses = Counter()
    for seed in range(250):
        model = generate(seed)
        status = assert_postsolve_holds(model)
        assert status == highs_answer(model)[0], seed
        statuses[status] += 1
    assert min(statuses[status] for status in ("optimal", "infeasible", "unbounded")) >= 5


@pytest.mark.parametrize("seed", range(20))
def test_long_rows_and_columns_are_undone_too(seed):
    model = long_lined_lp(seed)
    assert assert_postsolve_holds(model) == highs_answer(model)[0]


def test_a_quadratic_objective_gets_the_same_optimum_on_and_off():
    shrunk = 0
    for seed, linear in enumerate(optimal_models(60)):
        rng = np.random.default_rng(seed)
        factor = rng.integers(-2, 3, (2, linear.shape[1])) * (rng.random(linear.shape[1]) < 0.4)
        model = changed(linear, Q=canonical(sp.csc_array(factor.T @ factor))) if factor.any() else linear
        on, off = (dlpsolve.solve(model, presolve=presolve) for presolve in (True, False))
        assert (on.status, off.status) == ("optimal", "optimal"), seed
        assert on.objective == pytest.approx(off.objective, abs=1e-6)
        assert_optimality_conditions(model, on.values.array, on.duals.array)
        shrunk += reduced(model).model is not model
    assert shrunk > 10


def test_undo_can_be_repeated_and_changes_neither_model_nor_outcome():
    for model in optimal_models(60):
        before = [array.copy() for array in (model.c, model.A.data, model.lower, model.row_upper)]
        reduction = reduced(model)
        inner = highs_outcome(reduction.model)
        x, y = inner.x.copy(), inner.y.copy()
        first, second = reduction.postsolve(inner), reduction.postsolve(inner)
        now = (model.c, model.A.data, model.lower, model.row_upper, inner.x, inner.y, second.x, second.y)
        assert all(map(np.array_equal, now, [*before, x, y, first.x, first.y]))


def test_a_feasible_point_at_a_limit_stays_feasible_at_the_same_cost():
    for model in optimal_models(80):
        reduction = reduced(model)
        point = highs_outcome(changed(reduction.model, c=np.zeros_like(reduction.model.c)), interior=True).x
        outcome = reduction.postsolve(Outcome(Status.TIME_LIMIT, x=point, iterations=7))
        assert (outcome.status, outcome.y, outcome.iterations) == (Status.TIME_LIMIT, None, 7)
        feasibility = Outcome(Status.OPTIMAL, outcome.x, np.zeros(model.shape[0]))
        assert error_of(changed(model, c=np.zeros_like(model.c)), feasibility) < 1e-6
        assert objective_value(model, outcome.x) == pytest.approx(objective_value(reduction.model, point), abs=1e-5)


def test_an_outcome_without_a_point_passes_through():
    outcome = reduced(optimal_models(5)[0]).postsolve(Outcome(Status.FAILED, message="stalled"))
    assert (outcome.status, outcome.x, outcome.y, outcome.message) == (Status.FAILED, None, None, "stalled")

"""A certificate may overlook entries that stand for zero, or use them, but not both."""

import numpy as np
import pytest
import scipy.sparse as sp

import dlpsolve
from dlpsolve import Model
from dlpsolve.check import rational
from dlpsolve.check.certificates import proves_infeasible, proves_unbounded
from dlpsolve.check.optimality import error_of
from dlpsolve.model.outcome import Outcome
from dlpsolve.model.status import Status
from tests.support.exact import exact_answer, exact_objective
from tests.support.stress_models import stress_case

INF, DIRT = np.inf, 2.0**-54


def two_rows(used, overlooked, copies=1):
    """Maximise a, with a = b, a - b + overlooked * a <= 1 and a <= used * w."""
    matrix = sp.block_diag([[[1, -1, 0, 0], [1, -1, overlooked, 0], [1, 0, -1, 0], [0, 0, 1, -used]]] * copies)
    return Model([-1, 0, 0, 0] * copies, matrix, [0, -INF, 0, -INF] * copies, [0, 1, 0, 0] * copies)


def dual_of(model):
    """The model that the same weights prove infeasible."""
    lower = np.where(np.isfinite(model.row_lower), -INF, 0)
    return Model(np.zeros(len(lower)), -model.A.T, -INF, model.c, lower, INF)


@pytest.mark.parametrize("copies", [1, 200])
@pytest.mark.parametrize(
    ("used", "overlooked", "holds"),
    [(1, DIRT, True), (DIRT, 0, True), (DIRT, -DIRT, True), (DIRT, DIRT, False)],
    ids=["true as meant", "true as written", "true as written, with room", "true of neither"],
)
def test_a_certificate_beside_round_off(used, overlooked, holds, copies):
    model, weights = two_rows(used, overlooked, copies), np.tile([1, 1, 1, 1 / used], copies)
    assert proves_unbounded(model, weights, 1e-8) == holds
    assert proves_infeasible(dual_of(model), -weights, 1e-8) == holds
    if used == DIRT:
        assert (exact_answer(two_rows(used, overlooked))[0] == "unbounded") == holds


def test_weights_that_were_rounded_are_made_exact():
    matrix, never = sp.csr_array([[3.0, -1, 0], [0, 7, -1], [3, 6, -1]]), np.zeros(3, bool)
    weights = rational.exactly(matrix, np.array([1 / 3 + 1e-12, 1, 7]), never, never).weights
    assert list(weights / weights[1]) == pytest.approx([1 / 3, 1, 7], rel=1e-15)


def test_what_is_too_dear_to_make_exact_is_no_proof(monkeypatch):
    monkeypatch.setattr(rational, "MOST_WORK", 4)
    assert not proves_unbounded(two_rows(DIRT, 0), np.array([1, 1, 1, 1 / DIRT]))


@pytest.mark.parametrize("method", ["auto", "interior", "dynamic-simplex", "penalty", "dikin", "bellman"])
def test_a_remote_optimum_is_not_called_unbounded(method):
    model = stress_case(600020, linear=True).model
    result, optimum = dlpsolve.solve(model, method=method), float(exact_objective(model, exact_answer(model)[1]))
    if method == "auto" or result.status != "failed":
        assert (result.status, result.objective) == ("optimal", pytest.approx(optimum))


@pytest.mark.parametrize("method", ["auto", "interior"])
@pytest.mark.parametrize(
    "seed",
    [209425, 209848, 210476, 210992],
    ids=["a dual of 3e14", "a QP", "duals that cancel", "a point at 1e17"],
)
def test_an_optimum_that_uses_round_off_is_the_exact_one(seed, method):
    model = stress_case(seed, family="round-off in entries").model
    result, optimum = dlpsolve.solve(model, method=method), float(exact_objective(model, exact_answer(model)[1]))
    if method == "auto" or result.status != "failed":
        assert (result.status, result.objective) == ("optimal", pytest.approx(optimum))


@pytest.mark.parametrize("method", ["interior", "dynamic-simplex"])
def test_an_optimum_that_uses_round_off_stands_if_it_is_exact(method):
    result = dlpsolve.solve(Model([-1, -1], [[DIRT, 0], [1, 3]], -INF, [2 * DIRT, 5]), method=method)
    assert (result.status, result.objective) == ("optimal", pytest.approx(-3))


def test_a_ray_that_starts_through_round_off_must_be_exact():
    """Only w = 1 / DIRT makes the model feasible, and the first two rows differ in their last digit."""
    rows = [[1, -1, 0], [1 + 2.0**-52, -1, 0], [1, -1, DIRT]]
    model = Model([-1, 0, 0], rows, [0, -INF, 1], [0, 1, INF])
    claim = Outcome(Status.UNBOUNDED, np.array([0, 0, 1 / DIRT]), ray=np.array([1.0, 1, 0]))
    assert exact_answer(model)[0] == "optimal" and error_of(model, claim) == INF

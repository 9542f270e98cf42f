"""The interior method against HiGHS, PIQP and the optimality conditions."""

import numpy as np
import piqp
import pytest
import scipy.sparse as sp

import dlpsolve
from benchmarks.families import generate
from dlpsolve import Model
from dlpsolve.methods.interior import parameters
from tests.support.oracle import assert_agrees_with_highs, assert_optimality_conditions
from tests.support.random_models import bounds_around, random_lp


def solve(model, **options):
    return dlpsolve.solve(model, **{"method": "interior", "presolve": False} | options)


@pytest.mark.parametrize("first", range(0, 300, 50))
def test_random_lps_agree_with_highs(first):
    for seed in range(first, first + 50):
        assert_agrees_with_highs(model := random_lp(seed), solve(model))


@pytest.mark.parametrize(
    ("family", "size"),
    [("energy", 30), ("production", 10), ("control", 12), ("recourse", 15), ("commodity", 10), ("chain", 200)],
)
@pytest.mark.parametrize("structure", ["auto", "none"])
def test_the_families_agree_with_highs(family, size, structure):
    model = generate(family, size, seed=3, shuffle=True)
    assert_agrees_with_highs(model, solve(model, structure=structure))


def random_qp(seed):
    rng = np.random.default_rng(seed)
    rows, columns = rng.integers(1, 10, 2)
    matrix, root = rng.integers(-2, 3, (rows, columns)), rng.integers(-2, 3, (rng.integers(1, columns + 1), columns))
    point, sign = rng.integers(-2, 3, columns), rng.choice([-1, 1])
    return Model(
        rng.integers(-3, 4, columns),
        matrix,
        *bounds_around(rng, matrix @ point),
        *np.clip(bounds_around(rng, point), -9, 9),
        Q=sign * root.T @ root,
        sense="minimize" if sign > 0 else "maximize",
    )


@pytest.mark.parametrize("seed", range(60))
def test_random_qps_meet_the_optimality_conditions(seed):
    result = solve(model := random_qp(seed), presolve=bool(seed % 2))
    assert result.status == "optimal"
    assert_optimality_conditions(model, result.values.array, result.duals.array)


def test_a_tracking_qp_agrees_with_piqp():
    model, peer = generate("tracking", 40), piqp.SparseSolver()
    rows = sp.csc_matrix(model.A), model.row_lower, model.row_upper
    peer.setup(sp.csc_matrix(model.Q), model.c, None, None, *rows, model.lower, model.upper)
    assert peer.solve() == piqp.PIQP_SOLVED
    assert solve(model).objective == pytest.approx(peer.result.info.primal_obj + model.offset, rel=1e-6)


def test_a_qp_is_unbounded_only_along_a_flat_direction():
    result = solve(Model([-1, -1], Q=[[2, 0], [0, 0]]))
    assert result.status == "unbounded" and list(result.certificate["columns"]) == ["x1"]


@pytest.mark.parametrize("bound", [1e6, 1e10, 1e15])
def test_bounds_that_stand_in_for_infinity_cost_no_digits(bound):
    model = Model([1, 2], [[1, 1], [1, -1]], [1.25, -bound], [bound, 0.5], -bound, bound)
    result = solve(model)
    assert result.status == "optimal"
    assert result.values.array == pytest.approx([0.875, 0.375], abs=1e-7)


@pytest.mark.parametrize(
    ("model", "objective"),
    [
        (Model([], np.zeros((0, 0)), offset=3), 3),
        (Model([], np.zeros((2, 0)), -1, 1), 0),
        (Model([1, -1], upper=2), -2),
        (Model([0, 0], [[1, 1]], 1, 1), 0),
    ],
)
def test_models_without_rows_columns_or_costs(model, objective):
    assert solve(model).objective == pytest.approx(objective, abs=1e-7)


def test_the_same_input_and_threads_give_the_same_bits():
    model = generate("recourse", 200, shuffle=True)
    first, second = (dlpsolve.solve(model, threads=2) for _ in range(2))
    np.testing.assert_array_equal(first.values.array, second.values.array)
    np.testing.assert_array_equal(first.duals.array, second.duals.array)


def test_a_limit_returns_the_best_point_with_its_residuals():
    result = solve(generate("production", 10), iteration_limit=6)
    assert (result.status, result.iterations) == ("iteration-limit", 6)
    assert result.values.array.any() and 1e-8 < max(result.residuals.values()) < np.inf


def test_a_gap_that_is_only_rounding_does_not_keep_the_check_waiting():
    """Presolve moves the penalties into the duals, whose products with the residuals then exceed the tolerance."""
    rows = [[0, 0, 0, 6], [-1, -8, -3, 0], [0, 4, 0, -6], [0, -8, 1, -4], [0, 0, 0, 0], [-5, -7, 0, 0], [3, 0, 0, 0]]
    model = Model(
        [0.06, -0.02, -0.08, -0.04, *[1e9] * 14],
        np.c_[rows, np.eye(7), -np.eye(7)],
        [24, -20, -16, -34, *[-np.inf] * 3],
        [np.inf, np.inf, -16, np.inf, 1, -23, 8],
        [0, 0, 0, -np.inf, *[0] * 14],
        [6, 2, np.inf, 8, *[np.inf] * 14],
    )
    result = solve(model, presolve=True)
    assert result.objective == pytest.approx(-0.15066666667) and result.iterations < 25


def test_clipping_the_few_pairs_that_block_saves_iterations(monkeypatch):
    model = generate("energy", 600)
    clipped = solve(model)
    monkeypatch.setattr(parameters, "LEAST_PAIRS_TO_CLIP", np.inf)
    plain = solve(model)
    assert clipped.objective == pytest.approx(plain.objective, rel=1e-7)
    assert clipped.iterations < plain.iterations


def test_an_unbounded_optimal_face_does_not_carry_the_point_away():
    """x0 - x1 is a free variable in two parts, which the barrier alone would drive out together."""
    result = solve(Model([1, -1, 1], [[1, -1, 1], [1, -1, -1]], [1, -1], [1, np.inf]))
    assert result.objective == pytest.approx(1) and result.values.array.max() < 1e3


def test_a_run_that_crawls_is_lifted(monkeypatch):
    """A convex fit: its second differences add up to duals far above the start."""
    size = 3000
    target = np.sin(np.linspace(0, np.pi, size)) + 0.1 * np.sin(np.arange(size))
    differences = sp.diags_array([1.0, -2.0, 1.0], offsets=[0, 1, 2], shape=(size - 2, size))
    model = Model(-target, differences, 0, lower=-np.inf, Q=sp.eye_array(size), offset=target @ target / 2)
    lifted = solve(model)
    monkeypatch.setattr(parameters, "MOST_LIFTS", 0)
    assert lifted.status == "optimal" and lifted.iterations < 0.7 * solve(model).iterations
    assert_optimality_conditions(model, lifted.values.array, lifted.duals.array)


def with_implied_equations(model, count, seed):
    """Further columns that cost nothing, in cycles x1 >= x2 >= x3 >= x1, each joined to a row of the model."""
    rng, rows = np.random.default_rng(seed), model.shape[0]
    cycles = sp.kron(sp.eye_array(count), np.eye(3) - np.roll(np.eye(3), 1, axis=1))
    ties = sp.csc_array((np.ones(count), (rng.integers(0, rows, count), 3 * np.arange(count))), (rows, 3 * count))
    zeros, ones = np.zeros(3 * count), np.ones(3 * count)
    bounds = zip(
        (model.row_lower, model.row_upper, model.lower, model.upper), (zeros, np.inf * ones, zeros, ones), strict=True
    )
    matrix = sp.block_array([[model.A, ties], [None, cycles]])
    return Model(np.append(model.c, zeros), matrix, *(np.append(*pair) for pair in bounds), sense=model.sense)


def test_bounds_give_way_so_that_duals_do_not_drift(monkeypatch):
    model = with_implied_equations(generate("energy", 30), 300, seed=0)
    monkeypatch.setattr(parameters, "LEAST_PULL", 0)
    monkeypatch.setattr(parameters, "LAMBDA", 10)
    monkeypatch.setattr(parameters, "FUTILE_PULL", np.inf)
    assert_agrees_with_highs(model, held := solve(model))
    monkeypatch.setattr(parameters, "LAMBDA", 0)
    assert_agrees_with_highs(model, free := solve(model))
    largest = [np.abs(result.duals.array[-900:]).max() for result in (held, free)]
    assert 3 * largest[0] < largest[1]

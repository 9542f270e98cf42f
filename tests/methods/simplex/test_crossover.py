from dataclasses import replace

import numpy as np
import pytest

import dlpsolve
from benchmarks.families import generate
from dlpsolve.check.monitor import monitor_of
from dlpsolve.check.optimality import error_of
from dlpsolve.methods import interior, simplex
from dlpsolve.model.model import changed
from dlpsolve.model.outcome import Outcome
from dlpsolve.runtime.limits import Limits
from dlpsolve.runtime.monitor import Monitor
from dlpsolve.runtime.options import Options
from tests.support.oracle import assert_agrees_with_highs
from tests.support.staircases import SHAPES, assert_outcome_agrees_with_highs, random_staged, regulator, run_simplex


def crossed(model, structure, point, limits=None):
    return simplex.crossover(model, structure, Options(), monitor_of(model, limits), point)


@pytest.mark.parametrize("shape", SHAPES)
def test_an_interior_solution_becomes_a_vertex(shape):
    crossings = 0
    for seed in range(20):
        model, structure = random_staged(seed, shape)
        point = interior.solve(model, structure, Options(), monitor_of(model))
        if point.status == "optimal":
            crossings += 1
            assert_outcome_agrees_with_highs(model, crossed(model, structure, point))
    assert crossings >= 5


@pytest.mark.parametrize(("family", "size"), [("energy", 30), ("production", 20), ("commodity", 8), ("recourse", 20)])
def test_a_vertex_of_a_benchmark_family_needs_no_more_pivots(family, size):
    model = generate(family, size, shuffle=True)
    result = dlpsolve.solve(model, method="interior", vertex=True)
    assert (result.methods, result.warnings) == (["interior", "dynamic-simplex"], [])
    assert_agrees_with_highs(model, result)
    assert dlpsolve.solve(model, basis=result.basis).iterations <= 5


def test_a_face_with_every_variable_inside_its_bounds():
    model, structure = regulator(300, 1.0, states=2)
    x = np.random.default_rng(0).uniform(0.1, 1, model.shape[1])
    model = changed(model, c=0 * model.c, row_lower=model.A @ x, row_upper=model.A @ x)
    point = Outcome("optimal", x, np.zeros(model.shape[0]))
    assert_outcome_agrees_with_highs(model, crossed(model, structure, point))


def test_an_inaccurate_point_is_mended_by_pivots():
    model, structure = regulator(100, 1.2, states=2)
    exact, rng = run_simplex(model, structure), np.random.default_rng(0)
    point = Outcome("optimal", *(part + 0.1 * rng.standard_normal(len(part)) for part in (exact.x, exact.y)))
    assert_outcome_agrees_with_highs(model, crossed(model, structure, point))


def test_crossover_obeys_the_time_limit():
    model, structure = regulator(20, 1.2)
    assert crossed(model, structure, run_simplex(model, structure), Limits(0)).status == "time-limit"


def test_costs_that_scaling_has_left_below_every_tolerance_are_still_heeded():
    (model, structure), unit = regulator(40, 0.9), 2.0**-41
    scaled = changed(model, c=model.c * unit)
    monitor = Monitor(lambda outcome: error_of(model, replace(outcome, y=outcome.y / unit)))
    outcome = simplex.solve(scaled, structure, Options(), monitor)
    assert_outcome_agrees_with_highs(model, replace(outcome, y=outcome.y / unit))

"""The factors are driven by the simplex method, and judged by the equations that they must solve."""

import numpy as np
import pytest

from benchmarks.families import generate
from dlpsolve import detect_structure
from dlpsolve.check.monitor import monitor_of
from dlpsolve.methods.simplex import parameters
from dlpsolve.methods.simplex.kernel._pivots import Event, Loop
from dlpsolve.methods.simplex.simplex import Simplex
from dlpsolve.methods.simplex.variables import with_logicals
from dlpsolve.model.basis import BASIC
from dlpsolve.structure.structure import general
from tests.support.staircases import SHAPES, random_staged, regulator, structure_of


@pytest.fixture(autouse=True)
def local_bases_at_any_size(monkeypatch):
    monkeypatch.setattr(parameters, "LOCAL_WORK", 10**15)


def pivots(model, structure, at_a_time=1):
    """Yields the method's state after every few dual pivots."""
    simplex = Simplex(model, structure, monitor_of(model))
    simplex.start_from(None)
    simplex.restore()
    simplex.tableau.begin(Loop.DUAL)
    while simplex.tableau.run(at_a_time, 10**12) == Event.GOING:
        yield simplex


def assert_solves_are_exact(model, structure, at_a_time):
    matrix, updated = with_logicals(model.A), 0
    for simplex in pivots(model, structure, at_a_time):
        simplex.tableau.load()
        variables, updated = simplex.variables, updated + (simplex.tableau.factors.updates > 0)
        dual_residual = (variables.cost - matrix.T @ variables.duals)[variables.state == BASIC]
        assert np.abs(matrix @ variables.value).max() <= 1e-9 * (1 + np.abs(variables.value).max())
        assert np.abs(dual_residual).max() <= 1e-9 * (1 + np.abs(variables.duals).max())
        assert simplex.tableau.repairs == 0
    assert updated


@pytest.mark.parametrize("shape", SHAPES)
def test_updated_factors_solve_exactly(shape):
    for seed in range(15):
        assert_solves_are_exact(*random_staged(seed, shape), 1)


@pytest.mark.parametrize("stages", [1, 3, 15])
def test_large_and_small_local_bases_solve_exactly(stages):
    model = generate("production", 15)
    periods = np.concatenate([np.arange(600) // 40, np.arange(150) // 10])
    structure = structure_of(periods * stages // 15, np.zeros(model.shape[1], int))
    assert_solves_are_exact(model, structure if stages > 1 else general(*model.shape), 10)


@pytest.mark.parametrize("states", [1, 2, 4])
def test_theorem_10_1_no_stage_carries_more_columns_than_there_are_states(states):
    most = 0
    for simplex in pivots(*regulator(16, 1.3, states, control_cost=10)):
        carried = simplex.tableau.factors.carried_counts()
        assert len(carried) == 16 and carried[-1] == 0
        most = max(most, carried.max())
    assert 0 < most <= states
    simplex.tableau.refresh()
    np.testing.assert_array_equal(simplex.tableau.factors.carried_counts(), carried)


def test_a_pivot_touches_few_stages_and_needs_no_new_factors():
    touched = []
    for simplex in pivots(*regulator(2000, 1.1, states=2, control_cost=10)):
        touched.append(simplex.tableau.touched)
    assert len(simplex.tableau.factors.carried_counts()) > 40
    assert 1 < max(touched) <= 3
    assert simplex.tableau.factors.factorisations < len(touched) / 50


@pytest.mark.parametrize("family", ["production", "energy"])
def test_memory_is_linear_in_the_horizon(family):
    def memory(periods):
        model = generate(family, periods)
        return next(pivots(model, detect_structure(model), 2 * periods)).tableau.factors.memory()

    assert memory(160) < 5 * memory(40)

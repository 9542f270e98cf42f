"""What a dual pivot leaves out: the solve for exact edge weights, and the pricing of variables that sleep."""

import numpy as np
import pytest
import scipy.sparse as sp

from dlpsolve import Model
from dlpsolve.methods.simplex.kernel._pivots import Event, Loop
from dlpsolve.methods.simplex.simplex import Simplex
from dlpsolve.model.basis import BASIC
from dlpsolve.structure.structure import general
from tests.support.staircases import assert_outcome_agrees_with_highs, monitor_of, run_simplex

UNLIMITED = 10**15


def covering(seed, rows=150, columns=2500, demand=1.0):
    """Its basis of logicals is dual feasible, and most of its columns are never near the basis."""
    rng = np.random.default_rng(seed)
    places = rng.integers(rows, size=4 * columns), np.repeat(np.arange(columns), 4)
    matrix = sp.csc_array((rng.uniform(-0.5, 2, 4 * columns), places), shape=(rows, columns))
    upper = np.where(rng.random(columns) < 0.5, rng.uniform(0.05, 1, columns), 10 if demand > 1 else np.inf)
    return Model(rng.uniform(1, 10, columns), matrix, row_lower=demand * rng.uniform(1, 2, rows), upper=upper)


def begun(model, states=None):
    simplex = Simplex(model, general(*model.shape), monitor_of(model))
    simplex.start_from(states)
    simplex.restore()
    simplex.tableau.begin(Loop.DUAL)
    return simplex


def weights_over_true_ones(simplex):
    basic = simplex.variables.state == BASIC
    inverse = np.linalg.inv(simplex.matrix[:, basic].toarray())
    return simplex.tableau.edge_weights()[basic, 0] / (inverse**2).sum(axis=1)


@pytest.mark.parametrize("pivots", [0, 30, 250])
def test_sketched_weights_stay_near_the_true_ones(pivots):
    simplex = begun(covering(0))
    assert simplex.tableau.run(pivots, UNLIMITED) == Event.GOING
    errors = np.abs(np.log2(weights_over_true_ones(simplex)))
    assert np.median(errors) <= (0.4 if pivots else 0) and errors.max() < 1.5


def test_a_start_from_any_basis_gets_true_weights_once_it_has_worked_for_them():
    first = begun(covering(0))
    first.tableau.run(150, UNLIMITED)
    simplex = begun(covering(0), first.variables.states())
    assert np.median(weights_over_true_ones(simplex)) < 0.5
    simplex.tableau.run(150, UNLIMITED)
    assert np.abs(np.log2(weights_over_true_ones(simplex))).max() < 1.5


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("pivots", [200, UNLIMITED])
def test_no_sleeping_variable_becomes_dual_infeasible(seed, pivots):
    simplex = begun(covering(seed))
    tableau, variables = simplex.tableau, simplex.variables
    event = tableau.run(pivots, UNLIMITED)
    assert tableau.screenings > 0
    kept = variables.reduced.copy()
    tableau.load()
    assert np.abs(variables.cost - variables.true_cost).max() < 10 * simplex.dual_tolerance
    assert simplex.is_dual_feasible()
    if event == Event.FINISHED:
        np.testing.assert_allclose(kept, variables.reduced, atol=1e-9)


@pytest.mark.parametrize(("demand", "status"), [(1, "optimal"), (150, "infeasible")])
def test_screened_solves_agree_with_highs(demand, status):
    model = covering(4, demand=demand)
    outcome = run_simplex(model, general(*model.shape))
    assert outcome.status == status
    assert_outcome_agrees_with_highs(model, outcome)

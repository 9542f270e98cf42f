"""The border's master: its cuts, the basis that it leaves, and the work that it saves."""

import math

import numpy as np
import pytest
import scipy.sparse as sp

from dlpsolve import Model
from dlpsolve.methods import simplex
from dlpsolve.methods.simplex import border
from dlpsolve.methods.simplex.border.blocks import Blocks
from dlpsolve.methods.simplex.border.sample import guess_border, sampled
from dlpsolve.methods.simplex.rounds import optimise
from dlpsolve.methods.simplex.simplex import Simplex
from dlpsolve.methods.simplex.variants import clean_up
from dlpsolve.model.model import changed
from dlpsolve.model.partition import Link
from dlpsolve.runtime.monitor import Monitor
from dlpsolve.runtime.options import Options
from dlpsolve.structure.structure import general
from tests.support.oracle import highs_answer
from tests.support.staircases import (
    assert_outcome_agrees_with_highs,
    monitor_of,
    random_staged,
    regulator,
    structure_of,
)


def investment(periods, plants=3):
    """Capacities, and in each period outputs that meet a demand within what the weather leaves of them."""
    rng = np.random.default_rng(0)
    weather, demand = rng.uniform(0.1, 1, (periods, plants, 1)), rng.uniform(1, 2, periods)
    capacities = -(weather * np.eye(plants)).reshape(-1, plants)
    matrix = sp.bmat([[capacities, sp.eye(periods * plants)], [None, sp.kron(sp.eye(periods), np.ones(plants))]])
    cost = np.concatenate([periods * np.linspace(0.5, 0.1, plants), np.tile(np.linspace(0, 2, plants), periods)])
    lower = np.concatenate([np.full(periods * plants, -np.inf), demand])
    model = Model(cost, matrix, lower, np.maximum(lower, 0))
    each = np.repeat(np.arange(periods), plants)
    rows, columns = np.concatenate([each, np.arange(periods)]), np.concatenate([[-1] * plants, each])
    return model, structure_of(rows, columns, Link.INDEPENDENT)


def test_cuts_are_exact_at_their_point_and_valid_at_the_others():
    (model, structure), rng = investment(30), np.random.default_rng(0)
    is_border, points = structure.column_blocks < 0, rng.uniform(0.5, 3, (12, 3))
    blocks = Blocks(Simplex(model, structure, monitor_of(model)), is_border, points[0])
    blocks.start_from(None)
    cuts, values = [], []
    for z in points:
        lower, upper = (np.concatenate([z, bound[3:]]) for bound in (model.lower, model.upper))
        status, value = highs_answer(changed(model, lower=lower, upper=upper))
        cuts.append(cut := blocks.cuts_at(z, math.inf)[0])
        values.append(value if status == "optimal" else math.inf)
        assert cut.is_feasibility == (status == "infeasible")
        assert cut.value > 0 if cut.is_feasibility else cut.value == pytest.approx(value, rel=1e-4)
    assert 2 < np.isfinite(values).sum() < 10
    for cut in cuts:
        for z, value in zip(points, values, strict=True):
            most = 1e-9 if cut.is_feasibility and value < math.inf else value * (1 + 1e-4)
            assert cut.value + cut.slope @ (z - cut.at) <= most


@pytest.mark.parametrize("shape", ["bordered chain", "blocks"])
def test_the_search_leads_to_every_verdict(shape):
    found = 0
    for seed in range(30):
        model, structure = random_staged(seed, shape)
        run = Simplex(model, structure, monitor_of(model))
        run.start_from(None)
        run.restore()
        found += border.search(run, is_warm=seed % 2 == 0)
        assert_outcome_agrees_with_highs(model, optimise(run, clean_up, 1e-8))
    assert found >= 8


def test_the_master_saves_most_of_the_work_under_a_long_border():
    model, structure = investment(4000)
    runs = [simplex.Run(model, each, Options(), monitor_of(model)) for each in (structure, general(*model.shape))]
    with_master, plain = (run.advance() for run in runs)
    assert (with_master.status, plain.status) == ("optimal", "optimal")
    np.testing.assert_allclose(with_master.x[:3], plain.x[:3], rtol=1e-7)
    assert runs[0].work < runs[1].work / 2


@pytest.mark.parametrize(("count", "length", "has_master"), [(4, 1200, True), (40, 10, True), (40, 100, False)])
def test_the_master_stands_aside_for_many_border_rows_that_outweigh_its_columns(count, length, has_master):
    (model, structure), rng = investment(400), np.random.default_rng(0)
    limits = np.zeros((count, model.shape[1]))
    for row in limits:
        row[3 + rng.choice(1200, length, replace=False)] = 1
    bounds = np.append(model.row_lower, [-np.inf] * count), np.append(model.row_upper, [1e4] * count)
    tied = Model(model.c, sp.vstack([model.A, limits]), *bounds)
    structure = structure_of(np.append(structure.row_blocks, [-1] * count), structure.column_blocks, Link.INDEPENDENT)
    assert (border.threshold(Simplex(tied, structure, monitor_of(tied))) < math.inf) == has_master


def test_the_master_obeys_the_iteration_limit(monkeypatch):
    monkeypatch.setattr(border, "threshold", lambda _: -1.0)
    model, structure = investment(200)
    outcome = simplex.solve(model, structure, Options(), Monitor(monitor_of(model).error, iteration_limit=50))
    assert (outcome.status, outcome.iterations) == ("iteration-limit", 50)


def test_a_sample_of_the_stages_tells_the_border_roughly():
    model, structure = investment(3000)
    whole = Simplex(model, structure, monitor_of(model))
    best = simplex.solve(model, structure, Options(), monitor_of(model)).x[:3]
    assert np.abs(guess_border(whole, math.inf) - best).max() < 0.25 * best.max()
    assert 0 < whole.tableau.pivots < model.shape[0] / 5


def test_the_windows_of_a_sample_are_joined_in_a_ring():
    sample = sampled(*regulator(900, 0.9))
    assert sample.shape == (60, 4 * 60)
    np.testing.assert_array_equal(np.sort(np.diff(sample.A.indptr)), np.repeat([1, 2], 2 * 60))
    np.testing.assert_allclose(abs(sample.A).sum(axis=1), 4 + 2 * 0.9)

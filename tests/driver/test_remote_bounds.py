"""Bounds that stand for infinity are left out at first, and never change the answer."""

import numpy as np
import pytest
import scipy.sparse as sp

import dlpsolve
from benchmarks.families import generate
from dlpsolve import Model
from tests.support.oracle import highs_answer

SIZE = 6000
WITHOUT, WITH = "solving without the bounds that seem to stand for infinity", "those bounds matter; solving with them"


def solved_with_notes(model, **options):
    events = []
    result = dlpsolve.solve(model, progress=events.append, **options)
    return result, [event["text"] for event in events if event["event"] == "note"]


def ladder(cost, upper, gap=1):
    """Each column is at least `gap` above the one before."""
    steps = sp.diags_array([-1.0, 1.0], offsets=[0, 1], shape=(SIZE - 1, SIZE))
    return Model(np.full(SIZE, cost), steps, gap, np.inf, 0, upper)


@pytest.mark.parametrize("sense", ["minimize", "maximize"])
def test_a_stand_in_for_infinity_gives_the_answer_of_the_model_without_it(sense):
    plain = generate("energy", 100)
    sign = 1 if sense == plain.sense else -1
    bounds = np.maximum(plain.lower, -1e10), np.minimum(plain.upper, 1e10)
    model = Model(sign * plain.c, plain.A, plain.row_lower, plain.row_upper, *bounds, sense=sense)
    result, notes = solved_with_notes(model)
    assert WITHOUT in notes and WITH not in notes and result.methods[0] == "interior"
    assert result.status == "optimal"
    assert sign * result.objective + plain.offset == pytest.approx(highs_answer(plain)[1], rel=1e-7)


def test_bounds_that_stop_a_ray_are_put_back():
    result, notes = solved_with_notes(ladder(-1.0, 1e10), method="interior")
    assert WITHOUT in notes and WITH in notes and result.status == "optimal"
    assert result.objective == pytest.approx(-(SIZE * 1e10 - SIZE * (SIZE - 1) / 2), rel=1e-8)


def test_bounds_that_leave_no_point_are_put_back():
    doubling = sp.diags_array([-2.0, 1.0], offsets=[0, 1], shape=(36, 37))  # from 1 to 2^36, which is above 1e10
    rest = ladder(1.0, 1e10)
    lower = np.append(rest.lower, np.ones(37))
    row_lower = np.append(rest.row_lower, np.zeros(36))
    model = Model(np.ones(SIZE + 37), sp.block_diag([rest.A, doubling]), row_lower, np.inf, lower, 1e10)
    result, notes = solved_with_notes(model)
    assert WITH in notes and result.status == "infeasible"


@pytest.mark.parametrize(
    ("model", "options"),
    [(ladder(1.0, 1e10), {"vertex": True}), (ladder(1.0, 1e11, gap=1e7 + 1), {}), (ladder(1.0, 1e8), {})],
    ids=["a basis is wanted", "the data are as large", "not large enough"],
)
def test_other_bounds_stay(model, options):
    result, notes = solved_with_notes(model, **options)
    assert WITHOUT not in notes and result.status == "optimal"
    assert result.objective == pytest.approx(model.row_lower[0] * SIZE * (SIZE - 1) / 2, rel=1e-8)

"""Each rule on a model made for it, and the cases in which it must hold back."""

import numpy as np
import pytest
import scipy.sparse as sp

from benchmarks.families import generate
from dlpsolve import Model
from dlpsolve.model.errors import Stopped
from dlpsolve.model.model import changed
from dlpsolve.presolve import presolve
from dlpsolve.runtime.limits import Limits
from dlpsolve.structure.structure import general
from tests.support.presolve_checks import assert_postsolve_holds, reduced

INF = np.inf
CORE = [[2, 3, 1], [1, -2, 4], [-3, 1, 2]]


def core_with(rows=(), columns=()):
    """A 3 by 3 model that no rule touches, with more rows (entries, lower, upper) and more columns (entries, cost,
    lower, upper). A column's entries are those in the core's rows."""
    matrix = np.hstack([CORE, np.reshape([column[0] for column in columns], (-1, 3)).T])
    matrix = np.vstack([matrix, *(row[0] for row in rows)])
    row_lower, row_upper = ([core] * 3 + [row[k] for row in rows] for k, core in ((1, 1), (2, 6)))
    cost, lower, upper = ([core] * 3 + [column[k] for column in columns] for k, core in ((1, -1), (2, 0), (3, 4)))
    return Model(cost, matrix, row_lower, row_upper, lower, upper)


RULES = {
    "empty row": core_with(rows=[([0, 0, 0], -1, 0)]),
    "free row": core_with(rows=[([1, 1, 1], -INF, INF)]),
    "redundant row": core_with(rows=[([1, 1, 1], 0, 12)]),
    "singleton row": core_with(rows=[([-2, 0, 0], -1, INF)]),
    "forcing row": core_with([([0, 0, 0, 1, -2], -INF, -4)], [([1, 1, 0], -9, 0, 3), ([0, 1, 1], 5, 0, 2)]),
    "parallel row": core_with(rows=[([-4, -6, -2], -8, 0)]),
    "doubleton equation": core_with([([1, 0, 0, 2], 3, 3)], [([0, 1, 1], -1, 1.25, 2)]),
    "empty column": core_with(columns=[([0, 0, 0], -2, 0, 5)]),
    "fixed column": core_with(columns=[([1, -1, 1], 3, 0.5, 0.5)]),
    "slack singleton": core_with(columns=[([2, 0, 0], 0, -0.5, 0)]),
    "free singleton": core_with([([1, 1, 1, 2], 1, 3)], [([0, 0, 0], 1, -INF, INF)]),
    "implied free singleton": core_with([([1, 1, 1, -1], 0, 0)], [([0, 0, 0], 0.5, 0, INF)]),
    "forcing column": core_with([([1, 2, 0, 1], 9, INF), ([0, 1, 3, -2], -INF, -20)], [([0, 0, 0], 0, 0, INF)]),
    "parallel column": core_with(columns=[([4, 2, -6], -2, 0, 1)]),
    "substitution": core_with([([1, 1, -1, 2], 1, 1)], [([1, 0, 0], 0.5, -INF, INF)]),
}


def test_the_core_is_left_as_the_same_model():
    model = core_with()
    assert reduced(model).model is model


@pytest.mark.parametrize("rule", RULES)
def test_a_rule_takes_the_model_back_to_its_core(rule):
    assert reduced(RULES[rule]).model.shape == (3, 3)
    assert assert_postsolve_holds(RULES[rule]) == "optimal"


def test_a_column_that_only_does_harm_is_fixed():
    model = core_with([([1, 1, 1, 2], -INF, 2)], [([0, 0, 0], 1, 0.25, 9)])
    assert 3 not in reduced(model).columns
    assert assert_postsolve_holds(model) == "optimal"


def test_a_column_is_dominated_through_the_prices_of_singletons():
    # Two demands can be met singly for 2 and 3, so meeting both at once for 6 never pays.
    rows = [([1, 1, 0, 1, 0, 1], 5, INF), ([0, 1, 1, 0, 1, 1], 5, INF)]
    model = core_with(rows, [([0, 0, 0], cost, 0, INF) for cost in (2, 3, 6)])
    assert reduced(model).columns.tolist() == [0, 1, 2, 3, 4]
    assert assert_postsolve_holds(model) == "optimal"


def test_the_dearer_of_two_parallel_columns_is_fixed():
    model = core_with(columns=[([1, 1, -1], -1, 0, INF), ([2, 2, -2], -1, 0, 5)])
    assert reduced(model).columns.tolist() == [0, 1, 2, 3]
    assert assert_postsolve_holds(model) == "optimal"


def test_the_reduced_model_keeps_names_and_gains_an_offset():
    model = changed(RULES["fixed column"], column_names=list("abcd"), row_names=list("pqr"), offset=10.0)
    smaller = reduced(model).model
    assert (list(smaller.column_names), list(smaller.row_names), smaller.offset) == (list("abc"), list("pqr"), 11.5)


@pytest.mark.parametrize(("excess", "rows_left", "refuted"), [(1e-15, 0, False), (1e-9, 1, False), (1e-3, 1, True)])
def test_only_a_clear_conflict_is_a_verdict(excess, rows_left, refuted):
    reduction = reduced(Model([1, 1], [[1, 1]], 0.3 + excess, INF, 0, [0.1, 0.2]))
    assert (reduction.model.shape[0], reduction.verdict is not None) == (rows_left, refuted)


def test_a_column_that_runs_away_is_left_for_the_method():
    model = core_with(columns=[([0, 0, 0], -1, 0, INF)])
    assert reduced(model).verdict is None
    assert assert_postsolve_holds(model) == "unbounded"


def test_a_huge_bound_does_not_make_a_small_one_look_implied():
    model = Model([1, -1, -1], [[1, 1, 0], [0, 1, 1]], [3, -INF], [3, 9], 0, [1e18, 5, 9])
    assert assert_postsolve_holds(model) == "optimal"


@pytest.mark.parametrize("growth", [0.5, 2.0])
def test_a_long_chain_of_doubletons_does_not_compound_its_ratios(growth):
    links = sp.eye_array(200, 201, k=1) - growth * sp.eye_array(200, 201)
    ends = sp.csc_array(([1, 1, 1, -1], ([0, 0, 1, 1], [0, 200, 0, 200])))
    model = Model(np.ones(201), sp.vstack([links, ends]), 0, [0] * 200 + [1, 1], -INF, INF)
    magnitudes = np.abs(reduced(model).model.A.data)
    assert magnitudes.min() > 1e-4 and magnitudes.max() < 1e4


@pytest.mark.parametrize(("penalty", "columns_left"), [(1e3, 3), (1e9, 4)])
def test_a_huge_penalty_is_not_spread_over_small_costs(penalty, columns_left):
    model = core_with([([1, 0, 0, 2], 3, 3)], [([0, 1, 1], penalty, 1.25, 2)])
    # With Q the first column must stay, so only the penalised one could go.
    assert reduced(changed(model, Q=sp.csc_array(np.diag([1.0, 0, 0, 0])))).model.shape[1] == columns_left


def test_a_cascade_is_followed_to_its_end():
    stages = 5000
    links = sp.eye_array(stages, stages + 1, k=1) - sp.eye_array(stages, stages + 1)
    model = Model(np.ones(stages + 1), links, 1, 1, 0, np.append(0, np.full(stages, INF)))
    smaller = reduced(model).model
    assert (smaller.shape, smaller.offset) == ((0, 0), stages * (stages + 1) / 2)


def test_a_large_model_is_reduced_only_if_there_is_enough_to_remove():
    model = generate("control", 80, shuffle=True)
    controls = np.isfinite(model.upper)
    for chosen, worthwhile in ((np.arange(len(controls)) == controls.argmax(), False), (controls, True)):
        pinned = changed(model, lower=np.where(chosen, 0, model.lower), upper=np.where(chosen, 0, model.upper))
        assert (reduced(pinned).model is not pinned) == worthwhile


def test_a_limit_ends_presolve():
    model = RULES["parallel row"]
    with pytest.raises(Stopped):
        presolve(model, general(*model.shape), Limits(0))


@pytest.mark.parametrize(("spare_entries", "shape"), [(0, (4, 4)), (10, (3, 3))])
def test_substitution_stops_before_the_entry_numbers_run_out(monkeypatch, spare_entries, shape):
    model = RULES["substitution"]
    monkeypatch.setattr("dlpsolve.presolve.reduce.MOST_ENTRIES", model.A.nnz + spare_entries)
    assert reduced(model).model.shape == shape
    assert assert_postsolve_holds(model) == "optimal"

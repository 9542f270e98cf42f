"""Explanations are checked with HiGHS: a conflict must be one, and an irreducible one must need each member."""

import json

import numpy as np
import pytest
import scipy.sparse as sp

import dlpsolve
from dlpsolve import Model
from dlpsolve.check.certificates import proves_unbounded
from dlpsolve.diagnosis.explain import explain
from dlpsolve.model.outcome import Outcome
from dlpsolve.model.status import Status
from dlpsolve.runtime.limits import Limits
from dlpsolve.structure.structure import general
from tests.support.oracle import highs_answer
from tests.support.random_models import random_lp
from tests.support.staircase_models import loaded

INF = np.inf


def solved_with_status(status, seeds, **options):
    models = (random_lp(seed) for seed in range(seeds))
    return [(model, dlpsolve.solve(model, **options)) for model in models if highs_answer(model)[0] == status]


def can_hold(model, rows, bounds):
    """Whether these bounds of rows and columns, alone, have a solution."""
    limits = []
    for names, items in ((model.row_names, rows), (model.column_names, bounds)):
        sides = {"lower": np.full(len(names), -INF), "upper": np.full(len(names), INF)}
        for item in items:
            sides[item["side"]][names.index(item["name"])] = item["bound"]
        limits += sides.values()
    return highs_answer(Model(np.zeros_like(model.c), model.A, *limits))[0] == "optimal"


def store(demand, **sections):
    """Ten in stock, at most five made in a period."""
    return {
        "version": 1,
        "horizon": len(demand),
        "states": {"stock": {"initial": 10, "lower": 0, "upper": 12}},
        "controls": {"make": {"upper": 5, "cost": 1}},
        "dynamics": {"stock": {"terms": {"stock": 1, "make": 1}, "constant": [-amount for amount in demand]}},
    } | sections


@pytest.mark.parametrize("method", ["auto", "interior"])
def test_conflicts_are_real_and_irreducible(method):
    cases = solved_with_status("infeasible", 250, method=method, presolve=method == "auto")
    for model, result in cases:
        rows, bounds = result.explanation["rows"], result.explanation["bounds"]
        assert not can_hold(model, rows, bounds)
        assert result.explanation["irreducible"]
        assert all(can_hold(model, [row for row in rows if row is not left], bounds) for left in rows)
        assert all(can_hold(model, rows, [bound for bound in bounds if bound is not left]) for left in bounds)
    assert len(cases) > 15


def test_one_conflict_is_picked_from_a_proof_that_mixes_many():
    pairs = 30
    matrix = sp.kron(sp.eye_array(pairs), [[1, 1], [1, 1]])
    model = Model(np.zeros(2 * pairs), matrix, [2, -INF] * pairs, [INF, 1] * pairs, -INF, INF)
    result = dlpsolve.solve(model, method="interior", presolve=False, structure="none")
    assert len(result.certificate["rows"]) > 2
    assert (len(result.explanation["rows"]), result.explanation["irreducible"]) == (2, True)


def test_the_message_names_rows_and_bounds():
    names = {"row_names": ["demand", "other"], "column_names": ["coal", "gas"]}
    result = dlpsolve.solve(Model([1, 1], [[1, 1], [1, -1]], [10, -9], INF, 0, [3, 4], **names))
    assert result.message == "row demand >= 10 cannot hold with bounds coal <= 3, gas <= 4"
    assert json.loads(json.dumps(result.explanation, allow_nan=False)) == {
        "rows": [{"name": "demand", "side": "lower", "bound": 10}],
        "bounds": [{"name": "coal", "side": "upper", "bound": 3}, {"name": "gas", "side": "upper", "bound": 4}],
        "irreducible": True,
        "period": None,
        "earliest": None,
    }


@pytest.mark.parametrize("presolve", [True, False])
@pytest.mark.parametrize("method", ["auto", "interior", "dynamic-simplex"])
def test_the_earliest_period_is_found_although_a_later_one_fails_worse(tmp_path, method, presolve):
    demand = [4] * 40
    demand[16:18], demand[31] = [12, 11], 500
    result = dlpsolve.solve(loaded(tmp_path, store(demand)), method=method, presolve=presolve)
    assert (result.explanation["period"], result.explanation["earliest"]) == (17, True)
    assert "the plan cannot be met by period 17: rows " in result.message
    assert "stock.next[17]" in [row["name"] for row in result.explanation["rows"]]


def test_a_total_runs_out_in_the_period_that_exceeds_it(tmp_path):
    document = store([4] * 30, totals={"budget": {"terms": {"make": 1}, "upper": 50}})
    explanation = dlpsolve.solve(loaded(tmp_path, document)).explanation
    assert explanation["period"] == 15  # 10 + 50 covers periods 0 to 14
    assert "budget" in [row["name"] for row in explanation["rows"]]


def test_detected_stages_stand_in_for_periods():
    stages = 200
    matrix = sp.hstack([sp.eye_array(stages, k=-1) - sp.eye_array(stages), sp.eye_array(stages)])
    demand = np.where(np.arange(stages) == 120, 99, 4)
    model = Model(np.ones(2 * stages), matrix, demand, demand, 0, np.repeat([12, 5], stages))
    result = dlpsolve.solve(model)
    assert result.explanation["period"] == dlpsolve.detect_structure(model).row_blocks[120]
    assert "by stage" in result.message


def test_without_time_the_certificate_itself_is_explained(tmp_path):
    model = loaded(tmp_path, store([99, 4, 99]))
    last = np.array([name == "stock.next[2]" for name in model.row_names])
    outcome = Outcome(Status.INFEASIBLE, ray=-1.0 * last)
    _, explanation = explain(model, general(*model.shape), outcome, None, Limits(0))
    assert (explanation["period"], explanation["earliest"]) == (2, False)
    assert [row["name"] for row in explanation["rows"]] == ["stock.next[2]"]


def test_the_columns_named_do_run_away():
    cases = solved_with_status("unbounded", 200)
    for model, result in cases:
        moving = {column["name"]: column["direction"] for column in result.explanation["columns"]}
        assert proves_unbounded(model, np.array([moving.get(name, 0) for name in model.column_names]))
    assert len(cases) > 10


@pytest.mark.parametrize("curvature", [None, np.diag([0, 0, 0, 0, -1])])
def test_columns_that_only_drift_along_are_not_named(curvature):
    names = ["buy", "sell", "idle", "spare", "other"]
    matrix = [[1, -1, 0, 0, 0], [0, 0, 1, -1, 1]]
    model = Model([-1, 2, 0, 0, 0], matrix, 0, 0, Q=curvature, sense="maximize", column_names=names)
    result = dlpsolve.solve(model, method="interior", presolve=False)
    assert result.message == "the objective improves without limit along columns sell (up), buy (up)"

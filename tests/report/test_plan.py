import numpy as np
import pytest

from dlpsolve import read, solve
from dlpsolve.report import plan
from dlpsolve.report.duality import hamiltonians
from tests.support.staircase_models import EXAMPLES, PLAN, loaded, random_document


def cells(table):
    return {column.heading: list(column.cells) for column in table.columns}


def test_a_plan_has_a_row_for_each_period(tmp_path):
    result = solve(loaded(tmp_path, PLAN))
    designs, periods, totals = map(cells, plan.tables(result))
    assert (designs["name"], designs["value"]) == (["shed"], [pytest.approx(10)])
    assert list(periods) == ["t", "stock", "make", "order", "p(stock)", "dual(labour)", "dual(room)"]
    assert periods["t"] == list("01234") and periods["stock"] == result.trajectory["stock"]
    assert periods["make"][2] == result.values["make[2]"] and np.isnan(periods["make"][4])
    assert periods["p(stock)"][3] == result.duals["stock.next[2]"] and np.isnan(periods["p(stock)"][0])
    assert totals == {"name": ["budget"], "activity": [result.activities["budget"]], "dual": [result.duals["budget"]]}
    assert result.trajectory["shed"] == designs["value"]


def test_the_hamiltonians_of_the_papers_example():
    # H1(t) = -p(t+1) u2(t), from the paper's costates and controls.
    expected = pytest.approx([160 * 10, 80 * 15, 40 * 30, 20 * 65, 10 * 125])
    periods = cells(plan.tables(solve(read(EXAMPLES / "propoi.yaml")), duality=True)[0])
    assert periods["H1"][:5] == expected and periods["H2"][:5] == expected


def test_the_hamiltonians_agree_at_any_optimum(tmp_path):
    results = [solve(loaded(tmp_path, random_document(seed, quadratic=seed % 2))) for seed in range(40)]
    optimal = [hamiltonians(result) for result in results if result.status == "optimal"]
    assert len(optimal) > 25
    for pair in optimal:
        assert pair["H1"] == pytest.approx(pair["H2"], abs=1e-5)


def test_the_hamiltonians_differ_away_from_an_optimum():
    result = solve(read(EXAMPLES / "propoi.yaml"))
    result.values.array[1] += 1  # u1[0], at the price p(1) = -160
    pair = hamiltonians(result)
    assert pair["H1"][0] - pair["H2"][0] == pytest.approx(-160)


def test_detected_stages_share_the_objective():
    result = solve(read(EXAMPLES / "reservoirs.mps"))
    (stages,) = map(cells, plan.tables(result))
    assert (sum(stages["rows"]), sum(stages["columns"])) == (208, 572)
    assert (sum(stages["objective"]), sum(stages["share %"])) == pytest.approx((result.objective, 100))
    assert hamiltonians(result) is None


def test_a_stochastic_model_leads_with_its_first_stage():
    (decisions,) = map(cells, plan.tables(solve(read(EXAMPLES / "farmer"))))
    assert decisions["name"] == ["plant_wheat", "plant_corn", "plant_beets"]
    assert decisions["value"] == pytest.approx([170, 80, 250])


def test_there_is_no_plan_without_a_point(tmp_path):
    result = solve(loaded(tmp_path, PLAN.replace("upper: 90", "upper: 1")))
    assert (result.status, plan.tables(result, duality=True), result.trajectory) == ("infeasible", [], None)

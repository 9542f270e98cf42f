"""Sets, expressions and scenarios mean what their loops, written out, mean."""

import os

import numpy as np
import pytest

from dlpsolve import detect_structure, solve
from dlpsolve.model.model import origin
from dlpsolve.model.partition import Link
from dlpsolve.report.duality import hamiltonians
from tests.support.declared import assert_partition_holds, assert_same_numbers
from tests.support.indexed_models import RandomModel
from tests.support.oracle import highs_answer
from tests.support.staircase_models import FACTORY, HYDRO, PLAN, loaded, with_tables

SEEDS = int(os.environ.get("STAIRCASE_SEEDS", 60))


@pytest.mark.parametrize("seed", range(SEEDS))
def test_random_models_agree_with_their_loops(seed, tmp_path):
    random = RandomModel(seed, tmp_path)
    model, longhand = loaded(tmp_path, random.document), random.longhand()
    status, objective = highs_answer(longhand)
    assert highs_answer(model) == (status, pytest.approx(objective, abs=1e-6))
    assert_partition_holds(model)
    for names in (model.column_names, model.row_names):
        assert list(names) == names[:] and len(set(names)) == len(names)
    result = solve(model)
    assert result.status == status
    if status == "optimal":
        assert result.objective == pytest.approx(objective, abs=1e-5)
        # By name, the point is one of the longhand too, and is as far from each row's bounds.
        x, count = np.array([result.values[name] for name in longhand.column_names]), len(random.rows)
        rows = [list(model.row_names).index(name) for name in longhand.row_names[:count]]
        for side in ("row_lower", "row_upper"):
            slack = (result.activities.array - getattr(model, side))[rows]
            assert slack == pytest.approx((longhand.A @ x - getattr(longhand, side))[:count], abs=1e-5)


@pytest.mark.parametrize(
    ("text", "parameters", "objective"),
    [(FACTORY, None, 5826.56458), (FACTORY, {"loss": 0.1}, 6030.47305556), (HYDRO, None, 4668.86375)],
    ids=["factory", "factory with a loss", "hydro"],
)
def test_known_optima(text, parameters, objective, tmp_path):
    assert solve(loaded(with_tables(tmp_path), text, parameters=parameters)).objective == pytest.approx(objective)


def test_expressions_give_the_model_that_terms_give(tmp_path):
    text = PLAN[: PLAN.index("dynamics:")] + (
        "parameters: {demand: [30, 40, 70, 20]}\n"
        "dynamics:\n  stock: 0.98 * stock + make + order[-1] - demand\n"
        "constraints:\n  labour: 2 * make + order / 10 <= 90\n  room: stock <= shed\n"
        "totals:\n  budget: 300 >= 6 * order\n"
    )
    model, expected = loaded(tmp_path, text), loaded(tmp_path, PLAN)
    assert_same_numbers(model, expected)
    assert (model.row_names, model.column_names) == (expected.row_names, expected.column_names)


def test_terms_take_members_next_and_expressions(tmp_path):
    terms = '{terms: {"next(stock[chair])": "volume[chair]", "next(stock[table])": 2 + 1, shed: -1}, upper: 0}'
    room = "sum(volume * next(stock), product) <= shed"
    expected = loaded(
        with_tables(tmp_path), FACTORY.replace(room, "next(stock[chair]) + 3 * next(stock)[table] <= shed")
    )
    assert_same_numbers(loaded(tmp_path, FACTORY.replace(room, terms)), expected)


def test_next_reaches_the_final_state(tmp_path):
    text = (
        "version: 1\nhorizon: 2\ndesigns: {shed: {cost: 2}}\nstates: {stock: {initial: 0, final: {lower: 10}}}\n"
        "controls: {make: {cost: 1}}\ndynamics: {stock: stock + make}\nconstraints: {room: next(stock) <= shed}"
    )
    assert solve(loaded(tmp_path, text)).values["shed"] == pytest.approx(10)


def test_names_have_members_then_scenario_then_period(tmp_path):
    factory, hydro = loaded(with_tables(tmp_path), FACTORY), loaded(tmp_path, HYDRO)
    assert {"shed", "make[chair,3]", "stock[shelf,4]"} <= set(factory.column_names)
    assert {"stock.next[table,0]", "load[saw,3]", "room[3]"} <= set(factory.row_names)
    assert {"turbine[low]", "flow[high,1]", "flow[high,dry,1]", "level[low,wet,6]"} <= set(hydro.column_names)
    assert {"fits[low,dry,5]", "permit[wet,1]", "flow.shared[high,dry,1]"} <= set(hydro.row_names)
    result = solve(hydro)
    assert result.trajectory["level[low,wet]"] == [result.values[f"level[low,wet,{t}]"] for t in range(7)]


def test_each_scenario_is_a_chain_under_the_border(tmp_path):
    model = loaded(with_tables(tmp_path), HYDRO)
    partition, structure = origin(model).partition, detect_structure(model)
    assert (structure.kind, structure.blocks, structure.coupling_rows) == ("block-angular", 3, 0)
    assert structure.coupling_columns == 2 + 4 * 2  # the turbines, and four controls in two periods
    assert partition.links[:4].tolist() == [Link.INDEPENDENT, *[Link.CHAIN] * 3]
    assert np.bincount(partition.parents[1:]).tolist() == [3, 6, 6, 6]


def test_the_plan_shows_prices_and_the_result_the_duals_of_the_lp(tmp_path):
    text = (
        "version: 1\nhorizon: 1\nscenarios: {low: 0.25, high: 0.75}\n"
        "parameters:\n  price[scenario]: {low: 2, high: 6}\n"
        "states: {s: {initial: 0, lower: 0}}\ncontrols: {buy: {cost: price}, more: {cost: price + 1}}\n"
        "dynamics: {s: s + buy - 1}\nconstraints: {need: more >= 1}"
    )
    result = solve(loaded(tmp_path, text))
    frame = result.to_frame().set_index(["t", "scenario"])
    assert result.objective == pytest.approx(0.25 * 5 + 0.75 * 13)
    assert (result.duals["need[low,0]"], result.duals["s.next[high,0]"]) == pytest.approx((0.75, -4.5))
    assert (frame["dual(need)"][0, "low"], frame["p(s)"][1, "high"]) == pytest.approx((3, -6))


def test_quadratic_weights_and_the_costs_of_designs_are_expected(tmp_path):
    text = (
        "version: 1\nhorizon: 1\nscenarios: {a: 1/4, b: 3/4}\n"
        "designs: {d: {cost: {a: 4, b: 8}}}\ncontrols: {u: {quadratic: 8}}"
    )
    model = loaded(tmp_path, text)
    assert (model.c.tolist(), model.Q.diagonal().tolist()) == ([7, 0, 0], [0, 2, 6])


def test_the_hamiltonians_agree_with_scenarios(tmp_path):
    pair = hamiltonians(solve(loaded(with_tables(tmp_path), HYDRO)))
    assert pair["H1"] == pytest.approx(pair["H2"], abs=1e-5)


def test_the_matrix_form_takes_parameters_and_scenarios(tmp_path):
    head = (
        "version: 1\nhorizon: 2\nscenarios: {a: 0.5, b: 0.5}\nparameters:\n  k: 0.9\n  d[scenario]: {a: 1, b: [2, 3]}\n"
    )
    matrices = "matrices: {x0: [2 * k], A: [[k]], B: [[1]], s: [-d], b: [{repeat: [1, 2]}], x_lower: 0}"
    named = "states: {x1: {initial: 1.8, lower: 0}}\ncontrols: {u1: {cost: [1, 2]}}\ndynamics: {x1: k * x1 + u1 - d}"
    assert_same_numbers(loaded(tmp_path, head + matrices), loaded(tmp_path, head + named))


def test_an_expression_may_stand_for_any_number(tmp_path):
    text = (
        "version: 1\nhorizon: 2 * n\nscenarios: {a: 1 / n, b: 1 - 1 / n}\nshared_until: n - 1\n"
        "parameters: {later: n / 2, n: 2}\ncontrols: {u: {cost: [1, n, later, -n], history: [n]}}\n"
        "totals:\n  cap: {row: 'u[-1] <= 10', per: n}\n"
    )
    model = loaded(tmp_path, text)
    assert (model.c[:5].tolist(), model.row_upper[:2].tolist()) == ([0, 0.5, 1, 0.5, -1], [8, 10])


def test_set_overrides_a_whole_parameter_or_one_member(tmp_path):
    def capacities(**parameters):
        return loaded(with_tables(tmp_path), FACTORY, parameters=parameters).row_upper[3:5].tolist()

    assert (capacities(capacity=7), capacities(**{"capacity[lathe]": 7})) == ([7, 7], [62, 7])


@pytest.mark.parametrize(
    ("start", "step", "horizon", "per", "periods"),
    [
        ("2030-01-01 18:00", "1h", 40, "day", [6, 24, 10]),
        ("2030-01-04", "1d", 12, "week", [3, 7, 2]),
        ("2032-01-30", "1d", 35, "month", [2, 29, 4]),
        ("2030-01-31", "1month", 3, "month", [1, 1, 1]),
        ("2030-01-01", "15min", 5, 2, [2, 2, 1]),
    ],
)
def test_totals_follow_the_calendar(start, step, horizon, per, periods, tmp_path):
    document = {"version": 1, "horizon": horizon, "time": {"start": start, "step": step}, "controls": {"u": {}}}
    model = loaded(tmp_path, document | {"totals": {"cap": {"row": "u + 1 <= 5", "per": per}}})
    assert (model.A.sum(axis=1).tolist(), set(model.row_upper)) == (periods, {4})
    assert list(model.row_names) == ["cap[0]", "cap[1]", "cap[2]"]


def test_members_may_be_any_text(tmp_path):
    text = (
        "version: 1\nhorizon: 1\nsets: {site: [New York, north-east, 2030, 'a, b', default]}\n"
        "controls:\n  u[site]: {cost: {New York: 1, north-east: 2, 2030: 3, 'a, b': 4, default: 5}}\n"
        "constraints:\n  c: u[New York] + 2 * u[ north-east ] + 3 * u[2030] + 4 * u['a, b'] + 5 * u[default] <= 1\n"
    )
    model = loaded(tmp_path, text)
    assert model.A.toarray().tolist() == [model.c.tolist()] == [[1, 2, 3, 4, 5]]


def test_members_of_two_sets_are_told_apart_by_their_order(tmp_path):
    text = "version: 1\nhorizon: 1\nsets: {from: [a, b], to: [a, b]}\ncontrols:\n  u[from, to]: {}\nconstraints:\n"
    model = loaded(tmp_path, text + "  c: u[b, a] + 2 * sum(u[from, b], from) <= 1\n")
    assert model.A.toarray().tolist() == [[0, 2, 1, 2]]

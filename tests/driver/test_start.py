"""`start=` saves work where it fits, and never changes the answer."""

import copy
import pickle
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

import dlpsolve
from benchmarks.families import generate
from benchmarks.restarts import moved
from dlpsolve.methods.registry import method
from dlpsolve.model.model import negated
from dlpsolve.model.result import NamedVector
from tests.support.oracle import assert_optimality_conditions


@cache
def solved(family, size, **options):
    model = generate(family, size)
    return model, dlpsolve.solve(model, **options)


def assert_same_optimum(model, result):
    cold = dlpsolve.solve(model)
    assert result.status == cold.status == "optimal"
    assert result.objective == pytest.approx(cold.objective, rel=1e-7)
    assert_optimality_conditions(model, np.asarray(result.values), np.asarray(result.duals))
    return cold


@pytest.mark.parametrize("fields", [("c",), ("row_lower", "row_upper")])
@pytest.mark.parametrize(("family", "size"), [("energy", 100), ("production", 40), ("recourse", 60), ("tracking", 50)])
def test_a_moved_model_needs_no_more_iterations(family, size, fields):
    model, first = solved(family, size)
    model = moved(model, fields, 0.02)
    result = dlpsolve.solve(model, start=first)
    assert result.iterations <= assert_same_optimum(model, result).iterations
    assert result.warnings == first.warnings


@pytest.mark.parametrize("turn", [lambda model: model, negated])
def test_a_model_is_soon_solved_from_its_own_optimum_in_either_sense(turn):
    model, first = solved("production", 40)
    result = dlpsolve.solve(turn(model), start=first)
    assert abs(result.objective) == pytest.approx(abs(first.objective), rel=1e-7)
    assert result.iterations <= first.iterations / 2


def test_names_are_matched_whatever_their_order():
    model, first = solved("production", 40)
    backwards = {key: getattr(first, key) for key in ("values", "duals")}
    backwards = {key: NamedVector(list(old.names)[::-1], old.array[::-1]) for key, old in backwards.items()}
    result = dlpsolve.solve(model, start=dlpsolve.Result(status=first.status, **backwards))
    assert result.iterations <= assert_same_optimum(model, result).iterations / 2


def test_the_same_pattern_is_neither_searched_nor_ordered_again(monkeypatch):
    model, first = solved("energy", 100)
    for name in ("driver.start.find_structure", "linalg.ldl.plan._Planner.search"):
        monkeypatch.setattr(f"dlpsolve.{name}", None)
    result = dlpsolve.solve(moved(model, ("c",), 0.02), start=first)
    assert result.status == "optimal" and result.structure == first.structure


def test_the_same_matrix_is_not_analysed_again_and_gives_the_same_bits(monkeypatch):
    model, first = solved("energy", 100)
    other = moved(model, ("c",), 0.02)
    without_analysis = dlpsolve.solve(other, start=pickle.loads(pickle.dumps(first)))
    monkeypatch.setattr("dlpsolve.linalg.ldl.kkt.make_plan", None)
    results = [dlpsolve.solve(other, start=first) for _ in range(2)]
    monkeypatch.undo()
    assert_same_optimum(other, results[0])
    assert without_analysis.objective == pytest.approx(results[0].objective, rel=1e-7)
    np.testing.assert_array_equal(results[0].values.array, results[1].values.array)


def test_other_costs_are_neither_presolved_nor_scaled_again(monkeypatch):
    model, first = solved("energy", 100)
    others = [moved(model, ("c",), 0.05, seed) for seed in range(2)]
    others[1].c *= 1000
    for name in ("detection.presolve", "views.presolve", "views.scale"):
        monkeypatch.setattr(f"dlpsolve.driver.{name}", None)
    second = dlpsolve.solve(others[0], start=first)
    third = dlpsolve.solve(others[1], start=second)
    monkeypatch.undo()
    assert_same_optimum(others[0], second)
    assert_same_optimum(others[1], third)
    assert third._learnt.presolve is first._learnt.presolve


@pytest.mark.parametrize("field", ["row_lower", "row_upper", "lower", "upper", "A"])
def test_a_model_that_is_edited_in_place_is_presolved_again(field):
    model = generate("energy", 30)
    first, numbers = dlpsolve.solve(model), model.A.data if field == "A" else getattr(model, field)
    numbers += {"lower": -0.01, "upper": 0.01, "A": 1e-4}[field.removeprefix("row_")] * (
        1 + np.abs(numbers).clip(max=1)
    )
    notes = []
    result = dlpsolve.solve(model, start=first, progress=notes.append)
    assert_same_optimum(model, result)
    assert not any("without" in str(note) for note in notes)


@pytest.mark.parametrize("methods", [("dynamic-simplex", "interior"), ("interior", "dynamic-simplex")])
def test_a_kept_presolve_serves_each_method_in_its_own_order(monkeypatch, methods):
    model, earlier = solved("energy", 48, method=methods[0])
    later, seen, run = method(methods[1]), [], method(methods[1]).solve
    monkeypatch.setattr(later, "solve", lambda *given: seen.append(given[1]) or run(*given))
    assert_same_optimum(model, dlpsolve.solve(model, method=methods[1], start=replace(earlier, basis=None)))
    assert seen[0].blocks > 1
    assert (np.diff(seen[0].column_blocks) >= 0).all() == (methods[1] == "interior")


def test_other_entries_in_the_same_pattern_are_analysed_again():
    model, first = solved("energy", 100)
    other = copy.copy(model)
    other.A = model.A.copy()
    other.A.data[::7] *= 1.01
    result = dlpsolve.solve(other, start=first)
    assert result.iterations <= assert_same_optimum(other, result).iterations + 2


def test_another_pattern_is_searched_afresh():
    (_, first), (model, cold) = solved("production", 40), solved("production", 50)
    result = dlpsolve.solve(model, start=first)
    assert result.structure == cold.structure != first.structure
    assert_same_optimum(model, result)


@pytest.mark.parametrize("size", [0.0, 1.0, 1e9, 1e300, np.nan])
def test_a_start_of_nonsense_costs_little(size):
    (model, first), rng = solved("production", 40), np.random.default_rng(0)
    noise = {key: getattr(first, key) for key in ("values", "duals")}
    noise = {key: NamedVector(old.names, size * rng.normal(size=len(old))) for key, old in noise.items()}
    result = dlpsolve.solve(model, start=replace(first, **noise))
    assert result.iterations <= 1.25 * assert_same_optimum(model, result).iterations


def test_a_start_does_not_hide_that_the_model_became_infeasible():
    model, first = solved("production", 40)
    model = copy.copy(model)
    model.upper = model.lower
    assert dlpsolve.solve(model, start=first, presolve=False).status == "infeasible"


def test_a_vertex_hands_on_its_basis():
    model, first = solved("production", 10, vertex=True)
    result = dlpsolve.solve(model, start=first)
    assert (result.methods, result.iterations) == (["dynamic-simplex"], 0)
    assert dlpsolve.solve(model, start=first, method="interior").methods == ["interior"]


@pytest.mark.parametrize(
    ("start", "cause"),
    [
        (dlpsolve.Model([1.0], [[1.0]], 1, 2, row_names=["other"], column_names=["another"]), "shares no name"),
        (dlpsolve.Model([1.0], [[1.0]], -2, -1), "has no values"),
    ],
)
def test_a_useless_start_gets_a_warning(start, cause):
    model, cold = solved("production", 40)
    result = dlpsolve.solve(model, start=dlpsolve.solve(start))
    assert any(cause in warning for warning in result.warnings)
    assert (result.objective, result.iterations) == (cold.objective, cold.iterations)


def test_only_a_result_is_a_start():
    with pytest.raises(dlpsolve.InputError, match="start must be the Result"):
        dlpsolve.solve(solved("production", 40)[0], start="plan.json")

"""A slice of benchmarks/stress.py, and the tests of its judge."""

from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from benchmarks.stress import graded
from dlpsolve import Model
from tests.support.exact import exact_answer, exact_objective
from tests.support.oracle import highs_answer
from tests.support.random_models import random_lp
from tests.support.stress_drafts import KINDS
from tests.support.stress_judge import grade
from tests.support.stress_models import FAMILIES, Case, stress_case

ROUND = len(KINDS) * len(FAMILIES)  # seeds that have each kind in each family


def test_the_exact_judge_agrees_with_highs():
    for model in map(random_lp, range(40)):
        (status, x), (expected, objective) = exact_answer(model), highs_answer(model)
        assert status == expected and (x is None or float(exact_objective(model, x)) == pytest.approx(objective))


@pytest.mark.parametrize("family", ["unscaled", "cancelling terms", "penalty columns", "huge row", "small curvature"])
def test_the_construction_is_exactly_right_where_nothing_rounds(family):
    for case in (stress_case(seed, largest=6, family=family) for seed in range(2 * len(KINDS))):
        status, x = exact_answer(case.model)
        assert case.status in (status, None)
        if case.status == "optimal":
            assert exact_objective(case.model, x) == pytest.approx(exact_objective(case.model, case.x), rel=1e-7)


@pytest.mark.parametrize(
    ("upper", "status", "objective", "mark"),
    [
        (0.99, "infeasible", None, "right"),
        (0.99, "optimal", 1e9, "wrong"),
        (1 - 1e-9, "optimal", 1e9, "tolerated"),
        (1, "optimal", 1e9, "right"),
        (1, "optimal", 1.001e9, "inaccurate"),
        (1, "infeasible", None, "wrong"),
        (1, "unbounded", None, "wrong"),
        (1, "failed", 1e9, "failed"),
    ],
)
def test_the_grades(upper, status, objective, mark):
    model = Model([1, 0], [[1, -1], [1, -1]], [1, -np.inf], [np.inf, upper], [1e9, 0])
    case = Case(model, "", "", None, np.array([1e9, 1e9 - 1]), 1.0)
    assert grade(case, status, objective) == mark
    assert grade(replace(case, status="optimal" if upper == 1 else "infeasible"), status, objective) == mark


@pytest.mark.parametrize(
    ("method", "presolve", "seeds", "most_failures"),
    [
        ("auto", True, range(3 * ROUND), 0.02),
        *((method, False, range(ROUND), 0.1) for method in ("interior", "dynamic-simplex", "bellman")),
        *((method, False, range(0, ROUND, 2), 0.1) for method in ("penalty", "dikin")),
    ],
)
def test_no_answer_is_wrong(method, presolve, seeds, most_failures):
    grades = {seed: graded(seed, method, presolve).grade for seed in seeds}
    assert [seed for seed, mark in grades.items() if mark in ("wrong", "inaccurate")] == []
    assert Counter(grades.values())["failed"] <= most_failures * len(grades)


def test_empty_rows_are_scaled_with_the_others():
    models = [stress_case(seed, family="scaled rows").model for seed in range(60)]
    sides = np.abs(np.concatenate([m.row_upper[abs(m.A).sum(axis=1) == 0] for m in models]))
    sides = sides[(sides > 0) & (sides < np.inf)]
    assert sides.min() < 1e-2 and sides.max() > 1e2

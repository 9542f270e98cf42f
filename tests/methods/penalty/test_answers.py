"""The penalty method alone, against HiGHS."""

import numpy as np
import pytest

import dlpsolve
from benchmarks.families import generate
from dlpsolve import Model
from dlpsolve.driver import solve as driver
from dlpsolve.runtime.limits import Limits
from dlpsolve.runtime.options import Options
from dlpsolve.runtime.trace import Step
from tests.support.oracle import assert_agrees_with_highs
from tests.support.random_models import random_lp


def traced(model, **options):
    events = []
    result = driver.run(model, Options(method="penalty", **options), Limits(), events.append)
    return result, [event.fields for event in events if isinstance(event, Step)]


def corners_in(steps):
    return [step for step in steps if step["block"] != "-"]


@pytest.mark.parametrize("seed", range(120))
def test_random_degenerate_models(seed):
    model = random_lp(seed, 9 if seed % 3 else 25)
    result = dlpsolve.solve(model, method="penalty", presolve=seed % 5 == 0, penalty_path=seed % 2 == 0)
    assert_agrees_with_highs(model, result)
    assert set(result.methods) <= {"penalty"}


@pytest.mark.parametrize("family", ["energy", "production", "control", "recourse", "commodity", "chain"])
def test_structured_families(family):
    model = generate(family, 8, shuffle=True)
    assert_agrees_with_highs(model, dlpsolve.solve(model, method="penalty"))


@pytest.mark.parametrize("q", [1e-300, 1e-7, 1.0, 1e4, 1e300])
def test_any_first_q_leads_to_the_optimum(q):
    model = generate("production", 3)
    result, steps = traced(model, penalty_start=q)
    assert_agrees_with_highs(model, result)
    assert steps[0]["q"] == min(max(q, 1e-10), 1e6)


@pytest.mark.parametrize(
    ("model", "status"),
    [
        (Model([1, -1], lower=[2, 0], upper=[3, 4]), "optimal"),
        (Model([0, 0], [[1, 1], [2, 2]], [1, 2], [1, 2]), "optimal"),
        (Model([1, 1], [[1, 1], [2, 2]], [1, 3], [1, 3]), "infeasible"),
        (Model([-1, 0], [[1, -1]], 0, 1), "unbounded"),
        (Model([-1, 0], [[0, 1], [0, 1]], [2, -np.inf], [np.inf, 1]), "infeasible"),  # with a ray all the same
    ],
)
def test_corner_cases(model, status):
    result = dlpsolve.solve(model, method="penalty", presolve=False)
    assert result.status == status
    assert_agrees_with_highs(model, result)


def test_the_path_names_each_corner_and_its_block_down_to_zero():
    model = generate("recourse", 3, shuffle=True)
    result, steps = traced(model, penalty_path=True, presolve=False)
    structure, corners = dlpsolve.detect_structure(model), corners_in(steps)
    names, blocks = [*model.column_names, *model.row_names], [*structure.column_blocks, *structure.row_blocks]
    block_of = {name: block if block >= 0 else "border" for name, block in zip(names, blocks, strict=True)}
    assert all(corner["block"] == block_of[corner["variable"]] for corner in corners)
    assert len(corners) > len(corners_in(traced(model, presolve=False)[1]))
    assert (np.diff([step["q"] for step in steps]) <= 0).all()
    assert (np.diff([corner["objective"] for corner in corners]) >= -1e-6).all()
    assert steps[-1]["q"] == 0
    assert steps[-1]["objective"] == pytest.approx(result.objective)
    assert steps[-1]["infeasibility"] < 1e-12


@pytest.mark.parametrize("limit", [1, 7])
def test_an_iteration_limit_leaves_a_point_within_its_bounds(limit):
    model = generate("production", 6)
    result = dlpsolve.solve(model, method="penalty", iteration_limit=limit, presolve=False)
    assert (result.status, result.iterations) == ("iteration-limit", limit)
    assert (result.values.array >= model.lower).all() and (result.values.array <= model.upper).all()


def test_the_manuals_example_turns_its_corners_by_updates(request):
    model, events = dlpsolve.read(request.config.rootpath / "examples/farmer"), []
    result = dlpsolve.solve(model, method="penalty", penalty_path=True, penalty_start=10, progress=events.append)
    steps = [event for event in events if "factor" in event]
    corners = [step for step in steps if not step["variable"].startswith("(")]
    assert result.objective == pytest.approx(-108390) and len(corners) >= 5
    assert {step["factor"] for step in corners} == {"updated"}
    assert {step["factor"] for step in steps if step["variable"] == "(Newton)"} == {"new"}

"""A document means what its periods, written out one by one, mean."""

import numpy as np
import pytest

from dlpsolve import read, solve, write
from dlpsolve.model.model import objective_value, origin
from dlpsolve.model.partition import Link
from tests.support.declared import assert_partition_holds, assert_same_numbers
from tests.support.oracle import highs_answer
from tests.support.staircase_models import EXAMPLES, PLAN, Longhand, loaded, random_document


def test_the_plan_has_its_known_optimum(tmp_path):
    result = solve(loaded(tmp_path, PLAN))
    assert result.objective == pytest.approx(650.0914285714)
    assert result.values["shed"] == pytest.approx(10)


def test_the_papers_example_has_its_printed_trajectory_and_multipliers():
    result = solve(read(EXAMPLES / "propoi.yaml"))
    assert result.objective == pytest.approx(2450)
    assert result.trajectory["x1"] == pytest.approx([0, -10, -25, -55, -120, -245])
    assert result.trajectory["u1"] == pytest.approx([0] * 5, abs=1e-6)
    assert result.trajectory["u2"] == pytest.approx([10, 15, 30, 65, 125])
    assert [result.duals[f"x1.next[{t}]"] for t in range(5)] == pytest.approx([-160, -80, -40, -20, -10])
    assert [result.duals[f"g1[{t}]"] for t in range(5)] == pytest.approx([160, 80, 40, 20, 10])


@pytest.mark.parametrize("seed", range(100))
def test_random_models_agree_with_the_longhand_and_with_their_mps(seed, tmp_path):
    document = random_document(seed)
    model = loaded(tmp_path, document)
    status, objective = highs_answer(Longhand(document).model())
    assert highs_answer(model) == (status, pytest.approx(objective, abs=1e-7))
    assert_partition_holds(model)
    result = solve(model)
    assert result.status == status
    assert status != "optimal" or result.objective == pytest.approx(objective, abs=1e-5)
    write(model, tmp_path / "model.mps")
    assert_same_numbers(read(tmp_path / "model.mps"), model)


@pytest.mark.parametrize("seed", range(40))
def test_quadratic_weights_apply_where_costs_do(seed, tmp_path):
    document = random_document(seed, quadratic=True)
    model, longhand = loaded(tmp_path, document), Longhand(document)
    expected = longhand.model()
    point = dict(zip(expected.column_names, np.random.default_rng(seed).normal(size=expected.shape[1]), strict=True))
    starts = {f"{name}[0]": next(iter(longhand.value(name, 0).items())) for name in document["states"]}
    values = point | {name: factor * point.get(column, 1) for name, (column, factor) in starts.items()}
    x = np.array([values[name] for name in model.column_names])
    assert objective_value(model, x) == pytest.approx(objective_value(expected, np.array([*point.values()])))


def test_names(tmp_path):
    model = loaded(tmp_path, PLAN.replace("initial: 10", "initial: cyclic"))
    assert model.column_names[:5] == ["shed", "stock[0]", "make[0]", "order[0]", "stock[1]"]
    assert model.row_names[-5:] == ["stock.next[3]", "labour[3]", "room[3]", "stock.cycle", "budget"]
    for names in (model.column_names, model.row_names):
        assert list(names) == names[:]


@pytest.mark.parametrize(
    ("old", "new", "stages", "link"),
    [
        ("", "", 4, Link.CHAIN),
        ("initial: 10", "initial: cyclic", 4, Link.RING),
        ("order[-1]", "order[-2]", 2, Link.CHAIN),
    ],
)
def test_declared_stages(old, new, stages, link, tmp_path):
    partition = origin(loaded(tmp_path, PLAN.replace("[5]}", "[5, 5]}").replace(old, new))).partition
    assert (len(partition.parents) - 1, partition.links[0]) == (stages, link)
    assert (np.count_nonzero(partition.row_parts == 0), np.count_nonzero(partition.column_parts == 0)) == (1, 1)

"""The examples, and the models in the manual, are what their descriptions say."""

import re

import pytest

from dlpsolve import read, solve
from tests.support.oracle import assert_optimality_conditions, highs_answer
from tests.support.staircase_models import EXAMPLES, loaded

LISTED = re.findall(r"^\| `(\S+)` \|.*\| (\S+) \| (\S+) \|$", (EXAMPLES / "README.md").read_text(), re.MULTILINE)


def test_every_example_is_listed():
    files = [*EXAMPLES.rglob("*.yaml"), *EXAMPLES.glob("*.mps"), *(path.parent for path in EXAMPLES.rglob("*.cor"))]
    models = {str(path.relative_to(EXAMPLES)) for path in files}
    assert {name for name, _, _ in LISTED} == models


@pytest.mark.parametrize(("name", "kind", "objective"), LISTED)
def test_an_example_has_its_listed_structure_and_objective(name, kind, objective):
    model = read(EXAMPLES / name)
    result = solve(model)
    assert (result.structure["kind"], result.objective) == (kind, pytest.approx(float(objective), abs=0.006, rel=1e-7))
    assert_optimality_conditions(model, result.values.array, result.duals.array)
    if model.Q is None:
        assert result.objective == pytest.approx(highs_answer(model)[1])


def test_the_factory_has_thirty_products_in_a_short_file():
    path = EXAMPLES / "factory" / "factory.yaml"
    assert len(path.read_text().splitlines()) <= 35
    assert sum(name.startswith("stock[") for name in solve(read(path)).trajectory) == 30


def test_the_models_in_the_manual_have_their_stated_objectives(tmp_path):
    page = (EXAMPLES.parent / "docs" / "staircase.md").read_text()
    models = re.findall(r"```yaml\n(# objective (\S+)\n.*?)```", page, re.DOTALL)
    for name, text in re.findall(r"`(\w+\.csv)`[^`]*```csv\n(.*?)```", page, re.DOTALL):
        (tmp_path / name).write_text(text)
    assert len(models) >= 4
    for text, objective in models:
        assert solve(loaded(tmp_path, text)).objective == pytest.approx(float(objective), abs=0.006)

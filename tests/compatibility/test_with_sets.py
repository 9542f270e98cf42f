"""A stored model with sets and scenarios keeps its optimum, its names and its plan. with_sets/ is never edited."""

from pathlib import Path

import pytest

from tests.support.command import run


def test_a_stored_model_with_sets_and_scenarios(tmp_path):
    model, plan = Path(__file__).parent / "with_sets" / "hydro.yaml", tmp_path / "plan.csv"
    result = run("solve", model, "--format", "json", "--plan", plan).json
    assert result["objective"] == pytest.approx(4668.86375)
    assert {"turbine[low]", "flow[high,0]", "flow[high,dry,0]", "level[low,wet,6]"} <= result["values"].keys()
    assert {"level.next[high,dry,0]", "fits[low,normal,5]", "permit[wet,1]"} <= result["duals"].keys()
    assert len(result["trajectory"]["level[high,dry]"]) == 7
    header, *rows = plan.read_text().splitlines()
    assert header.startswith("t,scenario,level[high],level[low],flow[high],") and header.endswith(",dual(fits[low])")
    assert len(rows) == 7 * 3 and rows[1].startswith("0,normal,30.0,12.5,")

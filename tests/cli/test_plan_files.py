"""The plan as CSV, as a workbook, for pandas and on a terminal."""

import shutil
from functools import partial
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

from dlpsolve import InputError, read, solve
from tests.support.command import on_terminal, run
from tests.support.staircase_models import EXAMPLES, FACTORY, saved, with_tables

read_excel = partial(pd.read_excel, engine="openpyxl")


@pytest.fixture
def examples(files):
    shutil.copytree(EXAMPLES, files, dirs_exist_ok=True)


@pytest.mark.parametrize(
    ("model", "dates"),
    [("factory/factory.yaml", ["week"]), ("hydro/hydro.yaml", ["month"]), ("sizing.yaml", ["date"]), ("plan.yaml", [])],
)
def test_a_plan_read_back_is_the_frame(model, dates, examples):
    frame = solve(read(model)).to_frame()
    assert run("solve", model, "--plan", "plan.csv", "-o", "all.xlsx").code == 0
    assert run("solve", model, "--plan", "plan.xlsx").code == 0
    from_csv = pd.read_csv("plan.csv", parse_dates=dates)
    pd.testing.assert_frame_equal(from_csv, frame, rtol=1e-15, atol=0)
    for sheet in (read_excel("plan.xlsx"), read_excel("all.xlsx", "plan")):
        # A workbook has one kind of number, and pandas reads a column of whole ones as integers.
        pd.testing.assert_frame_equal(sheet.astype(frame.dtypes), frame, rtol=1e-15, atol=0)


def test_the_columns_and_rows_of_a_plan():
    result = solve(read(EXAMPLES / "hydro/hydro.yaml"))
    frame, dams = result.to_frame(), ("high", "low")
    patterns = ("level[{}]", "flow[{}]", "spill[{}]", "p(level[{}])", "dual(fits[{}])")
    assert list(frame) == ["t", "month", "scenario", *(pattern.format(dam) for pattern in patterns for dam in dams)]
    assert len(frame) == 13 * 3 and frame.iloc[5, :3].tolist() == [1, pd.Timestamp("2030-02-01"), "wet"]
    assert frame["level[low]"][38] == result.values["level[low,wet,12]"] and pd.isna(frame["flow[low]"][38])
    assert frame["dual(fits[high])"][9] == result.duals["fits[high,dry,3]"] / 0.3


def test_named_vectors_for_pandas(files):
    result = solve(read("workshop.mps"))
    assert result.values.to_series().to_dict() == dict(result.values)
    assert result.duals.to_series().index.tolist() == list(result.duals)
    with pytest.raises(InputError, match="only a staircase YAML model has a plan"):
        result.to_frame()
    with pytest.raises(InputError, match="the status is infeasible"):
        solve(read("infeasible.mps")).to_frame()


def test_the_sheets_of_a_workbook(examples):
    result = solve(read("hydro/hydro.yaml"))
    run("solve", "hydro/hydro.yaml", "-o", "a.xlsx")
    sheets = read_excel("a.xlsx", None, index_col=0)
    assert list(sheets) == ["summary", "plan", "designs", "totals"]
    assert sheets["summary"]["value"][["status", "objective"]].tolist() == ["optimal", pytest.approx(result.objective)]
    assert sheets["designs"]["value"]["turbine[low]"] == pytest.approx(result.values["turbine[low]"])
    permit = sheets["totals"].loc["permit[wet,1]"]
    assert permit["from"] == "2030-04-01" and permit["dual"] == pytest.approx(result.duals["permit[wet,1]"] / 0.2)


def test_workbooks_of_other_models_and_endings(files):
    for model, code, sheets in (("workshop.mps", 0, {"columns", "rows"}), ("truncated.mps", 2, set())):
        assert run("solve", model, "-o", "a.xlsx").code == code
        assert set(openpyxl.load_workbook("a.xlsx").sheetnames) >= {"summary", *sheets}


def test_names_stay_text(files):
    names = ["=1+1", "007", "2030-01-01", "http://a.example", "@x"]
    document = {"version": 1, "horizon": 1, "scenarios": dict.fromkeys(names, 0.2), "controls": {"=A1": {}, "t": {}}}
    path = saved(files, document | {"designs": {name: {} for name in names}})
    run("solve", path, "-o", "a.xlsx", "--plan", "a.csv")
    book = openpyxl.load_workbook("a.xlsx")
    for cells in (book["designs"]["A"][1:], book["plan"]["B"][1:]):
        assert [(cell.value, cell.data_type, cell.hyperlink) for cell in cells] == [(name, "s", None) for name in names]
    assert [(cell.value, cell.data_type) for cell in book["plan"][1][2:]] == [("=A1", "s"), ("t.1", "s")]
    assert Path("a.csv").read_text().startswith("t,scenario,'=A1,t.1\n0,'=1+1,")


def test_a_table_beyond_a_sheet_goes_on_in_others(monkeypatch, files):
    from dlpsolve.formats import workbook

    monkeypatch.setattr(workbook, "MAX_ROWS", 2)
    monkeypatch.setattr(workbook, "MAX_COLUMNS", 2)
    Path("a.xlsx").write_bytes(workbook.workbook({"plan": {"t": [0, 1, 2], "a": [3, 4, 5], "b": [6, 7, 8]}}))
    sheets = {name: sheet.to_numpy().tolist() for name, sheet in read_excel("a.xlsx", None).items()}
    assert sheets == {"plan": [[0, 3], [1, 4]], "plan 2": [[2, 5]], "plan 3": [[0, 6], [1, 7]], "plan 4": [[2, 8]]}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["workshop.mps", "--plan", "a.csv"], "--plan needs a staircase YAML model"),
        (["plan.yaml", "--plan", "a.json"], "must end with .csv or .xlsx"),
        (["plan.yaml", "--plan", "b.csv", "-o", "b.csv"], "cannot share a file"),
        (["plan.yaml", "plan.yaml", "--plan", "a.csv"], "one model at a time"),
        (["plan.yaml", "plan.yaml", "-o", "a.xlsx"], "holds one model"),
        (["plan.yaml", "--set", "loss"], "is not NAME=NUMBER"),
        (["plan.yaml", "--set", "loss=1"], "'loss' is not a parameter"),
        (["workshop.mps", "--set", "loss=1"], "--set is for"),
        (["plan.yaml", "--plot-window", "1..2"], "needs --plot"),
        (["plan.yaml", "--plot", "a.png", "--plot-series", "stok"], "did you mean 'stock'"),
        (["plan.yaml", "--plot", "a.png", "--plot-window", "50..60"], "holds none of the"),
        (["workshop.mps", "--plot", "a.png", "--plot-series", "x"], "need a staircase YAML model"),
    ],
)
def test_refusals_come_before_the_solve(arguments, message, files):
    done = run("solve", *arguments)
    assert done.code == 2 and message in done.err and "Structure" not in done.err and not list(files.glob("a.*"))


def test_no_plan_is_written_without_a_point(files):
    path = saved(files, "version: 1\nhorizon: 1\ncontrols: {u: }\nconstraints: {c: u <= -1}")
    done = run("solve", path, "--plan", "a.csv")
    assert done.code == 3 and "a.csv was not written" in done.err and not Path("a.csv").exists()


def test_set_reaches_solve_and_verify(files):
    path = saved(with_tables(files), FACTORY)
    solved = run("solve", path, "--set", "loss=0.5", "--set", "loss=0.1", "--format", "json")
    assert solved.json["objective"] == pytest.approx(6030.47305556)
    Path("a.json").write_text(solved.out)
    assert run("verify", path, "a.json", env={"DLPSOLVE_SET": "loss=0.1"}).code == 0
    assert run("verify", path, "a.json").code == 1


@pytest.mark.parametrize("no_color", ["", "1"])
@pytest.mark.parametrize("model", ["production.yaml", "factory/factory.yaml", "hydro/hydro.yaml"])
def test_a_terminal_gets_a_short_report_that_does_not_wrap(model, no_color, examples):
    text = on_terminal("solve", model, env={"NO_COLOR": no_color}).text
    assert max(map(len, text.splitlines())) <= 80 and text[text.index("\nPlan") :].count("\n") < 80
    assert (model == "production.yaml") != ("more columns; --plan FILE" in text)
    assert "factory" not in model or all(name in text for name in (" stock[", " make[", " buy[", " p(stock["))

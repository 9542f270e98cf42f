import csv
import gzip
import io
import json
import subprocess
import sys

import pytest

from tests.support.command import on_terminal, run
from tests.support.small_files import WORKSHOP

pytestmark = pytest.mark.usefixtures("files")
MAPS = ("values", "reduced_costs", "activities", "duals")


def solved(*arguments, **settings):
    return run("solve", *arguments, "--format", "json", **settings).json


def test_json_has_the_answer():
    result = solved("workshop.mps")
    assert (result["model"], result["status"], result["sense"]) == ("workshop.mps", "optimal", "maximize")
    assert result["objective"] == pytest.approx(36)
    assert result["values"] == pytest.approx({"chairs": 2, "tables": 6})
    assert result["duals"] == pytest.approx({"wood": 0, "paint": 1.5, "labour": 1}, abs=1e-6)
    assert result["seconds"]["total"] >= result["seconds"]["read"] + result["seconds"]["solve"]


@pytest.mark.parametrize(
    ("arguments", "status", "code"),
    [
        (["workshop.mps"], "optimal", 0),
        (["infeasible.mps"], "infeasible", 3),
        (["unbounded.mps"], "unbounded", 4),
        (["workshop.mps", "--time-limit", "0"], "time-limit", 5),
        (["workshop.mps", "--iteration-limit", "0", "--no-presolve", "--method", "interior"], "iteration-limit", 5),
        (["missing.mps"], "error", 2),
        (["truncated.mps"], "error", 2),
        (["integer.mps"], "error", 2),
        (["workshop.mps", "--tolerance", "2"], "error", 2),
        (["workshop.mps", "--time-limit", "nan"], "error", 2),
        (["workshop.mps", "--read-basis", "missing.bas"], "error", 2),
        (["workshop.mps", "--structure", "missing.dec"], "error", 2),
        (["workshop.mps", "--plot", "picture.bmp"], "error", 2),
    ],
)
def test_every_status_has_its_code_and_one_shape(arguments, status, code):
    done = run("solve", *arguments, "--format", "json", "-q")
    assert (done.json["status"], done.code) == (status, code)
    assert list(done.json) == list(solved("missing.mps"))
    assert done.err.startswith("error: ") if status == "error" else done.err == ""


def test_a_read_error_gives_file_line_and_cause(files):
    (files / "bad.mps").write_text(WORKSHOP.replace("paint 2", "paint 2,5"))
    done = run("solve", "bad.mps")
    assert (done.code, done.out) == (2, "")
    assert "bad.mps, line 12" in done.err and "comma" in done.err


def test_the_table_goes_to_standard_output_and_the_trace_to_standard_error():
    done = run("solve", "workshop.mps", "--method", "interior", "--no-presolve")
    cells = {line.split()[0]: line.split()[1:] for line in done.out.splitlines() if line}
    assert cells["Status"] == ["optimal"]
    assert [float(cell) for cell in cells["paint"][-2:]] == pytest.approx([12, 1.5])
    assert any(line.split()[:2] == ["interior", "objective"] for line in done.err.splitlines())
    assert "\x1b" not in done.out + done.err


def test_summary_leaves_out_the_maps():
    assert set(solved("workshop.mps")) - set(solved("workshop.mps", "--summary")) == set(MAPS)
    assert "chairs" not in run("solve", "workshop.mps", "--summary").out


def test_the_extension_decides_unless_a_format_is_typed(files):
    assert run("solve", "workshop.mps", "-o", "a.JSON", env={"DLPSOLVE_FORMAT": "csv"}).out == ""
    run("solve", "workshop.mps", "-o", "b.csv")
    run("solve", "workshop.mps", "-o", "c.json", "--format", "table")
    assert json.loads((files / "a.JSON").read_text())["status"] == "optimal"
    assert (files / "b.csv").read_text().startswith("kind,name,stage,value,dual\ncolumn,chairs,")
    assert (files / "c.json").read_text().startswith("Model ")


def test_a_result_is_compressed_if_its_name_says_so(files):
    run("solve", "workshop.mps", "-o", "r.json.gz")
    assert json.loads(gzip.decompress((files / "r.json.gz").read_bytes()))["status"] == "optimal"


def test_csv_and_json_agree_to_the_bit():
    result = solved("plan.yaml")
    lines = list(csv.DictReader(io.StringIO(run("solve", "plan.yaml", "--format", "csv").out)))
    for kind, values, duals in (("column", "values", "reduced_costs"), ("row", "activities", "duals")):
        assert {line["name"]: float(line["value"]) for line in lines if line["kind"] == kind} == result[values]
        assert {line["name"]: float(line["dual"]) for line in lines if line["kind"] == kind} == result[duals]
    assert [line["stage"] for line in lines if line["name"].startswith("make")] == ["0", "1", "2", "3"]


def test_quiet_csv_still_labels_a_point_that_is_not_optimal():
    assert "unbounded" in run("solve", "unbounded.mps", "--format", "csv", "-q").err


def test_compressed_standard_input():
    assert solved("-", stdin=gzip.compress(WORKSHOP.encode()))["objective"] == pytest.approx(36)


def test_variables_set_options_and_flags_beat_them():
    minimize = {"DLPSOLVE_MINIMIZE": "1"}
    assert solved("workshop.mps", env=minimize)["objective"] == pytest.approx(0, abs=1e-7)
    assert solved("workshop.mps", "--maximize", env=minimize)["objective"] == pytest.approx(36)
    assert solved("workshop.mps", env={"DLPSOLVE_TIME_LIMIT": "0"})["status"] == "time-limit"
    assert solved("integer.mps", env={"DLPSOLVE_RELAX": "true"})["warnings"]


@pytest.mark.parametrize(
    "flags", [["--maximize", "--minimize"], ["--method", "magic"], ["--memory-limit", "lots"], ["--jobs", "0"]]
)
def test_usage_errors(flags):
    done = run("solve", "workshop.mps", *flags)
    assert done.code == 2 and flags[0] in done.err


@pytest.mark.parametrize(
    "flags",
    [
        ["--method", "interior", "--no-finish", "--threads", "1", "--structure", "none", "--memory-limit", "1.5GiB"],
        ["--method", "dynamic-simplex", "--simplex", "primal"],
        ["--method", "penalty", "--penalty-start", "0.5", "--penalty-path"],
        ["--method", "dikin", "--dikin-step", "short"],
        ["--method", "bellman"],
    ],
)
def test_a_named_method_runs_alone(flags):
    result = solved("plan.yaml", "--no-presolve", *flags)
    assert result["methods"] == [flags[1]]
    assert result["objective"] == pytest.approx(550)


def test_a_basis_that_was_written_starts_the_next_solve():
    assert run("solve", "workshop.mps", "--write-basis", "w.bas").code == 0
    result = solved("workshop.mps", "--read-basis", "w.bas")
    assert (result["iterations"], result["methods"]) == (0, ["dynamic-simplex"])


def test_a_file_that_cannot_be_given_is_a_warning(files):
    assert "w.bas" in solved("infeasible.mps", "--write-basis", "w.bas")["warnings"][0]
    assert not (files / "w.bas").exists()


def test_ranging():
    assert solved("workshop.mps", "--ranging")["ranging"]["costs"]["chairs"] == pytest.approx([0, 7.5])
    assert ["tables", "2", "inf"] in [
        line.split() for line in run("solve", "workshop.mps", "--ranging").out.split("\n")
    ]


def test_a_plan_with_its_extras(files):
    result = solved("plan.yaml", "--duality", "--value-functions", "f.csv", "--plot", "p.svg")
    assert result["trajectory"]["make"] == pytest.approx([50, 50, 50, 0], abs=1e-6)
    assert result["hamiltonians"]["H1"] == pytest.approx(result["hamiltonians"]["H2"], abs=1e-6)
    assert len((files / "f.csv").read_text().splitlines()) > 4
    assert "<svg" in (files / "p.svg").read_text()


def test_a_terminal_shows_heads_within_its_width(staircase):
    screen = on_terminal("solve", staircase)
    assert "\x1b[" in screen.raw and "more rows" in screen.text
    assert max(map(len, screen.text.splitlines())) <= 80
    assert "\x1b" not in on_terminal("solve", staircase, env={"NO_COLOR": "1"}).raw


def test_help_does_not_import_numpy():
    command = [sys.executable, "-X", "importtime", "-m", "dlpsolve", "solve", "--help"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert "--time-limit" in done.stdout and "click" in done.stderr
    assert "numpy" not in done.stderr and "rich" not in done.stderr


def test_shell_completion():
    env = {"_DLPSOLVE_COMPLETE": "bash_complete", "COMP_WORDS": "dlpsolve solve m.mps --method d", "COMP_CWORD": "4"}
    assert run(env=env).out.split() == ["plain,dynamic-simplex", "plain,dikin"]


@pytest.mark.parametrize("flag", ["--ranging", "--duality"])
def test_what_csv_cannot_hold_is_not_dropped_in_silence(flag, files):
    done = run("solve", "plan.yaml", flag, "--format", "csv", "-q")
    assert done.code == 0 and "CSV has no place" in done.err

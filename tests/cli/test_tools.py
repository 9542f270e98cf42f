import json

import pytest

from tests.support.command import run
from tests.support.small_files import WORKSHOP

pytestmark = pytest.mark.usefixtures("files")


def test_detect_structure_as_json(staircase):
    found = run("detect-structure", staircase, "--format", "json").json
    assert (found["schema"], found["kind"]) == (1, "dynamic")
    assert set(found["column_blocks"].values()) - {-1} == set(range(found["blocks"]))
    assert list(found["row_blocks"].values()).count(-1) == found["coupling_rows"]


def test_detect_structure_as_a_table_and_a_picture(staircase, files):
    done = run("detect-structure", staircase, "--plot", "matrix.png")
    assert "dynamic" in done.out and "\x1b" not in done.out
    assert (files / "matrix.png").read_bytes().startswith(b"\x89PNG")


def test_detect_structure_does_not_speak_of_a_relaxation_that_nobody_solves():
    done = run("detect-structure", "integer.mps")
    assert (done.code, done.err) == (0, "")


def test_a_decomposition_that_was_written_can_be_used(staircase):
    assert run("detect-structure", staircase, "-o", "model.dec").code == 0
    given, detected = (
        run("solve", staircase, "--structure", source, "--format", "json").json for source in ("model.dec", "auto")
    )
    assert given["objective"] == pytest.approx(detected["objective"])
    assert given["structure"]["kind"] != "general"


def test_variables_for_the_outputs_of_solve_leave_other_commands_alone(files):
    done = run("detect-structure", "workshop.mps", env={"DLPSOLVE_OUTPUT": "r.csv", "DLPSOLVE_FORMAT": "csv"})
    assert done.code == 0 and done.out and not (files / "r.csv").exists()


@pytest.mark.parametrize("target", ["copy.mps", "copy.lp", "copy.mps.gz"])
def test_a_converted_model_has_the_same_optimum(target):
    assert run("convert", "plan.yaml", target).code == 0
    assert run("solve", target, "--format", "json").json["objective"] == pytest.approx(550)


def test_convert_in_a_pipe():
    text = run("convert", "-", "-", "--format", "lp", stdin=WORKSHOP.encode()).out
    assert run("solve", "-", "--format", "json", stdin=text.encode()).json["objective"] == pytest.approx(36)


@pytest.mark.parametrize(
    "arguments",
    [
        ["convert", "truncated.mps", "out.mps"],
        ["convert", "integer.mps", "out.mps"],
        ["detect-structure", "truncated.mps", "-o", "out.mps"],
        ["verify", "workshop.mps", "missing.json"],
    ],
)
def test_bad_input_is_an_error_that_writes_nothing(arguments, files):
    done = run(*arguments)
    assert done.code == 2 and done.err.startswith("error: ")
    assert not (files / "out.mps").exists()


@pytest.mark.parametrize(
    ("model", "flags"),
    [
        ("workshop.mps", ["--minimize"]),
        ("integer.mps", ["--relax"]),
        ("plan.yaml", []),
        ("infeasible.mps", ["--summary"]),
        ("unbounded.mps", []),
        ("workshop.mps", ["--time-limit", "0"]),
        ("plan.yaml", ["--method", "interior", "--no-presolve", "--iteration-limit", "1"]),
    ],
)
def test_verify_needs_only_the_two_files(model, flags):
    result = run("solve", model, "--format", "json", *flags).out
    done = run("verify", model, "-", stdin=result.encode())
    assert done.code == 0 and f"The result holds ({json.loads(result)['status']})" in done.out


def test_verify_names_what_is_violated():
    result = run("solve", "workshop.mps", "--format", "json").json
    result["values"]["tables"] = 7
    done = run("verify", "workshop.mps", "-", "-q", stdin=json.dumps(result).encode())
    assert done.code == 1
    assert "row paint is 14, above its upper bound 12" in done.out


def test_verify_holds_a_result_to_the_sense_that_is_asked_for():
    run("solve", "workshop.mps", "--minimize", "-o", "r.json")
    assert "the model says maximize" in run("verify", "workshop.mps", "r.json").err
    assert run("verify", "workshop.mps", "r.json", "--maximize").code == 1

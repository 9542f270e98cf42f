"""A newcomer's slip gets a message that says what to do."""

import io
import json
import tarfile

import pytest

import dlpsolve
from tests.support.command import run

pytestmark = pytest.mark.usefixtures("files")


def test_a_model_without_a_command():
    done = run("workshop.mps")
    assert done.code == 2 and "dlpsolve solve workshop.mps" in done.err


def test_a_folder_that_holds_no_smps_model(files):
    (files / "study").mkdir()
    assert run("solve", "study").err.endswith("has no .cor, .tim or .sto file\n")
    (files / "plan.yaml").rename(files / "study" / "plan.yaml")
    done = run("solve", "study")
    assert done.code == 2 and "such as 'study/plan.yaml'" in done.err


def test_the_result_before_the_model():
    run("solve", "workshop.mps", "-o", "result.json")
    done = run("verify", "result.json", "workshop.mps")
    assert done.code == 2 and "this is a result and not a model" in done.err


def test_a_model_in_json_is_no_result():
    text = json.dumps({"version": 1, "horizon": 2, "controls": {"u": {"lower": 1, "cost": 3}}})
    assert dlpsolve.solve(dlpsolve.read(io.StringIO(text))).objective == pytest.approx(6)


@pytest.mark.parametrize("mode", ["w", "w:gz"])
def test_a_tar_archive(mode):
    with tarfile.open("models", mode) as archive:
        archive.add("workshop.mps")
    with pytest.raises(dlpsolve.InputError, match="a tar archive; unpack it first"):
        dlpsolve.read("models")


def test_a_kind_of_structure_in_place_of_a_file():
    done = run("solve", "workshop.mps", "--structure", "block-angular")
    assert done.code == 2 and "takes auto, none or a .dec file" in done.err


@pytest.mark.parametrize("command", ["solve", "detect-structure"])
def test_a_table_under_a_misleading_name(command):
    done = run(command, "workshop.mps", "-q", "-o", "picture.png")
    assert done.code == 0 and "--plot FILE draws a picture" in done.err
    assert run(command, "workshop.mps", "-q", "-o", "picture.png", "--format", "table").err == ""


@pytest.mark.parametrize(("flag", "method"), [("--penalty-path", "penalty"), ("--dikin-step=long", "dikin")])
def test_an_option_without_its_method(flag, method):
    done = run("solve", "workshop.mps", "-q", flag)
    assert done.code == 0 and f"add --method {method}" in done.err
    assert run("solve", "workshop.mps", "-q", flag, "--method", method).err == ""


def test_a_text_or_a_stream_in_place_of_a_path(files):
    with pytest.raises(dlpsolve.InputError, match="wrap a text in io"):
        dlpsolve.read((files / "workshop.mps").read_text())
    model = dlpsolve.read("workshop.mps")
    with pytest.raises(dlpsolve.InputError, match="a path to write to, not StringIO"):
        dlpsolve.write(model, io.StringIO())
    with pytest.raises(dlpsolve.InputError, match="a path to write to, not NoneType"):
        dlpsolve.write_basis(dlpsolve.solve(model, vertex=True).basis, None)


def test_names_print_as_a_list():
    assert repr(dlpsolve.read("workshop.mps").column_names) == "['chairs', 'tables']"
    assert repr(dlpsolve.Model([1] * 1000).column_names).endswith("'x9', ...]")

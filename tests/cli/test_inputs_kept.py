"""No output of any command replaces a file that it reads."""

import os
import shutil
from pathlib import Path

import pytest

from tests.support.command import run
from tests.support.staircase_models import EXAMPLES

SOLVE_OUTPUTS = ["-o", "--plan", "--write-basis", "--value-functions"]


@pytest.fixture(autouse=True)
def examples(files):
    shutil.copytree(EXAMPLES, files, dirs_exist_ok=True)


def assert_kept(kept, *arguments, **settings):
    before = Path(kept).read_bytes()
    done = run(*arguments, **settings)
    assert Path(kept).read_bytes() == before and not list(Path().rglob(".dlpsolve-*"))
    assert done.code == 2 and "this is an input file" in done.err


@pytest.mark.parametrize("flag", SOLVE_OUTPUTS)
def test_a_series_of_a_yaml_model(flag):
    assert_kept("prices.csv", "solve", "battery.yaml", flag, "prices.csv", "--summary")


@pytest.mark.parametrize("link", [os.symlink, os.link])
@pytest.mark.parametrize(("command", "flag"), [("solve", "--plot"), ("detect-structure", "--plot"), ("solve", "-o")])
def test_through_a_link(link, command, flag):
    link("factory/routing.csv", "a.png")
    assert_kept("factory/routing.csv", command, "factory/factory.yaml", flag, "a.png")


@pytest.mark.parametrize("model", ["farmer", "farmer/farmer.cor"])
@pytest.mark.parametrize("kept", ["farmer/farmer.sto", "farmer/farmer.tim", "farmer/../farmer/farmer.cor"])
def test_the_files_of_an_smps_model(model, kept):
    assert_kept(kept, "solve", model, "-o", kept)


def test_an_smps_model_that_lacks_a_file():
    os.unlink("farmer/farmer.tim")
    assert_kept("farmer/farmer.sto", "solve", "farmer", "-o", "farmer/farmer.sto")


def test_a_basis_and_a_decomposition():
    run("solve", "plants.mps", "--write-basis", "a.bas")
    run("detect-structure", "plants.mps", "-o", "a.dec")
    for outputs in (["-o", "a.bas"], ["--value-functions", "a.bas"], ["-o", "a.bas", "--write-basis", "a.bas"]):
        assert_kept("a.bas", "solve", "plants.mps", "--read-basis", "a.bas", *outputs)
    assert_kept("plants.mps", "solve", "plants.mps", "--read-basis", "plants.mps", "--write-basis", "plants.mps")
    for command in ("solve", "detect-structure"):
        assert_kept("a.dec", command, "plants.mps", "--structure", "a.dec", "-o", "a.dec")


@pytest.mark.parametrize("name", ["a.bas", "./a.bas"])
def test_a_new_basis_may_replace_the_one_that_was_read(name):
    run("solve", "workshop.mps", "--minimize", "--write-basis", "a.bas")
    again = ("solve", "workshop.mps", "--read-basis", "a.bas", "--write-basis", name, "--format", "json")
    first, second = run(*again), run(*again)
    assert (first.code, second.code) == (0, 0)
    assert first.json["iterations"] > 0 and second.json["iterations"] == 0


@pytest.mark.parametrize(
    ("model", "kept"), [("plants.mps", "plants.mps"), ("battery.yaml", "prices.csv"), ("farmer", "farmer/farmer.cor")]
)
def test_other_commands_and_many_models(model, kept):
    assert_kept(kept, "convert", model, kept)
    assert_kept(kept, "detect-structure", model, "-o", kept)
    assert_kept(kept, "solve", "workshop.mps", model, "--format", "json", "-o", kept)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("horizon: 48", "horizon: {48"),
        ("horizon: 48", "horizon: 47"),
        ("prices.csv", '"pric\\u0065s.csv"'),
        ("{csv: prices.csv, column: price}", "{column: price, 'csv': ./prices.csv }"),
    ],
)
@pytest.mark.parametrize("piped", [False, True])
def test_however_the_model_names_it_and_even_if_it_cannot_be_read(old, new, piped):
    text = Path("battery.yaml").read_text().replace(old, new)
    Path("a.yaml").write_text(text)
    assert_kept("prices.csv", "solve", "-" if piped else "a.yaml", "-o", "prices.csv", stdin=text.encode())


def test_a_run_that_fails_before_reading():
    assert_kept("prices.csv", "solve", "battery.yaml", "--tolerance", "-1", "-o", "prices.csv")


def test_a_piped_model_among_many():
    text = Path("battery.yaml").read_bytes()
    assert_kept("prices.csv", "solve", "workshop.mps", "-", "--format", "json", "-o", "prices.csv", stdin=text)


def test_the_file_behind_standard_input():
    with open("plants.mps") as file:
        assert_kept("plants.mps", "solve", "-", "-o", "plants.mps", streams={0: file.fileno()})


def test_another_file_is_replaced():
    assert run("solve", "battery.yaml", "-o", "week.csv").code == 0
    assert Path("week.csv").read_text().startswith("kind,name")

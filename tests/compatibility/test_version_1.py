"""What version 1 released must keep working. The files in version_1/ are never edited; new things may be added."""

import inspect
import json
from dataclasses import fields
from pathlib import Path

import pytest

import dlpsolve
from dlpsolve.cli.commands import dlpsolve as commands
from dlpsolve.cli.session import EXIT_CODES
from dlpsolve.runtime.options import Options
from tests.support.command import run

STORED = Path(__file__).parent / "version_1"
RELEASED = json.loads((STORED / "surface.json").read_text())


@pytest.fixture(autouse=True)
def among_the_stored_files(monkeypatch):
    monkeypatch.chdir(STORED)


def solved(*arguments):
    return run("solve", *arguments, "--format", "json").json


def parameters(function):
    bare = [each.replace(annotation=each.empty) for each in inspect.signature(function).parameters.values()]
    return ["*" * (each.kind == each.KEYWORD_ONLY) + str(each) for each in bare]


def flags(command):
    return {
        flag: [*filter(None, [option.envvar]), *getattr(option.type, "choices", [])]
        for option in commands.commands[command].params
        for flag in option.opts
        if flag.startswith("-")
    }


def test_public_names():
    assert all(name in dlpsolve.__all__ and getattr(dlpsolve, name) for name in RELEASED["names"])


@pytest.mark.parametrize("name", RELEASED["signatures"])
def test_signatures(name):
    """A leading star marks a keyword, whose place does not matter. A new parameter needs a default."""
    released, now = RELEASED["signatures"][name], parameters(getattr(dlpsolve, name))
    positional = [each for each in released if not each.startswith("*")]
    assert now[: len(positional)] == positional and set(now) >= set(released)
    assert all("=" in each for each in set(now) - set(released))


def test_keywords_of_solve():
    assert {field.name: field.default for field in fields(Options)}.items() >= RELEASED["options"].items()


def test_attributes():
    model = dlpsolve.read("plants.mps")
    made = {"Model": model, "Result": dlpsolve.solve(model), "structure": dlpsolve.detect_structure(model)}
    for name, attributes in RELEASED["attributes"].items():
        assert set(dir(made[name])) >= set(attributes)


@pytest.mark.parametrize("command", RELEASED["flags"])
def test_flags_with_their_variables_and_choices(command):
    now = flags(command)
    for flag, words in RELEASED["flags"][command].items():
        assert set(now[flag]) >= set(words)


def test_exit_codes():
    assert EXIT_CODES.items() >= RELEASED["exit_codes"].items()


def test_json_keys():
    stored, now = json.loads(Path("plants.json").read_text()), solved("plants.mps")
    assert now.keys() >= stored.keys() and now["schema"] == 1
    assert all(now[key].keys() >= stored[key].keys() for key in ("structure", "residuals", "seconds", "values"))
    assert run("detect-structure", "plants.mps", "--format", "json").json.keys() >= set(RELEASED["structure_keys"])


def test_a_stored_result_verifies():
    assert run("verify", "plants.mps", "plants.json").code == 0


def test_a_stored_staircase_model_keeps_its_meaning():
    result = solved("plan.yaml")
    assert result["objective"] == pytest.approx(RELEASED["plan_objective"])
    assert {"stock[4]", "make[0]", "shed"} <= result["values"].keys()
    assert {"stock.next[3]", "labour[0]", "budget"} <= result["duals"].keys()


def test_a_stored_basis_is_still_optimal():
    result = solved("plants.mps", "--read-basis", "plants.bas")
    assert (result["status"], result["iterations"]) == ("optimal", 0)


@pytest.mark.parametrize(("name", "blocks", "border"), [("plants.dec", 3, 1), ("chain.dec", 2, 0)])
def test_a_stored_decomposition_is_used(name, blocks, border):
    result = solved("plants.mps", "--structure", name)
    assert result["status"] == "optimal"
    assert (result["structure"]["blocks"], result["structure"]["coupling_rows"]) == (blocks, border)

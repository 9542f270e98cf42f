"""The commands and code in the docs run, and the docs name every option."""

import os
import re
import shutil
import subprocess
import sysconfig
from pathlib import Path

import pytest

from dlpsolve.cli.commands import dlpsolve
from tests.support.command import run

ROOT = Path(__file__).parents[2]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / "docs" / page).read_text(), re.DOTALL)


@pytest.fixture
def examples(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return shutil.copytree(ROOT / "examples", tmp_path / "examples")


@pytest.mark.skipif(not shutil.which("jq"), reason="needs jq")
def test_the_recipes_run(examples):
    env = os.environ | {"PATH": sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"]}
    printed = []
    for recipe in blocks("pipelines.md", "sh"):
        done = subprocess.run(["bash", "-euo", "pipefail", "-c", recipe], cwd=examples, env=env, capture_output=True)
        assert (done.returncode, done.stderr) == (0, b""), recipe
        assert done.stdout and b"null" not in done.stdout, recipe
        printed.append(done.stdout)
    assert printed[-4:] == [b"0\n", *[b"optimal\n"] * 3]


def test_the_commands_for_large_models_run(examples):
    lines = "".join(blocks("large-models.md", "sh")).splitlines()
    runs = [run(*line.split()[1:]) for line in lines if line.startswith("dlpsolve ")]
    assert [done.code for done in runs] == [5, 0, 0] and "resuming" in runs[1].err


def test_the_python_page_runs(examples, capsys):
    exec("".join(blocks("python.md", "python")), {})
    assert capsys.readouterr().out.startswith("optimal ")


def test_every_option_is_documented():
    page = (ROOT / "docs" / "cli.md").read_text()
    flags = {flag for command in dlpsolve.commands.values() for option in command.params for flag in option.opts}
    assert [flag for flag in flags if flag.startswith("-") and f"`{flag}" not in page] == []

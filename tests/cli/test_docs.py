"""The commands and code in the docs run and print what is shown, and the flags, files and links in them exist."""

import os
import re
import shlex
import shutil
import subprocess
import sysconfig
from dataclasses import fields
from pathlib import Path

import pytest

from dlpsolve import Result
from dlpsolve.cli.commands import dlpsolve
from dlpsolve.runtime.options import Options
from tests.support.command import on_terminal, run

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", ROOT / "examples" / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FLAGS = {flag for command in dlpsolve.commands.values() for option in command.params for flag in option.opts}
FOREIGN_FLAGS = {  # of pip, Slurm, timeout and click itself
    *("--wheel-dir", "--no-index", "--find-links", "--preserve-status", "--help", "--version"),
    *("--nodes", "--ntasks-per-node", "--cpus-per-task", "--time"),
}
FENCED = re.compile(r"^```(\w*)\n(.*?)^```", re.DOTALL | re.MULTILINE)
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))


def blocks(page, language):
    return [text for marked, text in FENCED.findall((ROOT / "docs" / page).read_text()) if marked == language]


def commands(page):
    """The arguments of each `dlpsolve` in a page's shell blocks. The recipes of pipelines.md need a shell."""
    script = "" if page.name == "pipelines.md" else "".join(blocks(page, "sh"))
    return [shlex.split(line, comments=True) for line in re.findall(r"(?:^|\s)dlpsolve (\w.*)", script)]


def anchors(page):
    headings = re.findall(r"^#+ (.*)", FENCED.sub("", page.read_text()), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def words(text):
    return " ".join(text.split())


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


@each_page
def test_the_commands_run(page, examples):
    """One on a model that the reader must bring, or on MPI ranks, is only parsed."""
    for name, *arguments in commands(page):
        dlpsolve.commands[name].make_context(name, list(arguments))
        if arguments[0].startswith("examples/") and "--mpi" not in arguments:
            done = run(name, *arguments)
            assert done.code == (5 if "--iteration-limit" in arguments else 0), (arguments, done.err)
            assert ("resuming" in done.err) == ("--checkpoint" in arguments and done.code == 0)


@pytest.mark.parametrize("page", ["python.md", "../README.md"])
def test_the_python_blocks_run(page, examples, capsys):
    exec("".join(blocks(page, "python")), {})
    assert capsys.readouterr().out.startswith("optimal ")


def test_the_readme_shows_real_output(examples):
    screen = on_terminal("solve", "examples/production.yaml").text
    shown = [line for line in blocks("../README.md", "")[0].splitlines() if not line.startswith("Residuals")]
    assert [line for line in shown if line.partition(";")[0] not in screen] == []


def test_the_corners_are_those_shown(examples):
    trace = run(*commands(ROOT / "docs" / "penalty.md")[0]).err
    corner = re.compile(r"(\S+) +(\S+) +(\S+) +updated")
    assert corner.findall(trace) == corner.findall(blocks("penalty.md", "")[0]) != []


def test_the_conflict_is_that_shown(examples):
    done = run("solve", "-", "--format", "json", stdin=blocks("diagnosis.md", "yaml")[0].encode())
    assert done.json["message"].endswith(words(blocks("diagnosis.md", "")[0]))


def test_the_first_plan_and_the_error_are_those_shown(examples):
    model, (plan, error) = blocks("staircase.md", "yaml")[0], blocks("staircase.md", "")
    Path("plan.yaml").write_text(model)
    assert words(plan) in words(run("solve", "plan.yaml", "--method", "dynamic-simplex").out)
    Path("plan.yaml").write_text(model.partition("\n")[2].replace("+ make", "+ mkae"))
    assert words(error) in words(run("solve", "plan.yaml").err)


def test_the_lp_file_is_read():
    (text,) = [block for block in blocks("formats.md", "") if block.startswith("Maximize")]
    # Both partial derivatives are positive along mix = -2 up to labour = 18, which meet at (2.8, 4.8).
    assert run("solve", "-", "--format", "json", stdin=text.encode()).json["objective"] == pytest.approx(29.76)


def test_every_option_is_documented():
    page = (ROOT / "docs" / "cli.md").read_text()
    assert [flag for flag in FLAGS if flag.startswith("-") and f"`{flag}" not in page] == []


def test_every_keyword_and_every_key_is_documented(examples):
    python, results = ((ROOT / "docs" / page).read_text() for page in ("python.md", "results.md"))
    assert [field.name for field in fields(Options) if f"`{field.name}`" not in python] == ["value_functions"]
    keys = run("solve", "examples/propoi.yaml", "--format", "json").json
    assert [key for key in keys if f"`{key}`" not in results] == []
    attributes = {field.name for field in fields(Result) if field.name[0] != "_"}
    assert keys.keys() ^ attributes == {"schema", "hamiltonians", "basis"}


@each_page
def test_every_flag_exists(page):
    """A flag of a benchmark or the fuzzer counts on a line that names its script."""
    scripts = {path.stem: path for path in (ROOT / "benchmarks").glob("*.py")}
    scripts["fuzz"] = ROOT / "tests" / "fuzz" / "__main__.py"
    for line in page.read_text().splitlines():
        sources = "".join(scripts[word].read_text() for word in re.findall(r"\w+", line) if word in scripts)
        flags = set(re.findall(r"(?<![\w-])--[a-z][a-z-]*", line)) - FLAGS - FOREIGN_FLAGS
        assert [flag for flag in flags if f'"{flag}"' not in sources] == [], line


@each_page
def test_every_link_leads_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", FENCED.sub("", page.read_text())):
        target = page.parent / path if path else page
        assert target.exists() and (not anchor or anchor in anchors(target)), f"{path}#{anchor}"


@pytest.fixture(scope="module")
def sources():
    return [path for folder in ("dlpsolve", "benchmarks", "scripts", "tests") for path in (ROOT / folder).rglob("*")]


@each_page
def test_every_source_file_exists_with_the_function_named_after_it(page, sources):
    text = page.read_text()
    for name, function in re.findall(r"`([\w/]+\.(?:py|pyx|pxi|pxd|h)|scripts/[\w-]+)`(?:[,:] `(\w+)`)?", text):
        found = [path for path in sources if str(path).endswith(f"/{name}")]
        assert any(function in path.read_text() for path in found), (name, function)
    for name in re.findall(r"-m benchmarks\.([a-z_]+)", text):
        assert (ROOT / "benchmarks" / f"{name}.py").exists()

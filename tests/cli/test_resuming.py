"""`--checkpoint` and `--start`."""

import os
import signal
from pathlib import Path

import pytest

from dlpsolve.runtime.trace import Step
from tests.support.command import Started, run
from tests.support.mishaps import dawdle, with_pipeline

pytestmark = pytest.mark.usefixtures("files")
JSON = ("--format", "json")


@pytest.fixture
def command(staircase):
    return "solve", staircase, "--checkpoint", "run.ckpt", *JSON


@pytest.fixture
def whole(staircase):
    return run("solve", staircase, "--method", "interior", *JSON).json


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGINT])
def test_a_signal_loses_no_iteration(command, whole, number):
    started = Started(*command, prepare=with_pipeline(dawdle))
    started.wait_for("standing still")
    os.kill(started.pid, number)
    first, second = started.finish(), run(*command)
    assert (first.code, second.code) == (128 + number, 0) and "after 3 iterations" in second.err
    assert second.json["iterations"] == whole["iterations"] - 3
    assert second.json["objective"] == pytest.approx(whole["objective"], rel=1e-7)


def test_a_kill_loses_five_at_the_most(command, whole):
    last = 10

    def die_half_way(real, model, options, limits, _):
        def listener(event):
            if isinstance(event, Step) and event.number == last:
                os.kill(os.getpid(), signal.SIGKILL)

        return real(model, options, limits, listener)

    assert run(*command, prepare=with_pipeline(die_half_way)).json["status"] == "failed"
    rest = run(*command).json
    assert last + rest["iterations"] <= whole["iterations"] + 5
    assert rest["objective"] == pytest.approx(whole["objective"], rel=1e-7)


def test_a_checkpoint_of_another_model_is_named(command, staircase):
    run(*command, "--iteration-limit", 2)
    done = run("solve", "workshop.mps", "--checkpoint", "run.ckpt", *JSON)
    assert done.code == 2 and done.json["message"].startswith("run.ckpt: ") and str(staircase) in done.json["message"]


def test_a_checkpoint_has_its_file_to_itself(command):
    assert run(*command, "-o", "./run.ckpt").code == 2 and not Path("run.ckpt").exists()
    before = Path("workshop.mps").read_bytes()
    assert "not a checkpoint" in run("solve", "workshop.mps", "--checkpoint", "workshop.mps").err
    assert Path("workshop.mps").read_bytes() == before
    assert "one model at a time" in run(*command, "workshop.mps").err


def test_a_start_saves_iterations(staircase, whole):
    run("solve", staircase, "-o", "first.json.gz", *JSON)
    again = run("solve", staircase, "--method", "interior", "--start", "first.json.gz", *JSON).json
    assert again["iterations"] <= whole["iterations"] // 2
    assert again["objective"] == pytest.approx(whole["objective"], rel=1e-7)


@pytest.mark.parametrize(("start", "cause"), [("none.json", "No such file"), ("plan.yaml", "not a JSON result")])
def test_a_bad_start_is_named(start, cause):
    done = run("solve", "workshop.mps", "--start", start, *JSON)
    assert done.code == 2 and done.json["message"].startswith(start) and cause.lower() in done.json["message"].lower()


def test_a_start_without_values_is_a_warning():
    run("solve", "workshop.mps", "--summary", "-o", "brief.json")
    done = run("solve", "workshop.mps", "--start", "brief.json")
    assert done.code == 0 and "was not used" in done.err


def test_a_result_does_not_replace_its_start():
    run("solve", "workshop.mps", "-o", "r.json")
    before = Path("r.json").read_bytes()
    done = run("solve", "workshop.mps", "--start", "r.json", "-o", "r.json")
    assert done.code == 2 and "no output may replace" in done.err and Path("r.json").read_bytes() == before

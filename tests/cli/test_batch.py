import os
import signal
import time

import pytest

from tests.support.command import Started, on_terminal, run
from tests.support.mishaps import dawdle, hold_the_gil, with_pipeline

pytestmark = pytest.mark.usefixtures("files")


def statuses(done):
    return [result["status"] for result in done.json_lines]


@pytest.mark.parametrize("jobs", [1, 3])
def test_lines_keep_the_order_given_and_the_highest_code_wins(jobs):
    def first_is_slowest(real, model, *rest):
        time.sleep(0.2 * (model.name == "workshop" and model.row_lower[2] > 0))
        return real(model, *rest)

    models = ["unbounded.mps", "truncated.mps", "workshop.mps", "infeasible.mps", "plan.yaml"]
    done = run("solve", *models, "--jobs", jobs, prepare=with_pipeline(first_is_slowest))
    assert [result["model"] for result in done.json_lines] == models
    assert statuses(done) == ["unbounded", "error", "optimal", "infeasible", "optimal"]
    assert done.json_lines[2]["values"] == pytest.approx({"chairs": 2, "tables": 6})
    assert done.code == 4 and "error: truncated.mps" in done.err


@pytest.mark.parametrize(
    ("mishap", "status"), [(lambda: os.kill(os.getpid(), signal.SIGKILL), "failed"), (hold_the_gil, "time-limit")]
)
def test_one_lost_worker_does_not_stop_the_others(mishap, status):
    def plan_goes_wrong(real, model, *rest):
        return real(model, *rest) if model.name == "workshop" else mishap()

    models = ["plan.yaml", "workshop.mps"]
    done = run("solve", *models, "--time-limit", 2, prepare=with_pipeline(plan_goes_wrong))
    assert statuses(done) == [status, "optimal"]


def test_a_signal_leaves_a_line_for_every_model(staircase):
    started = Started("solve", staircase, "workshop.mps", "--method", "interior", prepare=with_pipeline(dawdle))
    started.wait_for("standing still")
    os.kill(started.pid, signal.SIGTERM)
    done = started.finish()
    assert (done.code, statuses(done)) == (143, ["interrupted"] * 2)
    assert [result["values"] is None for result in done.json_lines] == [False, True]


def test_a_table_of_how_they_ended():
    lines = run("solve", "workshop.mps", "missing.mps", "--format", "table").out.splitlines()
    assert [line.split()[:2] for line in lines[-2:]] == [["workshop.mps", "optimal"], ["missing.mps", "error"]]


def test_a_progress_bar_on_a_terminal_only():
    arguments = ["solve", "workshop.mps", "workshop.mps", "-o", "all.jsonl"]
    assert "/2 models" in on_terminal(*arguments).text
    assert on_terminal(*arguments, "-q").raw == ""
    assert run(*arguments).err == "workshop.mps: optimal\n" * 2


@pytest.mark.parametrize("flags", [["--format", "csv"], ["--write-basis", "b"], ["--mpi"], ["-", "-"]])
def test_what_needs_one_model_is_refused(flags):
    done = run("solve", "workshop.mps", "plan.yaml", *flags)
    assert (done.code, done.out) == (2, "")

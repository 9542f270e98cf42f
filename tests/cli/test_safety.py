"""Limits, signals, crashes and failing outputs."""

import io
import json
import os
import resource
import signal
import sys
import time

import pytest

from dlpsolve.cli import worker
from tests.support.command import Started, run
from tests.support.mishaps import dawdle, hold_the_gil, with_pipeline

pytestmark = pytest.mark.usefixtures("files")
JSON = ("--format", "json")
SIGNALS = [(signal.SIGINT, 130), (signal.SIGTERM, 143)]


@pytest.mark.parametrize(("number", "code"), SIGNALS)
def test_a_signal_gives_the_best_point_with_true_residuals(staircase, files, number, code):
    started = Started("solve", staircase, "--method", "interior", "-o", "r.json", prepare=with_pipeline(dawdle))
    started.wait_for("standing still")
    os.kill(started.pid, number)
    assert started.finish().code == code
    result = json.loads((files / "r.json").read_text())
    assert result["status"] == "interrupted" and any(result["values"].values())
    assert max(result["residuals"].values()) > 1e-8
    assert run("verify", staircase, "r.json").code == 0


@pytest.mark.parametrize(("number", "code"), SIGNALS)
def test_a_signal_ends_a_phase_that_never_looks(number, code):
    started = Started("solve", "workshop.mps", *JSON, prepare=with_pipeline(hold_the_gil))
    started.wait_for("standing still")
    os.kill(started.pid, number)
    done = started.finish()
    assert (done.code, done.json["status"], done.json["values"]) == (code, "interrupted", None)


def test_the_time_limit_ends_a_phase_that_never_looks():
    done = run("solve", "workshop.mps", "--time-limit", 0.2, *JSON, prepare=with_pipeline(hold_the_gil))
    assert (done.code, done.json["status"]) == (5, "time-limit")


def test_the_time_limit_holds_while_input_does_not_come():
    silent, kept_open = os.pipe()
    done = run("solve", "-", "--time-limit", 0.2, *JSON, streams={0: silent})
    os.close(silent), os.close(kept_open)
    assert (done.code, done.json["status"]) == (5, "time-limit")


def test_a_signal_ends_a_write_that_nobody_reads(staircase):
    unread, writing = os.pipe()
    started = Started("solve", staircase, *JSON, streams={1: writing})
    started.wait_for("Status")
    os.kill(started.pid, signal.SIGTERM)
    assert started.finish().code == 143
    os.close(unread), os.close(writing)


def test_a_worker_does_not_outlive_its_parent():
    ended, held = os.pipe()
    started = Started("solve", "plan.yaml", "--method", "interior", streams={1: held}, prepare=with_pipeline(dawdle))
    os.close(held)
    started.wait_for("standing still")
    os.kill(started.pid, signal.SIGKILL)
    started.finish()
    assert os.read(ended, 1) == b""
    os.close(ended)


def test_a_worker_with_a_point_is_given_longer(staircase):
    def wind_up_slowly(real, model, options, limits, listener):
        result = real(model, options, limits, listener)
        limits.interrupt(signal.SIGINT)
        time.sleep(worker.GRACE + worker.UNWIND + 0.2)
        return result

    assert run("solve", staircase, *JSON, prepare=with_pipeline(wind_up_slowly)).json["status"] == "optimal"


@pytest.mark.parametrize(
    ("mishap", "status", "code", "words"),
    [
        (lambda: 1 / 0, "failed", 1, "ZeroDivisionError"),
        (lambda: bytearray(1 << 60), "error", 2, "memory"),
        (lambda: os.kill(os.getpid(), signal.SIGKILL), "failed", 1, "killed"),
        (lambda: os._exit(7), "failed", 1, "exit code 7"),
    ],
)
def test_any_mishap_becomes_a_result(mishap, status, code, words):
    done = run("solve", "workshop.mps", "-q", *JSON, prepare=with_pipeline(lambda *_: mishap()))
    assert (done.json["status"], done.code) == (status, code)
    assert words in done.json["message"] and words in done.err


@pytest.mark.parametrize(
    "arguments",
    [
        ["solve", "-q", "workshop.mps"],
        ["solve", "-q", "workshop.mps", *JSON],
        ["solve", "-q", "workshop.mps", "workshop.mps"],
        ["detect-structure", "workshop.mps"],
        ["convert", "workshop.mps", "-"],
    ],
)
def test_a_closed_pipe_ends_quietly(arguments):
    closed, writing = os.pipe()
    os.close(closed)
    done = run(*arguments, streams={1: writing})
    os.close(writing)
    assert (done.code, done.err) == (0, "")


def test_a_closed_trace_does_not_cost_the_result():
    closed, writing = os.pipe()
    os.close(closed)
    assert run("solve", "workshop.mps", *JSON, streams={2: writing}).json["status"] == "optimal"
    os.close(writing)
    assert run("solve", "workshop.mps", *JSON, prepare=lambda: os.close(2)).json["status"] == "optimal"


@pytest.mark.parametrize("flag", ["-o", "--write-basis", "--value-functions", "--plot"])
def test_an_unwritable_path_is_reported_before_the_solve(flag):
    done = run("solve", "workshop.mps", flag, "no/such/folder.png")
    assert done.code == 2
    assert done.err.startswith("error: no/such/folder.png: cannot write")


def test_no_output_replaces_the_model_or_another_output(files):
    before = (files / "workshop.mps").read_text()
    assert run("solve", "workshop.mps", "-o", "./workshop.mps").code == 2
    assert run("solve", "workshop.mps", "-o", "same", "--write-basis", "same").code == 2
    assert (files / "workshop.mps").read_text() == before


@pytest.mark.parametrize("copies", [1, 2])
def test_a_full_disk_leaves_the_old_file_whole(staircase, files, copies):
    (files / "r.json").write_text("old")
    before = set(files.iterdir())
    small_disk = (resource.RLIMIT_FSIZE, (4096, 4096))
    done = run("solve", *[staircase] * copies, "-q", "-o", "r.json", prepare=lambda: resource.setrlimit(*small_disk))
    assert done.code == 2 and "r.json: cannot write" in done.err
    assert (files / "r.json").read_text() == "old" and set(files.iterdir()) == before


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
@pytest.mark.parametrize("models", [["workshop.mps"], ["workshop.mps", "workshop.mps"]])
def test_a_full_standard_output_is_an_error(models):
    with open("/dev/full", "wb") as full:
        done = run("solve", *models, "-q", streams={1: full.fileno()})
    assert done.code == 2 and "No space left" in done.err


def test_an_error_replaces_an_older_result(files):
    run("solve", "workshop.mps", "-o", "r.json")
    run("solve", "truncated.mps", "-o", "r.json")
    assert json.loads((files / "r.json").read_text())["status"] == "error"


def test_a_write_that_is_cut_short_is_noticed_without_buffering_too():
    def unbuffered_on_a_small_disk():
        sys.stdout = io.TextIOWrapper(io.FileIO(1, "w", closefd=False), write_through=True)
        resource.setrlimit(resource.RLIMIT_FSIZE, (200, 200))

    done = run("solve", "workshop.mps", "-q", *JSON, prepare=unbuffered_on_a_small_disk)
    assert done.code == 2 and "standard output: cannot write" in done.err

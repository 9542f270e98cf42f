"""Too little memory is an error at once, and never costs an answer that has been verified."""

import errno
import os
import resource
import signal
import subprocess
import sys

import pytest

import dlpsolve.driver.solve
from dlpsolve.cli import entry, faults, starvation
from dlpsolve.runtime.trace import Step
from tests.support.command import run
from tests.support.mishaps import hold_the_gil, with_pipeline

pytestmark = [pytest.mark.usefixtures("files"), pytest.mark.skipif(sys.platform != "linux", reason="needs /proc")]


def after_the_answer(mishap):
    def prepare():
        real = dlpsolve.driver.solve.second_look
        dlpsolve.driver.solve.second_look = lambda job, *rest: real(job, *rest) if job.is_rescue else mishap()

    return prepare


@pytest.mark.parametrize(("kilobytes", "copies"), [(100_000, 1), (180_000, 2), (250_000, 1)])
def test_too_few_addresses_for_the_libraries_exit_2(request, kilobytes, copies):
    done = subprocess.run(
        [sys.executable, "-m", "dlpsolve", "solve", "-q", *["workshop.mps"] * copies],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (kilobytes * 1024,) * 2),
        env=os.environ | {"PYTHONPATH": str(request.config.rootpath)},
        capture_output=True,
        text=True,
        timeout=60,
    )
    advice = "--memory-limit would not help, since no factor was in memory"
    assert (done.returncode, done.stderr) == (2, f"error: there is not enough memory for this model; {advice}\n")


@pytest.mark.parametrize("error", [OSError(errno.ENOMEM, "x"), SystemError("error return without exception set")])
def test_an_import_that_runs_out_of_addresses_exits_2(error):
    def fail():
        raise error

    def prepare():
        entry.has_address_limit = faults.has_address_limit = lambda: True
        entry.load_blas = fail

    done = run("solve", "workshop.mps", prepare=prepare)
    assert done.code == 2 and done.err.startswith("error: there is not enough memory")


@pytest.mark.parametrize("mishap", [lambda: bytearray(1 << 60), lambda: os.kill(os.getpid(), signal.SIGKILL)])
@pytest.mark.parametrize(("flags", "advice"), [([], "may help"), (["--memory-limit", "100K"], "would not help")])
def test_a_lack_of_memory_says_whether_a_limit_would_help(staircase, mishap, flags, advice):
    def fail_in_a_step(real, model, options, limits, _):
        return real(model, options, limits, lambda event: isinstance(event, Step) and mishap())

    command = "solve", staircase, "--method", "interior", "--threads", 1, "--format", "json", *flags
    assert f"--memory-limit {advice}" in run(*command, prepare=with_pipeline(fail_in_a_step)).json["message"]


@pytest.mark.parametrize(
    ("mishap", "words"),
    [
        (lambda: bytearray(1 << 60), "out of memory"),
        (lambda: 1 / 0, "ZeroDivisionError"),
        (lambda: os.kill(os.getpid(), signal.SIGKILL), "process was lost"),
        (lambda: os._exit(1), "process was lost"),
    ],
)
@pytest.mark.parametrize("copies", [1, 2])
def test_a_verified_answer_survives(mishap, words, copies):
    done = run("solve", *["workshop.mps"] * copies, "--format", "json", prepare=after_the_answer(mishap))
    assert done.code == 0
    for result in done.json_lines:
        assert result["objective"] == pytest.approx(36) and words in result["warnings"][-1]
        assert result["values"]["chairs"] == pytest.approx(2)


def test_a_verified_answer_survives_a_phase_that_ignores_the_time_limit():
    done = run("solve", "workshop.mps", "--time-limit", 2, "--format", "json", prepare=after_the_answer(hold_the_gil))
    assert (done.code, done.json["objective"]) == (0, pytest.approx(36))


@pytest.mark.parametrize(
    ("free", "later", "is_stuck"),
    [(1e6, (5, 1.1, 1.9), True), (1e9, (5, 1.1, 1.9), False), (1e6, (6, 1.1, 1.9), False), (1e6, (5, 2, 1), False)],
)
def test_a_worker_that_only_asks_for_memory_is_seen_to_be_stuck(monkeypatch, free, later, is_stuck):
    usages = iter(starvation._Usage(*numbers) for numbers in ((5, 1, 1), later))
    monkeypatch.setattr(starvation, "free_addresses", lambda _: free)
    monkeypatch.setattr(starvation.Starvation, "_usage", lambda _: next(usages))
    watch = starvation.Starvation(0)
    assert [watch.look(), watch.look()] == [False, is_stuck]

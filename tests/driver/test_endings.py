"""What a run reports when something goes wrong on the way."""

from dataclasses import replace

import pytest

import dlpsolve
from benchmarks.families import generate
from dlpsolve.diagnosis import explain
from dlpsolve.driver import result as assembly
from dlpsolve.driver.solve import run
from dlpsolve.model.outcome import Outcome
from dlpsolve.model.status import Status
from dlpsolve.runtime.limits import Limits
from dlpsolve.runtime.options import Options


def out_of_memory(*_):
    raise MemoryError


@pytest.mark.parametrize(
    ("spent", "status"), [("time", "time-limit"), ("iterations", "iteration-limit"), (None, "failed")]
)
def test_a_failure_is_not_claimed_when_a_limit_cut_the_last_method_short(spent, status):
    def fail(job):
        job.limits.deadline = 0 if spent == "time" else job.limits.deadline
        job.iterations = 9 if spent == "iterations" else 1
        return Outcome(Status.FAILED, message="interior found nothing")

    result = run(generate("recourse", 2), replace(Options(), iteration_limit=9), Limits(), dispatcher=fail)
    assert result.status == status and ("limit was reached" in result.message) == bool(spent)


def test_an_optimum_does_without_its_ranges(monkeypatch):
    monkeypatch.setattr(assembly, "ranging", out_of_memory)
    result = dlpsolve.solve(dlpsolve.Model([1], [[1]], 2), ranging=True)
    assert (result.objective, result.ranging, result.warnings) == (2, None, ["ranging was given up: out of memory"])


def test_a_proof_does_without_its_explanation(monkeypatch):
    monkeypatch.setattr(explain, "explain", out_of_memory)
    result = dlpsolve.solve(dlpsolve.Model([1], [[1]], 2, upper=1))
    assert result.status == "infeasible" and result.certificate["rows"] and "out of memory" in result.warnings[0]


def test_a_finish_that_was_not_taken_is_not_among_the_methods(monkeypatch):
    monkeypatch.setattr("dlpsolve.driver.polish.exact_points", lambda *_: iter(()))
    result = dlpsolve.solve(generate("production", 20))
    assert (result.status, result.finish, result.methods) == ("optimal", "not taken", ["interior"])

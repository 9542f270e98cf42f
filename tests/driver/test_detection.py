"""Presolve beside detection gives what it gives after it."""

import numpy as np
import pytest

import dlpsolve
from benchmarks.families import generate
from dlpsolve.driver import detection


@pytest.mark.parametrize(("family", "size"), [("energy", 60), ("production", 30), ("chain", 200)])
def test_the_same_bits(monkeypatch, family, size):
    model = generate(family, size, shuffle=True)
    results = []
    for least in (0, np.inf):
        monkeypatch.setattr("dlpsolve.driver.detection.LEAST_NONZEROS", least)
        results.append(dlpsolve.solve(model, threads=2))
    assert results[0].status == "optimal" and results[0].methods == results[1].methods
    assert np.array_equal(results[0].values, results[1].values)


def test_a_search_that_fails_does_not_leave_presolve_waiting(monkeypatch):
    def fail(*_):
        raise MemoryError

    monkeypatch.setattr("dlpsolve.driver.detection.LEAST_NONZEROS", 0)
    monkeypatch.setattr("dlpsolve.driver.start.find_structure", fail)
    monkeypatch.setattr("dlpsolve.driver.detection.presolve", lambda model, wait, *_: wait())
    with pytest.raises(MemoryError):
        dlpsolve.solve(generate("energy", 60), threads=2)


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize(("family", "size"), [("energy", 60), ("production", 30), ("chain", 200)])
def test_presolve_that_does_not_wait_gives_the_same_answer_and_structure(monkeypatch, family, size, threads):
    model = generate(family, size, shuffle=True)
    held = dlpsolve.solve(model, method="interior", vertex=True, threads=threads)
    monkeypatch.setattr(detection, "MOST_FOR_LONG_SHOTS", 0)
    monkeypatch.setattr("dlpsolve.driver.views.presolve", None)  # the early one must be used, even on a chain
    free = dlpsolve.solve(model, method="interior", vertex=True, threads=threads)
    assert free.status == "optimal" and free.objective == pytest.approx(held.objective, rel=1e-7)
    assert repr(free.structure) == repr(held.structure)

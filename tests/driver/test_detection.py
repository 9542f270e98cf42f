"""Presolve beside detection gives what it gives after it."""

import numpy as np
import pytest

import dlpsolve
from benchmarks.families import generate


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

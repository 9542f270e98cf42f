"""The factor on disk."""

import re
import resource

import numpy as np
import pytest

import dlpsolve
from benchmarks.families import generate
from dlpsolve.linalg.ldl import storage
from dlpsolve.linalg.ldl.kkt import System
from dlpsolve.runtime.limits import Limits
from dlpsolve.runtime.options import Options


@pytest.mark.parametrize(("family", "size"), [("production", 80), ("commodity", 90), ("energy", 400)])
@pytest.mark.parametrize("threads", [1, 2])
def test_a_factor_on_disk_gives_the_same_bits(tmp_path, family, size, threads):
    model = generate(family, size)
    structure, rng = dlpsolve.detect_structure(model), np.random.default_rng(0)
    whole = System.of(model.A, None, structure, Options(threads=threads), Limits())
    limit = whole.storage.values.nbytes // 4
    options = Options(threads=threads, memory_limit=limit, scratch=str(tmp_path))
    streamed = System.of(model.A, None, structure, options, Limits())
    assert streamed.storage.on_disk and streamed.storage.values.nbytes <= limit
    for _ in range(2):
        diagonal, solutions = rng.uniform(0.1, 10, sum(model.shape)), np.ones((2, sum(model.shape)))
        for system, solution in zip((whole, streamed), solutions, strict=True):
            system.factor(diagonal, vector=solution)
            system.solve(solution)
        np.testing.assert_array_equal(*solutions)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("method", ["auto", "interior", "penalty", "dikin"])
def test_methods_solve_under_a_memory_limit(method):
    model = generate("recourse", 25)
    limited = dlpsolve.solve(model, method=method, memory_limit=40_000, threads=1)
    assert limited.status == "optimal"
    assert limited.objective == pytest.approx(dlpsolve.solve(model).objective, rel=1e-7)


def test_a_scratch_folder_without_room_is_an_error(tmp_path):
    model, before = generate("production", 80), resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, before[1]))
    try:
        with pytest.raises(dlpsolve.InputError, match="scratch folder: File too large"):
            dlpsolve.solve(model, method="interior", memory_limit=200_000, scratch=str(tmp_path))
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)


def test_a_factor_beyond_the_memory_is_refused_before_it_is_taken(monkeypatch):
    monkeypatch.setattr(storage, "SMALL", 0)
    monkeypatch.setattr(storage, "available_bytes", lambda: 1e5)
    with pytest.raises(dlpsolve.InputError, match=r"100\.0 kB is free; --memory-limit"):
        dlpsolve.solve(generate("production", 80), method="interior")


def test_the_refusal_names_a_memory_limit_that_works_or_says_that_none_does(monkeypatch):
    model = generate("production", 80)
    monkeypatch.setattr(storage, "SMALL", 0)
    monkeypatch.setattr(storage, "available_bytes", lambda: 5e5)
    with pytest.raises(dlpsolve.InputError, match="would keep the factor on disk") as caught:
        dlpsolve.solve(model, method="interior", threads=1)
    limit = 1024 * int(re.search(r"--memory-limit (\d+)K", str(caught.value))[1])
    assert dlpsolve.solve(model, method="interior", threads=1, memory_limit=limit).status == "optimal"
    monkeypatch.setattr(storage, "available_bytes", lambda: 1e3)
    with pytest.raises(dlpsolve.InputError, match="--memory-limit cannot help"):
        dlpsolve.solve(model, method="interior", threads=1)

"""A solve that is cut short goes on from its checkpoint."""

import errno
import os
from functools import cache

import numpy as np
import pytest

import dlpsolve
from benchmarks.families import generate
from tests.support.oracle import assert_optimality_conditions
from tests.support.staircase_models import EXAMPLES


@cache
def uninterrupted(family, size):
    model = generate(family, size)
    return model, dlpsolve.solve(model, method="interior", threads=1)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "run.ckpt"


@pytest.fixture
def model(path):
    """With a checkpoint of its sixth iteration."""
    model = uninterrupted("production", 40)[0]
    assert dlpsolve.solve(model, checkpoint=path, iteration_limit=6).status == "iteration-limit"
    return model


def solve_noting(model, **options):
    notes = []
    result = dlpsolve.solve(model, progress=lambda event: notes.append(event.get("text", "")), **options)
    return result, "\n".join(notes)


@pytest.mark.parametrize("threads", [1, 7])
@pytest.mark.parametrize(("family", "size"), [("energy", 400), ("recourse", 60), ("tracking", 50), ("chain", 30)])
def test_two_halves_make_a_whole(path, family, size, threads):
    model, whole = uninterrupted(family, size)
    half = whole.iterations // 2
    dlpsolve.solve(model, checkpoint=path, iteration_limit=half, threads=1)
    rest, notes = solve_noting(model, checkpoint=path, threads=threads)
    assert f"after {half} iterations" in notes and rest.warnings == whole.warnings
    assert half + rest.iterations <= whole.iterations + 1
    assert rest.objective == pytest.approx(whole.objective, rel=1e-7)
    assert_optimality_conditions(model, np.asarray(rest.values), np.asarray(rest.duals))


def test_the_same_call_gets_there_in_slices(path):
    model, whole = uninterrupted("production", 40)
    slices = [dlpsolve.solve(model, checkpoint=path, iteration_limit=3) for _ in range(whole.iterations // 3 + 1)]
    assert slices[0].status == "iteration-limit" and slices[-1].status == "optimal"
    assert slices[-1].finish == "taken" and slices[-1].objective == pytest.approx(whole.objective, rel=1e-7)


def test_saving_changes_no_bit_and_a_finished_run_leaves_little_to_do(path):
    model, whole = uninterrupted("energy", 400)
    first, again = (dlpsolve.solve(model, method="interior", threads=1, checkpoint=path) for _ in range(2))
    assert np.array_equal(first.values, whole.values) and os.listdir(path.parent) == [path.name]
    assert again.iterations <= 5 and again.objective == pytest.approx(whole.objective, rel=1e-7)


def test_after_another_presolve_the_point_is_a_start(path):
    model = dlpsolve.read(EXAMPLES / "reservoirs.mps")
    whole = dlpsolve.solve(model, method="interior")
    dlpsolve.solve(model, checkpoint=path, iteration_limit=whole.iterations - 2)
    rest = dlpsolve.solve(model, checkpoint=path, presolve=False)
    assert "another presolve" in rest.warnings[-1]
    assert rest.objective == pytest.approx(whole.objective, rel=1e-7)
    assert rest.iterations < dlpsolve.solve(model, method="interior", presolve=False).iterations


def test_a_run_without_presolve_is_resumed_without(path):
    model = dlpsolve.read(EXAMPLES / "reservoirs.mps")
    dlpsolve.solve(model, checkpoint=path, iteration_limit=6, presolve=False)
    rest, notes = solve_noting(model, checkpoint=path)
    assert rest.status == "optimal" and "after 6 iterations" in notes


def test_an_infeasible_model_is_still_proved_so(path):
    model = generate("production", 30)
    model.upper[:] = np.minimum(model.upper, 1)
    dlpsolve.solve(model, checkpoint=path, iteration_limit=2, presolve=False)
    assert path.exists() and dlpsolve.solve(model, checkpoint=path, presolve=False).status == "infeasible"


def refusal(model, path):
    before = path.read_bytes()
    with pytest.raises(dlpsolve.InputError) as caught:
        dlpsolve.solve(model, checkpoint=path)
    assert caught.value.path == str(path) and path.read_bytes() == before
    return caught.value.cause


def test_another_model_is_refused(model, path):
    assert "another model" in refusal(generate("production", 41), path)
    other = generate("production", 40)
    other.c[3] += 1e-9
    assert "other data" in refusal(other, path)


def test_any_damage_is_refused(model, path):
    whole = path.read_bytes()
    places = [*range(0, whole.index(b"}}\n") + 4, 3), *np.linspace(0, len(whole) - 1, 40).astype(int)]
    for place in places:
        for damaged in (whole[:place], whole[:place] + bytes([whole[place] ^ 1]) + whole[place + 1 :]):
            path.write_bytes(damaged)
            assert "damaged" in refusal(model, path) or "version" in refusal(model, path)
    path.write_bytes(whole + b"\0")
    assert "damaged" in refusal(model, path)
    path.write_bytes(whole.replace(b"checkpoint 1", b"checkpoint 2", 1))
    assert "has version 2" in refusal(model, path)


def test_a_full_disk_costs_neither_the_solve_nor_the_last_checkpoint(model, path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    before = path.read_bytes()
    monkeypatch.setattr(os, "fsync", full)
    result = dlpsolve.solve(model, checkpoint=path)
    assert result.status == "optimal" and len([text for text in result.warnings if "No space left" in text]) == 1
    assert path.read_bytes() == before and os.listdir(path.parent) == [path.name]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"method": "dynamic-simplex"}, "only the interior method"),
        ({"value_functions": True}, "only the interior method"),
        ({"checkpoint": 3}, "path of a file"),
        ({"checkpoint": "."}, "regular file"),
        ({"checkpoint": "no/such/folder/run.ckpt"}, "cannot write"),
    ],
)
def test_what_cannot_work_is_refused_at_once(path, options, cause):
    with pytest.raises(dlpsolve.InputError, match=cause):
        dlpsolve.solve(generate("production", 5), **{"checkpoint": path} | options)

"""`solve --mpi` under a real launcher, on this machine alone."""

import json
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import dlpsolve
from benchmarks.families import generate
from tests.support.oracle import assert_optimality_conditions
from tests.support.random_models import model_on

ROOT = Path(__file__).parents[2]
LAUNCHER = shutil.which("mpiexec", path=os.pathsep.join([str(Path(sys.executable).parent), os.defpath]))
pytestmark = pytest.mark.skipif(LAUNCHER is None, reason="needs mpiexec")


def launch(ranks, *arguments):
    command = [LAUNCHER, "-n", str(ranks), sys.executable, "-m", "dlpsolve", "solve", "--mpi", "--format", "json"]
    pipes = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    return subprocess.Popen([*command, *map(str, arguments)], text=True, cwd=ROOT, **pipes)


def solve_on(ranks, *arguments):
    process = launch(ranks, *arguments)
    out, err = process.communicate(timeout=120)
    assert "Traceback" not in err
    return process.returncode, json.loads(out), err


def written(model, folder):
    dlpsolve.write(model, folder / "model.mps")
    return folder / "model.mps"


def assert_same_answer(ranks, path):
    model = dlpsolve.read(path)
    code, result, trace = solve_on(ranks, path)
    assert (code, result["status"], result["ranks"]) == (0, "optimal", ranks)
    assert "alone" not in trace
    assert result["objective"] == pytest.approx(dlpsolve.solve(model).objective, rel=1e-7)
    assert_optimality_conditions(model, *(np.array([*result[key].values()]) for key in ("values", "duals")))


@pytest.mark.parametrize(
    ("family", "size", "ranks"), [("recourse", 40, 2), ("commodity", 12, 3), ("production", 40, 1), ("energy", 96, 4)]
)
def test_ranks_give_the_single_process_answer(tmp_path, family, size, ranks):
    assert_same_answer(ranks, written(generate(family, size, shuffle=True), tmp_path))


@pytest.mark.parametrize(("example", "ranks"), [("sizing.yaml", 3), ("tracking.yaml", 2), ("farmer", 4)])
def test_ranks_that_build_their_own_part_even_an_empty_one(example, ranks):
    assert_same_answer(ranks, ROOT / "examples" / example)


def test_an_infeasible_model_gets_its_certificate(tmp_path):
    model = generate("production", 30)
    model.upper[:] = np.minimum(model.upper, 1)
    code, result, _ = solve_on(2, written(model, tmp_path))
    assert (code, result["status"]) == (3, "infeasible") and result["certificate"]["rows"]


def test_a_model_without_structure_is_refused(tmp_path):
    rng = np.random.default_rng(0)
    code, result, err = solve_on(2, written(model_on(rng, rng.standard_normal((30, 40))), tmp_path))
    assert code == 2 and "has none" in result["message"] and err.count("error") == 1


def test_an_error_on_the_ranks_ends_them_all():
    code, result, _ = solve_on(2, ROOT / "examples/sizing.yaml", "--memory-limit", "10")
    assert code == 2 and "memory limit is too small" in result["message"]


def rank_process(launcher, rank):
    for pid in Path(f"/proc/{launcher}/task/{launcher}/children").read_text().split():
        is_python = b"dlpsolve" in Path(f"/proc/{pid}/cmdline").read_bytes()
        if is_python and f"PMI_RANK={rank}".encode() in Path(f"/proc/{pid}/environ").read_bytes().split(b"\0"):
            return int(pid)
        if found := rank_process(pid, rank):
            return found
    return None


@pytest.mark.skipif(sys.platform != "linux", reason="finds the ranks in /proc")
@pytest.mark.parametrize("number", [signal.SIGKILL, signal.SIGTERM])
def test_a_signal_to_one_rank_ends_the_job(tmp_path, number):
    output = tmp_path / "out" / "result.json"
    output.parent.mkdir()
    process = launch(2, written(generate("energy", 600), tmp_path), "-o", output)
    next(line for line in process.stderr if "objective" in line)
    os.kill(rank_process(process.pid, 1), number)
    process.communicate(timeout=60)
    if number == signal.SIGKILL:
        assert process.returncode != 0 and not list(output.parent.iterdir())
    else:
        assert process.returncode == 143 and json.loads(output.read_text())["status"] == "interrupted"

"""`solve --mpi` under a real launcher, on this machine alone."""

import json
import os
import pickle
import re
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import dlpsolve
from benchmarks.families import generate
from tests.mpi.cases import MODELS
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


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("ranks")


@pytest.fixture(scope="module")
def on_five(folder):
    """Five ranks make a tree of three levels that is not full. Under `-m mpi4py` an exception ends them all."""
    command = [LAUNCHER, "-n", "5", sys.executable, "-m", "mpi4py", "-m", "tests.mpi.cases", folder]
    subprocess.run(command, cwd=ROOT, stdin=subprocess.DEVNULL, check=True, timeout=600)
    return pickle.loads((folder / "results.pickle").read_bytes())


def assert_solves(found, name):
    model = MODELS[name]()
    assert found["status"] == "optimal" and "alone" not in found["notes"]
    assert found["objective"] == pytest.approx(dlpsolve.solve(model).objective, rel=1e-7)
    assert_optimality_conditions(model, found["x"], found["y"])


@pytest.mark.parametrize("name", MODELS)
def test_ranks_give_the_single_process_answer(on_five, name):
    assert_solves(on_five[name], name)


def test_ranks_get_presolve_and_the_finish(on_five):
    found, alone = on_five["reservoirs"], dlpsolve.solve(MODELS["reservoirs"]())
    assert "presolve leaves" in found["notes"] and found["finish"] == "taken"
    assert found["objective"] == pytest.approx(alone.objective, rel=1e-12)


def test_the_root_holds_one_of_the_four_interfaces(on_five):
    found = on_five["production"]
    assert 0 < found["root"] < int(re.search(r"share (\d+) rows", found["notes"])[1]) / 3


def test_the_same_ranks_give_the_same_bits(on_five):
    assert np.array_equal(on_five["energy"]["x"], on_five["again"]["x"])


def test_factors_on_disk(on_five):
    assert_solves(on_five["on disk"], "production")


def test_a_start(on_five):
    assert_solves(on_five["started"], "energy")
    assert on_five["started"]["iterations"] <= on_five["energy"]["iterations"] // 2


def test_a_checkpoint_passes_between_ranks_and_one_process(on_five, folder):
    assert_solves(on_five["resumed"], "energy")
    assert "after 7 iterations" in on_five["resumed"]["notes"]
    rest = dlpsolve.solve(MODELS["energy"](), checkpoint=folder / "ranks.ckpt")
    assert rest.objective == pytest.approx(on_five["energy"]["objective"], rel=1e-7) and not rest.warnings
    assert 7 + max(rest.iterations, on_five["resumed"]["iterations"]) <= on_five["energy"]["iterations"] + 5


def test_a_checkpoint_of_another_presolve_starts_the_ranks(on_five):
    assert_solves(on_five["resumed otherwise"], "reservoirs")
    assert "another presolve" in on_five["resumed otherwise"]["warnings"][-1]


@pytest.mark.parametrize("ranks", [1, 2])
def test_the_command(ranks):
    code, result, trace = solve_on(ranks, ROOT / "examples/sizing.yaml")
    assert (code, result["ranks"]) == (0, ranks)
    point = {"x": np.array([*result["values"].values()]), "y": np.array([*result["duals"].values()])}
    assert_solves(result | point | {"notes": trace}, "sizing")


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


@pytest.mark.parametrize("name", ["energy", "recourse"])
def test_rank_1_searches_while_rank_0_presolves(on_five, name):
    assert_solves(on_five[f"{name}, searched by rank 1"], name)

"""Every method, in both senses, to every status, with presolve on and off, through `solve` and then `verify`."""

import json
import os
import signal

import numpy as np
import pytest
import scipy.sparse as sp

import dlpsolve
from dlpsolve.check.verify import audit
from dlpsolve.driver.context import View
from dlpsolve.formats.result import read_json
from dlpsolve.model.model import changed
from dlpsolve.runtime.limits import Limits
from dlpsolve.runtime.options import METHODS
from tests.support.command import run
from tests.support.oracle import highs_answer
from tests.support.presolve_checks import reduced

PERIODS = 12
EXIT_CODES = {
    "optimal": 0,
    "infeasible": 3,
    "unbounded": 4,
    "time-limit": 5,
    "iteration-limit": 5,
    "interrupted": 130,
}
STOPS = {"time-limit": ["--time-limit", 1000], "iteration-limit": ["--iteration-limit", 1]}


def workshop(status, sense="minimize"):
    """A chain, so that every method fits. Each period makes x and y, and may store some output for the next.

    Presolve has a fixed column and a singleton row to remove in each period, but cannot settle the model.
    """
    rng = np.random.default_rng(1)
    # Columns: x, y, the stock and a fixed delivery. Rows: the balance, two capacities and a minimum of x.
    block = [[1, 2, -1, 1], [2, -3, 0, 0], [-1, 2, 0, 1], [2, 0, 0, 0]]
    carried = np.outer([0.9, 0, 0, 0], [0, 0, 1, 0])
    matrix = sp.kron(sp.eye_array(PERIODS), block) + sp.kron(sp.eye_array(PERIODS, k=-1), carried)
    row_lower, row_upper = np.tile([0, -np.inf, -np.inf, 1], (PERIODS, 1)), np.tile([0, 3, 5, np.inf], (PERIODS, 1))
    row_lower[:, 0] = row_upper[:, 0] = rng.integers(8, 20, PERIODS)
    lower, upper = np.tile([0.0, 0, 0, 1], (PERIODS, 1)), np.tile([np.inf, np.inf, 6, 1], (PERIODS, 1))
    cost = rng.uniform(1, 3, (PERIODS, 4)) * [1, 2, 0.1, 1]
    if status == "infeasible":
        row_lower[7, 0] = row_upper[7, 0] = 60
    if status == "unbounded":
        row_upper[7, :2], cost[7, :2] = np.inf, [-1, 0.5]
        row_lower[7, 1] = -2
    bounds = (bound.ravel() for bound in (row_lower, row_upper, lower, upper))
    return dlpsolve.Model(cost.ravel() * (1 if sense == "minimize" else -1), matrix, *bounds, offset=5, sense=sense)


def stopping(status):
    """Lets the time run out, or a signal arrive, just as a method starts, however fast the machine is."""
    make_monitor = View.monitor

    def monitor(view, *arguments):
        made = make_monitor(view, *arguments)
        if status == "time-limit":
            view.job.limits.deadline = made.limits.deadline = 0
        elif status == "interrupted" and not made.limits.reached():
            os.kill(os.getpid(), signal.SIGINT)
        return made

    return lambda: setattr(View, "monitor", monitor)


def tampered(result):
    """Copies of a result, each with one untruth."""
    if result["status"] != "optimal":
        yield result | {"status": "optimal"}
    if result["certificate"]:
        ((kind, ray),) = result["certificate"].items()
        yield result | {"certificate": {kind: {name: -value for name, value in ray.items()}}}
    if result["values"]:
        yield result | {"values": result["values"] | {"x4": result["values"]["x4"] + 1}}
    if result["status"] == "optimal":
        yield result | {"objective": result["objective"] + 0.01}
        yield result | {"duals": {name: -value for name, value in result["duals"].items()}}


@pytest.fixture(scope="module", autouse=True)
def _methods_imported():
    """Once here, and not again in each fork."""
    for method in METHODS:
        dlpsolve.solve(workshop("infeasible"), method=method)


@pytest.fixture
def files(tmp_path):
    return tmp_path / "model.mps", tmp_path / "result.json"


@pytest.mark.parametrize("status", ["optimal", "infeasible", "unbounded"])
def test_the_models_have_their_status_and_presolve_leaves_it_to_the_method(status):
    model = workshop(status)
    reduction = reduced(model, dlpsolve.detect_structure(model))
    assert highs_answer(model)[0] == status
    assert reduction.verdict is None and 0 < reduction.model.shape[0] < model.shape[0]


@pytest.mark.parametrize("presolve", [[], ["--no-presolve"]], ids=["presolve", "no-presolve"])
@pytest.mark.parametrize("status", EXIT_CODES)
@pytest.mark.parametrize("sense", ["minimize", "maximize"])
@pytest.mark.parametrize(("method", "structure"), [*((method, "auto") for method in METHODS), ("auto", "none")])
def test_each_outcome_passes_verify_and_a_tampered_one_fails(files, method, structure, sense, status, presolve):
    model, (model_file, result_file) = workshop(status, sense), files
    dlpsolve.write(model, model_file)
    options = ["--method", method, "--structure", structure, "-q", "-o", result_file, *presolve, *STOPS.get(status, [])]
    solved = run("solve", model_file, *options, prepare=stopping(status))
    result = json.loads(result_file.read_text())
    assert (result["status"], result["sense"], solved.code) == (status, sense, EXIT_CODES[status]), result["message"]
    assert method == "auto" or result["methods"] == [method]
    if status == "optimal":
        assert result["objective"] == pytest.approx(highs_answer(model)[1], rel=1e-7)
    assert run("verify", *files).code == 0
    for forgery in tampered(result):
        assert not holds(model, forgery, result_file)


def holds(model, result, path):
    path.write_text(json.dumps(result))
    try:
        return audit(model, read_json(str(path), 0, Limits()), 1e-8).holds
    except dlpsolve.InputError:
        return False


@pytest.mark.parametrize("method", METHODS)
def test_a_failure_or_an_error_never_verifies(files, method):
    model, (model_file, result_file) = workshop("optimal"), files
    dlpsolve.write(model, model_file)
    # No point in floating-point numbers meets this tolerance.
    solved = run("solve", model_file, "--method", method, "--tolerance", 1e-30, "-q", "-o", result_file)
    assert (json.loads(result_file.read_text())["status"], solved.code) == ("failed", 1)
    assert run("verify", *files).code != 0

    dlpsolve.write(changed(model, Q=-sp.eye_array(model.shape[1], format="csc")), model_file)
    solved = run("solve", model_file, "--method", method, "-q", "-o", result_file)
    assert (json.loads(result_file.read_text())["status"], solved.code) == ("error", 2)
    assert run("verify", *files).code != 0

import inspect
import pickle
import subprocess
import sys

import numpy as np
import pytest
import scipy.optimize
import scipy.sparse as sp

from dlpsolve import linprog

WORKSHOP = {"c": [-3, -5], "A_ub": [[1, 0], [0, 2], [3, 2]], "b_ub": [4, 12, 18]}


def random_problem(seed):
    """Real-valued data, so that the optimum and its marginals are unique."""
    rng = np.random.default_rng(seed)
    above, equal, point = rng.normal(size=(5, 6)), rng.normal(size=(2, 6)), rng.random(6)
    bounds = [[(0, None), (None, 3), (-1, 2), (None, None)][kind] for kind in rng.integers(4, size=6)]
    limits = above @ point + rng.normal(0.2, 1, 5)
    return rng.normal(size=6), sp.csr_matrix(above) if seed % 2 else above, limits, equal, equal @ point, bounds


@pytest.mark.parametrize("seed", range(30))
def test_every_field_agrees_with_scipy(seed):
    ours, theirs = linprog(*random_problem(seed)), scipy.optimize.linprog(*random_problem(seed))
    assert (ours.status, ours.success) == (theirs.status, theirs.success)
    assert ours.keys() >= theirs.keys()
    for key in ("x", "fun", "slack", "con"):
        assert ours[key] == pytest.approx(theirs[key], abs=1e-5)
    for key in ("ineqlin", "eqlin", "lower", "upper"):
        assert ours[key].residual == pytest.approx(theirs[key].residual, abs=1e-5)
        assert ours[key].marginals == pytest.approx(theirs[key].marginals, abs=1e-5)


def test_the_arguments_are_those_of_scipy():
    assert list(inspect.signature(linprog).parameters) == list(inspect.signature(scipy.optimize.linprog).parameters)


@pytest.mark.parametrize("method", ["highs", "HiGHS-ds", "highs-ipm", "revised simplex", "dikin"])
def test_methods(method):
    assert linprog(**WORKSHOP, method=method).x == pytest.approx([2, 6])


@pytest.mark.parametrize("method", [{}, *({"method": name} for name in ("highs", "highs-ipm", "highs-ds", "simplex"))])
@pytest.mark.parametrize("size", [3, 30])
def test_a_tied_assignment_is_a_vertex(method, size):
    sums = sp.vstack([sp.kron(sp.eye(size), np.ones((1, size))), sp.kron(np.ones((1, size)), sp.eye(size))])
    x = linprog(np.ones(size**2), A_eq=sums, b_eq=np.ones(2 * size), **method).x
    assert np.sort(x) == pytest.approx([0] * (size**2 - size) + [1] * size)


def test_disp_prints_the_trace(capsys):
    linprog(**WORKSHOP, method="highs-ipm", options={"disp": True})
    assert "interior" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("bounds", "x"),
    [
        (None, [0, 0]),
        ([], [0, 0]),
        ((-1, None), [-1, -1]),
        ([(2, 3)], [2, 2]),
        (np.array([[1, 2], [3, np.inf]]), [1, 3]),
        (scipy.optimize.Bounds([1, 2], 5), [1, 2]),
    ],
)
def test_forms_of_bounds(bounds, x):
    assert linprog([[1, 1]], bounds=bounds).x == pytest.approx(x, abs=1e-7)


def test_options():
    stopped = linprog(**WORKSHOP, method="highs-ipm", options={"maxiter": 1, "presolve": False, "disp": False})
    assert (stopped.status, stopped.success, stopped.nit) == (1, False, 1)
    with pytest.warns(UserWarning, match="mip_rel_gap"):
        assert linprog(**WORKSHOP, options={"mip_rel_gap": 0.1, "tol": 1e-9}).fun == pytest.approx(-36)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"c": []}, "c must"),
        ({"c": [1, None]}, "c must"),
        ({"b_ub": [1, 2]}, "A_ub must"),
        ({"A_ub": [[1, 2], [3]]}, "A_ub must"),
        ({"b_eq": [1]}, "A_eq must"),
        ({"bounds": [(0, 1)] * 3}, "bounds must"),
        ({"method": "magic"}, "method must"),
        ({"integrality": [0, 1]}, "continuous"),
    ],
)
def test_bad_arguments(change, words):
    with pytest.raises(ValueError, match=words):
        linprog(**WORKSHOP | change)


def test_a_result_can_be_pickled():
    assert pickle.loads(pickle.dumps(linprog(**WORKSHOP))).ineqlin.marginals == pytest.approx([0, -1.5, -1], abs=1e-6)


def test_no_other_optimiser_is_loaded():
    code = f"import sys, dlpsolve; dlpsolve.linprog(**{WORKSHOP}); sys.exit('scipy.optimize' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0

import cvxpy as cp
import numpy as np
import pytest

from dlpsolve.interfaces.cvxpy import DLPSOLVE
from tests.support import tool_cases
from tests.support.tool_cases import MIDWAY, WITH_AN_OPTIMUM

pytestmark = pytest.mark.filterwarnings("ignore:Solution may be inaccurate")


def blend(case, demand=10.5):
    x, y, *_ = columns = [
        cp.Variable(bounds=list(ends), integer=case == "integer" and not k)
        for k, ends in enumerate(tool_cases.bounds(case))
    ]
    cost = tool_cases.objective(case, *columns) + 5
    if weight := tool_cases.curvature(case):
        cost += weight * cp.quad_form(cp.hstack([x, y]), np.array([[1, 0.5], [0.5, 1]]))
    sense = cp.Maximize if tool_cases.is_maximised(case) else cp.Minimize
    return cp.Problem(sense(cost), list(tool_cases.rows(case, *columns, demand).values()))


def figures(problem):
    values = [each.value for each in problem.variables()] + [each.dual_value for each in problem.constraints]
    return np.concatenate([np.ravel(each) for each in (problem.value, problem.solution.opt_val, *values)])


def assert_agrees(build, other=cp.HIGHS):
    ours, theirs = build(), build()
    ours.solve(solver=DLPSOLVE())
    theirs.solve(solver=other)
    assert ours.status == "optimal" and figures(ours) == pytest.approx(figures(theirs), abs=1e-4)


@pytest.mark.parametrize("case", WITH_AN_OPTIMUM)
def test_optimal(case):
    assert_agrees(lambda: blend(case))


def test_atoms_and_matrix_variables():
    def build():
        rng, X = np.random.default_rng(0), cp.Variable((3, 2))
        fit = cp.sum_squares(rng.normal(size=(5, 3)) @ X - rng.normal(size=(5, 2))) + 0.1 * cp.sum(cp.abs(X))
        return cp.Problem(cp.Minimize(fit), [cp.sum(X, axis=0) == [1, 2], X <= 0.8])

    assert_agrees(build, cp.CLARABEL)
    assert_agrees(lambda: cp.Problem(cp.Minimize(cp.sum_squares(cp.Variable(2) - 3))))


@pytest.mark.parametrize(("case", "value"), [("infeasible", np.inf), ("unbounded", -np.inf)])
def test_without_an_optimum(case, value):
    problem = blend(case)
    assert (problem.solve(solver=DLPSOLVE()), problem.status) == (value, case)


def test_limits():
    problem = blend("minimised")
    assert np.isfinite(problem.solve(solver=DLPSOLVE(**MIDWAY))) and problem.status == "user_limit"
    assert problem.solver_stats.num_iters == 1
    assert np.isnan(problem.solve(solver=DLPSOLVE(), time_limit=0)) and problem.status == "user_limit"


def test_a_parameter_changes_and_the_solve_starts_warm(capsys):
    demand = cp.Parameter(value=10.5)
    problem = blend("minimised", demand)
    first = problem.solve(solver=DLPSOLVE(), vertex=True)
    demand.value = 11.5
    assert problem.solve(solver=DLPSOLVE(), verbose=True) == pytest.approx(first + 2)
    assert problem.solver_stats.extra_stats.iterations == 0 and "Residuals" in capsys.readouterr().out


def test_integers_are_relaxed_only_when_asked():
    with pytest.raises(cp.SolverError, match="relax=True"):
        blend("integer").solve(solver=DLPSOLVE())
    assert blend("integer").solve(solver=DLPSOLVE(), relax=True) == pytest.approx(blend("minimised").solve(cp.HIGHS))
    pick = cp.Variable(2, boolean=True)
    knapsack = cp.Problem(cp.Maximize(pick @ [3, 1]), [pick @ [2, 2] <= 3])
    assert knapsack.solve(solver=DLPSOLVE(relax=True)) == pytest.approx(3.5)


def test_refusals():
    with pytest.raises(cp.SolverError, match="cannot solve"):
        cp.Problem(cp.Minimize(cp.norm(cp.Variable(2) - 1))).solve(solver=DLPSOLVE())
    with pytest.raises(cp.SolverError, match="no option 'max_iter'"):
        blend("minimised").solve(solver=DLPSOLVE(), max_iter=3)

"""Runs under PuLP 3 and, from Python 3.12, under PuLP 4."""

import sysconfig
from math import isfinite
from pathlib import Path

import numpy as np
import pulp
import pytest

import dlpsolve
from dlpsolve.interfaces.pulp import DLPSOLVE
from tests.support import tool_cases
from tests.support.tool_cases import MIDWAY

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")
IS_VERSION_4 = hasattr(pulp, "LpSolveStatus")


def blend(case, demand=10.5):
    problem = pulp.LpProblem("blend", pulp.LpMaximize if tool_cases.is_maximised(case) else pulp.LpMinimize)
    columns = [
        problem.add_variable(name, *(end if isfinite(end) else None for end in ends), kind)
        for name, ends, kind in zip(
            "xyzw",
            tool_cases.bounds(case),
            ["Integer" if case == "integer" else "Continuous", *["Continuous"] * 3],
            strict=True,
        )
    ]
    problem += tool_cases.objective(case, *columns) + 5
    for name, row in tool_cases.rows(case, *columns, demand).items():
        problem += row, name
    return problem


def ending(problem, solver):
    outcome = problem.solve(solver)
    return outcome.status.name if IS_VERSION_4 else pulp.LpStatus[outcome]


def figures(problem, sign=1):
    rows, columns = problem.constraints(), problem.variables()
    prices = [row.pi for row in rows] + [column.dj for column in columns]
    slacks = [abs(row.slack) for row in rows]
    return [pulp.value(problem.objective), *(column.value() for column in columns), *slacks, *np.multiply(sign, prices)]


def by_highs(case):
    problem = blend(case)
    problem.solve(pulp.HiGHS(msg=False))
    # PuLP 3 gives HiGHS the negated objective of a maximisation, and leaves the duals of that.
    return figures(problem, 1 if IS_VERSION_4 else problem.sense)


def shim(**settings):
    return pulp.COIN_CMD(path=str(Path(sysconfig.get_path("scripts"), "dlpsolve-cbc")), msg=False, **settings)


@pytest.mark.parametrize("case", ["minimised", "maximised"])
def test_optimal(case, capsys):
    problem = blend(case)
    assert ending(problem, DLPSOLVE(msg=False, threads=1, gapRel=0.1)) == "Optimal"
    assert capsys.readouterr() == ("", "")
    assert figures(problem) == pytest.approx(by_highs(case), abs=1e-6)


@pytest.mark.parametrize("case", ["minimised", "maximised"])
def test_optimal_through_the_command_of_cbc(case):
    problem = blend(case)
    assert ending(problem, shim(threads=1, presolve=True, cuts=True, gapRel=0.1)) == "Optimal"
    # PuLP 4 negates a maximisation for CBC instead.
    assert figures(problem, problem.sense if IS_VERSION_4 else 1) == pytest.approx(by_highs(case), abs=1e-6)


@pytest.mark.parametrize("name", ["blend.mps", "blend.lp"])
def test_its_files_are_read_as_it_means_them(name, tmp_path):
    problem = blend("maximised")
    (problem.writeMPS if name.endswith("mps") else problem.writeLP)(str(tmp_path / name))
    # PuLP writes no constant.
    assert dlpsolve.solve(dlpsolve.read(tmp_path / name)).objective + 5 == pytest.approx(by_highs("maximised")[0])


@pytest.mark.parametrize("solver", [DLPSOLVE(msg=False), shim()], ids=["in process", "cbc"])
@pytest.mark.parametrize("case", ["infeasible", "unbounded"])
def test_without_an_optimum(case, solver):
    assert ending(blend(case), solver).lower() == case


def test_an_earlier_solution_is_cleared():
    problem, solver = blend("minimised"), DLPSOLVE(msg=False)
    problem.solve(solver)
    problem += problem.variablesDict()["z"] >= 10, "greed"
    assert ending(problem, solver) == "Infeasible" and "greed" in solver.result.message
    assert [column.value() for column in problem.variables()] == [None] * 4


@pytest.mark.parametrize(
    ("solver", "in_version_4", "has_values"),
    [
        (DLPSOLVE(msg=False, timeLimit=0), "TimeLimit", False),
        (DLPSOLVE(msg=False, **MIDWAY), "IterationLimit", True),
        (shim(timeLimit=0), "TimeLimit", False),
        (shim(options=["method interior", "presolve off", "maxIterations 1"]), "Stopped", True),
    ],
)
def test_a_stopped_run_is_never_optimal(solver, in_version_4, has_values):
    problem = blend("minimised")
    assert ending(problem, solver) == (in_version_4 if IS_VERSION_4 else "Not Solved")
    assert any(column.value() for column in problem.variables()) == has_values


@pytest.mark.parametrize("solver", [DLPSOLVE, shim], ids=["in process", "cbc"])
def test_integers_are_relaxed_only_when_asked(solver):
    with pytest.raises(pulp.PulpSolverError, match="mip=False" if solver is DLPSOLVE else None):
        blend("integer").solve(solver())
    problem = blend("integer")
    assert ending(problem, solver(mip=False)) == "Optimal"
    assert problem.variablesDict()["x"].value() == pytest.approx(7.5)


def test_no_objective_and_an_empty_row():
    problem = pulp.LpProblem("feasibility")
    x = problem.add_variable("x", 2, 2)
    problem += x <= 3
    problem += pulp.lpSum([]) <= 1
    assert ending(problem, DLPSOLVE(msg=False)) == "Optimal" and x.value() == 2


def test_the_log_and_a_copy(tmp_path, capsys):
    blend("minimised").solve(DLPSOLVE(logPath=str(tmp_path / "log"), method="interior").copy())
    assert capsys.readouterr().out == (log := (tmp_path / "log").read_text())
    assert "interior" in log and "optimal" in log


def test_a_warm_start():
    solver, problem = DLPSOLVE(msg=False, warmStart=True, vertex=True), blend("minimised", demand=11.5)
    blend("minimised").solve(solver)
    problem.solve(solver)
    assert solver.result.iterations == 0 and problem.variablesDict()["x"].value() == pytest.approx(8.5)


def test_an_unknown_option():
    with pytest.raises(pulp.PulpSolverError, match="no option 'cuts'"):
        blend("minimised").solve(DLPSOLVE(cuts=True))

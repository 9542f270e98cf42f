"""Unmodified Pyomo, linopy and PyPSA drive `dlpsolve-cbc`, and get what HiGHS gives them."""

import os
import sysconfig
from pathlib import Path

import pyomo.environ as pyo
import pytest
from pyomo.common.errors import ApplicationError

from tests.support.networks import town

EXECUTABLE = str(Path(sysconfig.get_path("scripts"), "dlpsolve-cbc"))
MIDWAY = {"method": "interior", "presolve": "off", "maxIterations": 1}
pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning", "ignore::FutureWarning")


def pyomo_model(case):
    model = pyo.ConcreteModel()
    domain = pyo.Integers if case == "integer" else pyo.Reals
    model.x = pyo.Var(bounds=(0, None if case == "unbounded" else 40), domain=domain)
    model.y, model.z = pyo.Var(bounds=(None, 30)), pyo.Var(bounds=(1, 9))
    cost = (-4 if case == "unbounded" else 2) * model.x + 3 * model.y + 7 * model.z + 5
    model.cost = pyo.Objective(expr=cost, sense=pyo.maximize if case == "maximised" else pyo.minimize)
    model.need = pyo.Constraint(expr=model.x + model.y + model.z >= (100 if case == "infeasible" else 10.5))
    model.band = pyo.Constraint(expr=(4, model.y + 2 * model.z, 45))
    model.dual, model.rc = pyo.Suffix(direction=pyo.Suffix.IMPORT), pyo.Suffix(direction=pyo.Suffix.IMPORT)
    return model


def pyomo_figures(model):
    columns = [model.x, model.y, model.z]
    prices = [model.dual[model.need], model.dual[model.band], *(model.rc[column] for column in columns)]
    return [model.cost(), *(column() for column in columns), *prices]


def pyomo_solve(model, **settings):
    return pyo.SolverFactory("cbc", executable=EXECUTABLE).solve(model, **settings)


@pytest.mark.parametrize("case", ["minimised", "maximised"])
def test_pyomo_optimal(case):
    ours, theirs = pyomo_model(case), pyomo_model(case)
    results = pyomo_solve(ours)
    pyo.SolverFactory("appsi_highs").solve(theirs)
    assert pyo.check_optimal_termination(results)
    assert pyomo_figures(ours) == pytest.approx(pyomo_figures(theirs), abs=1e-6)
    assert results.problem.sense == ours.cost.sense
    assert [results.problem.lower_bound, results.problem.upper_bound] == pytest.approx([theirs.cost()] * 2)


@pytest.mark.parametrize(
    ("case", "settings", "condition"),
    [
        ("infeasible", {}, "infeasible"),
        ("unbounded", {}, "unbounded"),
        ("minimised", {"options": {"sec": 0}}, "maxTimeLimit"),
        ("maximised", {"options": MIDWAY}, "maxIterations"),
    ],
)
def test_pyomo_without_an_optimum(case, settings, condition):
    assert pyomo_solve(pyomo_model(case), **settings).solver.termination_condition == condition


def test_pyomo_refuses_integers_and_falls_back_from_nl_files():
    with pytest.raises(ApplicationError):
        pyomo_solve(pyomo_model("integer"))
    assert pyo.SolverFactory("cbc", executable=EXECUTABLE, solver_io="nl").problem_format().name == "cpxlp"


@pytest.fixture(scope="module")
def cbc_on_path(tmp_path_factory):
    folder = tmp_path_factory.mktemp("bin")
    (folder / "cbc").symlink_to(EXECUTABLE)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PATH", f"{folder}{os.pathsep}{os.environ['PATH']}")
        yield


@pytest.mark.usefixtures("cbc_on_path")
def test_pypsa_optimal():
    ours, theirs = town(), town()
    assert ours.optimize(solver_name="cbc") == ("ok", "optimal")
    theirs.optimize(solver_name="highs", output_flag=False)
    assert ours.objective == pytest.approx(theirs.objective)
    assert ours.generators_t.p.values == pytest.approx(theirs.generators_t.p.values, abs=1e-5)
    assert ours.buses_t.marginal_price.values == pytest.approx(theirs.buses_t.marginal_price.values, abs=1e-5)


@pytest.mark.usefixtures("cbc_on_path")
@pytest.mark.parametrize(
    ("data", "options", "condition"),
    [({"peak": 500.0}, {}, "infeasible"), ({"capital_cost": -1.0}, {}, "unknown"), ({}, {"sec": 0}, "unknown")],
)
def test_pypsa_without_an_optimum(data, options, condition):
    """linopy knows only CBC's words for optimal and infeasible."""
    assert town(**data).optimize(solver_name="cbc", solver_options=options) == ("warning", condition)


@pytest.mark.usefixtures("cbc_on_path")
def test_linopy_maximised_with_a_tiny_objective():
    import linopy

    figures = []
    for solver, scale in (("cbc", 1e-7), ("highs", 1.0)):
        model = linopy.Model()
        x, y = model.add_variables(0, 4, name="x"), model.add_variables(0, 6, name="y")
        labour = model.add_constraints(3 * x + 2 * y <= 18)
        model.add_objective(scale * (3 * x + 5 * y), sense="max")
        assert model.solve(solver) == ("ok", "optimal")
        figures.append([model.objective.value / scale, x.solution.item(), labour.dual.item() / scale])
    assert figures[0] == pytest.approx(figures[1])


@pytest.mark.parametrize(
    ("case", "options", "condition"),
    [("maximised", {}, "optimal"), ("infeasible", {}, "infeasible"), ("minimised", MIDWAY, "maxIterations")],
)
def test_pyomo_appsi(case, options, condition):
    from pyomo.contrib.appsi.solvers import Cbc

    solver, ours, theirs = Cbc(), pyomo_model(case), pyomo_model(case)
    solver.config.executable.set_path(EXECUTABLE)
    solver.config.load_solution = condition == "optimal"
    solver.cbc_options = options
    assert solver.version() == (2, 10, 12)
    assert solver.solve(ours).termination_condition.name == condition
    if condition == "optimal":
        pyo.SolverFactory("appsi_highs").solve(theirs)
        assert [ours.cost(), solver.get_duals()[ours.band]] == pytest.approx([theirs.cost(), theirs.dual[theirs.band]])

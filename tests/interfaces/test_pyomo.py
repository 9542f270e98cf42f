import gc
import io

import pyomo.environ as pyo
import pytest
from pyomo.contrib.solver.common.factory import SolverFactory
from pyomo.contrib.solver.common.util import IncompatibleModelError, NoFeasibleSolutionError, NoOptimalSolutionError

import dlpsolve.interfaces.pyomo  # noqa: F401
from tests.support import tool_cases
from tests.support.tool_cases import MIDWAY, WITH_AN_OPTIMUM


def blend(case, demand=10.5):
    model = pyo.ConcreteModel()
    model.v = pyo.Var(range(4), bounds=dict(enumerate(tool_cases.bounds(case))))
    model.unused, model.fixed = pyo.Var(domain=pyo.Binary), pyo.Var()
    model.fixed.fix(5)
    model.weight = pyo.Param(initialize=tool_cases.curvature(case), mutable=True)
    x, y, *_ = columns = list(model.v.values())
    x.domain = pyo.Integers if case == "integer" else pyo.Reals
    cost = tool_cases.objective(case, *columns) + model.fixed
    if tool_cases.curvature(case):
        cost += model.weight * x * x + model.weight * x * y + model.weight * y * y
    model.cost = pyo.Objective(expr=cost, sense=pyo.maximize if tool_cases.is_maximised(case) else pyo.minimize)
    for name, row in tool_cases.rows(case, *columns, demand).items():
        model.add_component(name, pyo.Constraint(expr=row))
    model.block = pyo.Block()
    model.block.band = pyo.Constraint(expr=(-100, y + 2 * columns[2] + model.fixed, 50))
    model.off = pyo.Constraint(expr=x <= -1)
    model.off.deactivate()
    model.dual, model.rc = pyo.Suffix(direction=pyo.Suffix.IMPORT), pyo.Suffix(direction=pyo.Suffix.IMPORT)
    return model


def figures(model):
    rows, columns = model.component_data_objects(pyo.Constraint, active=True), list(model.v.values())
    return [model.cost(), *(each() for each in columns), *map(model.dual.get, rows), *map(model.rc.get, columns)]


@pytest.mark.parametrize("case", WITH_AN_OPTIMUM)
def test_optimal(case, capsys):
    ours, theirs = blend(case), blend(case)
    results = pyo.SolverFactory("dlpsolve").solve(ours)
    assert pyo.check_optimal_termination(results) and capsys.readouterr() == ("", "")
    pyo.SolverFactory("highs").solve(theirs)
    assert figures(ours) == pytest.approx(figures(theirs), abs=1e-4)
    assert [results.problem.lower_bound, results.problem.upper_bound] == pytest.approx([theirs.cost()] * 2)
    assert ours.unused.value is None


@pytest.mark.parametrize(
    ("case", "settings", "condition", "has_values"),
    [
        ("infeasible", {}, "infeasible", False),
        ("unbounded", {}, "unbounded", False),
        ("minimised", {"timelimit": 0}, "maxTimeLimit", False),
        ("maximised", {"options": MIDWAY}, "maxIterations", True),
    ],
)
def test_without_an_optimum(case, settings, condition, has_values):
    model, solver = blend(case), pyo.SolverFactory("dlpsolve")
    assert solver.solve(model, **settings).solver.termination_condition == condition
    assert (model.v[0].value is not None) == has_values
    assert pyo.check_optimal_termination(solver.solve(blend("minimised"))), "a call's settings must not outlast it"


def test_a_call_written_for_cbc(tmp_path, capsys):
    model, solver = blend("minimised"), pyo.SolverFactory("dlpsolve", solver_io="lp")
    solver.options["method"] = "dikin"
    settings = {"tee": True, "logfile": str(tmp_path / "log"), "suffixes": ["dual"], "keepfiles": True}
    results = solver.solve(model, load_solutions=False, options={"threads": 1}, **settings)
    assert solver.result.methods[0] == "dikin" and capsys.readouterr().out == (tmp_path / "log").read_text() != ""
    assert model.v[0].value is None
    model.solutions.load_from(results)
    assert [model.v[0].value, model.dual[model.need]] == pytest.approx([7.5, 2], abs=1e-5)


def test_the_new_interface():
    solver, model, log, events = SolverFactory("dlpsolve"), blend("maximised"), io.StringIO(), []
    results = solver.solve(model, load_solutions=False, tee=log)
    assert results.solution_status.name == "optimal" and results.solver_log == log.getvalue() != ""
    assert results.solution_loader.get_vars([model.v[0]])[model.v[0]] == pytest.approx(40)
    with pytest.raises(NoOptimalSolutionError, match="need"):
        solver.solve(blend("infeasible"))
    with pytest.raises(NoFeasibleSolutionError):
        solver.solve(blend("infeasible"), raise_exception_on_nonoptimal_result=False)
    options = MIDWAY | {"progress": events.append}
    stopped = solver.solve(model, solver_options=options, raise_exception_on_nonoptimal_result=False)
    assert stopped.termination_condition.name == "iterationLimit" and stopped.objective_bound is None and events


def test_a_warm_start():
    solver, model = pyo.SolverFactory("dlpsolve", options={"vertex": True}), blend("minimised", demand=11.5)
    solver.solve(blend("minimised"))
    gc.collect()  # the first model is gone, as in a rolling horizon
    solver.solve(model, warmstart=True)
    assert solver.result.iterations == 0 and model.v[0].value == pytest.approx(8.5)


def test_integers_are_relaxed_only_when_asked():
    model, solver = blend("integer"), pyo.SolverFactory("dlpsolve")
    with pytest.raises(IncompatibleModelError, match=r"v\[0\].*relax"):
        solver.solve(model)
    solver.solve(model, options={"relax": True})
    assert model.v[0].value == pytest.approx(7.5)


@pytest.mark.parametrize(
    ("component", "words"),
    [
        (lambda model: pyo.Constraint(expr=model.v[0] * model.v[1] <= 1), "extra is not linear"),
        (lambda model: model.fixed.fix(None) or pyo.Var(), "cost uses a parameter or fixed variable"),
        (lambda model: pyo.SOSConstraint(var=model.v, sos=1), "SOSConstraint"),
        (lambda model: model.cost.deactivate() or pyo.Objective(expr=model.v[0] ** 3), "neither linear nor quadratic"),
    ],
)
def test_what_is_not_an_lp_or_a_qp_is_refused(component, words):
    model = blend("minimised")
    model.extra = component(model)
    with pytest.raises(IncompatibleModelError, match=words):
        pyo.SolverFactory("dlpsolve").solve(model)


def test_a_model_of_the_kernel_library():
    import pyomo.kernel as kernel

    model = kernel.block()
    model.x, model.dual = kernel.variable(lb=0), kernel.suffix(direction=kernel.suffix.IMPORT)
    model.need, model.cost = kernel.constraint(model.x >= 2), kernel.objective(3 * model.x)
    pyo.SolverFactory("dlpsolve").solve(model)
    assert [model.x.value, model.dual[model.need]] == pytest.approx([2, 3])


def test_no_objective_and_a_constant_row():
    model, solver = blend("minimised"), pyo.SolverFactory("dlpsolve")
    model.cost.deactivate()
    assert pyo.check_optimal_termination(solver.solve(model)) and model.need.slack() >= -1e-7
    model.impossible = pyo.Constraint(expr=model.fixed <= 4)
    assert solver.solve(model).solver.termination_condition == "infeasible"

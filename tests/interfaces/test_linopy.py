import linopy
import numpy as np
import pandas as pd
import pytest
import xarray as xr

from dlpsolve import InputError
from dlpsolve.interfaces.linopy import reduced_costs, solve
from tests.support import tool_cases
from tests.support.tool_cases import MIDWAY, WITH_AN_OPTIMUM


def blend(case, demand=10.5):
    model = linopy.Model()
    x, y, *_ = columns = [
        model.add_variables(*ends, name=name, integer=case == "integer" and name == "x")
        for name, ends in zip("xyzw", tool_cases.bounds(case), strict=True)
    ]
    cost = tool_cases.objective(case, *columns)
    if weight := tool_cases.curvature(case):
        cost = weight * (x * x + x * y + y * y) + cost
    model.add_objective(cost, sense="max" if tool_cases.is_maximised(case) else "min")
    for name, row in tool_cases.rows(case, *columns, demand).items():
        model.add_constraints(row, name=name)
    return model


def figures(model):
    arrays = [each.solution for _, each in model.variables.items()] + [
        each.dual for _, each in model.constraints.items()
    ]
    return np.concatenate([[model.objective.value], *(array.values.ravel() for array in arrays)])


def solved_both_ways(build):
    ours, theirs = build(), build()
    assert solve(ours, log_to_console=False) == ("ok", "optimal")
    theirs.solve("highs", io_api="direct", output_flag=False)
    assert figures(ours) == pytest.approx(figures(theirs), abs=1e-4, nan_ok=True)
    return ours, theirs


@pytest.mark.parametrize("case", WITH_AN_OPTIMUM)
def test_optimal(case):
    ours, theirs = solved_both_ways(lambda: blend(case))
    prices = [array.item() for array in reduced_costs(ours).values()]
    assert prices == pytest.approx(theirs.solver_model.getSolution().col_dual, abs=1e-4)
    assert (ours.status, ours.termination_condition, ours.solver_name) == ("ok", "optimal", "dlpsolve")


def dispatch(peak=7.0, scaling=1.0):
    """With masks, and with a variable and a constraint removed, labels are not positions."""
    model, hours, plants = linopy.Model(), pd.RangeIndex(3, name="hour"), pd.Index(["sun", "gas"], name="plant")
    model.add_variables(coords=[hours], name="gone")
    is_built = pd.DataFrame([[False, True], [True, True], [True, True]], hours, plants)
    power = model.add_variables(0, 5, coords=[hours, plants], name="power", mask=is_built, scaling=scaling)
    model.add_constraints(power >= -1, name="dropped")
    demand = pd.Series([3, peak, 4], hours)
    model.add_constraints(power.sum("plant") >= demand, name="demand", mask=demand != 4, scaling=scaling**2)
    model.add_objective((power * pd.Series([1.0, 6.0], plants)).sum(), scaling=1 / scaling)
    model.remove_constraints("dropped")
    model.remove_variables("gone")
    return model


@pytest.mark.parametrize("scaling", [1.0, 4.0])
def test_masks_removals_and_scaling(scaling):
    ours, _ = solved_both_ways(lambda: dispatch(scaling=scaling))
    prices = reduced_costs(ours)["power"]
    assert prices.values == pytest.approx(np.array([[np.nan, 0], [-5, 0], [1, 6]]), abs=1e-6, nan_ok=True)
    assert list(ours.solver_model.values)[:2] == ["power[0, gas]", "power[1, sun]"]


def test_an_infeasible_model_is_explained_by_its_own_names(capsys):
    model = dispatch(peak=11)
    assert solve(model) == ("warning", "infeasible")
    assert "demand[1]" in model.solver_model.message and "demand[1]" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("case", "options", "ending"),
    [
        ("unbounded", {}, ("warning", "unbounded")),
        ("minimised", {"time_limit": 0}, ("aborted", "time_limit")),
        ("maximised", MIDWAY, ("ok", "iteration_limit")),
    ],
)
def test_without_an_optimum(case, options, ending):
    model = blend(case)
    assert solve(model, **options) == ending
    assert np.isfinite(model.objective.value) == (ending[0] == "ok")


def test_dimensions_without_coordinates():
    model = linopy.Model()
    x = model.add_variables(xr.DataArray(np.ones((2, 3))), 5, name="x")
    model.add_constraints(x.sum("dim_0") >= 4, name="c", freeze=True)
    model.add_objective(x.sum())
    solve(model)
    assert dict(model.solver_model.duals) == pytest.approx({"c[0]": 1, "c[1]": 1, "c[2]": 1})


def test_an_interrupt():
    def stop(event):
        raise KeyboardInterrupt

    assert solve(blend("minimised"), progress=stop) == ("aborted", "user_interrupt")


def test_warm_starts_and_the_log_file(tmp_path):
    first, files = blend("minimised"), {"basis_fn": tmp_path / "basis", "log_fn": tmp_path / "log"}
    solve(first, io_api="direct", **files)
    assert "optimal" in (tmp_path / "log").read_text()
    for start in ({"start": first.solver_model}, {"warmstart_fn": tmp_path / "basis"}):
        model = blend("minimised", demand=11.5)
        solve(model, **start)
        assert model.solver_model.iterations == 0 and model.objective.value == pytest.approx(first.objective.value + 2)


def test_integers_are_relaxed_only_when_asked():
    model = blend("integer")
    with pytest.raises(InputError, match="such as x; relax=True"):
        solve(model)
    solve(model, relax=True)
    assert model.variables["x"].solution.item() == pytest.approx(7.5)


def test_no_constraints_and_refusals():
    model = linopy.Model()
    x = model.add_variables(1, 2, coords=[pd.RangeIndex(2, name="k")], name="x")
    model.add_objective(x.sum())
    assert solve(model) == ("ok", "optimal") and model.objective.value == 2
    with pytest.raises(InputError, match="no option 'crossover'"):
        solve(model, crossover=0)
    model.add_sos_constraints(x, 1, "k")
    with pytest.raises(InputError, match="SOS"):
        solve(model, relax=True)

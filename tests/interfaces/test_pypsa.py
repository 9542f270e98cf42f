import linopy
import pytest

from dlpsolve import InputError
from dlpsolve.interfaces.pypsa import optimize, use_dlpsolve
from tests.support.networks import town
from tests.support.tool_cases import MIDWAY

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning", "ignore::FutureWarning")
HIGHS = {"solver_name": "highs", "io_api": "direct", "output_flag": False}


def assert_same_dispatch(ours, theirs):
    assert ours.objective == pytest.approx(theirs.objective)
    assert ours.generators_t.p.values == pytest.approx(theirs.generators_t.p.values, abs=1e-3)
    assert ours.buses_t.marginal_price.values == pytest.approx(theirs.buses_t.marginal_price.values, abs=1e-3)


def cap_the_sun(network, snapshots):
    assert list(snapshots) == [0, 1, 2]
    network.model.add_constraints(network.model["Generator-p_nom"].sum() <= 20, name="land")


@pytest.mark.parametrize("gas", [{}, {"marginal_cost_quadratic": 0.1}], ids=["linear", "quadratic"])
def test_optimal(gas):
    ours, theirs = town(**gas), town(**gas)
    settings = {"snapshots": [0, 1, 2], "extra_functionality": cap_the_sun, "assign_all_duals": True}
    assert optimize(ours, solver_options={"threads": 1}, **settings) == ("ok", "optimal")
    assert ours.model.solver_name == "dlpsolve" and type(ours.model) is linopy.Model
    theirs.optimize(**settings, **HIGHS)
    assert_same_dispatch(ours, theirs)
    assert ours.generators.p_nom_opt["sun"] == pytest.approx(20)
    assert ours.generators_t.mu_upper.values == pytest.approx(
        theirs.generators_t.mu_upper.values, abs=1e-3, nan_ok=True
    )


@pytest.mark.parametrize(
    ("data", "options", "ending"),
    [
        ({"peak": 500.0}, {"compute_infeasibilities": True}, ("warning", "infeasible")),
        ({"capital_cost": -1.0}, {}, ("warning", "unbounded")),
        ({}, {"time_limit": 0}, ("aborted", "time_limit")),
        ({}, {"solver_options": MIDWAY}, ("ok", "iteration_limit")),
    ],
)
def test_without_an_optimum(data, options, ending):
    assert optimize(town(**data), **options) == ending


def test_a_rolling_horizon():
    ours, theirs = town(peak=60.0), town(peak=60.0)
    ours.optimize.optimize_with_rolling_horizon(horizon=2, extra_functionality=use_dlpsolve)
    theirs.optimize.optimize_with_rolling_horizon(horizon=2, **HIGHS)
    assert ours.model.solver_name == "dlpsolve"
    assert_same_dispatch(ours, theirs)


def test_refusals():
    with pytest.raises(InputError, match=r"Generator-status\[0, gas\]; relax=True"):
        optimize(town(committable=True))
    with pytest.raises(InputError, match="leave out solver_name"):
        optimize(town(), solver_name="gurobi")

"""Models whose large, small or rounded numbers invite a wrong answer or none, each with its right value."""

import json

import numpy as np
import pytest
import scipy.sparse as sp

import dlpsolve
from dlpsolve import InputError, Model
from dlpsolve.check.sums import accurate_objective
from dlpsolve.check.verdict import CHEAP, rests_on_rounding
from dlpsolve.driver.context import Job
from dlpsolve.driver.result import assemble
from dlpsolve.driver.second_look import second_look
from dlpsolve.driver.strategy import run_methods
from dlpsolve.driver.verify import verify
from dlpsolve.formats.result import read_json
from dlpsolve.model.model import changed
from dlpsolve.model.outcome import Outcome
from dlpsolve.model.status import Status
from dlpsolve.runtime.limits import Limits
from dlpsolve.runtime.options import Options
from dlpsolve.runtime.trace import ignore
from dlpsolve.structure.structure import general
from tests.support.exact import exact_answer, exact_objective
from tests.support.oracle import highs_answer
from tests.support.stress_judge import grade
from tests.support.stress_models import stress_case

INF, DIRT = np.inf, 0.1 + 0.2 - 0.3
TWIN_ROWS = [[1, -1], [1, -1]]
LINEAR_METHODS = ["auto", "interior", "dynamic-simplex", "penalty", "dikin", "bellman"]


def solved(model, **options):
    """The result, which `verify` must accept too."""
    result = dlpsolve.solve(model, **options)
    assert verify(model, result, 1e-8, Limits()).holds, result.message
    return result


def assert_optimum(model, objective, **options):
    result = solved(model, **options)
    assert (result.status, result.objective) == ("optimal", pytest.approx(objective, abs=1e-8 * (1 + abs(objective))))


@pytest.mark.parametrize("method", LINEAR_METHODS)
@pytest.mark.parametrize(
    "model",
    [
        Model([1, 0], [*TWIN_ROWS, [1, 0]], [1, -INF, 1e9], [INF, 0.99, INF]),
        Model([-1, 0, 0], sp.block_diag([TWIN_ROWS, [[1]]]), [1, -INF, -INF], [INF, 0.999, 2e4], 0, 1e10),
    ],
    ids=["by a row", "by bounds"],
)
def test_a_contradiction_far_from_the_origin_is_found(model, method):
    assert solved(model, method=method).status == "infeasible"


@pytest.mark.parametrize("method", ["auto", "interior", "dikin"])
@pytest.mark.parametrize(
    ("model", "objective"),
    [
        (Model([-8, 4, -6, -8], [[1, -1, 0, 3]], DIRT, DIRT, 0, [500, 900, 700, 700], Q=np.diag([3, 2, 1, 0])), -19.6),
        (
            Model([-3, -5, -3, -3], [[3, 1, 6, 0]], -INF, 35, [0, -INF, 0, 0], [INF, INF, 5, INF], Q=np.eye(4) / 1e6),
            -4500174.9993875,
        ),
        (Model([0, 0], [[1, 1]], 1e5, 1e5, Q=[[4, -6], [-6, 9]]), 0),
    ],
    ids=["round-off in a right-hand side", "small curvature", "zero at a large point"],
)
def test_quadratic_optima(model, objective, method):
    assert_optimum(model, objective, method=method)


@pytest.mark.parametrize("method", LINEAR_METHODS)
def test_round_off_is_no_contradiction(method):
    rows, sides = [[1, -1, 3, -3], [1, -2, -2, -1], [1, -3, -3, -3]], [DIRT, 0, 0]
    assert_optimum(Model([3, 9, 8, 4], rows, sides, sides, 0, [900, 500, 500, 600]), 0, method=method)


@pytest.mark.parametrize("method", LINEAR_METHODS)
@pytest.mark.parametrize(("cost", "status"), [(DIRT, "optimal"), (1e-12, "unbounded")])
def test_round_off_is_no_ray(cost, status, method):
    result = solved(Model([1, cost], [[1, 0]], 2, INF, -INF), method=method)
    assert (result.status, result.objective) == (status, pytest.approx(2) if status == "optimal" else None)


def test_round_off_in_the_only_right_hand_side_costs_no_iterations():
    """A store that buys and sells, whose balances all have a right-hand side of zero."""
    hours, prices = 400, 50 + 20 * np.random.default_rng(0).standard_normal(400)
    same = sp.eye_array(hours)
    matrix = sp.hstack([same - 0.99 * sp.eye_array(hours, k=-1), -0.9 * same, same / 0.9])
    clean = Model(np.r_[0 * prices, prices, -prices], matrix, 0, 0, 0, np.repeat([400, 100, 100], hours))
    sides = DIRT * (np.arange(hours) == 1)
    first, second = (solved(m, method="interior") for m in (clean, changed(clean, row_lower=sides, row_upper=sides)))
    assert second.objective == pytest.approx(highs_answer(clean)[1], rel=1e-8)
    assert second.iterations <= first.iterations + 1


@pytest.mark.parametrize("method", LINEAR_METHODS[:-1])
def test_penalty_costs_beside_cents(method):
    rows = [[0, 0, 0, 6], [-1, -8, -3, 0], [0, 4, 0, -6], [0, -8, 1, -4], [0, 0, 0, 0], [-5, -7, 0, 0], [3, 0, 0, 0]]
    model = Model(
        [0.06, -0.02, -0.08, -0.04, *[1e9] * 14],
        np.c_[rows, np.eye(7), -np.eye(7)],
        [24, -20, -16, -34, -INF, -INF, -INF],
        [INF, INF, -16, INF, 1, -23, 8],
        [0, 0, 0, -INF, *[0] * 14],
        [6, 2, INF, 8, *[INF] * 14],
    )
    assert float(exact_objective(model, exact_answer(model)[1])) == pytest.approx(-0.15066666667)
    assert_optimum(model, -0.15066666667, method=method)


def test_slight_concavity_is_refused_where_it_changes_the_answer():
    with pytest.raises(InputError, match=r"non-convex.*only slightly"):
        dlpsolve.solve(Model([0, 0], [[1, 1]], -INF, 3e4, -1e4, 1e4, Q=[[1, 1.00001], [1.00001, 1]]))


def test_slight_concavity_is_accepted_where_it_does_not():
    assert_optimum(Model([-2, 1], [[1, 1]], -INF, 30, 0, 10, Q=[[1, 1.00001], [1.00001, 1]]), -2)


def test_a_violation_that_only_rounding_explains_is_named():
    """Doubles near 1e13 are 0.002 apart, so no two of them differ by 0.3."""
    result = solved(Model([1, 0], [[1, -1]], 0.3, 0.3, [1e13, 0], row_names=["gap"]))
    assert result.status == "optimal" and any("row gap is violated by" in text for text in result.warnings)


@pytest.mark.parametrize(
    ("model", "claims", "failing"),
    [
        (
            Model([-1, -1], TWIN_ROWS, [1, -INF], [INF, 0]),
            {"status": "unbounded", "values": [1e15] * 2, "activities": [0, 0], "certificate": [1, 1]},
            "primal feasibility",
        ),
        (
            Model([0], [[1]], -1, 1, -1, 1, Q=[[-2]]),
            {"status": "optimal", "values": [0], "activities": [0], "duals": [0], "reduced_costs": [0]},
            "convexity",
        ),
    ],
    ids=["a ray of an infeasible model", "a maximum"],
)
def test_a_forged_result_does_not_hold(model, claims, failing, tmp_path):
    content = {"schema": 1, "status": claims["status"], "sense": "minimize", "objective": 0}
    content["residuals"] = {"primal": 0, "dual": 0, "gap": 0}
    for key in ("values", "reduced_costs", "certificate", "activities", "duals"):
        names = model.row_names if key in ("activities", "duals") else model.column_names
        content[key] = dict(zip(names, claims[key], strict=True)) if key in claims else None
    content["certificate"] = content["certificate"] and {"columns": content["certificate"]}
    (tmp_path / "result.json").write_text(json.dumps(content))
    findings = verify(model, read_json(str(tmp_path / "result.json"), 0, Limits()), 1e-8, Limits())
    assert [check.name for check in findings.checks if not check.holds] == [failing]


@pytest.mark.parametrize("method", ["auto", "interior"])
@pytest.mark.parametrize("far", [1e4, 1e6, 1e8])
def test_the_terms_of_a_hessian_do_not_hide_a_gentle_ray(far, method):
    """(a + 3b)^2 is flat along (-3, 1), where the cost falls by 4e-7. The third column keeps the objective large."""
    hessian = sp.block_diag([[[26, 78], [78, 234]], [[0]]])
    model = Model([0, -4e-7, 10], [[1, 3, 1]], -INF, 4 * far, [-INF, far, far], Q=hessian)
    assert solved(model, method=method).status == "unbounded"


def test_a_large_constant_does_not_stall_affine_scaling():
    model = Model([-3, -5], [[3, 2], [1, 4]], -INF, [18, 26], offset=1e20)
    assert list(solved(model, method="dikin", presolve=False).values.array) == pytest.approx([2, 6])


@pytest.mark.parametrize("method", ["auto", "interior"])
def test_a_point_that_has_drifted_is_brought_back(method):
    """Every a = b + 0.3 is optimal, but doubles near 1e14 cannot differ by that."""
    model, drifted = Model([-0.6, 0.6], lower=-INF, Q=[[2, -2], [-2, 2]]), np.array([1e14 + 0.3, 1e14])
    job = Job(model, general(0, 2), Options(method=method), Limits(), ignore)
    first = job.verified(Outcome(Status.OPTIMAL, drifted, np.zeros(0)))
    assert first.status == "optimal" and accurate_objective(model, drifted) > -0.09 + 1e-6
    assert accurate_objective(model, second_look(job, first, run_methods).x) == pytest.approx(-0.09, abs=1e-9)
    assert "high-precision" not in job.methods


@pytest.mark.parametrize(("upper", "objection"), [(INF, "the model is unbounded"), (1e11, "another point reaches -41")])
def test_verify_refuses_a_point_that_has_stalled_on_a_gentle_slope(upper, objection):
    """The reduced costs pass beside the terms of Qx in the first case, and beside their own costs in the second."""
    cost, x = (0, [1e6, 1e6, 1e9]) if upper == INF else (60, [0.0, 60, 0])
    hessian = sp.block_diag([[[1, -1], [-1, 1]], [[0]]])
    model = Model([cost - 4e-7, -cost, 1], lower=[-INF, -INF, x[2]], upper=upper, Q=hessian)
    job = Job(model, general(0, 2), Options(), Limits(), ignore)
    stalled = job.verified(Outcome(Status.OPTIMAL, np.array(x), np.zeros(0)))
    assert stalled.status == "optimal"
    findings = verify(model, assemble(job, stalled), 1e-8, Limits())
    assert not findings.holds and objection in str(findings.checks)


@pytest.mark.parametrize(
    ("seed", "linear", "method"),
    [(600020, True, "auto"), (600039, False, "dikin")],
    ids=["a ray through round-off entries", "an origin far along a ray"],
)
def test_stress_cases_that_invite_a_wrong_status(seed, linear, method):
    case = stress_case(seed, linear=linear)
    result = dlpsolve.solve(case.model, method=method)
    assert grade(case, result.status, result.objective) not in ("wrong", "inaccurate")


def beside_many_columns(model):
    """The same problem, too large to be solved again for a lesser doubt."""
    rows, count = model.shape[0], CHEAP
    hessian = None if model.Q is None else sp.block_diag([model.Q, sp.csc_array((count, count))])
    cost, lower, upper = (
        np.append(v, np.full(count, k)) for v, k in ((model.c, 1), (model.lower, 0), (model.upper, 1))
    )
    matrix = sp.hstack([model.A, sp.csc_array((rows, count))])
    return Model(cost, matrix, model.row_lower, model.row_upper, lower, upper, Q=hessian)


def passed(model, x, y, method="auto"):
    """A job and an optimum of it that has passed the residuals."""
    job = Job(model, general(*model.shape), Options(method=method), Limits(), ignore)
    outcome = job.verified(Outcome(Status.OPTIMAL, np.pad(x, (0, model.shape[1] - len(x))), np.array(y, float)))
    assert outcome.status == "optimal"
    return job, outcome


@pytest.mark.parametrize("method", ["auto", "interior", "dikin"])
def test_a_contradiction_within_the_tolerance_of_large_bounds_is_found(method):
    """Two parallel rows with bounds of 5e5 miss each other by 3e-7."""
    model = stress_case(900701).model
    assert exact_answer(model)[0] == solved(model, method=method).status == "infeasible"


@pytest.mark.parametrize("method", ["auto", "interior", "dikin"])
@pytest.mark.parametrize("seed", [1000414, 1001702], ids=["a slope in the rounding of Qx", "a row's last digit"])
def test_an_unconfirmed_point_far_out_gives_no_inaccurate_optimum(seed, method):
    """Each point drifts beyond 1e10, where rounding hides an error of a few millionths of the objective."""
    case = stress_case(seed)
    result = dlpsolve.solve(case.model, method=method)
    assert grade(case, result.status, result.objective) in (("right",) if method == "auto" else ("right", "failed"))


@pytest.mark.parametrize(
    ("model", "x", "y", "status"),
    [
        (Model([0, 0], TWIN_ROWS, [1, -INF], [INF, 0.99]), [1e14 + 1, 1e14], [0, 0], "infeasible"),
        (Model([-5e-7, 0], lower=-INF, Q=[[1, -1], [-1, 1]]), [1e9, 1e9], [], "unbounded"),
        (Model([-0.6, 0.6], lower=-INF, Q=[[2, -2], [-2, 2]]), [1e14 + 0.3, 1e14], [], "optimal"),
    ],
    ids=["a contradiction", "a ray", "digits of the objective"],
)
def test_a_diverged_point_of_a_large_model_hides_nothing(model, x, y, status):
    job, diverged = passed(beside_many_columns(model), x, y)
    assert not verify(job.model, assemble(job, diverged), 1e-8, Limits()).holds or status == "optimal"
    result = assemble(job, second_look(job, diverged, run_methods))
    assert (result.status, result.objective) == (status, pytest.approx(-0.09) if status == "optimal" else None)


def test_a_large_model_is_not_solved_again_for_a_residual_that_its_bounds_explain():
    job, outcome = passed(beside_many_columns(Model([1], [[1]], 1e6)), [1e6 - 1e-3], [1])
    assert second_look(job, outcome, pytest.fail) is outcome


def test_a_large_model_is_not_solved_again_for_the_rounding_of_a_total_that_its_data_explain():
    """The total, near 1e13, is a price times a demand."""
    model = Model([0, 1], [[1, 0], [1e11 / 3, -1]], [100, 0], [INF, 0])
    job, outcome = passed(beside_many_columns(model), [100, 1e13 / 3 + 1e-3], [1e11 / 3, -1])
    assert rests_on_rounding(job.evaluation(outcome), outcome.status, 1e-8)
    assert second_look(job, outcome, pytest.fail) is outcome


@pytest.mark.parametrize("ending", [Status.FAILED, Status.TIME_LIMIT])
def test_a_diverged_point_that_cannot_be_confirmed_is_no_answer(ending):
    job, diverged = passed(Model([0, 0], TWIN_ROWS, [1, -INF], [INF, 0.99]), [1e14 + 1, 1e14], [0, 0], "interior")
    assert second_look(job, diverged, lambda _: Outcome(ending)).status == ending


@pytest.mark.parametrize("method", LINEAR_METHODS)
@pytest.mark.parametrize("far", [1e11, 1e13, 1e15])
def test_a_remote_end_of_the_optimal_face_costs_no_digits(far, method):
    assert_optimum(Model([-9, 3], [[3, -1]], -INF, 0.7, -far, far), -2.1, method=method)


@pytest.mark.parametrize("method", LINEAR_METHODS)
@pytest.mark.parametrize(("side", "status"), [(1e-10, "optimal"), (1e-7, "infeasible"), (1e6, "infeasible")])
def test_an_empty_row_is_judged_by_the_tolerance_alone(side, status, method):
    result = solved(Model([1], [[1], [0]], [2, side]), method=method)
    assert (result.status, result.objective) == (status, pytest.approx(2) if status == "optimal" else None)


def test_a_remote_vertex_keeps_an_objective_that_a_nearer_optimum_confirms():
    rows = [[0, -9, 3, 0, 1, 0, 1], [1, 3, -1, 1, 0, 1, -2], [3, 1, -2, 0, 3, 0, 0]]
    lower, upper = [2, -4, 0, -5, 2, -3, 3], [1e15, 1e15, 1e15, 1e15, 3, 1e15, 1e15]
    model = Model([-3, -9, 3, -3, 3, -3, 6], rows, [-INF, -19, 7], [40, -19, 1e15], lower, upper)
    assert_optimum(model, 63, method="dynamic-simplex")


@pytest.mark.parametrize("method", LINEAR_METHODS)
def test_round_off_in_a_cost_is_no_ray_through_a_row(method):
    assert_optimum(Model([1, -DIRT, 0], [[1, 0, 0], [1, 1, -1]], [2, 0], [INF, 0]), 2, method=method)


@pytest.mark.parametrize("method", ["auto", "interior", "dikin"])
def test_large_duals_do_not_hide_a_gentle_ray(method):
    """Two rows hold a - b with duals that cancel, and the cost falls by 4e-7 along a = b."""
    model = Model([1 - 4e-7, -1], TWIN_ROWS, [1, -INF], [INF, 1], -INF)
    job, stalled = passed(model, [0.0, -1], [1e8 + 1, -1e8], method)
    assert not verify(model, assemble(job, stalled), 1e-8, Limits()).holds
    assert second_look(job, stalled, run_methods).status == "unbounded"


@pytest.mark.parametrize("method", ["auto", "interior"])
def test_large_costs_do_not_hide_a_gentle_ray(method):
    """At a - b = 1 the costs of 1e6 cancel against Qx, but for a slope of 1e-3."""
    model = Model([-1e6 - 1e-3, 1e6], lower=-INF, Q=1e6 * np.array([[1, -1], [-1, 1]]))
    job, stalled = passed(model, [1.0, 0], [], method)
    assert second_look(job, stalled, run_methods).status == solved(model, method=method).status == "unbounded"


@pytest.mark.parametrize("method", ["auto", "interior", "dikin"])
def test_a_gentle_slope_is_followed_to_a_remote_bound(method):
    model = Model([-1024 - 2.0**-17, 1024], [[1, 1]], -INF, 2.0**31, -INF, Q=1024 * np.array([[1, -1], [-1, 1]]))
    job, stalled = passed(model, [0.0, -1], [0], method)
    result = assemble(job, second_look(job, stalled, run_methods))
    assert (result.status, result.objective) == ("optimal", pytest.approx(-512 - 2.0**13))


@pytest.mark.parametrize("method", ["auto", "dynamic-simplex", "bellman"])
def test_a_column_at_zero_does_not_stop_short_of_a_bound_as_large_as_the_others(method):
    model = Model([2.0**-40, 1], [[0, 1], [1, 0]], [2.0**30, -INF], [INF, 1], [-(2.0**30), 0], offset=-(2.0**30))
    job, stalled = passed(model, [0, 2.0**30], [1, 0], method)
    assert assemble(job, second_look(job, stalled, run_methods)).objective == pytest.approx(-(2.0**-10))

"""HiGHS as a second opinion, and optimality conditions written independently of the product's check."""

import highspy
import numpy as np


def _run_highs(model, cost):
    lp = highspy.HighsLp()
    lp.num_row_, lp.num_col_ = model.shape
    lp.col_cost_, lp.col_lower_, lp.col_upper_ = cost, model.lower, model.upper
    lp.row_lower_, lp.row_upper_ = model.row_lower, model.row_upper
    lp.a_matrix_.start_, lp.a_matrix_.index_, lp.a_matrix_.value_ = model.A.indptr, model.A.indices, model.A.data
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("presolve", "off")
    highs.passModel(lp)
    highs.run()
    assert highs.getModelStatus() != highspy.HighsModelStatus.kNotset, "HiGHS did not run"
    return highs.getModelStatus(), highs.getInfo().objective_function_value


def highs_answer(model):
    """The status and the objective (None unless optimal) of an LP."""
    sign = -1 if model.sense == "maximize" else 1
    status, objective = _run_highs(model, sign * model.c)
    if status == highspy.HighsModelStatus.kOptimal:
        return "optimal", sign * objective + model.offset
    # HiGHS may leave "infeasible or unbounded" open; the model without costs settles it.
    feasible = _run_highs(model, np.zeros_like(model.c))[0] == highspy.HighsModelStatus.kOptimal
    return ("unbounded" if feasible else "infeasible"), None


def assert_optimality_conditions(model, x, y, tolerance=1e-6):
    sign = -1 if model.sense == "maximize" else 1
    slope = model.c if model.Q is None else model.c + model.Q @ x
    scale = 1 + abs(slope @ x)
    for value, lower, upper, multiplier in (
        (model.A @ x, model.row_lower, model.row_upper, sign * y),
        (x, model.lower, model.upper, sign * (slope - model.A.T @ y)),
    ):
        slack = tolerance * (1 + np.abs(value))
        assert (value >= lower - slack).all() and (value <= upper + slack).all()
        active = np.abs(multiplier) > tolerance * (1 + np.abs(slope).max(initial=0))
        distance = np.abs(value - np.where(multiplier > 0, lower, upper))[active]
        assert (np.abs(multiplier[active]) * distance <= tolerance * scale).all()


def assert_agrees_with_highs(model, result):
    status, objective = highs_answer(model)
    assert result.status == status, result.message
    if status == "optimal":
        assert abs(result.objective - objective) <= 1e-6 * (1 + abs(objective))
        assert_optimality_conditions(model, result.values.array, result.duals.array)
    else:
        assert result.certificate is not None

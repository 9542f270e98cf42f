"""The primal and dual Hamiltonians of a staircase model, which agree in every period at an optimum."""

import numpy as np

from dlpsolve.model.arrays import Vector
from dlpsolve.model.model import gradient, origin, sense_sign
from dlpsolve.model.result import Result


def hamiltonians(result: Result) -> dict[str, list[float]] | None:
    """H1(t) = (p(t+1) B + b) u(t) and H2(t) = lambda(t) (f - G x(t)); None without periods or without a point.

    Beyond the papers' form, H1 also prices what a control adds to later periods and to totals, G x stands for all
    that a constraint holds besides the period's own controls, and a control's bounds count as constraints.
    """
    model = result._source
    if model is None or result.values is None or result.duals is None or not (timeline := origin(model).timeline):
        return None
    x, y, sign = result.values.array, result.duals.array, sense_sign(model)
    constraint_period = _periods(timeline.constraints, len(y), timeline.horizon)
    control_period = _periods(timeline.controls, len(x), timeline.horizon)

    # D holds the entries that join a constraint and a control of the same period.
    D = model.A.tocoo(copy=True)
    D.data *= (constraint_period[D.row] == control_period[D.col]) & (control_period[D.col] < timeline.horizon)
    reduced_costs, activities = gradient(model, x) - model.A.T @ y, model.A @ x
    earnings = (reduced_costs + D.T @ y) * x
    rents = y * (_active(model.row_lower, model.row_upper, sign * y, activities) - (activities - D @ x))
    bound_rents = reduced_costs * _active(model.lower, model.upper, sign * reduced_costs, x)

    def by_period(periods: np.ndarray, amounts: Vector) -> np.ndarray:
        return np.bincount(periods, amounts, timeline.horizon + 1)[:-1] + 0.0

    dual = by_period(constraint_period, rents) + by_period(control_period, bound_rents)
    return {"H1": by_period(control_period, earnings).tolist(), "H2": dual.tolist()}


def _periods(positions: dict[str, slice], size: int, horizon: int) -> np.ndarray:
    """The period of each of these positions, and `horizon` for all others."""
    periods = np.full(size, horizon)
    for at in positions.values():
        periods[at] = np.arange(horizon)
    return periods


def _active(lower: Vector, upper: Vector, multiplier: Vector, value: Vector) -> Vector:
    """The bound that a multiplier prices. Rounding can point it at an absent one, for which the value stands in."""
    bound = np.where(multiplier > 0, lower, upper)
    return np.where(np.isfinite(bound), bound, value)

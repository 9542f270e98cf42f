"""Rechecks what a result claims, from the model alone."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import asdict, replace

import numpy as np

from dlpsolve.check.audit import Audit, Check
from dlpsolve.check.certificates import proves_infeasible, proves_unbounded
from dlpsolve.check.optimality import TERM_SHARE, residuals, violations
from dlpsolve.model.arrays import Vector
from dlpsolve.model.errors import InputError
from dlpsolve.model.model import Model, changed, gradient, objective_value, sense_sign
from dlpsolve.model.result import NamedVector, Result
from dlpsolve.model.status import Status
from dlpsolve.model.trajectory import trajectory

NAMED = 5  # offenders of each check
CONDITIONS = PRIMAL, DUAL, GAP = "primal feasibility", "dual feasibility", "duality gap"
MEANINGS = {
    Status.OPTIMAL: "the solution is optimal",
    Status.INFEASIBLE: "the model has no feasible point",
    Status.UNBOUNDED: "the point is feasible, and the objective improves from it without end",
}
TRUE_POINT = "the figures are true of the point, which is not claimed to be feasible or optimal"
NO_POINT = "the run stopped without a point, so the result claims nothing"


class _Mismatch(Exception):
    """The result is not even of the shape that the model needs. The arguments say how."""


def audit(model: Model, claims: Result, tolerance: float, *, keep_sense: bool = False) -> Audit:
    """The result's own sense applies, since it may have been solved with --maximize, unless `keep_sense` is set."""
    warnings = []
    if claims.sense not in (None, model.sense) and not keep_sense:
        warnings.append(f"the model says {model.sense}, but the result is for {claims.sense} and is checked as such")
        model = changed(model, sense=claims.sense)
    if claims.status in (Status.OPTIMAL, Status.UNBOUNDED) and claims.values is None:
        raise InputError("the result has no values to check; solve again without --summary")
    try:
        with np.errstate(all="ignore"):
            checks = list(_checks(model, claims, tolerance))
    except _Mismatch as mismatch:
        checks = [Check("completeness", False, offenders=list(mismatch.args))]
    if _is_true_but_loose(checks):
        warnings.append(f"the result states residuals above {tolerance:g}; if the solve had --tolerance, repeat it")
    meaning = MEANINGS.get(claims.status, NO_POINT if claims.values is None else TRUE_POINT)
    return Audit(claims.status, checks, meaning, warnings)


def _is_true_but_loose(checks: list[Check]) -> bool:
    """Whether every figure is as stated, and only the residuals are too large."""
    failing = {check.name for check in checks if not check.holds}
    return bool(failing) and failing <= set(CONDITIONS) and any(check.name == "stated residuals" for check in checks)


def _checks(model: Model, claims: Result, tolerance: float) -> Iterator[Check]:
    if claims.status in (Status.ERROR, Status.FAILED):
        raise _Mismatch(f"a result with the status {claims.status} holds no answer")
    if claims.status == Status.INFEASIBLE:
        yield _infeasibility(model, _ray(claims, "rows", model.row_names))
        return
    if claims.values is None:
        if claims.objective is not None:
            raise InputError("the result has no values to check; solve again without --summary")
        return
    x = _in_order("values", claims.values, model.column_names)
    if claims.status == Status.UNBOUNDED:
        yield _unboundedness(model, _ray(claims, "columns", model.column_names))
        yield _conditions(model, x, np.zeros(model.shape[0]), tolerance)[0]
        yield _activities(model, claims, x, tolerance)
        return
    y = _in_order("duals", claims.duals, model.row_names)
    if claims.status == Status.OPTIMAL:
        yield from _conditions(model, x, y, tolerance)
    yield from _figures(model, claims, x, y, tolerance)


def _in_order(key: str, numbers: NamedVector | None, names: Sequence[str], absent: float | None = None) -> Vector:
    """The numbers in the model's order. Without a number for `absent` names, each must be there."""
    if numbers is None:
        raise _Mismatch(f'"{key}" is missing')
    names, vector = list(names), numbers.array
    if numbers.names != names:
        given, known = dict(zip(numbers.names, vector.tolist(), strict=True)), set(names)
        faults = [f'"{key}" has {name}, which the model lacks' for name in given if name not in known][:NAMED]
        if absent is None:
            faults += [f'"{key}" lacks {name}' for name in names if name not in given][:NAMED]
        if faults:
            raise _Mismatch(*faults)
        vector = np.array([given.get(name, absent) for name in names], float)
    if len(wild := np.flatnonzero(~np.isfinite(vector))):
        raise _Mismatch(*(f'"{key}" has no finite number for {names[k]}' for k in wild[:NAMED]))
    return vector


def _ray(claims: Result, key: str, names: Sequence[str]) -> Vector:
    entries = (claims.certificate or {}).get(key)
    numbers = None if entries is None else NamedVector(list(entries), np.array(list(entries.values()), float))
    return _in_order(f"certificate.{key}", numbers, names, absent=0.0)


def _worst(errors: Vector, above: float, describe: Callable[[int], str]) -> list[str]:
    errors = np.nan_to_num(errors, nan=np.inf)
    offending = np.flatnonzero(errors > above)
    return [describe(int(k)) for k in offending[np.argsort(-errors[offending], kind="stable")[:NAMED]]]


def _conditions(model: Model, x: Vector, y: Vector, tolerance: float) -> list[Check]:
    """Primal feasibility, dual feasibility and the gap, exactly as the solver judges them."""
    rows, columns = violations(model, x, y)
    value, multiplier = np.r_[model.A @ x, x], np.r_[y, gradient(model, x) - model.A.T @ y]
    lower, upper = np.r_[model.row_lower, model.lower], np.r_[model.row_upper, model.upper]

    def outside(k: int) -> str:
        side, bound = ("below its lower", lower[k]) if value[k] < lower[k] else ("above its upper", upper[k])
        return f"{_label(model, k)} is {value[k]:.12g}, {side} bound {bound:.12g}"

    def off_bound(k: int) -> str:
        side, bound = ("lower", lower[k]) if sense_sign(model) * multiplier[k] > 0 else ("upper", upper[k])
        price = f"{'dual' if k < len(y) else 'reduced cost'} {multiplier[k]:.6g}"
        if np.isinf(bound):
            return f"{_label(model, k)} has {price}, but no {side} bound"
        return f"{_label(model, k)} has {price}, but is {value[k]:.12g} and not at its {side} bound {bound:.12g}"

    found, checks = residuals(model, x, y), []
    for name, error, shares, describe, above in (
        (PRIMAL, found.primal, np.r_[rows.primal, columns.primal], outside, tolerance),
        (DUAL, found.dual, np.r_[rows.dual, columns.dual], off_bound, tolerance),
        (GAP, found.gap, np.r_[rows.gap, columns.gap], off_bound, tolerance / max(len(value), 1)),
    ):
        holds = error <= tolerance
        checks.append(Check(name, holds, error, [] if holds else _worst(shares, above, describe)))
    return checks


def _label(model: Model, k: int) -> str:
    """Positions count the rows, then the columns."""
    rows = model.shape[0]
    return f"row {model.row_names[k]}" if k < rows else f"column {model.column_names[k - rows]}"


def _figures(model: Model, claims: Result, x: Vector, y: Vector, tolerance: float) -> Iterator[Check]:
    """Whether the numbers that follow from the values and duals are the ones stated."""
    slope_terms = np.abs(model.c) + (0 if model.Q is None else abs(model.Q) @ np.abs(x))
    objective = {"the objective": objective_value(model, x)}
    yield _few("objective", {"the objective": claims.objective}, objective, slope_terms @ np.abs(x), tolerance)
    yield _activities(model, claims, x, tolerance)
    stated = _in_order("reduced_costs", claims.reduced_costs, model.column_names)
    true, terms = gradient(model, x) - model.A.T @ y, slope_terms + abs(model.A).T @ np.abs(y)
    yield _agreement("stated reduced costs", model.column_names, stated, true, terms, tolerance)
    yield _few("residuals", claims.residuals or {}, asdict(residuals(model, x, y)), 0.0, tolerance)
    if claims.trajectory is not None:
        agrees = claims.trajectory == trajectory(model, replace(claims, values=NamedVector(model.column_names, x)))
        yield Check("stated trajectory", agrees, offenders=[] if agrees else ['it differs from "values"'])


def _activities(model: Model, claims: Result, x: Vector, tolerance: float) -> Check:
    stated = _in_order("activities", claims.activities, model.row_names)
    return _agreement("stated activities", model.row_names, stated, model.A @ x, abs(model.A) @ np.abs(x), tolerance)


def _few(
    name: str, stated: Mapping[str, float | None], true: dict[str, float], terms: float, tolerance: float
) -> Check:
    numbers = np.array([[stated.get(key), number] for key, number in true.items()], float)
    return _agreement(f"stated {name}", list(true), numbers[:, 0], numbers[:, 1], terms, tolerance)


def _agreement(
    name: str, labels: Sequence[str], stated: Vector, true: Vector, terms: Vector | float, tolerance: float
) -> Check:
    errors = np.abs(stated - true) / (1 + np.abs(true) + TERM_SHARE * terms)
    offenders = _worst(errors, tolerance, lambda k: f"{labels[k]} is {true[k]:.12g}, not {stated[k]:.12g}")
    return Check(name, not offenders, float(errors.max(initial=0)), offenders)


def _infeasibility(model: Model, y: Vector) -> Check:
    if proves_infeasible(model, y):
        return Check("certificate", True)
    weights = np.r_[y, -(model.A.T @ y)]
    bounds = np.where(weights > 0, np.r_[model.row_lower, model.lower], np.r_[model.row_upper, model.upper])

    def describe(k: int) -> str:
        side = "lower" if weights[k] > 0 else "upper"
        return f"{_label(model, k)} has weight {weights[k]:.6g} in the proof, but no {side} bound"

    offenders = _worst(np.abs(weights) * np.isinf(bounds), 0, describe)
    return Check("certificate", False, offenders=offenders or ["the weighted bounds do not contradict each other"])


def _unboundedness(model: Model, direction: Vector) -> Check:
    if proves_unbounded(model, direction):
        return Check("certificate", True)
    rates = np.r_[model.A @ direction, direction]
    bounds = np.where(rates < 0, np.r_[model.row_lower, model.lower], np.r_[model.row_upper, model.upper])

    def describe(k: int) -> str:
        return f"{_label(model, k)} changes at the rate {rates[k]:.6g}, and so meets its bound {bounds[k]:.12g}"

    offenders = _worst(np.abs(rates) * np.isfinite(bounds), 0, describe)
    return Check("certificate", False, offenders=offenders or ["the objective does not improve for ever along it"])

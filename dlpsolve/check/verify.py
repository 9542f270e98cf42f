"""Rechecks what a result claims, from the model alone."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, replace

import numpy as np

from dlpsolve.check.audit import Audit, Check
from dlpsolve.check.certificates import proves_infeasible
from dlpsolve.check.convexity import concavity, is_global_minimum
from dlpsolve.check.first_release import stated_residuals
from dlpsolve.check.optimality import AT_START_OF_RAY, TERM_SHARE, USUAL, Allowance, Evaluation, is_ray_from
from dlpsolve.check.sums import accurate_objective
from dlpsolve.check.verdict import (
    LARGE,
    is_unproved,
    label,
    may_hide_a_ray,
    needs_confirming,
    proof_in_duals,
    violation_warning,
)
from dlpsolve.model.arrays import Vector
from dlpsolve.model.errors import InputError
from dlpsolve.model.model import Model, changed, sense_sign
from dlpsolve.model.outcome import Outcome
from dlpsolve.model.result import NamedVector, Result
from dlpsolve.model.status import Status
from dlpsolve.model.trajectory import trajectory
from dlpsolve.runtime.limits import Limits

OBJECTIVE_TERM_SHARE = 1e-5  # times the default tolerance, what summing a million terms in another order may lose
NAMED = 5  # offenders of each check
CONDITIONS = PRIMAL, DUAL, GAP = "primal feasibility", "dual feasibility", "duality gap"
DOUBTS = needs_confirming, may_hide_a_ray, is_unproved  # for which `solve` takes a second look
MEANINGS = {
    Status.OPTIMAL: "the solution is optimal",
    Status.INFEASIBLE: "the model has no feasible point",
    Status.UNBOUNDED: "the point is feasible, and the objective improves from it without end",
}
TRUE_POINT = "the figures are true of the point, which is not claimed to be feasible or optimal"
NO_POINT = "the run stopped without a point, so the result claims nothing"


class _Mismatch(Exception):
    """The result is not even of the shape that the model needs. The arguments say how."""


@dataclass(frozen=True)
class _Context:
    tolerance: float
    limits: Limits
    solved_afresh: Callable[[Model], Outcome] | None
    warnings: list[str]


def audit(
    model: Model,
    claims: Result,
    tolerance: float,
    *,
    keep_sense: bool = False,
    limits: Limits | None = None,
    solved_afresh: Callable[[Model], Outcome] | None = None,
) -> Audit:
    """The result's own sense applies, since it may have been solved with --maximize, unless `keep_sense` is set.

    `solved_afresh` gives a checked outcome. It is asked only about a result in doubt, and can only speak against it.
    """
    warnings = []
    if claims.sense not in (None, model.sense) and not keep_sense:
        warnings.append(f"the model says {model.sense}, but the result is for {claims.sense} and is checked as such")
        model = changed(model, sense=claims.sense)
    if claims.status in (Status.OPTIMAL, Status.UNBOUNDED) and claims.values is None:
        raise InputError("the result has no values to check; solve again without --summary")
    try:
        with np.errstate(all="ignore"):
            checks = list(_checks(model, claims, _Context(tolerance, limits or Limits(), solved_afresh, warnings)))
    except _Mismatch as mismatch:
        checks = [Check("completeness", False, offenders=list(mismatch.args))]
    if _is_true_but_loose(checks) and any((size or 0) > tolerance for size in (claims.residuals or {}).values()):
        warnings.append(f"the result states residuals above {tolerance:g}; if the solve had --tolerance, repeat it")
    meaning = MEANINGS.get(claims.status, NO_POINT if claims.values is None else TRUE_POINT)
    return Audit(claims.status, checks, meaning, warnings)


def _is_true_but_loose(checks: list[Check]) -> bool:
    """Whether every figure is as stated, and only the residuals are too large."""
    failing = {check.name for check in checks if not check.holds}
    return bool(failing) and failing <= set(CONDITIONS) and any(check.name == "stated residuals" for check in checks)


def _checks(model: Model, claims: Result, context: _Context) -> Iterator[Check]:
    tolerance = context.tolerance
    if claims.status in (Status.ERROR, Status.FAILED):
        raise _Mismatch(f"a result with the status {claims.status} holds no answer")
    if claims.status == Status.INFEASIBLE:
        yield _infeasibility(model, _ray(claims, "rows", model.row_names), tolerance)
        return
    if claims.values is None:
        if claims.objective is not None:
            raise InputError("the result has no values to check; solve again without --summary")
        return
    x = _in_order("values", claims.values, model.column_names)
    if claims.status == Status.UNBOUNDED:
        point = Evaluation(model, x)
        yield _unboundedness(model, x, _ray(claims, "columns", model.column_names), tolerance)
        yield (feasibility := _conditions(model, point, AT_START_OF_RAY, tolerance)[0])
        if feasibility.holds:
            yield from _counter_proofs(model, point, claims.status, context)
        yield _activities(model, claims, point, tolerance)
        return
    point = Evaluation(model, x, _in_order("duals", claims.duals, model.row_names))
    if claims.status == Status.OPTIMAL:
        yield from (conditions := _conditions(model, point, USUAL, tolerance))
        if model.Q is not None:
            yield _convexity(model, point, context)
        if all(check.holds for check in conditions):
            yield from _counter_proofs(model, point, claims.status, context)
    yield from _figures(model, claims, point, tolerance)


def _convexity(model: Model, point: Evaluation, context: _Context) -> Check:
    found = concavity(model, context.limits)
    if found is None or (found.slight and is_global_minimum(point, context.tolerance, context.limits)):
        return Check("convexity", True)
    return Check("convexity", False, offenders=[found.describe(model)])


def _counter_proofs(model: Model, point: Evaluation, status: Status, context: _Context) -> Iterator[Check]:
    """For a point whose residuals pass."""
    tolerance, objection = context.tolerance, None
    if proof_in_duals(point, tolerance) is not None:
        objection = "its own duals prove that the model is infeasible"
    elif context.solved_afresh and any(doubt(point, status, tolerance) for doubt in DOUBTS):
        other = context.solved_afresh(model)
        if other.status in (Status.INFEASIBLE, Status.UNBOUNDED) and other.status != status:
            objection = f"a certificate shows that the model is {other.status}"
        elif other.status == status == Status.OPTIMAL and other.x is not None and _is_better(other, point, tolerance):
            objection = f"another point reaches {accurate_objective(model, other.x):.12g}"
    if objection:
        yield Check("allowance", False, offenders=[f"the result passes only on its allowance, and {objection}"])
    elif warning := violation_warning(point, tolerance):
        context.warnings.append(warning)


def _is_better(other: Outcome, point: Evaluation, tolerance: float) -> bool:
    """By more than the rival may gain by rounding in its rows, and the point may have lost by being stored."""
    assert other.x is not None
    rival = Evaluation(point.model, other.x, other.y)
    noise = np.abs(rival.y) @ rival.rows.rounding + np.abs(point.x) @ point.columns.rounding
    gain = accurate_objective(point.model, point.x) - accurate_objective(point.model, other.x)
    return bool(gain > LARGE * tolerance * point.objective_scale + noise)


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


def _conditions(model: Model, point: Evaluation, allowance: Allowance, tolerance: float) -> list[Check]:
    """Primal feasibility, dual feasibility and the gap, exactly as the solver judges them."""
    allowance = allowance.within(tolerance)
    y, shares_of = sense_sign(model) * point.y, point.violations(allowance)
    value, multiplier = np.r_[point.activities, point.x], np.r_[y, point.reduced_costs]
    lower, upper = np.r_[model.row_lower, model.lower], np.r_[model.row_upper, model.upper]

    def outside(k: int) -> str:
        side, bound = ("below its lower", lower[k]) if value[k] < lower[k] else ("above its upper", upper[k])
        return f"{label(model, k)} is {value[k]:.12g}, {side} bound {bound:.12g}"

    def off_bound(k: int) -> str:
        side, bound = ("lower", lower[k]) if sense_sign(model) * multiplier[k] > 0 else ("upper", upper[k])
        price = f"{'dual' if k < len(y) else 'reduced cost'} {multiplier[k]:.6g}"
        if np.isinf(bound):
            return f"{label(model, k)} has {price}, but no {side} bound"
        return f"{label(model, k)} has {price}, but is {value[k]:.12g} and not at its {side} bound {bound:.12g}"

    found, checks = point.residuals(allowance), []
    for name, error, shares, describe, above in (
        (PRIMAL, found.primal, shares_of.primal, outside, tolerance),
        (DUAL, found.dual, shares_of.dual, off_bound, tolerance),
        (GAP, found.gap, shares_of.gap, off_bound, tolerance / max(len(value), 1)),
    ):
        holds = error <= tolerance
        checks.append(Check(name, holds, error, [] if holds else _worst(shares, above, describe)))
    return checks


def _figures(model: Model, claims: Result, point: Evaluation, tolerance: float) -> Iterator[Check]:
    """Whether the numbers that follow from the values and duals are the ones stated."""
    x = point.x
    slope_terms = np.abs(model.c) + (0 if model.Q is None else abs(model.Q) @ np.abs(x))
    objective, leeway = {"the objective": accurate_objective(model, x)}, OBJECTIVE_TERM_SHARE * slope_terms @ np.abs(x)
    yield _few("objective", {"the objective": claims.objective}, objective, leeway, tolerance)
    yield _activities(model, claims, point, tolerance)
    stated = _in_order("reduced_costs", claims.reduced_costs, model.column_names)
    leeways = TERM_SHARE * (np.abs(model.c) + point.columns.terms)
    yield _agreement("stated reduced costs", model.column_names, stated, point.reduced_costs, leeways, tolerance)
    yield _residuals(claims.residuals or {}, point, tolerance)
    if claims.trajectory is not None:
        agrees = claims.trajectory == trajectory(model, replace(claims, values=NamedVector(model.column_names, x)))
        yield Check("stated trajectory", agrees, offenders=[] if agrees else ['it differs from "values"'])


def _residuals(stated: Mapping[str, float | None], point: Evaluation, tolerance: float) -> Check:
    if (check := _few("residuals", stated, asdict(point.residuals(USUAL.within(tolerance))), 0.0, tolerance)).holds:
        return check
    earlier = _few("residuals", stated, asdict(stated_residuals(point)), 0.0, tolerance)
    return earlier if earlier.holds else check


def _activities(model: Model, claims: Result, point: Evaluation, tolerance: float) -> Check:
    stated, leeways = _in_order("activities", claims.activities, model.row_names), TERM_SHARE * point.rows.terms
    return _agreement("stated activities", model.row_names, stated, point.activities, leeways, tolerance)


def _few(
    name: str, stated: Mapping[str, float | None], true: dict[str, float], leeway: float, tolerance: float
) -> Check:
    numbers = np.array([[stated.get(key), number] for key, number in true.items()], float)
    return _agreement(f"stated {name}", list(true), numbers[:, 0], numbers[:, 1], leeway, tolerance)


def _agreement(
    name: str, labels: Sequence[str], stated: Vector, true: Vector, leeway: Vector | float, tolerance: float
) -> Check:
    errors = np.abs(stated - true) / (1 + np.abs(true) + leeway)
    offenders = _worst(errors, tolerance, lambda k: f"{labels[k]} is {true[k]:.12g}, not {stated[k]:.12g}")
    return Check(name, not offenders, float(errors.max(initial=0)), offenders)


def _infeasibility(model: Model, y: Vector, tolerance: float) -> Check:
    if proves_infeasible(model, y, tolerance):
        return Check("certificate", True)
    if proves_infeasible(model, y):
        return Check("certificate", False, offenders=["the bounds contradict each other by less than the tolerance"])
    weights = np.r_[y, -(model.A.T @ y)]
    bounds = np.where(weights > 0, np.r_[model.row_lower, model.lower], np.r_[model.row_upper, model.upper])

    def describe(k: int) -> str:
        side = "lower" if weights[k] > 0 else "upper"
        return f"{label(model, k)} has weight {weights[k]:.6g} in the proof, but no {side} bound"

    offenders = _worst(np.abs(weights) * np.isinf(bounds), 0, describe)
    return Check("certificate", False, offenders=offenders or ["the weighted bounds do not contradict each other"])


def _unboundedness(model: Model, x: Vector, direction: Vector, tolerance: float) -> Check:
    if is_ray_from(model, x, direction, tolerance):
        return Check("certificate", True)
    rates = np.r_[model.A @ direction, direction]
    bounds = np.where(rates < 0, np.r_[model.row_lower, model.lower], np.r_[model.row_upper, model.upper])

    def describe(k: int) -> str:
        return f"{label(model, k)} changes at the rate {rates[k]:.6g}, and so meets its bound {bounds[k]:.12g}"

    offenders = _worst(np.abs(rates) * np.isfinite(bounds), 0, describe)
    return Check("certificate", False, offenders=offenders or ["the objective does not improve for ever along it"])

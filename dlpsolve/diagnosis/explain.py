"""Says why a model is infeasible or unbounded, in its own names. docs/diagnosis.md describes the result."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from dlpsolve.diagnosis.first_period import TIMELESS, Breakdown, first_breakdown, row_periods
from dlpsolve.diagnosis.iis import Solve, active_bounds, bound_multipliers, smallest_conflict
from dlpsolve.diagnosis.ray import narrowed
from dlpsolve.model.arrays import Vector
from dlpsolve.model.model import Model, origin
from dlpsolve.model.outcome import Outcome
from dlpsolve.model.status import Status
from dlpsolve.runtime.limits import Limits
from dlpsolve.structure.structure import Structure

MOST_NAMED = 6  # of each kind in a message; the explanation has them all
PERIOD_SHARE = 0.7  # of the time, so that some is left to make the conflict small
RELATIONS = {"lower": ">=", "upper": "<="}

Explanation = dict[str, Any]
SolveAgain = Callable[[Model, Limits], Outcome]


def explain(
    model: Model, structure: Structure, outcome: Outcome, solve_again: SolveAgain, limits: Limits
) -> tuple[str, Explanation]:
    """A sentence and its data for a verified certificate of a minimisation.

    Further solves refine the certificate until `limits` ends them; what is said is true in any case.
    """

    def solver(budget: Limits) -> Solve:
        return lambda part: Outcome(stop) if (stop := budget.reached()) else solve_again(part, budget)

    assert outcome.ray is not None
    if outcome.status == Status.UNBOUNDED:
        return _runaway(model, narrowed(model, outcome.ray, solver(limits)))
    y, periods, breakdown = outcome.ray, row_periods(model, structure), None
    if periods is not None:
        breakdown = first_breakdown(model, periods, y, solver(limits.within(PERIOD_SHARE * limits.remaining())))
        y = breakdown.multipliers
    y, irreducible = smallest_conflict(model, y, solver(limits))
    return _conflict(model, y, irreducible, breakdown if breakdown and breakdown.period != TIMELESS else None)


def _conflict(model: Model, y: Vector, irreducible: bool, breakdown: Breakdown | None) -> tuple[str, Explanation]:
    rows = _bounds_used(y, model.row_names, model.row_lower, model.row_upper)
    bounds = _bounds_used(bound_multipliers(model, y), model.column_names, model.lower, model.upper)
    message = f"{_listed('row', rows, _inequality)} cannot {'hold' if len(rows) == 1 else 'all hold'}"
    if bounds:
        message += f" with {_listed('bound', bounds, _inequality)}"
    if breakdown:
        unit = "stage" if origin(model).timeline is None else "period"
        message = f"the plan cannot be met by {unit} {breakdown.period}: {message}"
    return message, {
        "rows": rows,
        "bounds": bounds,
        "irreducible": irreducible,
        "period": breakdown and breakdown.period,
        "earliest": breakdown and breakdown.earliest,
    }


def _bounds_used(multipliers: Vector, names: Sequence[str], lower: Vector, upper: Vector) -> list[Explanation]:
    used = active_bounds(multipliers, lower, upper) + 0.0
    return [
        {"name": names[k], "side": "lower" if multipliers[k] > 0 else "upper", "bound": float(used[k])}
        for k in np.flatnonzero(multipliers).tolist()
    ]


def _inequality(item: Explanation) -> str:
    return f"{item['name']} {RELATIONS[item['side']]} {item['bound']:.12g}"


def _runaway(model: Model, direction: Vector) -> tuple[str, Explanation]:
    direction = direction / np.abs(direction).max()
    moving = np.flatnonzero(direction)
    by_gain = moving[np.lexsort((-np.abs(direction[moving]), (model.c * direction)[moving]))]
    columns = [{"name": model.column_names[j], "direction": float(direction[j])} for j in by_gain.tolist()]
    return f"the objective improves without limit along {_listed('column', columns, _movement)}", {"columns": columns}


def _movement(item: Explanation) -> str:
    return f"{item['name']} ({'up' if item['direction'] > 0 else 'down'})"


def _listed(noun: str, items: list[Explanation], describe: Callable[[Explanation], str]) -> str:
    text = f"{noun}{'s' * (len(items) > 1)} {', '.join(map(describe, items[:MOST_NAMED]))}"
    return f"{text} and {len(items) - MOST_NAMED:,} more" if len(items) > MOST_NAMED else text

"""The result as the sheets of a workbook."""

from typing import Any

from dlpsolve.model.plan import plan_of
from dlpsolve.model.result import Result
from dlpsolve.report import plan, solution
from dlpsolve.report.table import Table


def sheets(result: Result, *, summary: bool, duality: bool) -> dict[str, dict[str, Any]]:
    """By name, each sheet's columns. A staircase model always has the same four, so that a script can rely on them."""
    content = {"summary": _summary(result)}
    if summary:
        return content
    if result._source is not None and (found := plan_of(result)):
        content["plan"] = found.columns()
        content["designs"] = _columns(plan.designs(found, result))
        content["totals"] = _columns(plan.totals(found, result._source))
        others = [*(plan.hamiltonian_table(result) if duality else ()), *solution.ranges(result)]
    else:
        others = list(solution.tables(result, duality))
    return content | {table.title.lower(): _columns(table) for table in others if len(table)}


def _summary(result: Result) -> dict[str, Any]:
    facts: list[tuple[str, Any]] = [
        *((key, getattr(result, key)) for key in ("model", "status", "message", "sense", "objective")),
        ("methods", ", ".join(result.methods) or None),
        ("iterations", result.iterations),
        *((f"{key} residual", value) for key, value in (result.residuals or {}).items()),
        ("seconds", result.seconds["total"]),
        *(("warning", warning) for warning in result.warnings),
    ]
    return {"key": [key for key, _ in facts], "value": [value for _, value in facts]}


def _columns(table: Table) -> dict[str, Any]:
    return {column.heading: column.cells for column in table.columns}

"""The result as tables."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from dlpsolve.model.arrays import Vector
from dlpsolve.model.result import Result
from dlpsolve.report.page import Page
from dlpsolve.report.summary import print_heading, print_verdict
from dlpsolve.report.table import Column, Table


def print_result(page: Page, result: Result, *, heading: bool, summary: bool, duality: bool) -> None:
    """The verdict stands where the eye lands: last on a terminal, first in a file or pipe."""
    shown = [] if summary else list(tables(result, duality))
    if heading:
        print_heading(page, result)
    if not page.terminal:
        print_verdict(page, result)
    for table in shown:
        page.table(table)
    if page.terminal:
        if shown or not heading:
            page.line()
        print_verdict(page, result)


def tables(result: Result, duality: bool) -> Iterator[Table]:
    if result.explanation is not None:
        yield from _explanation(result.explanation)
    elif result.certificate is not None:
        yield from _certificate(result.certificate)
    elif result.values is not None:
        from dlpsolve.report import plan

        yield from plan.tables(result, duality=duality)
        if not plan.replaces_listing(result):
            yield from _listings(result)
        yield from ranges(result)


def _listings(result: Result) -> Iterator[Table]:
    kind = (result.structure or {}).get("kind", "general")
    for title, blocks, vectors in (
        ("Columns", result._column_blocks, {"value": result.values, "reduced cost": result.reduced_costs}),
        ("Rows", result._row_blocks, {"activity": result.activities, "dual": result.duals}),
    ):
        known = {heading: vector for heading, vector in vectors.items() if vector is not None}
        if not known:
            continue
        columns = [Column("name", next(iter(known.values())).names)]
        if kind != "general" and blocks is not None:
            columns.append(Column("stage" if kind == "dynamic" else "block", np.where(blocks < 0, np.nan, blocks)))
        yield Table(title, columns + [Column(heading, vector.array) for heading, vector in known.items()])


def ranges(result: Result) -> Iterator[Table]:
    for key, title in (("costs", "Cost ranges"), ("rhs", "Right-hand-side ranges")):
        if found := (result.ranging or {}).get(key):
            low, high = np.array(list(found.values()), float).T
            ends = [Column("from", _or(low, -np.inf)), Column("to", _or(high, np.inf))]
            yield Table(title, [Column("name", list(found)), *ends])


def _or(numbers: Vector, missing: float) -> Vector:
    return np.where(np.isnan(numbers), missing, numbers)


def _explanation(explanation: dict[str, Any]) -> Iterator[Table]:
    for key, title in (("rows", "Conflicting rows"), ("bounds", "Conflicting column bounds")):
        entries = explanation.get(key, [])
        names = Column("name", [entry["name"] for entry in entries])
        sides = Column("must be", ["at least" if entry["side"] == "lower" else "at most" for entry in entries])
        yield Table(title, [names, sides, Column("bound", np.array([entry["bound"] for entry in entries], float))])
    yield from _certificate(
        {"columns": {entry["name"]: entry["direction"] for entry in explanation.get("columns", [])}}
    )


def _certificate(certificate: dict[str, dict[str, float]]) -> Iterator[Table]:
    for key, title, heading in (
        ("rows", "Conflicting rows", "multiplier"),
        ("columns", "Columns that run away", "direction"),
    ):
        ray = certificate.get(key, {})
        yield Table(title, [Column("name", list(ray)), Column(heading, np.array(list(ray.values()), float))])

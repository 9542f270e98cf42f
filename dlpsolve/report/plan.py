"""The tables that read a solution by period or by stage, which lead the report."""

import numpy as np

from dlpsolve.model.arrays import Vector
from dlpsolve.model.model import Model, gradient, origin
from dlpsolve.model.names import Numbered, Selected
from dlpsolve.model.plan import Plan, plan_of, spelled_dates
from dlpsolve.model.result import Result
from dlpsolve.report.duality import hamiltonians
from dlpsolve.report.page import HEAD
from dlpsolve.report.ranking import ranked
from dlpsolve.report.table import Column, Table
from dlpsolve.structure.structure import Kind

_CHAINS = (Kind.DYNAMIC, Kind.ALMOST_BLOCK_DIAGONAL)


def tables(result: Result, duality: bool = False) -> list[Table]:
    """A staircase model's plan, a stochastic model's first stage, or the summary of stages that were detected."""
    model = result._source
    if model is None or result.values is None or result.duals is None or result.reduced_costs is None:
        return []
    x, reduced_costs = result.values.array, result.reduced_costs.array
    source = origin(model)
    if plan := plan_of(result):
        apart = hamiltonian_table(result) if duality and plan.timeline.scenarios else []
        periods = _periods(plan, hamiltonians(result) if duality and not apart else None)
        return [table for table in (designs(plan, result), periods, *apart, totals(plan, model)) if len(table)]
    if source.stochastic and source.partition:
        first_stage = np.flatnonzero(source.partition.column_parts == 0)
        return [_decisions("First-stage decisions", model, first_stage.tolist(), x, reduced_costs)]
    if result.structure and result.structure["kind"] in _CHAINS:
        return [_stages(model, x, result)]
    return []


def replaces_listing(result: Result) -> bool:
    """Whether `tables` holds every value and multiplier, so that no list of columns and rows need follow."""
    return result._source is not None and origin(result._source).timeline is not None and result.duals is not None


def _decisions(title: str, model: Model, columns: list[int], x: Vector, reduced_costs: Vector) -> Table:
    names = Column("name", Selected(model.column_names, np.array(columns, np.int32)))
    return Table(title, [names, Column("value", x[columns]), Column("reduced cost", reduced_costs[columns])])


def designs(plan: Plan, result: Result) -> Table:
    assert result._source is not None and result.reduced_costs is not None
    columns = list(plan.timeline.designs.values())
    return _decisions("Designs", result._source, columns, plan.x, result.reduced_costs.array)


def totals(plan: Plan, model: Model) -> Table:
    """With `from` if some total is by day, month or the like."""
    assert plan.y is not None
    timeline, rows = plan.timeline, np.array(list(plan.timeline.totals.values()), int)
    columns, duals = [Column("name", list(timeline.totals))], plan.y[rows]
    if any(timeline.total_starts):
        starts = np.array(timeline.total_starts)
        columns.append(Column("from", starts if timeline.dates is None else spelled_dates(timeline.dates[starts])))
    if scenarios := timeline.scenarios:
        duals = duals / scenarios.probabilities[rows // scenarios.row_stride]
    return Table("Totals", [*columns, Column("activity", (model.A @ plan.x)[rows]), Column("dual", duals)])


def hamiltonian_table(result: Result) -> list[Table]:
    """With scenarios they are expectations, and so have no place in the rows of the plan."""
    pair = hamiltonians(result) or {}
    columns = [Column(name, np.array(values)) for name, values in pair.items()]
    return [Table("Hamiltonians", [Column("t", np.arange(len(pair["H1"]))), *columns])] if pair else []


def _periods(plan: Plan, duality: dict[str, list[float]] | None) -> Table:
    labels = [
        Column(heading, spelled_dates(cells) if cells.dtype.kind == "M" else list(map(str, cells.tolist())))
        for heading, cells in plan.labels()
    ]
    columns = {series: Column(series.heading, series.values.ravel()) for series in plan.series()}
    extras = [Column(name, np.append(values, np.nan)[: plan.length]) for name, values in (duality or {}).items()]

    def foremost() -> list[Column]:
        others, zeros = ranked(list(columns), slice(HEAD))
        return [*labels, *extras, *(columns[series] for series in others + zeros)]

    notes = ["p is the costate: the change of the objective per unit arriving at t."] if plan.timeline.states else []
    if plan.timeline.scenarios:
        notes.append("Costates and duals are divided by their scenario's probability.")
    return Table(
        "Plan", [*labels, *columns.values(), *extras], " ".join(notes) or None, len(labels), "--plan FILE", foremost
    )


def _stages(model: Model, x: Vector, result: Result) -> Table:
    """The last lines are the border and the objective's constant, if the model has them."""
    assert result.structure and result._row_blocks is not None and result._column_blocks is not None
    stages = result.structure["blocks"]
    row_lines, column_lines = (np.where(b < 0, stages, b) for b in (result._row_blocks, result._column_blocks))
    rows, columns = (np.append(np.bincount(b, minlength=stages + 1), np.nan) for b in (row_lines, column_lines))
    parts = np.append(np.bincount(column_lines, (model.c + gradient(model, x)) * x / 2, stages + 1), model.offset)
    shown = np.append(np.ones(stages, bool), [rows[stages] + columns[stages] > 0, model.offset != 0])
    labels = Selected([*Numbered("", stages), "border", "constant"], np.flatnonzero(shown).astype(np.int32))
    objective = parts.sum()
    cancelled = abs(objective) <= 1e-9 * np.abs(parts).sum()
    shares = np.full(len(parts), np.nan) if cancelled else 100 * parts / objective + 0.0
    numbers = {"rows": rows, "columns": columns, "objective": parts + 0.0, "share %": shares}
    return Table("Stages", [Column("stage", labels), *(Column(key, cells[shown]) for key, cells in numbers.items())])

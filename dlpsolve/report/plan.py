"""The tables that read a solution by period or by stage, which lead the report."""

import numpy as np

from dlpsolve.model.arrays import Vector
from dlpsolve.model.model import Model, gradient, origin
from dlpsolve.model.names import Numbered, Selected
from dlpsolve.model.result import Result
from dlpsolve.model.timeline import Timeline
from dlpsolve.report.duality import hamiltonians
from dlpsolve.report.table import Column, Table
from dlpsolve.structure.structure import Kind

_CHAINS = (Kind.DYNAMIC, Kind.ALMOST_BLOCK_DIAGONAL)


def tables(result: Result, duality: bool = False) -> list[Table]:
    """A staircase model's plan, a stochastic model's first stage, or the summary of stages that were detected."""
    model = result._source
    if model is None or result.values is None or result.duals is None or result.reduced_costs is None:
        return []
    x, y, reduced_costs = result.values.array, result.duals.array, result.reduced_costs.array
    source = origin(model)
    if timeline := source.timeline:
        designs = _decisions("Designs", model, list(timeline.designs.values()), x, reduced_costs)
        periods = _periods(timeline, x, y, hamiltonians(result) if duality else None)
        return [table for table in (designs, periods, _totals(timeline, model.A @ x, y)) if len(table)]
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


def _periods(timeline: Timeline, x: Vector, y: Vector, duality: dict[str, list[float]] | None) -> Table:
    """Row t has x(t), u(t), p(t) and lambda(t), so the last has states and costates only."""
    blank = [np.nan]
    columns = [Column(name, x[at]) for name, at in timeline.states.items()]
    columns += [Column(name, np.append(x[at], blank)) for name, at in timeline.controls.items()]
    columns += [Column(f"p({name})", np.append(blank, y[at])) for name, at in timeline.dynamics.items()]
    columns += [Column(f"dual({name})", np.append(y[at], blank)) for name, at in timeline.constraints.items()]
    columns += [Column(name, np.append(values, blank)) for name, values in (duality or {}).items()]
    length = timeline.horizon + bool(timeline.states)
    columns = [Column(column.heading, column.cells[:length]) for column in columns]
    note = "p is the costate: the change of the objective for one more unit of the state arriving at t."
    return Table("Plan", [Column("t", Numbered("", length)), *columns], note if timeline.states else None)


def _totals(timeline: Timeline, activities: Vector, y: Vector) -> Table:
    rows = list(timeline.totals.values())
    names = Column("name", list(timeline.totals))
    return Table("Totals", [names, Column("activity", activities[rows]), Column("dual", y[rows])])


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

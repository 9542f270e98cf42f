"""How a solve converged, and its solution over time."""

import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure, SubFigure
from matplotlib.ticker import FuncFormatter, MaxNLocator, NullFormatter

from dlpsolve.model.arrays import Vector
from dlpsolve.model.model import Model, gradient, origin
from dlpsolve.model.plan import Plan
from dlpsolve.model.result import Result
from dlpsolve.model.text import inert
from dlpsolve.report.plot.selection import Selection, select
from dlpsolve.report.plot.series import SeriesPanels
from dlpsolve.runtime.trace import Step
from dlpsolve.structure.structure import Kind

MEASURES = ("primal", "dual", "gap", "infeasibility", "Phi", "q")  # the fields that fall to zero
OBJECTIVES = ("objective", "dual objective")
MOST_MARKERS = 60
PANEL_INCHES = 5.6, 2.6
SERIES_INCHES, TITLE_INCHES = 1.65, 0.4  # heights


@dataclass(frozen=True)
class Panel:
    title: str
    across: str
    series: Mapping[str, tuple[Vector, Vector]]
    logarithmic: bool = False
    held: bool = False  # each value lasts for its period


def draw_solve(
    figure: Figure,
    model: Model,
    result: Result,
    steps: Sequence[Step],
    series: Sequence[str] = (),
    window: str | None = None,
) -> None:
    """A plan comes first, and the convergence below it unless series or a window were chosen."""
    verdict = str(result.status) if result.objective is None else f"{result.status}, objective {result.objective:.8g}"
    figure.suptitle(f"{inert(os.path.basename(result.model or ''))}: {verdict}".removeprefix(": "), fontweight="bold")
    panels = [panel for panel in (*_convergence(steps), *_solution(model, result)) if panel.series]
    timeline = origin(model).timeline
    if timeline is not None and result.values is not None:
        plan = Plan(timeline, result.values.array, None if result.duals is None else result.duals.array)
        selection = select(list(plan.series()), timeline, series, window)
        if selection.series:
            _draw_plan(figure, selection, SeriesPanels(timeline, selection.periods), [] if series or window else panels)
            return
    columns = min(len(panels), 2) or 1
    figure.set_size_inches(PANEL_INCHES[0] * columns, PANEL_INCHES[1] * (_rows(len(panels)) or 1) + TITLE_INCHES)
    _draw_panels(figure, panels, columns)
    if not panels:
        figure.text(0.5, 0.5, "The solve ended with no iterations and no point to draw.", ha="center")


def _draw_plan(figure: Figure, selection: Selection, drawing: SeriesPanels, panels: list[Panel]) -> None:
    """Two series side by side; or, where they are long, one to a row with its map."""
    count = len(selection.series)
    rows = count if drawing.is_long else _rows(count)
    columns = 2 if drawing.has_maps or rows < count else 1
    heights = [SERIES_INCHES * rows + 2 * TITLE_INCHES, *([PANEL_INCHES[1] * _rows(len(panels))] if panels else [])]
    figure.set_size_inches(2 * PANEL_INCHES[0], sum(heights) + TITLE_INCHES)
    parts = figure.subfigures(len(heights), height_ratios=heights, squeeze=False)[:, 0]
    if selection.note:
        parts[0].suptitle(selection.note, color="0.4", fontsize=9)
    for number, series in enumerate(selection.series):
        cell = 2 * number if drawing.has_maps else number
        drawing.draw(parts[0].add_subplot(rows, columns, cell + 1), series, legend=number == 0)
        if drawing.has_maps:
            drawing.draw_map(parts[0].add_subplot(rows, columns, cell + 2), series)
    for axes in [axes for axes in parts[0].axes if axes.get_xlabel()][:-columns]:
        axes.set_xlabel("")
    if panels:
        _draw_panels(parts[1], panels, 2)


def _rows(panels: int) -> int:
    return -(-panels // 2)


def _draw_panels(figure: Figure | SubFigure, panels: list[Panel], columns: int) -> None:
    for number, panel in enumerate(panels, 1):
        _draw_panel(figure.add_subplot(_rows(len(panels)), columns, number), panel)


def _convergence(steps: Sequence[Step]) -> Iterator[Panel]:
    for method, group in groupby(steps, key=lambda step: step.method):
        run = list(group)
        if len(run) > 1:
            measures = _traced(run, MEASURES, least=0)
            if measures:
                yield Panel(f"Convergence of {method}", "step", measures, logarithmic=True)
            else:
                yield Panel(f"Objective of {method}", "step", _traced(run, OBJECTIVES, least=-np.inf))


def _traced(steps: Sequence[Step], keys: Sequence[str], least: float) -> dict[str, tuple[Vector, Vector]]:
    series = {}
    for key in keys:
        points = [(step.number, value) for step in steps if isinstance(value := step.fields.get(key), int | float)]
        if kept := [point for point in points if least < point[1] < np.inf]:
            numbers, values = np.array(kept, float).T
            series[key] = numbers, values
    return series


def _solution(model: Model, result: Result) -> Iterator[Panel]:
    if result.values is None or origin(model).timeline is not None:
        return
    x, y = result.values.array, None if result.duals is None else result.duals.array
    if result.structure and result.structure["kind"] != Kind.GENERAL:
        yield from _by_block(model, result, x, y)
    elif len(x):
        yield Panel("Values", "column", {"value": _from(0, x)}, held=True)


def _by_block(model: Model, result: Result, x: Vector, y: Vector | None) -> Iterator[Panel]:
    """Detection does not know which column of one stage is which of the next, so only totals can be followed."""
    if result.structure is None or result._column_blocks is None or result._row_blocks is None:
        return
    noun, count = "stage" if result.structure["kind"] == Kind.DYNAMIC else "block", result.structure["blocks"]
    costs = np.bincount(result._column_blocks + 1, (model.c + gradient(model, x)) * x / 2, count + 1)[1:]
    yield Panel(f"Objective by {noun}", noun, {"objective": _from(0, costs.astype(float))}, held=True)
    if y is not None:
        largest = np.zeros(count + 1)
        np.maximum.at(largest, result._row_blocks + 1, np.abs(y))
        yield Panel(f"Largest dual by {noun}, in magnitude", noun, {"dual": _from(0, largest[1:])}, held=True)


def _from(first: int, values: Vector) -> tuple[Vector, Vector]:
    return np.arange(first, first + len(values), dtype=float), values


def _draw_panel(axes: Axes, panel: Panel) -> None:
    names, lines = list(panel.series), []
    for name in names:
        across, values = panel.series[name]
        marker = "." if len(values) <= MOST_MARKERS and (len(values) == 1 or not panel.held) else ""
        style = "steps-mid" if panel.held else "default"
        lines += axes.plot(across, values, marker=marker, drawstyle=style, linewidth=1.3 if len(values) < 500 else 0.6)
    axes.set(title=panel.title, xlabel=panel.across)
    axes.xaxis.set_major_locator(MaxNLocator("auto", steps=[1, 2, 5, 10], integer=True))
    if panel.logarithmic:
        axes.set_yscale("log")
        axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:.0e}"))
        axes.yaxis.set_minor_formatter(NullFormatter())
    axes.grid(alpha=0.25)
    axes.spines[["top", "right"]].set_visible(False)
    if len(names) > 1 or names[0].lower() not in panel.title.lower():
        axes.legend(lines, names, loc="upper left", bbox_to_anchor=(1, 1), handlelength=1.2)

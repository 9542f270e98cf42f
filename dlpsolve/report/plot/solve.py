"""How a solve converged, and its solution over time."""

import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator, NullFormatter

from dlpsolve.model.arrays import Vector
from dlpsolve.model.model import Model, gradient, origin
from dlpsolve.model.result import Result
from dlpsolve.model.text import inert
from dlpsolve.model.timeline import Timeline
from dlpsolve.runtime.trace import Step
from dlpsolve.structure.structure import Kind

MEASURES = ("primal", "dual", "gap", "infeasibility", "Phi", "q")  # the fields that fall to zero
OBJECTIVES = ("objective", "dual objective")
MOST_SERIES, MOST_MARKERS, LONGEST_LABEL = 10, 60, 24
PANEL_INCHES = 5.2, 2.9


@dataclass(frozen=True)
class Panel:
    title: str
    across: str
    series: Mapping[str, tuple[Vector, Vector]]
    logarithmic: bool = False
    held: bool = False  # each value lasts for its period


def draw_solve(figure: Figure, model: Model, result: Result, steps: Sequence[Step]) -> None:
    panels = [panel for panel in (*_convergence(steps), *_solution(model, result)) if panel.series]
    columns = min(len(panels), 2) or 1
    rows = -(-len(panels) // columns) or 1
    figure.set_size_inches(PANEL_INCHES[0] * columns, PANEL_INCHES[1] * rows + 0.3)
    verdict = str(result.status) if result.objective is None else f"{result.status}, objective {result.objective:.8g}"
    name = os.path.basename(result.model or "")
    figure.suptitle(f"{inert(name)}: {verdict}".removeprefix(": "), fontweight="bold")
    for number, panel in enumerate(panels, 1):
        _draw_panel(figure.add_subplot(rows, columns, number), panel)
    if not panels:
        figure.text(0.5, 0.5, "The solve ended with no iterations and no point to draw.", ha="center")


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
    if result.values is None:
        return
    x, y = result.values.array, None if result.duals is None else result.duals.array
    if (timeline := origin(model).timeline) is not None:
        yield from _trajectories(timeline, x, y)
    elif result.structure and result.structure["kind"] != Kind.GENERAL:
        yield from _by_block(model, result, x, y)
    elif len(x):
        yield Panel("Values", "column", {"value": _from(0, x)}, held=True)


def _trajectories(timeline: Timeline, x: Vector, y: Vector | None) -> Iterator[Panel]:
    yield Panel("States", "period", {name: _from(0, x[at]) for name, at in timeline.states.items()})
    yield Panel("Controls", "period", {name: _from(0, x[at]) for name, at in timeline.controls.items()}, held=True)
    if y is not None:
        yield Panel("Costates", "period", {name: _from(1, y[at]) for name, at in timeline.dynamics.items()})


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
    names, lines = list(panel.series)[:MOST_SERIES], []
    for name in names:
        across, values = panel.series[name]
        marker = "." if len(values) <= MOST_MARKERS and (len(values) == 1 or not panel.held) else ""
        style = "steps-mid" if panel.held else "default"
        lines += axes.plot(across, values, marker=marker, drawstyle=style, linewidth=1.3 if len(values) < 500 else 0.6)
    part = f" (the first {len(names)} of {len(panel.series)})" if len(names) < len(panel.series) else ""
    axes.set(title=panel.title + part, xlabel=panel.across)
    axes.xaxis.set_major_locator(MaxNLocator("auto", steps=[1, 2, 5, 10], integer=True))
    if panel.logarithmic:
        axes.set_yscale("log")
        axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:.0e}"))
        axes.yaxis.set_minor_formatter(NullFormatter())
    axes.grid(alpha=0.25)
    axes.spines[["top", "right"]].set_visible(False)
    if len(names) > 1 or names[0].lower() not in panel.title.lower():
        axes.legend(lines, map(_label, names), loc="upper left", bbox_to_anchor=(1, 1), handlelength=1.2)


def _label(name: str) -> str:
    return inert(name if len(name) <= LONGEST_LABEL else f"{name[: LONGEST_LABEL - 3]}...")

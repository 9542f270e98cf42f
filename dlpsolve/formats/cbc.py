"""CBC's solution file, and the lines of its log that modelling tools read."""

import time
from collections.abc import Iterator
from typing import TextIO

import numpy as np

from dlpsolve.model._digits import filled
from dlpsolve.model.result import NamedVector, Result
from dlpsolve.model.status import Status
from dlpsolve.model.text import all_inert, batches, inert

# PuLP calls a stopped run optimal when the fifth word is "objective", so each reason has a fourth word before the dash.
HEADINGS = {
    Status.OPTIMAL: "Optimal",
    Status.INFEASIBLE: "Infeasible",
    Status.UNBOUNDED: "Unbounded",
    Status.TIME_LIMIT: "Stopped on time limit",
    Status.ITERATION_LIMIT: "Stopped on iterations limit",
    Status.INTERRUPTED: "Stopped on ctrl-c signal",
    Status.FAILED: "Stopped on difficulties (unverified)",
}
LOG_ENDINGS = HEADINGS | {
    Status.OPTIMAL: "Optimal solution found",
    Status.INFEASIBLE: "Linear relaxation infeasible",
    Status.UNBOUNDED: "Linear relaxation unbounded",
    Status.INTERRUPTED: "User ctrl-c",
}
# Pyomo learns the sense from this line alone.
MAXIMIZED = "CoinLpIO::readLp(): Maximization problem reformulated as minimization"


def write_solution(result: Result, stream: TextIO, *, every_line: bool) -> None:
    """With `every_line` the rows, then all columns; else only the columns that are not zero."""
    if result.status == Status.ERROR:
        # linopy looks for "Infeasible" anywhere in the first line.
        stream.write(f"Error - no solution: {inert(str(result.message)).replace('Infeasible', 'infeasible')}\n")
        return
    # linopy cannot read an exponent.
    objective = "nan" if result.objective is None else np.format_float_positional(result.objective, trim="0")
    stream.write(f"{HEADINGS[result.status]} - objective value {objective}\n")
    activities, values = result.activities, result.values
    if values is None and (model := result._source) is not None:
        # CBC always has a point, and Pyomo's appsi_cbc fails on a file without its lines.
        activities, values = (
            NamedVector(names, np.zeros(len(names))) for names in (model.row_names, model.column_names)
        )
    if every_line:
        stream.writelines(_lines(activities, result.duals, zeros=True))
    stream.writelines(_lines(values, result.reduced_costs, zeros=every_line))


def log_lines(result: Result) -> Iterator[str]:
    if (model := result._source) is not None:
        rows, columns, costs = *model.shape, np.count_nonzero(model.c)
        yield f"Problem has {rows} rows, {columns} columns ({costs} with objective) and {model.A.nnz} elements"
    if result.sense == "maximize":
        yield MAXIMIZED
    yield f"Result - {LOG_ENDINGS[result.status]}"
    if result.status == Status.OPTIMAL:
        yield f"Objective value: {result.objective!r}"
    yield f"Total iterations: {result.iterations}"
    yield f"Time (Wallclock seconds): {result.seconds['total']:.3f}"
    yield f"Total time (CPU seconds): {time.process_time():.3f} (Wallclock seconds): {result.seconds['total']:.3f}"


def _lines(values: NamedVector | None, prices: NamedVector | None, *, zeros: bool) -> Iterator[str]:
    if values is None:
        return
    duals = np.zeros(len(values)) if prices is None else prices.array
    for part, names in batches(values.names):
        names = all_inert(names)
        if " " in "".join(names):
            names = [name.replace(" ", "_") for name in names]
        numbers, kept = values.array[part], np.flatnonzero(zeros | (values.array[part] != 0))
        labels = [list(map(str, (kept + part.start).tolist())), names if zeros else [names[k] for k in kept]]
        yield filled("% % % %\n", [*labels, numbers[kept], duals[part][kept]], widths=[7, -15, 0, 0])

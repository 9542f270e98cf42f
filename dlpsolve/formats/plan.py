"""The plan of a staircase model as CSV or as a workbook."""

from typing import Any, TextIO

import numpy as np
from numpy.typing import NDArray

from dlpsolve.formats.result import csv_names
from dlpsolve.model._digits import filled
from dlpsolve.model.plan import Plan, spelled_dates

_CELLS_AT_ONCE = 200_000


def write_plan(plan: Plan, stream: TextIO, *, as_workbook: bool) -> None:
    if as_workbook:
        from dlpsolve.formats.workbook import workbook

        stream.buffer.write(workbook({"plan": plan.columns()}))
    else:
        _write_csv(plan.columns(), stream)


def _write_csv(columns: dict[str, NDArray[Any]], stream: TextIO) -> None:
    stream.write(",".join(csv_names(list(columns))) + "\n")
    cells, pattern = list(map(_cells, columns.values())), ",".join("%" * len(columns)) + "\n"
    rows = max(_CELLS_AT_ONCE // len(cells), 1)
    for start in range(0, len(cells[0]), rows):
        stream.write(filled(pattern, [column[start : start + rows] for column in cells], ""))


def _cells(column: NDArray[Any]) -> Any:
    if column.dtype.kind == "M":
        return spelled_dates(column, seconds=True)
    return column if column.dtype == np.float64 else csv_names(list(map(str, column.tolist())))

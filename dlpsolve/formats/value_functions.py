"""Writes the value functions of Bellman's method, as JSON or CSV. docs/bellman.md describes both."""

import json
import os
from collections.abc import Iterator
from itertools import pairwise
from typing import TextIO

from dlpsolve.formats.atomic import atomic_text
from dlpsolve.formats.result import csv_names
from dlpsolve.model._digits import reprs
from dlpsolve.model.errors import InputError
from dlpsolve.model.model import Model
from dlpsolve.model.result import Result
from dlpsolve.model.value_functions import ValueFunctions

SCHEMA = 1
BATCH = 1000  # functions that are turned into text at once


def write_value_functions(result: Result, path: str | os.PathLike[str]) -> None:
    """CSV if the name ends with .csv, else JSON."""
    functions, model = result._value_functions, result._source
    if functions is None or model is None:
        raise InputError("the result has no value functions", os.fspath(path))
    write = _write_csv if os.fspath(path).lower().endswith(".csv") else _write_json
    with atomic_text(path) as stream:
        write(functions, model, stream)


def _write_json(functions: ValueFunctions, model: Model, stream: TextIO) -> None:
    stream.write(f'{{"schema": {SCHEMA}, "sense": "{model.sense}", "functions": [')
    for index, (knots, values, slopes) in enumerate(_spelled(functions, "null")):
        kind, name = _link(functions, model, index)
        link = json.dumps({"kind": kind, "name": name} if kind else None)
        stream.write(
            f'{"," if index else ""}\n{{"block": {functions.blocks[index]}, "link": {link}, '
            f'"breakpoints": [{", ".join(knots)}], "values": [{", ".join(values)}], '
            f'"slopes": [{", ".join(slopes[:-1])}]}}'
        )
    stream.write("\n]}\n")


def _write_csv(functions: ValueFunctions, model: Model, stream: TextIO) -> None:
    stream.write("block,kind,name,breakpoint,value,slope\n")
    for index, numbers in enumerate(_spelled(functions, "")):
        kind, name = _link(functions, model, index)
        start = f"{functions.blocks[index]},{kind},{csv_names([name])[0]}"
        stream.writelines(f"{start},{knot},{value},{slope}\n" for knot, value, slope in zip(*numbers, strict=True))


def _spelled(functions: ValueFunctions, not_finite: str) -> Iterator[list[list[str]]]:
    """The knots, values and slopes of each function, as text."""
    for first in range(0, len(functions), BATCH):
        starts = functions.starts[first : first + BATCH + 1]
        part = slice(starts[0], starts[-1])
        texts = [
            reprs(array[part] + 0.0, not_finite) for array in (functions.knots, functions.values, functions.slopes)
        ]
        for start, end in pairwise((starts - starts[0]).tolist()):
            yield [text[start:end] for text in texts]


def _link(functions: ValueFunctions, model: Model, index: int) -> tuple[str, str]:
    row, column = int(functions.link_rows[index]), int(functions.link_columns[index])
    if column >= 0:
        return "column", model.column_names[column]
    return ("row", model.row_names[row]) if row >= 0 else ("", "")

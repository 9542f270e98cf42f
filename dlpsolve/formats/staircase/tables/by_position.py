"""Rows that are taken in their order: a warning if a column of the table says that the order is another."""

import re
from typing import TYPE_CHECKING

import numpy as np

from dlpsolve.formats.staircase.tables.dates import DAY, Moments, Reading, readings
from dlpsolve.formats.staircase.tables.table import Table
from dlpsolve.formats.text import quoted
from dlpsolve.model.arrays import Indices, Mask

if TYPE_CHECKING:
    from dlpsolve.formats.staircase.clock import Clock

_DATE_HEADING = re.compile(r"dates?|datum|datetime|timestamp|year|jahr", re.IGNORECASE)
_PERIOD_HEADINGS = ("t", "period")
_MONTHS_APART = 28 * DAY  # the least that is a month


def order_warning(table: Table, rows: Indices, clock: "Clock | None", keys: list[str]) -> str | None:
    """`rows` has a row for each period and a column for each series. `keys` are the headings of the sets."""
    for heading, first in zip(table.header, table.first_row(), strict=True):
        bare_numbers = bool(_DATE_HEADING.fullmatch(heading))
        if heading in keys or table.is_repeated(heading):
            continue
        if readings([first], bare_numbers=bare_numbers)[0].valid.all():
            return _date_warning(table, heading, rows, clock, bare_numbers)
    for heading in filter(None, map(table.heading, _PERIOD_HEADINGS)):
        if not table.is_repeated(heading) and heading not in keys and table.cell(heading, 0).isdecimal():
            labels, codes = table.labels(heading)
            numbers = np.array([float(label) if label.isdecimal() else np.nan for label in labels])[codes[rows]]
            if (back := np.diff(numbers, axis=0) < 0).any():
                return _warning(table, heading, rows, back, "numbers", "run backwards", "sort them")
    return None


def _date_warning(table: Table, heading: str, rows: Indices, clock: "Clock | None", bare_numbers: bool) -> str | None:
    labels, codes = table.labels(heading)
    found, codes = readings(labels, bare_numbers=bare_numbers), codes[rows]
    cure = f"'time' with 'column: {heading}' matches them by date"
    if not found[0].valid[codes].all():
        return None
    faults = [_irregularity(moments[codes]) for reading in found for moments in _scales(reading)]
    if None not in faults:
        verb, where = min((fault for fault in faults if fault), key=lambda fault: fault[1].sum())
        return _warning(table, heading, rows, where, "dates", verb, cure)
    ends = [0, min(1, len(rows) - 1)]
    if clock is not None and not any((reading.local[codes[ends, 0]] == clock.dates[ends]).all() for reading in found):
        cause = f"the dates in column {quoted(heading)} are not those of the periods"
        return f"{table.name}: {cause}, and the rows are taken in their order; {cure}"
    return None


def _scales(reading: Reading) -> list[Moments]:
    """Steps may be even on the clock on the wall, or in UTC."""
    if np.isnan(reading.offsets).all():
        return [reading.local]
    return [reading.local - np.nan_to_num(reading.offsets).astype(np.int64).astype("timedelta64[s]"), reading.local]


def _irregularity(moments: Moments) -> tuple[str, Mask] | None:
    """What is wrong, and after which rows."""
    steps = np.diff(moments, axis=0).astype(np.int64)
    if (steps < 0).any():
        return "run backwards", steps < 0
    if (steps == 0).any():
        return "repeat", steps == 0
    if not steps.size or steps.min() == steps.max():
        return None
    if steps.min() >= _MONTHS_APART:
        steps = np.diff(moments.astype("datetime64[M]"), axis=0).astype(np.int64)
    return ("have a gap", steps > steps.min()) if steps.min() < steps.max() else None


def _warning(table: Table, heading: str, rows: Indices, where: Mask, noun: str, verb: str, cure: str) -> str:
    period, series = np.unravel_index(where.argmax(), where.shape)
    before, after = int(rows[period, series]), int(rows[period + 1, series])
    pair = f"{quoted(table.cell(heading, after))} follows {quoted(table.cell(heading, before))}"
    cause = f"the {noun} in column {quoted(heading)} {verb} ({pair}), and the rows are taken in their order; {cure}"
    return str(table.error(cause, after))

"""The period of each row of a table, found from its date."""

from dataclasses import dataclass
from datetime import datetime
from typing import TYPE_CHECKING

import numpy as np

from dlpsolve.formats.staircase.tables.dates import ORDERS, Moments, Reading, readings, spelled, why_no_date
from dlpsolve.formats.staircase.tables.library import Library
from dlpsolve.formats.staircase.tables.table import Table
from dlpsolve.formats.text import quoted
from dlpsolve.model.arrays import Indices, Mask

if TYPE_CHECKING:
    from dlpsolve.formats.staircase.clock import Clock

BEYOND = -1  # the period of a row before or after the horizon
CLOCK_CHANGE = "; if the clocks changed then, write the dates with their offsets, or in UTC"

_CHANGE_MONTHS, _CHANGE_HOURS = (3, 4, 9, 10, 11), (0, 1, 2, 3, 23)


@dataclass(frozen=True, eq=False)
class Dated:
    """By row."""

    periods: Indices
    moments: Moments
    has_offsets: bool


def by_date(table: Table, heading: str, rows: Indices, clock: "Clock", library: Library) -> Dated:
    labels, codes = table.labels(heading)
    used, codes = np.flatnonzero(np.bincount(codes[rows], minlength=len(labels))), codes[rows]
    renumbered = np.zeros(len(labels), np.int32)
    renumbered[used] = np.arange(len(used))
    texts, codes = [labels[k] for k in used.tolist()], renumbered[codes]

    def fault(wrong: Mask, cause: str) -> Exception:
        return table.about_cell(heading, int(rows[wrong[codes].argmax()]), cause)

    found = readings(texts, bare_numbers=True, near_year=clock.dates[0].item().year)
    if (invalid := ~found[0].valid).any():
        raise fault(invalid, why_no_date(texts[codes[invalid[codes].argmax()]]))
    plain = np.isnan(found[0].offsets)
    if plain.any() and not plain.all():
        raise fault(plain, "has no offset from UTC, and other cells have")
    reading = found[0] if len(found) == 1 else _fitting(found, texts, table, clock, library)
    moments = _on_clock(reading, clock)
    if clock.offset is None and not plain.all():
        _check_same_clock(_offset_at_start(reading, clock), table, library)
    periods = np.searchsorted(clock.dates, moments, side="right").astype(np.int32) - 1
    periods[periods == len(clock.dates) - 1] = BEYOND
    if (between := (periods != BEYOND) & (clock.dates[periods] != moments)).any():
        begun = spelled(clock.dates[periods[codes[between[codes].argmax()]]])
        raise fault(between, f"is not the start of a period: it lies within the one that begins at {begun}")
    return Dated(periods[codes], moments[codes], not plain.all())


def may_be_clock_change(moment: np.datetime64, clock: "Clock") -> bool:
    """Whether it is a weekend night in the months in which some country changes its clocks."""
    when = datetime.fromisoformat(str(moment))
    return not clock.whole_days and when.month in _CHANGE_MONTHS and when.weekday() >= 5 and when.hour in _CHANGE_HOURS


def _fitting(found: list[Reading], texts: list[str], table: Table, clock: "Clock", library: Library) -> Reading:
    """Of two readings, the only one that has a date for every period."""
    example = quoted(texts[int((found[0].local != found[1].local).argmax())])
    doubt = f"day and month cannot be told apart in dates such as {example}"
    fitting = [reading for reading in found if np.isin(clock.dates[:-1], _on_clock(reading, clock)).all()]
    if len(fitting) == 1:
        library.warnings.append(f"{table.name}: {doubt}; only {fitting[0].order} fits the periods, so that is read")
        return fitting[0]
    if fitting:
        raise table.error(f"{doubt}; write them as YYYY-MM-DD")
    dates = clock.dates[:-1]
    missing = (spelled(dates[np.isin(dates, _on_clock(reading, clock)).argmin()]) for reading in found)
    either = " and ".join(f"{date} is missing with the {order}" for date, order in zip(missing, ORDERS, strict=True))
    raise table.error(f"{doubt}, and {either}; write them as YYYY-MM-DD")


def _on_clock(reading: Reading, clock: "Clock") -> Moments:
    """Hours are matched as instants. Days are matched as the table's own clock shows them, through summer too."""
    if np.isnan(reading.offsets).all():
        return reading.local
    at_start = _offset_at_start(reading, clock)
    shifts = (at_start if clock.offset is None else clock.offset) - (at_start if clock.whole_days else reading.offsets)
    return reading.local + np.asarray(shifts).astype(np.int64).astype("timedelta64[s]")


def _offset_at_start(reading: Reading, clock: "Clock") -> float:
    distances = (reading.local - clock.dates[0]).astype(float)
    if clock.offset is not None:
        distances += clock.offset - reading.offsets
    return float(reading.offsets[np.abs(distances).argmin()])


def _check_same_clock(offset: float, table: Table, library: Library) -> None:
    """A start without an offset is on the tables' clock, so they must have the same."""
    library.starts.setdefault(offset, table.name)
    if len(library.starts) > 1:
        first = next(iter(library.starts.values()))
        raise table.error(f"its dates have another offset from UTC than those of {first}; give 'start' its offset")

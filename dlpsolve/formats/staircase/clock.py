"""`time`: the date at which each period begins."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dlpsolve.formats.staircase.entry import Entry
from dlpsolve.formats.staircase.tables.dates import DAY, Moments, readings, why_no_date
from dlpsolve.formats.text import quoted
from dlpsolve.model.arrays import Indices

KEYS = ("start", "step", "column")
SPANS = {"day": DAY, "week": 7 * DAY, "month": 31 * DAY}  # and the longest step, in seconds, that each can hold

_STEP = re.compile(r"([0-9]{1,9}(?:\.[0-9]{1,9})?)?\s*([a-z]+?)s?")
_SECONDS = {"s": 1, "sec": 1, "second": 1, "min": 60, "minute": 60, "h": 3600, "hr": 3600, "hour": 3600}
_SECONDS |= {"d": DAY, "day": DAY, "w": 7 * DAY, "week": 7 * DAY}
_MONTHS = {"mo": 1, "month": 1, "quarter": 3, "y": 12, "yr": 12, "year": 12}
_LAST = np.datetime64("9999-12-31T23:59:59")
_FIRST_MONDAY = np.datetime64("1970-01-05")


@dataclass(frozen=True, eq=False)
class Clock:
    """The dates are on the clock of the start, which never changes for summer."""

    dates: Moments  # one for each period, and the end of the last
    offset: float | None  # of that clock from UTC in seconds, if the start has one
    whole_days: bool
    shortest_step: int  # in seconds
    column: str | None

    def starts(self, span: str, entry: Entry) -> Indices:
        """The first period of each day, week from Monday, or month of the calendar."""
        if self.shortest_step > SPANS[span]:
            raise entry.error(f"a period is longer than a {span}")
        days = self.dates[:-1].astype("datetime64[D]")
        spans: NDArray[Any] = days.astype("datetime64[M]") if span == "month" else days
        if span == "week":
            spans = (days - _FIRST_MONDAY).astype(np.int64) // 7
        return np.flatnonzero(np.append(True, spans[1:] != spans[:-1])).astype(np.int32)


def read_clock(entry: Entry, horizon: int) -> Clock:
    fields = entry.fields(KEYS, required=("start", "step"))
    start, offset = _start(fields["start"])
    seconds, months = _step(fields["step"])
    if horizon * (seconds + months * 28 * DAY) > (_LAST - start).astype(int):
        raise fields["step"].error("the horizon would end after the year 9999")
    steps = np.arange(horizon + 1)
    dates = _monthly(start, months * steps) if months else start + (seconds * steps).astype("timedelta64[s]")
    column = fields["column"].text().strip() if "column" in fields else None
    return Clock(dates, offset, seconds % DAY == 0, seconds or months * 28 * DAY, column)


def _start(entry: Entry) -> tuple[np.datetime64, float | None]:
    text = entry.text().strip()
    found = [reading for reading in readings([text], bare_numbers=len(text) in (4, 8)) if reading.valid.all()]
    if not found:
        raise entry.error(f"{quoted(text)} {why_no_date(text)}")
    if len(found) > 1:
        either = " or ".join(str(reading.local[0].astype("datetime64[D]")) for reading in found)
        raise entry.error(f"day and month cannot be told apart in {quoted(text)}; write {either}")
    offset = float(found[0].offsets[0])
    return found[0].local[0], None if np.isnan(offset) else offset


def _step(entry: Entry) -> tuple[int, int]:
    """Seconds and months, of which one is zero."""
    if match := _STEP.fullmatch(entry.text().strip().lower()):
        seconds, months = (round(float(match[1] or 1) * units.get(match[2], 0), 6) for units in (_SECONDS, _MONTHS))
        if seconds + months > 0 and (seconds + months).is_integer():
            return int(seconds), int(months)
    raise entry.unexpected("a step such as 15min, 1h, 7d or 1month")


def _monthly(start: np.datetime64, months: NDArray[np.int64]) -> Moments:
    """The same day of later months, or their last if they are shorter."""
    day, month = start.astype("datetime64[D]"), start.astype("datetime64[M]")
    firsts, nexts = ((month + (months + later).astype("timedelta64[M]")).astype("datetime64[D]") for later in (0, 1))
    return np.minimum(firsts + (day - month), nexts - np.timedelta64(1, "D")) + (start - day)

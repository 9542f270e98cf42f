"""Which series and periods of a plan are drawn."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from fnmatch import fnmatchcase

import numpy as np

from dlpsolve.model.errors import InputError
from dlpsolve.model.plan import Series, spelled_dates
from dlpsolve.model.timeline import Timeline
from dlpsolve.report.ranking import family, ranked
from dlpsolve.report.text import counted

MOST_BY_DEFAULT, MOST_CHOSEN = 8, 24

_OUTER_COMMA = re.compile(r",(?![^[]*\])")


@dataclass(frozen=True)
class Selection:
    series: list[Series]
    periods: range
    note: str  # what was left out


def select(series: list[Series], timeline: Timeline, patterns: Sequence[str], window: str | None) -> Selection:
    periods = periods_of(window, timeline)
    named = _named(series, patterns) if patterns else series
    others, zeros = ranked(named, slice(periods.start, periods.stop + 1))
    if patterns:
        kept, order = (others + zeros)[:MOST_CHOSEN], named
    else:
        kept, order = (others or zeros)[:MOST_BY_DEFAULT], series
    left_out = sum(each not in kept for each in zeros)
    note = f"{len(kept)} of {len(named):,} series" + f" (of the rest, {left_out:,} always zero)" * bool(left_out)
    note = f"{note}; --plot-series chooses" if len(kept) < len(named) else ""
    return Selection([each for each in order if each in kept], periods, note)


def periods_of(window: str | None, timeline: Timeline) -> range:
    """FROM..TO with both ends included, of which one may be left out. One date alone is its whole day or month."""
    if window is None:
        return range(timeline.horizon)
    first, dots, last = re.sub(r"^\s*(\d*):(\d*)\s*$", r"\1..\2", window).partition("..")
    first, last = first.strip(), (last if dots else first).strip()
    start = _span(first, timeline)[0] if first else 0
    stop = min(_span(last, timeline)[1], timeline.horizon) if last else timeline.horizon
    if start >= stop:
        periods = f"{counted(timeline.horizon, 'period')} from 0"
        if timeline.dates is not None:
            periods += ", or {} to {}".format(*spelled_dates(timeline.dates[[0, -2]]))
        raise InputError(f"--plot-window {window} holds none of the {periods}")
    return range(start, stop)


def _span(text: str, timeline: Timeline) -> tuple[int, int]:
    if re.fullmatch(r"[0-9]{1,9}", text):
        return int(text), int(text) + 1
    try:
        if not re.fullmatch(r"\d{4}-\d\d(-\d\d([T ]\d\d(:\d\d){0,2})?)?", text):
            raise ValueError
        moment = np.datetime64(text)
    except ValueError:
        expected = "FROM..TO, as periods such as 24..47 or dates such as 2030-07-01..2030-07-07"
        raise InputError(f"--plot-window takes {expected}, not {text!r}") from None
    if timeline.dates is None:
        raise InputError("--plot-window takes periods, since the model has no 'time' to give it dates")
    end = moment + np.array(1, f"timedelta64[{np.datetime_data(moment.dtype)[0]}]")  # of its month, day, hour, ...
    start, stop = np.searchsorted(timeline.dates[:-1], np.array([moment, end], timeline.dates.dtype))
    return int(start), int(stop)


def _named(series: list[Series], patterns: Sequence[str]) -> list[Series]:
    """By heading, by name without members, or with * for any text."""
    named: dict[Series, None] = {}
    for pattern in (part.strip() for each in patterns for part in _OUTER_COMMA.split(each)):
        glob = pattern.replace(", ", ",").replace("[", "[[]")
        found = [
            each
            for each in series
            if pattern in (each.heading, family(each)) or fnmatchcase(each.heading.replace(", ", ","), glob)
        ]
        if not found:
            valid = {name for each in series for name in (each.heading, family(each))}
            nearest = get_close_matches(pattern, valid, n=1, cutoff=0)
            hint = f"; did you mean {nearest[0]!r}?" if nearest else ""
            raise InputError(f"--plot-series: the plan has no series {pattern!r}{hint}")
        named |= dict.fromkeys(found)
    return list(named)

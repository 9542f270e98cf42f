"""Dates as spreadsheets spell them. Where day and month could be either way round, both readings are given."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime
from functools import cache, partial
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from dlpsolve.model.arrays import Mask, Vector

Moments: TypeAlias = NDArray[np.datetime64]  # in seconds

DAY = 86_400
ORDERS = ("day first", "month first")

_LONGEST = 80  # characters of a date
_EPOCH = date(1970, 1, 1).toordinal()
_SERIAL_OF_EPOCH = 25_569  # spreadsheets count days from 30 December 1899
_SERIALS, _YEARS, _UNIX_SECONDS = range(10_000, 100_000), range(1000, 10_000), range(10**8, 10**10)
_TIME = re.compile(
    r"""(?:T|[\s,_]+)(?P<hour>\d\d?)(?::(?P<minute>\d\d)(?::(?P<second>\d\d(?:[.,]\d+)?))?|(?=\s*[ap]\.?m))
    \s*(?:(?P<half>[ap])\.?m\.?|Uhr)?
    \s*\(?(?P<utc>Z|UTC|GMT)?\s*(?:(?P<sign>[-+])(?P<hours>\d\d?)(?::?(?P<minutes>\d\d))?)?\)?$""",
    re.VERBOSE | re.IGNORECASE | re.ASCII,
)
_ZONE_NAME = re.compile(r"\d:\d\d\s*\(?([A-Z]{3,5}|\w+/\w+)\)?$")
_WEEKDAY = re.compile(r"(mo|tu|we|th|fr|sa|su|di|mi|do|so)[a-z]*\.?,?\s+", re.IGNORECASE)
_THREE_NUMBERS = re.compile(r"(\d{1,4})([./-]) ?(\d\d?)\2 ?(\d{1,4})\.?", re.ASCII)
_YEAR_MONTH = re.compile(r"(?P<year>\d{4})[-/M](?P<month>\d\d?)|(?P<month_2>\d\d?)[-/](?P<year_2>\d{4})", re.ASCII)
_QUARTER = re.compile(r"(?P<year>\d{4})[- ]?Q(?P<quarter>[1-4])|Q(?P<quarter_2>[1-4])[- /](?P<year_2>\d{4})", re.ASCII)
_MONTH_NAME = re.compile(r"jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec", re.IGNORECASE)
_ORIENTAL = str.maketrans("年月", "--", "日")


@dataclass(frozen=True, eq=False)
class Reading:
    order: str
    local: Moments  # as the clock on the wall shows them; NaT where a text is no date
    offsets: Vector  # from UTC in seconds; NaN where none is written

    @property
    def valid(self) -> Mask:
        return ~np.isnat(self.local)


def readings(texts: Sequence[str], *, bare_numbers: bool, near_year: int = 2020) -> list[Reading]:
    """One reading, or two that differ. The one that fails on more texts is dropped.

    With `bare_numbers`, years, serial numbers and Unix times count too. A year of two digits is taken near `near_year`.
    """
    days_of = cache(partial(_days, near_year=near_year))
    numbers = np.array([_moment(text, days_of, bare_numbers) for text in texts], float).reshape(-1, 3)
    found = [Reading(order, _moments(numbers[:, k]), numbers[:, 2]) for k, order in enumerate(ORDERS)]
    if np.array_equal(numbers[:, 0], numbers[:, 1], equal_nan=True):
        return found[:1]
    most = max(reading.valid.sum() for reading in found)
    return [reading for reading in found if reading.valid.sum() == most]


def why_no_date(text: str) -> str:
    if zone := _ZONE_NAME.search(text[:_LONGEST]):
        return f"names the time zone {zone[1]}; write its offset, as in 2030-01-07 13:00+01:00"
    if any(reading.valid.all() for reading in readings([text], bare_numbers=False)):
        return "has day and month in another order than the other cells"
    return "is not a date, such as 2030-01-07 or 2030-01-07 13:00"


def spelled(moment: np.datetime64) -> str:
    return str(moment).replace("T", " ").removesuffix(" 00:00:00").replace(":00:00", ":00")


def _moments(seconds: Vector) -> Moments:
    whole = np.nan_to_num(seconds).round().astype(np.int64).astype("datetime64[s]")
    return np.where(np.isnan(seconds), np.datetime64("NaT", "s"), whole)


def _moment(text: str, days_of: Callable[[str], tuple[float, float]], bare_numbers: bool) -> tuple[float, float, float]:
    """Seconds since 1970 with the day first and with the month first, and the offset."""
    if len(text) > _LONGEST:
        return np.nan, np.nan, np.nan
    if text[4:5] == "-" or text[8:9] == "T":
        with suppress(ValueError):  # the usual case, and much the quicker
            iso = datetime.fromisoformat(text)
            seconds = (iso.toordinal() - _EPOCH) * DAY + iso.hour * 3600 + iso.minute * 60 + iso.second
            moment, shift = seconds + iso.microsecond / 1e6, iso.utcoffset()
            return moment, moment, np.nan if shift is None else shift.total_seconds()
    if bare_numbers and re.fullmatch(r"[0-9]+([.,][0-9]+)?", text):
        moment, offset = _from_number(text.replace(",", "."))
        return moment, moment, offset
    text = text.lstrip("'").partition(" - ")[0].strip()  # an interval is known by its start
    time = _TIME.search(text)
    clock, offset = _time_of_day(time) if time else (0.0, np.nan)
    day_first, month_first = days_of(text[: time.start()] if time else text)
    return day_first * DAY + clock, month_first * DAY + clock, offset


def _from_number(text: str) -> tuple[float, float]:
    number = float(text)
    if int(number) in _SERIALS:
        # Five decimals of a day, as a spreadsheet may show them, miss the minute by up to half a second.
        seconds, slack = (number - _SERIAL_OF_EPOCH) * DAY, DAY * 10.0 ** -len(text.partition(".")[2])
        minute = round(seconds / 60) * 60
        return minute if abs(seconds - minute) <= slack else seconds, np.nan
    if int(number) in _UNIX_SECONDS:
        return number, 0.0
    if len(text) == 4 and int(number) in _YEARS:
        return _day(int(text), 1, 1) * DAY, np.nan
    if len(text) == 8 and text.isdigit():
        return _day(int(text[:4]), int(text[4:6]), int(text[6:])) * DAY, np.nan
    return np.nan, np.nan


def _time_of_day(time: re.Match[str]) -> tuple[float, float]:
    hour, minute, second = int(time["hour"]), int(time["minute"] or 0), float((time["second"] or "0").replace(",", "."))
    if time["half"]:
        hour = hour % 12 + 12 * (time["half"].lower() == "p") if 1 <= hour <= 12 else 99
    seconds = hour * 3600 + minute * 60 + second
    offset = 0.0 if time["utc"] else np.nan
    if time["sign"]:
        offset = (int(time["hours"]) * 3600 + int(time["minutes"] or 0) * 60) * (1 if time["sign"] == "+" else -1)
    return seconds if seconds <= DAY and minute < 60 and second < 60 else np.nan, offset


def _days(text: str, near_year: int) -> tuple[float, float]:
    """Days since 1970, with the day first and with the month first."""
    if weekday := _WEEKDAY.match(text):
        text = text[weekday.end() :]
    text = text.translate(_ORIENTAL)
    day = np.nan
    if match := _THREE_NUMBERS.fullmatch(text):
        first, second, third = map(int, match.group(1, 3, 4))
        if len(match[1]) == 4:
            day = _day(first, second, third)
        elif len(match[4]) in (2, 4):
            year = _in_century(third, near_year) if len(match[4]) == 2 else third
            day = _day(year, second, first)
            return day, day if match[2] == "." else _day(year, first, second)  # no country writes month.day.year
    elif match := _YEAR_MONTH.fullmatch(text):
        day = _day(int(match["year"] or match["year_2"]), int(match["month"] or match["month_2"]), 1)
    elif match := _QUARTER.fullmatch(text):
        day = _day(int(match["year"] or match["year_2"]), 3 * int(match["quarter"] or match["quarter_2"]) - 2, 1)
    elif _MONTH_NAME.search(text):
        day = _with_month_name(text, near_year)
    return day, day


def _with_month_name(text: str, near_year: int) -> float:
    """As in 7 January 2030, Jan 7, 2030, 07-Jan-30, or Jan-30 for a month."""
    numbers = re.findall(r"[0-9]+", text)
    if len(numbers) not in (1, 2):
        return np.nan
    from dateutil.parser import parse

    if not any(len(number) == 4 for number in numbers):
        if len(numbers[-1]) != 2 or not text.endswith(numbers[-1]) or (len(numbers) == 1 and text[-3] not in "-'"):
            return np.nan  # there is no year
        text = f"{text[:-3]} {_in_century(int(numbers[-1]), near_year)}"
    try:
        return parse(text, default=datetime(near_year, 1, 1)).toordinal() - _EPOCH
    except (ValueError, OverflowError):
        return np.nan


def _in_century(two_digits: int, near_year: int) -> int:
    return near_year - 50 + (two_digits - near_year + 50) % 100


def _day(year: int, month: int, day: int) -> float:
    try:
        return date(year, month, day).toordinal() - _EPOCH
    except ValueError:
        return np.nan

"""A value from a table: long, with a column for each set, or wide, with a column for each member."""

from difflib import get_close_matches
from math import prod
from typing import TYPE_CHECKING

import numpy as np

from dlpsolve.formats.staircase.entry import Entry, suggestion
from dlpsolve.formats.staircase.indexed import PERIOD, Indexed
from dlpsolve.formats.staircase.tables.by_date import BEYOND, CLOCK_CHANGE, Dated, by_date, may_be_clock_change
from dlpsolve.formats.staircase.tables.by_position import order_warning
from dlpsolve.formats.staircase.tables.dates import spelled
from dlpsolve.formats.staircase.tables.library import TABLE_KEYS
from dlpsolve.formats.staircase.tables.table import Spellings, Table
from dlpsolve.formats.text import quoted
from dlpsolve.model.arrays import Indices, Vector
from dlpsolve.model.errors import InputError

if TYPE_CHECKING:
    from dlpsolve.formats.staircase.scope import Scope
    from dlpsolve.formats.staircase.values import Place

MISSING = -1  # the row of a combination that the table does not have

_MOST_COMPARED = 20_000  # pairs of a member without a column and a column without a member


def look_up(entry: Entry, place: "Place", scope: "Scope", default: float | None) -> Indexed:
    fields = entry.fields(TABLE_KEYS)
    time = [scope.time_column] if scope.time_column else []
    if "column" in fields:
        column = fields["column"].text().strip()
        with scope.tables.opened(entry, [column], [*place.sets, *time]) as table:
            return _Lookup(table, place, scope, default).long(table.heading(column) or column)
    sets = place.sets
    if len(sets) > 1 and not place.parameter:
        sets = tuple(name for name in sets if name not in scope.implied_sets)
    if len(sets) != 1:
        why = "; only a value over one set can have a column for each member" if sets else ""
        raise entry.error(f"the key 'column' is missing{why}")
    with scope.tables.opened(entry, scope.sets.members[sets[0]], time) as table:
        return _Lookup(table, place, scope, default).wide(sets[0])


class _Lookup:
    """Finds the row for each period and combination, and then reads the numbers of those rows alone."""

    def __init__(self, table: Table, place: "Place", scope: "Scope", default: float | None) -> None:
        self._table, self._place, self._scope, self._default = table, place, scope, default
        self._dates = table.heading(scope.time_column) if scope.time_column else None

    def long(self, heading: str) -> Indexed:
        table, place = self._table, self._place
        keys = {name: key for name in place.sets if (key := table.heading(name))}
        for name in place.sets if place.parameter else ():
            if name not in keys:
                raise table.error(f"no column is headed '{name}', for that set; {suggestion(name, table.header)}")
        may_be_one = place.parameter or not place.periodic
        rows = self._keyed(keys) if keys else self._series(heading, may_be_one)
        if rows.axes == (PERIOD,) and not self._dates:
            for name in self._scope.sets.members:
                if (key := table.heading(name)) and len(table.labels(key)[0]) > 1:
                    cause = f"its rows are read as periods, though it has a column for '{name}'; is [{name}] missing?"
                    self._warn(table.error(cause))
        return Indexed(rows.axes, self._numbers(heading, rows.array))

    def wide(self, name: str) -> Indexed:
        table, members = self._table, self._scope.sets.members[name]
        headings = {member: table.heading(member) for member in members}
        spare = [*{*table.header} - {*headings.values(), self._dates, ""}]
        absent_members = [member for member, heading in headings.items() if heading is None]
        for member in absent_members[: 1 + _MOST_COMPARED // (len(spare) + 1)]:
            if self._default is None:
                hint = f"{suggestion(member, sorted(spare))} Or" if get_close_matches(member, spare) else "add one, or"
                raise table.error(f"no column is headed {quoted(member)}; {hint} give a 'default'")
            for near in get_close_matches(member, spare, n=1):
                self._warn(table.error(f"{quoted(member)} takes the default, and column {quoted(near)} is not read"))
        rows = self._series(next(filter(None, headings.values())), may_be_one=not self._place.periodic)
        self._check_size(rows.sizes | {name: len(members)})
        absent = np.full(rows.array.shape, self._default or 0.0)
        columns = [self._numbers(heading, rows.array) if heading else absent for heading in headings.values()]
        return Indexed((*rows.axes, name), np.stack(columns, axis=-1))

    def _numbers(self, heading: str, rows: Indices) -> Vector:
        found, values = rows != MISSING, np.full(rows.shape, self._default or 0.0)
        values[found] = self._table.numbers(
            heading, rows[found], self._place.bound, self._default, self._scope.warnings
        )
        return values

    def _series(self, heading: str, may_be_one: bool) -> Indexed:
        """The rows of a table without sets."""
        table, footers = self._table, self._table.footers()
        count = len(table) - len(footers)
        if self._dates:
            return self._dated(np.arange(count, dtype=np.int32), np.zeros(count, np.int64), {})
        if may_be_one and count == 1:
            return Indexed((), np.array(0, np.int32))
        horizon = self._scope.horizon
        if count < horizon <= len(table):
            self._warn(table.error(f"the row {quoted(footers[0])} looks like a total, and is read as a period", count))
        elif count != horizon:
            raise self._wrong_length(heading, count)
        rows = np.arange(horizon, dtype=np.int32)
        self._check_order(rows[:, None], [])
        return Indexed((PERIOD,), rows)

    def _wrong_length(self, heading: str, count: int) -> InputError:
        table, horizon = self._table, self._scope.horizon
        values = table.numbers(heading, np.arange(count, dtype=np.int32), True, self._default, [])
        cause = f"column {quoted(heading)} has {count} numbers and the horizon is {horizon}"
        gaps = np.flatnonzero(np.diff(table.lines, prepend=table.header_line) > 1)
        if count < horizon and gaps.size:
            line = int(table.lines[gaps[0]]) - 1
            return InputError(f"{cause}; row {line} is empty", table.name, line)
        if count == horizon + 1 and np.isclose(values[:-1].sum(), values[-1]):
            return table.error(f"{cause}; the last row is their total, so label it 'Total' or remove it", count - 1)
        if self._scope.time_column:
            cause += f"; with a column headed {quoted(self._scope.time_column)} the rows would be matched by date"
        return table.error(cause)

    def _keyed(self, keys: dict[str, str]) -> Indexed:
        """The rows of a table with a column for each set."""
        table, sets = self._table, self._scope.sets
        sizes = sets.sizes(keys)
        self._check_size(sizes)
        count = len(table) - len(table.footers(sets.members[name] for name in keys))
        cells, known, stranger = np.zeros(count, np.int64), np.ones(count, bool), None
        for name, heading in keys.items():
            (labels, codes), members = table.labels(heading), sets.members[name]
            spellings = Spellings(members)
            if (unit := table.units.get(heading)) and unit in members:
                raise table.error(f"the first row, of {quoted(unit)}, has no number")
            positions = np.array([members.get(spellings.find(label) or "", MISSING) for label in labels], np.int32)
            positions = positions[codes[:count]]
            cells, known = cells * sizes[name] + positions, known & (positions != MISSING)
            if stranger is None and not known.all():
                row = int(known.argmin())
                hint = suggestion(table.cell(heading, row), members)
                stranger = table.about_cell(heading, row, f"is not a member of '{name}'; {hint}")
        # Rows of other members may be left out only where none of them can be a misspelling that goes unnoticed.
        if stranger and self._default is not None:
            raise stranger
        rows, cells = np.flatnonzero(known).astype(np.int32), cells[known]
        try:
            found = self._dated(rows, cells, sizes) if self._dates else self._undated(rows, cells, sizes, keys)
        except InputError as error:
            raise stranger or error from None
        if stranger:
            self._scope.warnings.append(f"{stranger} (such rows are left out)")
        return found

    def _undated(self, rows: Indices, cells: np.ndarray, sizes: dict[str, int], keys: dict[str, str]) -> Indexed:
        """Each combination has one row, or each has one for every period."""
        table, counts = self._table, np.bincount(cells, minlength=prod(sizes.values()))
        if self._default is None and not counts.all():
            raise table.error(
                f"there is no row{self._words(int(counts.argmin()), sizes)}; add one, or give a 'default'"
            )
        if not len(rows):
            self._warn(table.error("the table has no rows, so every member takes the default"))
        if counts.max() <= 1:
            found = np.full(len(counts), MISSING, np.int32)
            found[cells] = rows
            return Indexed(tuple(sizes), found.reshape(tuple(sizes.values())))
        horizon = self._scope.horizon
        usual = horizon if 2 * np.count_nonzero(counts == 1) < np.count_nonzero(counts) else 1
        if (wrong := (counts > 0) & (counts != usual)).any():
            cell = int(wrong.argmax())
            own = rows[cells == cell]
            cause = f"there are {len(own)} rows{self._words(cell, sizes)}, from row {table.lines[own[0]]} on"
            raise table.error(f"{cause}; expected one for all periods, or one for each of the {horizon}", int(own[-1]))
        self._check_size({PERIOD: horizon} | sizes)
        found = np.full((horizon, len(counts)), MISSING, np.int32)
        found[:, counts > 0] = rows[np.argsort(cells, kind="stable")].reshape(-1, horizon).T
        self._check_order(found[:, counts > 0], list(keys.values()))
        return Indexed((PERIOD, *sizes), found.reshape(horizon, *sizes.values()))

    def _dated(self, rows: Indices, cells: np.ndarray, sizes: dict[str, int]) -> Indexed:
        table, clock, horizon, width = self._table, self._scope.clock, self._scope.horizon, prod(sizes.values())
        assert clock and self._dates
        self._check_size({PERIOD: horizon} | sizes)
        dated = by_date(table, self._dates, rows, clock, self._scope.tables)
        within = dated.periods != BEYOND
        found = np.full(horizon * width, MISSING, np.int32)
        found[dated.periods[within] * np.int64(width) + cells[within]] = rows[within]
        is_clean = np.count_nonzero(found != MISSING) == np.count_nonzero(within)
        self._check_repeats(dated, rows, cells, sizes, np.flatnonzero(~within) if is_clean else np.arange(len(rows)))
        if self._default is None and (found == MISSING).any():
            period, cell = divmod(int((found == MISSING).argmax()), width)
            date = clock.dates[period]
            hint = CLOCK_CHANGE if not dated.has_offsets and may_be_clock_change(date, clock) else ""
            raise table.error(f"the date {spelled(date)} is missing{self._words(cell, sizes)}{hint}")
        if not within.any():
            self._warn(table.error("no date lies within the horizon, so every period takes the default"))
        return Indexed((PERIOD, *sizes), found.reshape(horizon, *sizes.values()))

    def _check_repeats(
        self, dated: Dated, rows: Indices, cells: np.ndarray, sizes: dict[str, int], suspects: np.ndarray
    ) -> None:
        """The hour that autumn has twice is let pass where it lies beyond the horizon."""
        clock, moments = self._scope.clock, dated.moments
        assert clock
        order = suspects[np.lexsort((cells[suspects], moments[suspects]))]
        earlier, later = order[:-1], order[1:]
        for k in np.flatnonzero((moments[earlier] == moments[later]) & (cells[earlier] == cells[later])).tolist():
            first, again = earlier[k], later[k]
            changes = not dated.has_offsets and may_be_clock_change(moments[again], clock)
            if not (changes and dated.periods[again] == BEYOND):
                what = f"the date {spelled(moments[again])} is repeated{self._words(int(cells[again]), sizes)}"
                cause = f"{what} from row {self._table.lines[rows[first]]}{CLOCK_CHANGE if changes else ''}"
                raise self._table.error(cause, int(rows[again]))

    def _check_order(self, rows: Indices, keys: list[str]) -> None:
        scope, key = self._scope, (self._table, tuple(keys))
        if key not in scope.tables.checked:
            scope.tables.checked.add(key)
            if warning := order_warning(self._table, rows, scope.clock, keys):
                scope.warnings.append(warning)

    def _check_size(self, sizes: dict[str, int]) -> None:
        if reason := self._scope.excess(sizes):
            raise self._table.error(reason)

    def _words(self, cell: int, sizes: dict[str, int]) -> str:
        positions = np.unravel_index(cell, tuple(sizes.values())) if sizes else ()
        return self._scope.sets.place(dict(zip(sizes, map(int, positions), strict=True)))

    def _warn(self, about: InputError) -> None:
        self._scope.warnings.append(str(about))

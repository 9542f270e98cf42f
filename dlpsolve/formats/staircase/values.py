"""What may stand for a number: an expression of parameters, a list by period, a map by member, or a table."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from dlpsolve.formats.staircase.entry import Entry, suggestion
from dlpsolve.formats.staircase.indexed import PERIOD, Indexed, joint_sizes, stacked
from dlpsolve.formats.staircase.linear import Evaluator
from dlpsolve.formats.staircase.syntax import NAME, Mistake, parse_expression
from dlpsolve.formats.staircase.tables.library import FILE_KEYS, TABLE_KEYS
from dlpsolve.formats.staircase.tables.lookup import look_up
from dlpsolve.formats.text import quoted
from dlpsolve.model.model import INFINITE

if TYPE_CHECKING:
    from dlpsolve.formats.staircase.scope import Scope

DEFAULT, REPEAT = "default", "repeat"

_SHOWN = 36  # characters of an expression on either side of a mistake


@dataclass(frozen=True)
class Place:
    """What a value may be where it stands."""

    sets: tuple[str, ...] = ()
    periodic: bool = True
    bound: bool = False  # it may be infinite
    parameter: bool = False  # it defines one, so a table must have all the sets
    picked: tuple[tuple[str, int], ...] = ()  # the members of the maps around it
    default: Entry | None = None  # of the maps around it
    expected: str = "a number"


SINGLE = Place(periodic=False)


@contextmanager
def located(entry: Entry, text: str | None = None) -> Iterator[None]:
    """Gives a mistake in the entry's expression its line and its character."""
    try:
        yield
    except Mistake as mistake:
        text = entry.text() if text is None else text
        start, stop = max(mistake.at - _SHOWN, 0), mistake.at + _SHOWN
        excerpt = "..." * (start > 0) + text[start:stop].rstrip() + "..." * (stop < len(text.rstrip()))
        raise entry.error(f"at character {mistake.at + 1} of {excerpt!r}: {mistake.cause}") from None


class Values:
    def __init__(self, scope: "Scope") -> None:
        self._scope = scope

    def read(self, entry: Entry, place: Place) -> Indexed:
        return Indexed.of(self.cell(entry, place))

    def cell(self, entry: Entry, place: Place) -> float | Indexed:
        """`read`, but a plain number stays a float, which is much the quicker in a long list."""
        if (number := entry.literal(bound=place.bound)) is not None:
            return number
        self._scope.limits.check()
        if entry.is_mapping:
            value = self._mapping(entry, place)
        elif entry.is_list and place.periodic:
            horizon = self._scope.horizon
            value = self.by_period(
                entry, entry.items(f"a list of {horizon} numbers, one for each period", horizon), place
            )
        elif entry.is_list or not entry.text().strip():
            raise entry.unexpected(place.expected)
        else:
            value = self._expression(entry, place)
        if PERIOD in value.axes and not place.periodic:
            raise entry.error("the value varies by period, and here it must not")
        self.check_finite(value, entry, bound=place.bound)
        return value

    def number(self, entry: Entry, *, bound: bool = False) -> float:
        return float(self.read(entry, replace(SINGLE, bound=bound)).array)

    def count(self, entry: Entry, limit: int, least: int = 1, expected: str = "a whole number") -> int:
        value = float(self.read(entry, replace(SINGLE, bound=True, expected=expected)).array)
        if value > limit:
            raise entry.error(f"{quoted(entry.text())} is above the limit of {limit:,}")
        if value < least or abs(value - round(value)) > 4 * np.spacing(value):  # 0.1 * 30 is whole
            raise entry.unexpected(f"a whole number of at least {least}")
        return round(value)

    def knows(self, keys: Collection[str], sets: tuple[str, ...]) -> bool:
        """Whether a mapping with these keys is meant as a value."""
        known = (FILE_KEYS, (REPEAT,), *(self._scope.sets.members[name] for name in sets))
        return any(key in each for each in known for key in keys)

    def by_period(self, entry: Entry, items: list[Entry], place: Place) -> Indexed:
        single = replace(place, periodic=False)
        return self._stacked(PERIOD, [self.cell(item, single) for item in items], entry)

    def check_finite(self, value: Indexed, entry: Entry, what: str = "the value", *, bound: bool = False) -> None:
        wrong = np.isnan(value.array) if bound else ~(np.abs(value.array) < INFINITE)
        if wrong.any():
            found = f"{value.array.flat[wrong.argmax()]:g}{self._scope.sets.first_place(value, wrong)}"
            raise entry.error(f"expected a finite number (below 1e20), and {what} is {found}")

    def _expression(self, entry: Entry, place: Place) -> Indexed:
        scope, text = self._scope, entry.text()
        if NAME.fullmatch(text) and text not in scope.parameters and text not in scope.variables:
            hint = f"; {suggestion(text, scope.parameters)}" if scope.parameters else ""
            raise entry.error(f"expected {place.expected}, found {quoted(text)}, which is not a parameter{hint}")
        with located(entry):
            value = Evaluator(scope, variables_allowed=False).evaluate(parse_expression(text)).at(dict(place.picked))
            value.check_within(place.sets, "its owner")
        return value.constant

    def _mapping(self, entry: Entry, place: Place) -> Indexed:
        members = entry.members()
        keys = [key for key in members if key != DEFAULT]
        for name in place.sets:
            if members and all(key in self._scope.sets.members[name] for key in keys):
                return self._by_member(entry, name, place)
        if any(key in members for key in FILE_KEYS):
            default = members.get(DEFAULT, place.default)
            return look_up(entry, place, self._scope, self.number(default, bound=place.bound) if default else None)
        if REPEAT in members:
            return self._repeated(entry.fields((REPEAT,))[REPEAT], place)
        raise self._misfit(entry, keys, place)

    def _misfit(self, entry: Entry, keys: list[str], place: Place) -> Exception:
        members, sets = entry.members(), self._scope.sets.members
        if not place.sets or not keys or "column" in keys:
            entry.fields((*TABLE_KEYS, REPEAT))
            return entry.error("the key 'csv' is missing")
        name = max(place.sets, key=lambda name: sum(key in sets[name] for key in keys))
        key = next(key for key in keys if key not in sets[name])
        hint = "put a space after the colon" if ":" in key else suggestion(key, [*sets[name], *FILE_KEYS, REPEAT])
        return members[key].error(f"{quoted(key)} is not a member of '{name}'; {hint}")

    def _by_member(self, entry: Entry, name: str, place: Place) -> Indexed:
        given, members = entry.members(), self._scope.sets.members[name]
        default = place.default if DEFAULT in members else given.get(DEFAULT, place.default)
        inner = replace(place, sets=tuple(other for other in place.sets if other != name), default=default)
        values = []
        for member, position in members.items():
            if member in given:
                values.append(self.cell(given[member], replace(inner, picked=(*place.picked, (name, position)))))
            elif default is not None:
                values.append(
                    self.cell(default, replace(inner, picked=(*place.picked, (name, position)), default=None))
                )
            else:
                raise entry.error(f"there is no value for {quoted(member)}; give one, or a '{DEFAULT}'")
        return self._stacked(name, values, entry)

    def _repeated(self, entry: Entry, place: Place) -> Indexed:
        if not (items := entry.items("a list of numbers")):
            raise entry.error("the pattern is empty")
        if entry.may_have_decimal_commas() and not all(item.node.glued for item in items[1:]):
            self._scope.warnings.append(f"line {entry.node.line}: {entry.path}: a comma here parts two numbers")
        pattern, horizon = self.by_period(entry, items, place), self._scope.horizon
        if reason := self._scope.excess(pattern.sizes | {PERIOD: horizon}):
            raise entry.error(reason)
        return Indexed(pattern.axes, pattern.array[np.arange(horizon) % len(items)])

    def _stacked(self, axis: str, values: list[float | Indexed], entry: Entry) -> Indexed:
        if reason := self._scope.excess({axis: len(values)} | joint_sizes(*values)):
            raise entry.error(reason)
        return stacked(axis, values)

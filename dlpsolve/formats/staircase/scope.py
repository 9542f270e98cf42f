"""What the whole file shares: horizon, time, sets, scenarios and parameters.

Each may be written in terms of parameters, in any order, so each is worked out when it is first needed.
"""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cached_property
from math import isnan, prod
from numbers import Real

import numpy as np

from dlpsolve.formats.size import excess, spelled
from dlpsolve.formats.staircase.clock import Clock, read_clock
from dlpsolve.formats.staircase.entry import Entry, suggestion
from dlpsolve.formats.staircase.indexed import PERIOD, SCENARIO, Indexed
from dlpsolve.formats.staircase.linear import Symbol
from dlpsolve.formats.staircase.sets import MAX_AXES, Sets
from dlpsolve.formats.staircase.syntax import NAME, Mistake, parse_key
from dlpsolve.formats.staircase.tables.library import Library
from dlpsolve.formats.staircase.values import Place, Values
from dlpsolve.formats.text import quoted
from dlpsolve.model.arrays import Vector
from dlpsolve.model.errors import InputError
from dlpsolve.runtime.limits import Limits

KEYS = ("time", "sets", "parameters", "scenarios", "shared_until")
MAX_HORIZON = 20_000_000
PROBABILITY_SLACK = 1e-5  # of their sum, which lets thirds and sevenths be written with six digits

_SURELY_FITS = 100_000  # numbers, for which asking the system about its memory would cost more than they do
_TOO_DEEP = "the parameters are nested too deeply; define each before those that use it"


class Scope:
    def __init__(self, fields: dict[str, Entry], folder: str, limits: Limits) -> None:
        self.limits, self._fields = limits, fields
        self.warnings: list[str] = []
        self.tables, self.values, self.sets = Library(folder, limits, self.warnings), Values(self), Sets()
        self.variables: dict[str, Symbol] = {}
        self.parameters: dict[str, tuple[tuple[str, ...], Entry]] = {}
        self._known: dict[str, Indexed] = {}
        self._overrides: dict[str, list[tuple[dict[str, int], float]]] = {}
        self._pending: list[str] = []
        self._read_sets()
        self._declare_parameters()

    @cached_property
    def horizon(self) -> int:
        with self._working_out("the horizon", self._fields["horizon"]):
            return self.values.count(self._fields["horizon"], MAX_HORIZON)

    @cached_property
    def clock(self) -> Clock | None:
        return read_clock(self._fields["time"], self.horizon) if "time" in self._fields else None

    @property
    def time_column(self) -> str | None:
        """Known without the horizon, which may itself come from a table."""
        column = self._fields["time"].members().get("column") if "time" in self._fields else None
        return None if column is None else column.text().strip()

    @property
    def implied_sets(self) -> tuple[str, ...]:
        """Those that states, controls and rows have without saying so."""
        return (SCENARIO,) if "scenarios" in self._fields else ()

    @cached_property
    def probabilities(self) -> Vector | None:
        if "scenarios" not in self._fields:
            return None
        entry, probabilities = self._fields["scenarios"], []
        for member in entry.members().values():
            probabilities.append(self.values.number(member))
            if probabilities[-1] <= 0:
                raise member.error(f"a probability must be above 0, and this is {probabilities[-1]:g}")
        if abs(sum(probabilities) - 1) > PROBABILITY_SLACK:
            raise entry.error(f"the probabilities add up to {sum(probabilities):g}, not 1; a third may be written 1/3")
        return np.array(probabilities)

    @cached_property
    def shared_until(self) -> int:
        if (entry := self._fields.get("shared_until")) is None:
            return 0
        if not self.implied_sets:
            raise entry.error("there are no 'scenarios' to share the controls")
        return self.values.count(entry, self.horizon, least=0)

    def override(self, numbers: Mapping[str, float]) -> None:
        """`--set`: a number for a whole parameter, or for some of its members as in `capacity[saw]`."""
        if not isinstance(numbers, Mapping):
            raise InputError("parameters must map names to numbers")
        for key, number in numbers.items():
            try:
                name, items = parse_key(str(key))
                if name not in self.parameters:
                    raise Mistake(0, f"{quoted(name)} is not a parameter; {suggestion(name, self.parameters)}")
                if not isinstance(number, Real) or isnan(number):
                    raise Mistake(0, f"expected a number, found {number!r}")
                members = self.sets.chosen(items, self.parameters[name][0])
            except Mistake as mistake:
                raise InputError(f"--set {key}: {mistake.cause}") from None
            self._overrides.setdefault(name, []).append((members, float(number)))

    def parameter(self, name: str) -> Indexed:
        if name not in self._known:
            with self._working_out(quoted(name), self.parameters[name][1]):
                self._known[name] = self._evaluated(name)
        return self._known[name]

    def check_parameters(self) -> None:
        """Works them out in the order of the file, so that a mistake is found even in one that nothing uses."""
        for name in self.parameters:
            self.parameter(name)

    def excess(self, sizes: Mapping[str, int]) -> str | None:
        """Why a value with these axes is not made; None if it may be."""
        if len(sizes) > MAX_AXES // 2 + 2:
            return "the value would run over too many sets"
        if (count := prod(sizes.values())) <= _SURELY_FITS or not excess(count):
            return None
        factors = " by ".join(f"{size:,} {'periods' if axis == PERIOD else 'members'}" for axis, size in sizes.items())
        return f"{factors} make {spelled(count)} numbers, which is beyond the limit or the memory"

    def _evaluated(self, name: str) -> Indexed:
        sets, entry = self.parameters[name]
        sizes, overrides = self.sets.sizes(sets), self._overrides.get(name, [])
        if reason := self.excess(sizes):
            raise entry.error(reason)
        whole = [number for members, number in overrides if not members]
        value = Indexed.of(whole[-1]) if whole else self.values.read(entry, Place(sets, bound=True, parameter=True))
        if reason := self.excess(sizes | value.sizes):
            raise entry.error(reason)
        value = value.spread(sizes)
        if some := [(members, number) for members, number in overrides if members]:
            value = Indexed(value.axes, value.array.copy())
            for members, number in some:
                value.array[tuple(members.get(axis, slice(None)) for axis in value.axes)] = number
        return value

    @contextmanager
    def _working_out(self, what: str, entry: Entry) -> Iterator[None]:
        if what in self._pending:
            circle = " needs ".join([*self._pending[self._pending.index(what) :], what])
            raise entry.error(f"the definition is circular: {circle}")
        self._pending.append(what)
        try:
            yield
        except RecursionError:
            if len(self._pending) > 1:
                raise
            raise entry.error(_TOO_DEEP) from None
        finally:
            self._pending.pop()

    def _read_sets(self) -> None:
        for name, entry in self._section("sets").items():
            if name == SCENARIO and self.implied_sets:
                raise entry.error("'scenarios' makes this set already")
            if entry.is_mapping:
                members = self.tables.members(entry)
            else:
                members = [item.text().strip() for item in entry.items("a list, or {csv: FILE, column: NAME}")]
            self.sets.add(name, members, entry)
        if self.implied_sets:
            self.sets.add(SCENARIO, list(self._section("scenarios")), self._fields["scenarios"])

    def _declare_parameters(self) -> None:
        for key, entry in self._section("parameters").items():
            name, sets = self.sets.declaration(key, entry)
            if not NAME.fullmatch(name):
                raise entry.error("the name of a parameter is letters, digits and '_', and begins with a letter")
            if name in self.parameters:
                raise entry.error(f"the name is already used in line {self.parameters[name][1].node.line}")
            self.parameters[name] = sets, entry

    def _section(self, key: str) -> dict[str, Entry]:
        return self._fields[key].members() if key in self._fields else {}

"""The papers' form: x(t+1) = A x + B u + s, and G x + D u (relation) f."""

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

import numpy as np

from dlpsolve.formats.staircase.entry import Entry
from dlpsolve.formats.staircase.indexed import PERIOD, Indexed, combined, stacked
from dlpsolve.formats.staircase.named_form import read_initial
from dlpsolve.formats.staircase.scope import Scope
from dlpsolve.formats.staircase.system import INFINITY, Row, State, System, Term, Variable, transition
from dlpsolve.formats.staircase.values import Place

KEYS = ("x0", "A", "B", "s", "G", "D", "relation", "f", "a", "b", "a_final", "x_lower", "x_upper", "u_lower", "u_upper")
REQUIRED = ("x0", "A", "B")
BY_STAGE = "by_stage"
RELATIONS = {"<=": -1.0, "=": 0.0, ">=": 1.0}

Cell: TypeAlias = float | Indexed


class Length(NamedTuple):
    size: int
    of: str  # what it counts, for messages


def read(entry: Entry, scope: Scope) -> System:
    fields = entry.fields(KEYS, required=REQUIRED)
    if any(key in fields for key in ("G", "D", "relation", "f")):
        entry.fields(KEYS, required=("relation", "f"))
    scope.check_parameters()
    return _Reader(fields, scope).system()


class _Reader:
    def __init__(self, fields: dict[str, Entry], scope: Scope) -> None:
        self._fields, self._scope, self._sets = fields, scope, scope.implied_sets
        self._members = Indexed.numbering(scope.sets.sizes(self._sets))
        self._places = {bound: Place(self._sets, bound=bound) for bound in (False, True)}
        starts = fields["x0"].items("a list with a number for each state")
        self._initial = [read_initial(item, scope, self._sets) for item in starts]
        self._x = Length(len(self._initial), "state")
        self._u = Length(self._width(), "control")
        right_sides = self._first_stage(fields["f"]).items("a list of numbers") if "f" in fields else []
        self._g = Length(len(right_sides), "constraint")
        self._states, self._controls = _numbered("x", self._x.size), _numbered("u", self._u.size)

    def system(self) -> System:
        x, u, g = self._x, self._u, self._g
        finals = [Variable(self._sets, -INFINITY, cost=cost) for cost in self._final_costs()]
        states = map(State, self._variables("x", x, -np.inf, "a"), self._initial, finals)
        controls = self._variables("u", u, 0.0, "b")
        dynamics = map(self._transition, self._states, self._terms("A", "B", x), self._vector("s", x))
        constraints = map(self._constraint, self._terms("G", "D", g), self._relations(), self._vector("f", g))
        return System(
            self._scope.horizon,
            self._scope.sets,
            dict(zip(self._states, states, strict=True)),
            dict(zip(self._controls, controls, strict=True)),
            dict(zip(self._states, dynamics, strict=True)),
            dict(zip(_numbered("g", g.size), constraints, strict=True)),
            probabilities=self._scope.probabilities,
            shared_until=self._scope.shared_until,
        )

    def _transition(self, state: str, terms: list[Term], s: Cell) -> list[Row]:
        return [transition(state, self._members, terms, Indexed.of(s))]

    def _constraint(self, terms: list[Term], relation: Cell, f: Cell) -> Row:
        lower = combined(lambda sign, f: np.where(sign >= 0, f, -np.inf), Indexed.of(relation), Indexed.of(f))
        upper = combined(lambda sign, f: np.where(sign <= 0, f, np.inf), Indexed.of(relation), Indexed.of(f))
        return Row(self._members, terms, lower, upper)

    def _width(self) -> int:
        """The number of controls: the width of B, or of D in a model without states."""
        matrix = self._fields["B" if self._initial or "D" not in self._fields else "D"]
        rows = self._first_stage(matrix).items("a matrix, as a list of rows")
        return len(self._first_stage(rows[0]).items("a row, as a list of numbers")) if rows else 0

    def _variables(self, letter: str, length: Length, default_lower: float, costs: str) -> list[Variable]:
        lower = self._bounds(f"{letter}_lower", length, default_lower)
        upper = self._bounds(f"{letter}_upper", length, np.inf)
        cells = zip(lower, upper, self._vector(costs, length), strict=True)
        return [Variable(self._sets, *map(Indexed.of, numbers)) for numbers in cells]

    def _terms(self, on_states: str, on_controls: str, height: Length) -> list[list[Term]]:
        rows: list[list[Term]] = [[] for _ in range(height.size)]
        for key, names, width in ((on_states, self._states, self._x), (on_controls, self._controls, self._u)):
            if key in self._fields:
                cells = self._cells(self._fields[key], (height, width), self._number)
                for position, cell in enumerate(cells):
                    if cell.array.any() if isinstance(cell, Indexed) else cell:
                        term = Term(names[position % width.size], self._members, Indexed.of(cell))
                        rows[position // width.size].append(term)
        return rows

    def _vector(self, key: str, length: Length) -> list[Cell]:
        return self._cells(self._fields[key], (length,), self._number) if key in self._fields else [0.0] * length.size

    def _bounds(self, key: str, length: Length, default: float) -> list[Cell]:
        if key not in self._fields:
            return [default] * length.size
        return self._cells(self._fields[key], (length,), lambda entry: self._number(entry, bound=True), spread=True)

    def _relations(self) -> list[Cell]:
        if "relation" not in self._fields:
            return []
        return self._cells(self._fields["relation"], (self._g,), _relation, spread=True)

    def _final_costs(self) -> list[Indexed]:
        if "a_final" not in self._fields:
            return [Indexed.of(0.0)] * self._x.size
        place = Place(self._sets, periodic=False)
        return [self._scope.values.read(item, place) for item in _along(self._fields["a_final"], self._x)]

    def _number(self, entry: Entry, *, bound: bool = False) -> Cell:
        if entry.is_list:
            raise entry.unexpected("a number")
        return self._scope.values.cell(entry, self._places[bound])

    def _cells(
        self, entry: Entry, shape: tuple[Length, ...], read: Callable[[Entry], Cell], *, spread: bool = False
    ) -> list[Cell]:
        """An array's cells, row by row. With `spread`, one value may stand for a whole list."""
        if stages := self._stages(entry):
            by_stage = [self._cells(stage, shape, read, spread=spread) for stage in stages]
            for stage, cells in zip(stages, by_stage, strict=True):
                if any(isinstance(cell, Indexed) and PERIOD in cell.axes for cell in cells):
                    raise stage.error(f"inside '{BY_STAGE}' nothing can vary by stage again")
            self._scope.limits.check()
            return [stacked(PERIOD, cells) for cells in zip(*by_stage, strict=True)]
        if not shape:
            return [read(entry)]
        if spread and not entry.is_list:
            return [read(entry)] * shape[0].size
        return [cell for item in _along(entry, shape[0]) for cell in self._cells(item, shape[1:], read)]

    def _stages(self, entry: Entry) -> list[Entry]:
        """The values under `by_stage`, or none if the entry is not of that kind."""
        keys = entry.members() if entry.is_mapping else ()
        if BY_STAGE not in keys and (not entry.is_mapping or self._scope.values.knows(keys, self._sets)):
            return []
        return _along(entry.fields((BY_STAGE,), required=(BY_STAGE,))[BY_STAGE], Length(self._scope.horizon, "period"))

    def _first_stage(self, entry: Entry) -> Entry:
        return next(iter(self._stages(entry)), entry)


def _along(entry: Entry, length: Length) -> list[Entry]:
    return entry.items(f"a list of {length.size}, one for each {length.of}", length.size)


def _numbered(letter: str, count: int) -> list[str]:
    return [f"{letter}{number}" for number in range(1, count + 1)]


def _relation(entry: Entry) -> float:
    return RELATIONS[entry.choice(RELATIONS)]

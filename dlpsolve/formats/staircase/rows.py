"""Dynamics, constraints and totals, each written as an expression or as `terms`."""

import re
from dataclasses import replace

import numpy as np

from dlpsolve.formats.staircase.clock import SPANS
from dlpsolve.formats.staircase.entry import Entry, suggestion
from dlpsolve.formats.staircase.indexed import PERIOD, Indexed
from dlpsolve.formats.staircase.linear import Evaluator, Linear
from dlpsolve.formats.staircase.scope import MAX_HORIZON, Scope
from dlpsolve.formats.staircase.syntax import (
    Call,
    Mistake,
    Subscript,
    Token,
    Tree,
    parse_comparison,
    parse_key,
    parse_next_value,
)
from dlpsolve.formats.staircase.system import INFINITY, ZERO, Row, Term, Total, transition
from dlpsolve.formats.staircase.values import Place, Values, located
from dlpsolve.formats.text import quoted
from dlpsolve.model.arrays import Indices

DYNAMICS_KEYS = ("terms", "constant")
ROW_KEYS = ("terms", "lower", "upper", "equals")
TOTAL_KEYS = (*ROW_KEYS, "row", "per")

_NEXT = re.compile(r"next\((.*)\)")


def read_bounds(fields: dict[str, Entry], lower: Indexed, values: Values, place: Place) -> tuple[Indexed, Indexed]:
    if "equals" in fields:
        if "lower" in fields or "upper" in fields:
            raise fields["equals"].error("give either 'equals', or 'lower' and 'upper'")
        value = values.read(fields["equals"], place)
        return value, value
    bound = replace(place, bound=True)
    lower = values.read(fields["lower"], bound) if "lower" in fields else lower
    return lower, values.read(fields["upper"], bound) if "upper" in fields else INFINITY


class RowReader:
    def __init__(self, scope: Scope) -> None:
        self._scope, self._values, self._evaluator = scope, scope.values, Evaluator(scope, variables_allowed=True)

    def dynamics(self, equations: dict[str, Entry], states: dict[str, Entry]) -> dict[str, list[Row]]:
        """Each member of each state has exactly one equation."""
        sets = self._scope.sets
        families = {name: Indexed.numbering(sets.sizes(self._scope.variables[name].sets)) for name in states}
        lines = {name: np.zeros(family.array.size, np.int32) for name, family in families.items()}  # 0 for none yet
        rows: dict[str, list[Row]] = {name: [] for name in states}
        for key, entry in equations.items():
            with located(entry, key):
                name, items = parse_key(key)
                if name not in states:
                    raise entry.error(f"{quoted(name)} is not a state; {suggestion(name, states)}")
                picked, members = sets.chosen(items, families[name].axes), families[name]
            for axis, position in picked.items():
                members = members.at(axis, position)
            if earlier := lines[name][members.array].max():
                raise entry.error(f"the state has an equation already, in line {earlier}")
            lines[name][members.array] = entry.node.line
            implied = {axis: picked[axis] for axis in self._scope.implied_sets if axis in picked}
            rows[name].append(transition(name, members, *self._right_side(entry, members.axes, implied)))
        for name, family in families.items():
            if (missing := lines[name].reshape(family.array.shape) == 0).any():
                which = sets.first_place(family, missing) if rows[name] else ""
                raise states[name].error(f"the state has no equation under 'dynamics'{which}")
        return rows

    def constraint(self, entry: Entry, sets: tuple[str, ...]) -> Row:
        if entry.is_expression:
            return self._comparison(entry, sets, periodic=True)
        return self._listed(entry, entry.fields(ROW_KEYS, required=("terms",)), Place(sets))

    def total(self, entry: Entry, sets: tuple[str, ...]) -> Total:
        fields = {"row": entry} if entry.is_expression else entry.fields(TOTAL_KEYS)
        if "row" in fields:
            for key in ROW_KEYS:
                if key in fields:
                    raise fields[key].error(f"give either 'row' or '{key}'")
            row = self._comparison(fields["row"], sets, periodic=False)
        elif "terms" in fields:
            row = self._listed(entry, fields, Place(sets, periodic=False))
        else:
            raise entry.error("the key 'row' or 'terms' is missing")
        return Total(row, self._starts(fields["per"]) if "per" in fields else None)

    def _starts(self, entry: Entry) -> Indices:
        scope, word = self._scope, entry.text().lower()
        if word in SPANS and scope.clock is not None:
            return scope.clock.starts(word, entry)
        if word in SPANS and entry.text() not in scope.parameters:
            raise entry.error(f"'{word}' needs the dates that 'time' gives; without them, give a number of periods")
        periods = self._values.count(entry, MAX_HORIZON, expected="a number of periods, 'day', 'week' or 'month'")
        return np.arange(0, scope.horizon, periods, dtype=np.int32)

    def _right_side(self, entry: Entry, sets: tuple[str, ...], implied: dict[str, int]) -> tuple[list[Term], Indexed]:
        if entry.is_expression:
            with located(entry):
                value = self._evaluator.evaluate(parse_next_value(entry.text())).at(implied)
                value.check_within(sets, "the state")
            self._values.check_finite(value.constant, entry, "the constant")
            return self._finite(value.terms, entry), value.constant
        fields, place = entry.fields(DYNAMICS_KEYS), Place(sets, picked=tuple(implied.items()))
        constant = self._values.read(fields["constant"], place) if "constant" in fields else ZERO
        return self._terms(fields["terms"], place) if "terms" in fields else [], constant

    def _comparison(self, entry: Entry, sets: tuple[str, ...], periodic: bool) -> Row:
        """The row is the left side less the right; or, where only one side has variables, that side."""
        with located(entry):
            comparison = parse_comparison(entry.text())
            sides, relations = [self._evaluator.evaluate(side) for side in comparison.operands], comparison.operators
            _check_shape(sides, relations, len(entry.text()))
            for side in sides:
                side.check_within(sets, "the row")
                if not periodic and PERIOD in side.constant.axes:
                    cause = "a total takes its constants once, so they cannot vary by period"
                    raise Mistake(side.free[PERIOD].at, f"{cause}; its coefficients may")
            body = 0 if sides[0].terms else 1
            lower, upper = -INFINITY, INFINITY
            for number, (at, relation, _) in enumerate(relations):
                other = number if number < body else number + 1
                difference = self._evaluator.added([sides[body], sides[other]], [Token(at, "-", "sign")])
                bound = -difference.constant
                self._values.check_finite(bound, entry, "the constant", bound=relation != "==")
                is_upper = (relation == "<=") == (body < other)
                lower = bound if relation == "==" or not is_upper else lower
                upper = bound if relation == "==" or is_upper else upper
        return Row(self._members(sets), self._finite(difference.terms, entry), lower, upper)

    def _listed(self, entry: Entry, fields: dict[str, Entry], place: Place) -> Row:
        if not any(key in fields for key in ("lower", "upper", "equals")):
            raise entry.error("expected a bound: 'lower', 'upper' or 'equals'")
        terms = self._terms(fields["terms"], Place(place.sets))
        return Row(self._members(place.sets), terms, *read_bounds(fields, -INFINITY, self._values, place))

    def _terms(self, entry: Entry, place: Place) -> list[Term]:
        return [
            replace(self._term(key, member, place), coefficient=self._values.read(member, place))
            for key, member in entry.members().items()
        ]

    def _term(self, key: str, entry: Entry, place: Place) -> Term:
        """Unlike in an expression, the name in a key may be any text."""
        variables = self._scope.variables
        try:
            ahead = None if key.partition("[")[0].rstrip() in variables else _NEXT.fullmatch(key)
            name, items = parse_key(ahead[1] if ahead else key)
            if name not in variables:
                raise Mistake(0, f"{quoted(name)} is not a state, control or design; {suggestion(name, variables)}")
            if not variables[name].sets and any(not item.text.startswith("-") for item in items):
                raise Mistake(0, 'expected a delay such as "order[-2]"; a term cannot look ahead, but for next(x)')
            tree: Tree = Subscript(Token(0, name, "name"), items)
            value = self._evaluator.evaluate(Call(Token(0, "next", "name"), tree, []) if ahead else tree)
            value = value.at(dict(place.picked))
            value.check_within(place.sets, "the row")
        except Mistake as mistake:
            raise entry.error(mistake.cause) from None
        return value.terms[0]

    def _finite(self, terms: list[Term], entry: Entry) -> list[Term]:
        for term in terms:
            self._values.check_finite(term.coefficient, entry, f"the coefficient of {quoted(term.variable)}")
        return terms

    def _members(self, sets: tuple[str, ...]) -> Indexed:
        return Indexed.numbering(self._scope.sets.sizes(sets))


def _check_shape(sides: list[Linear], relations: list[Token], length: int) -> None:
    if not relations:
        raise Mistake(length, "expected a comparison, with '<=', '>=' or '=='")
    if not any(side.terms for side in sides):
        raise Mistake(relations[0].at, "the comparison has no state, control or design")
    if len(relations) == 1:
        return
    if len(relations) > 2 or relations[0].text != relations[1].text or relations[0].text == "==":
        raise Mistake(relations[-1].at, "a range is 'a <= x <= b' or 'b >= x >= a'")
    if sides[0].terms or sides[2].terms:
        at = relations[0 if sides[0].terms else 1].at
        raise Mistake(at, "a range is one row, so its ends cannot hold variables; write two comparisons")

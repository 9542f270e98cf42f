"""The value of an expression: terms in the variables, and a constant."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import count
from typing import TYPE_CHECKING

import numpy as np

from dlpsolve.formats.staircase.entry import suggestion
from dlpsolve.formats.staircase.indexed import PERIOD, Indexed, combined, joint_sizes
from dlpsolve.formats.staircase.sets import MAX_AXES
from dlpsolve.formats.staircase.syntax import FUNCTIONS, Call, Chain, Mistake, Negation, Subscript, Token, Tree
from dlpsolve.formats.staircase.system import NEXT, ZERO, Term
from dlpsolve.formats.text import quoted

if TYPE_CHECKING:
    from dlpsolve.formats.staircase.scope import Scope

INFINITIES = ("inf", "infinity", ".inf")

_DELAY = re.compile(r"-\s*([0-9]{1,9})")
_OPERATIONS = {"+": np.add, "-": np.subtract, "*": np.multiply, "/": np.divide, "^": np.power}


@dataclass(frozen=True)
class Symbol:
    """What an expression needs to know of a variable."""

    kind: str  # "design", "state" or "control"
    sets: tuple[str, ...]
    history: int = 0  # how many periods before t = 0 are known


@dataclass(frozen=True, eq=False)
class Linear:
    terms: list[Term]
    constant: Indexed = ZERO
    free: dict[str, Token] = field(default_factory=dict)  # the axes not yet summed or picked, and who brought each

    def __neg__(self) -> "Linear":
        return Linear([-term for term in self.terms], -self.constant, self.free)

    def at(self, positions: Mapping[str, int]) -> "Linear":
        terms, constant = self.terms, self.constant
        for axis, k in positions.items():
            terms = [replace(t, members=t.members.at(axis, k), coefficient=t.coefficient.at(axis, k)) for t in terms]
            constant = constant.at(axis, k)
        return Linear(terms, constant, {axis: token for axis, token in self.free.items() if axis not in positions})

    def check_within(self, sets: Collection[str], owner: str) -> None:
        for axis, token in self.free.items():
            if axis != PERIOD and axis not in sets:
                cure = f"write sum(..., {axis}), pick one member in square brackets, or declare {owner} with [{axis}]"
                raise Mistake(token.at, f"the set '{axis}' of {quoted(token.text)} is left over; {cure}")


class Evaluator:
    """Evaluates trees over the parameters and, where `variables_allowed`, over the variables too."""

    def __init__(self, scope: "Scope", variables_allowed: bool) -> None:
        self._scope, self._variables_allowed = scope, variables_allowed
        self._sums = count()

    def evaluate(self, tree: Tree) -> Linear:
        self._scope.limits.check()
        match tree:
            case Chain(operands, operators) if operators[0].text in "+-":
                return self.added([self.evaluate(operand) for operand in operands], operators)
            case Chain(operands, operators):
                value = self.evaluate(operands[0])
                for operator, operand in zip(operators, operands[1:], strict=True):
                    value = self._multiplied(value, operator, self.evaluate(operand))
                return value
            case Negation(operand):
                return -self.evaluate(operand)
            case Call():
                return self._called(tree)
            case Subscript():
                return self._subscripted(tree)
        assert isinstance(tree, Token)
        return Linear([], Indexed.of(_number(tree.text))) if tree.kind == "number" else self._named(tree)

    def added(self, operands: Sequence[Linear], operators: Sequence[Token]) -> Linear:
        terms, constant, free = list(operands[0].terms), operands[0].constant, operands[0].free
        for operator, operand in zip(operators, operands[1:], strict=True):
            terms += (-operand if operator.text == "-" else operand).terms
            constant = self._computed(constant, operator, operand.constant)
            free = {**free, **operand.free, **free}
        return Linear(terms, constant, free)

    def _named(self, token: Token) -> Linear:
        scope, name = self._scope, token.text
        if name in scope.parameters:
            value = scope.parameter(name)
            return Linear([], value, dict.fromkeys(value.axes, token))
        if name in scope.variables:
            symbol = scope.variables[name]
            if not self._variables_allowed:
                raise Mistake(token.at, f"{quoted(name)} is a {symbol.kind}, and only parameters may stand here")
            members = Indexed.numbering(scope.sets.sizes(symbol.sets))
            return Linear([Term(name, members)], free=dict.fromkeys(symbol.sets, token))
        if name.lower() in INFINITIES:
            return Linear([], Indexed.of(np.inf))
        raise Mistake(token.at, self._unknown(name))

    def _unknown(self, name: str) -> str:
        scope = self._scope
        if name in scope.sets.members:
            return f"{quoted(name)} is a set, which has no value; it may follow the comma of sum(..., {name})"
        if not self._variables_allowed:
            return f"{quoted(name)} is not a parameter; {suggestion(name, scope.parameters)}"
        for other in scope.variables:
            if name in re.split(r"\W", other):
                return f"{quoted(other)} cannot stand in an expression, whose names are letters, digits and '_'"
        hint = suggestion(name, [*scope.variables, *scope.parameters])
        return f"{quoted(name)} is not a state, control, design or parameter; {hint}"

    def _multiplied(self, left: Linear, operator: Token, right: Linear) -> Linear:
        if operator.text == "^" and (left.terms or right.terms):
            raise Mistake(
                operator.at, "a power with a variable is not linear; 'quadratic' puts squares in the objective"
            )
        if right.terms and operator.text == "/":
            raise Mistake(operator.at, f"a division by the variable {quoted(right.terms[0].variable)} is not linear")
        if left.terms and right.terms:
            names = f"{quoted(left.terms[0].variable)} and {quoted(right.terms[0].variable)}"
            raise Mistake(operator.at, f"the product of the variables {names} is not linear")
        free = {**left.free, **right.free, **left.free}
        linear, factor = (right, left.constant) if right.terms else (left, right.constant)
        terms = [replace(t, coefficient=self._computed(t.coefficient, operator, factor)) for t in linear.terms]
        if terms and linear.constant is ZERO:
            return Linear(terms, ZERO, free)
        return Linear(terms, self._computed(linear.constant, operator, factor), free)

    def _computed(self, left: Indexed, operator: Token, right: Indexed) -> Indexed:
        sets = self._scope.sets
        if right is ZERO and operator.text in "+-":
            return left
        if operator.text == "/" and not right.array.all():
            raise Mistake(operator.at, f"division by zero{sets.first_place(right, right.array == 0)}")
        if reason := self._scope.excess(joint_sizes(left, right)):
            raise Mistake(operator.at, reason)
        with np.errstate(all="ignore"):
            value = combined(_OPERATIONS[operator.text], left, right)
        if not np.isfinite(value.array).all():
            infinite_before = combined(lambda a, b: np.isinf(a) | np.isinf(b), left, right).array
            if (wrong := np.isnan(value.array) | (np.isinf(value.array) & ~infinite_before)).any():
                a, b = (side.spread(value.sizes).array.flat[wrong.argmax()] for side in (left, right))
                what = "a division by zero" if a == 0 and b < 0 else "not a finite number"
                raise Mistake(operator.at, f"{a:g} {operator.text} {b:g} is {what}{sets.first_place(value, wrong)}")
        return value

    def _called(self, call: Call) -> Linear:
        at, function, _ = call.function
        if function not in FUNCTIONS:
            if function in self._scope.parameters or function in self._scope.variables:
                raise Mistake(at, f"{quoted(function)} is no function; a product needs its '*', and an index '[...]'")
            raise Mistake(at, f"{quoted(function)} is not a function; {suggestion(function, FUNCTIONS)}")
        value = self.evaluate(call.argument)
        if function == "next":
            if call.sets or not _is_reference(call.argument) or self._kind(value) != "state":
                raise Mistake(at, "next() takes one state, as in next(stock)")
            return self._delayed(value, NEXT, at)
        if not call.sets:
            raise Mistake(at, "sum() needs a set, as in sum(make, product); a total sums over the periods by itself")
        for position, (at, name, _) in enumerate(call.sets):
            if name not in self._scope.sets.members:
                raise Mistake(at, f"{quoted(name)} is not a set; {suggestion(name, self._scope.sets.members)}")
            if name in (token.text for token in call.sets[:position]):
                raise Mistake(at, f"the set {quoted(name)} is summed twice")
            value = self._summed(value, name, at)
        return value

    def _summed(self, value: Linear, axis: str, at: int) -> Linear:
        """A variable's axis is only renamed, so that it matches no other. The assembly adds up along it."""
        size, private = Indexed.of(float(self._scope.sets.count([axis]))), f"{axis}#{next(self._sums)}"

        def total(numbers: Indexed) -> Indexed:
            with np.errstate(all="ignore"):
                return numbers.summed(axis) if axis in numbers.axes else combined(np.multiply, numbers, size)

        terms = [
            replace(t, members=t.members.renamed(axis, private), coefficient=t.coefficient.renamed(axis, private))
            if axis in t.members.axes
            else replace(t, coefficient=total(t.coefficient))
            for t in value.terms
        ]
        if any(len(joint_sizes(term.members, term.coefficient)) > MAX_AXES // 2 + 2 for term in terms):
            raise Mistake(at, "a term of the sum runs over too many sets")
        constant = ZERO if value.constant is ZERO else total(value.constant)
        return Linear(terms, constant, {name: token for name, token in value.free.items() if name != axis})

    def _subscripted(self, tree: Subscript) -> Linear:
        value = self.evaluate(tree.base)
        delays = [item for item in tree.items if item.kind == "item" and _DELAY.fullmatch(item.text)]
        members = [item for item in tree.items if item not in delays] if delays else tree.items
        if delays:
            at, kind = delays[-1].at, self._kind(value) if _is_reference(tree.base) else None
            if kind == "design":
                raise Mistake(at, "a design is the same in every period, so it has no delay")
            if kind is None or len(delays) > 1:
                raise Mistake(at, "only a state or control may have a delay, and only one")
            value = self._delayed(value, int(delays[0].text[1:]), at)
        return value.at(self._scope.sets.chosen(members, [axis for axis in value.free if axis != PERIOD]))

    def _kind(self, reference: Linear) -> str | None:
        return self._scope.variables[reference.terms[0].variable].kind if reference.terms else None

    def _delayed(self, reference: Linear, periods: int, at: int) -> Linear:
        (term,) = reference.terms
        delay, name = term.delay + periods, term.variable
        if delay < NEXT:
            raise Mistake(at, "a row cannot look further ahead than next(x)")
        if delay > (known := self._scope.variables[name].history):
            cause = f"this delay needs a 'history' of {quoted(name)} back to t = -{delay}, and it has {known}"
            raise Mistake(at, cause)
        return replace(reference, terms=[replace(term, delay=delay)])


def _is_reference(tree: Tree) -> bool:
    """Whether it is a name, perhaps with subscripts or within next()."""
    if isinstance(tree, Subscript):
        return _is_reference(tree.base)
    return isinstance(tree, Token) or (isinstance(tree, Call) and tree.function.text == "next")


def _number(text: str) -> float:
    return np.inf if text.lower() in INFINITIES else float(text)

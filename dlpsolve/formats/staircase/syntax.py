"""The text of an expression as a tree. It is parsed here, by recursive descent, and never executed.

comparison := sum (("<=" | ">=" | "==") sum)*
sum        := product (("+" | "-") product)*
product    := signed (("*" | "/") signed)*
signed     := ("+" | "-") signed | indexed ("^" signed)?
indexed    := (number | name | name "(" sum ("," name)* ")" | "(" sum ")") ("[" item ("," item)* "]")*
"""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from dlpsolve.formats.text import quoted

MAX_DEPTH = 50  # of parentheses, signs and powers within each other
MAX_LENGTH = 1_000_000
RELATIONS = ("<=", ">=", "==")
FUNCTIONS = ("sum", "next")
NAME = re.compile(r"[^\W\d](?:\w|\.\w)*")

_TOKEN = re.compile(
    rf"""\s*(?:(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?|(?i:\.inf)\b)
    |(?P<name>{NAME.pattern})|(?P<sign><=|>=|==|=<|=>|!=|\*\*|\S)|(?P<end>\Z))""",
    re.VERBOSE,
)
_ITEM = re.compile(r"""\s*(?:"([^"]*)"\s*|'([^']*)'\s*|([^][,]*+))([],]?)""")
# What a word processor makes of the operators.
_TYPESET = {
    "\N{MINUS SIGN}": "-",
    "\N{EN DASH}": "-",
    "\N{MULTIPLICATION SIGN}": "*",
    "\N{MIDDLE DOT}": "*",
    "\N{LESS-THAN OR EQUAL TO}": "<=",
    "\N{GREATER-THAN OR EQUAL TO}": ">=",
}
_MEANT = {"<": "<=", "=<": "<=", ">": ">=", "=>": ">=", "=": "==", "**": "^"}


class Mistake(Exception):
    """A fault at a character of an expression, counted from 0."""

    def __init__(self, at: int, cause: str) -> None:
        super().__init__(at, cause)
        self.at, self.cause = at, cause


class Token(NamedTuple):
    at: int
    text: str
    kind: str  # "number", "name", "sign" or "end"; between brackets "item" or "quoted"


@dataclass(frozen=True, slots=True)
class Chain:
    """Operands with an operator between each two, applied from the left."""

    operands: list["Tree"]
    operators: list[Token]


@dataclass(frozen=True, slots=True)
class Negation:
    operand: "Tree"


@dataclass(frozen=True, slots=True)
class Call:
    function: Token
    argument: "Tree"
    sets: list[Token]


@dataclass(frozen=True, slots=True)
class Subscript:
    base: "Tree"
    items: list[Token]


Tree: TypeAlias = Token | Chain | Negation | Call | Subscript


def parse_expression(text: str) -> Tree:
    sides = parse_comparison(text)
    if sides.operators:
        raise Mistake(sides.operators[0].at, "a comparison may stand only as a constraint or total")
    return sides.operands[0]


def parse_next_value(text: str) -> Tree:
    """The right side of a state's equation, which is all that is written of it."""
    try:
        return parse_expression(text)
    except Mistake as mistake:
        if text.startswith("=", mistake.at):
            raise Mistake(mistake.at, "write only the state's next value, which is what follows the '='") from None
        raise


def parse_comparison(text: str) -> Chain:
    """The sides and the relations between them, of which there may be none."""
    if len(text) > MAX_LENGTH:
        raise Mistake(MAX_LENGTH, f"the expression is longer than the limit of {MAX_LENGTH:,} characters")
    return _Parser(text).comparison()


def parse_key(key: str) -> tuple[str, list[Token]]:
    """`name[item, ...]`, in which the name may be any text without square brackets."""
    if (start := key.find("[")) < 0:
        return key, []
    items: list[Token] = []
    end = start
    while key.startswith("[", end):
        end = _read_items(key, end + 1, items)
    if key[end:].strip():
        raise Mistake(end, "nothing may follow the square brackets")
    return key[:start].rstrip(), items


def _read_items(text: str, position: int, items: list[Token]) -> int:
    """Adds what stands between brackets, where a member may be any text, and gives the position after them."""
    opening = position - 1
    while True:
        match = _ITEM.match(text, position)
        assert match
        if not match[4]:
            raise Mistake(opening, "this '[' is not closed")
        if match[3] == "":
            raise Mistake(match.start(3), "expected a member or a delay between the square brackets")
        group = next(number for number in (1, 2, 3) if match[number] is not None)
        items.append(Token(match.start(group), match[group].strip(), "item" if group == 3 else "quoted"))
        position = match.end()
        if match[4] == "]":
            return position


class _Parser:
    def __init__(self, text: str) -> None:
        self._text, self._depth = text, 0
        self._scan(0)

    def comparison(self) -> Chain:
        sides = self._chain(self._sum, RELATIONS)
        if self._next.kind != "end":
            raise self._unexpected("an operator")
        return sides

    def _scan(self, position: int) -> None:
        match = _TOKEN.match(self._text, position)
        assert match and match.lastgroup
        text = match[match.lastgroup]
        self._next = Token(match.start(match.lastgroup), _TYPESET.get(text, text), match.lastgroup)
        self._position = match.end()

    def _take(self) -> Token:
        token = self._next
        self._scan(self._position)
        return token

    def _chain(self, operand: Callable[[], Tree], operators: tuple[str, ...]) -> Chain:
        chain = Chain([operand()], [])
        while self._next.text in operators:
            chain.operators.append(self._take())
            chain.operands.append(operand())
        return chain

    def _sum(self) -> Tree:
        chain = self._chain(self._product, ("+", "-"))
        return chain if chain.operators else chain.operands[0]

    def _product(self) -> Tree:
        chain = self._chain(self._signed, ("*", "/"))
        return chain if chain.operators else chain.operands[0]

    def _signed(self) -> Tree:
        if self._depth > MAX_DEPTH:
            raise Mistake(self._next.at, f"the expression is nested deeper than the limit of {MAX_DEPTH} levels")
        self._depth += 1
        if self._next.text in ("+", "-"):
            tree: Tree = Negation(self._signed()) if self._take().text == "-" else self._signed()
        else:
            tree = self._indexed()
            if self._next.text == "^":
                power = self._take()
                tree = Chain([tree, self._signed()], [power])
        self._depth -= 1
        return tree

    def _indexed(self) -> Tree:
        tree = self._atom()
        items: list[Token] = []
        while self._next.text == "[":
            self._scan(_read_items(self._text, self._position, items))
        return Subscript(tree, items) if items else tree

    def _atom(self) -> Tree:
        if self._next.text == "(":
            opening, tree = self._take(), self._sum()
            self._close(opening)
            return tree
        if self._next.kind not in ("number", "name"):
            raise self._unexpected("a number, a name or '('")
        token = self._take()
        if token.kind == "number" or self._next.text != "(":
            return token
        opening, call = self._take(), Call(token, self._sum(), [])
        while self._next.text == ",":
            self._take()
            if self._next.kind != "name" and token.text not in FUNCTIONS:
                raise Mistake(token.at, f"{quoted(token.text)} is not a function; there are only 'sum' and 'next'")
            if self._next.kind != "name":
                raise self._unexpected("the name of a set")
            call.sets.append(self._take())
        self._close(opening)
        return call

    def _close(self, opening: Token) -> None:
        if self._next.kind == "end":
            raise Mistake(opening.at, "this '(' is not closed")
        if self._next.text != ")":
            raise self._unexpected("an operator or ')'")
        self._take()

    def _unexpected(self, expected: str) -> Mistake:
        at, text, kind = self._next
        if kind == "end":
            return Mistake(at, f"the expression ends where {expected} should follow")
        hint = ""
        if text in _MEANT:
            hint = f"; did you mean '{_MEANT[text]}'?"
        elif at and re.match(r"\d,\d", self._text[at - 1 : at + 2]):
            hint = "; for a decimal comma, write a point"
        elif expected.startswith("an operator") and (kind != "sign" or text == "("):
            hint = "; a product needs its '*'"
        return Mistake(at, f"expected {expected}, found {quoted(text)}{hint}")

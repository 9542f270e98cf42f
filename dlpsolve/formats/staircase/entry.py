"""A place in the document, read as the type that the format expects there."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from difflib import get_close_matches
from itertools import islice

from dlpsolve.formats.notes import not_a_number
from dlpsolve.formats.staircase.document import DECIMAL_COMMA, Node
from dlpsolve.formats.text import quoted
from dlpsolve.model.errors import InputError
from dlpsolve.model.model import INFINITE

_NUMBER = re.compile(r"[-+]?(\d++\.?\d*+|\.\d+)(e[-+]?\d+)?", re.ASCII | re.IGNORECASE)
_INFINITY = re.compile(r"[-+]?(\.inf|inf|infinity)", re.ASCII | re.IGNORECASE)
_WITH_COMMA = re.compile(r"[-+]?[\d.]*,[\d,.]+(e[-+]?\d+)?", re.ASCII | re.IGNORECASE)
_NULLS = ("", "~", "null")
_MOST_LISTED = 12
_MOST_COMPARED = 50_000  # names, which takes about a second


@dataclass(frozen=True, slots=True)
class Entry:
    node: Node
    file: str
    path: str = ""

    def error(self, cause: str) -> InputError:
        return InputError(f"{self.path}: {cause}" if self.path else cause, self.file, self.node.line)

    def unexpected(self, expected: str) -> InputError:
        value = self.node.value
        if isinstance(value, str):
            found = quoted(value) if value else "nothing"
        else:
            found = f"a list of {len(value)}" if isinstance(value, list) else "a mapping"
        return self.error(f"expected {expected}, found {found}")

    @property
    def is_list(self) -> bool:
        return isinstance(self.node.value, list)

    @property
    def is_mapping(self) -> bool:
        return isinstance(self.node.value, dict)

    @property
    def is_expression(self) -> bool:
        return isinstance(self.node.value, str) and self.node.value not in _NULLS

    def members(self) -> dict[str, "Entry"]:
        """A mapping with any keys. A key with nothing after it is an empty mapping."""
        value = self.node.value
        if value in _NULLS:
            return {}
        if not isinstance(value, dict):
            form = " (lines of 'name: value', with no leading '-')" if self.is_list else ""
            raise self.unexpected(f"a mapping of keys to values{form}")
        prefix = f"{self.path}." if self.path else ""
        return {key: Entry(node, self.file, prefix + _printable(key)) for key, node in value.items()}

    def fields(self, allowed: Collection[str], required: Collection[str] = ()) -> dict[str, "Entry"]:
        members = self.members()
        for key, member in members.items():
            if key not in allowed:
                hint = "put a space after the colon" if ":" in key else suggestion(key, allowed)
                if key.count(")") > key.count("("):
                    hint = "inside braces, an expression with a comma needs quotes"
                raise member.error(f"unknown key {quoted(key)}; {hint}")
        for key in required:
            if key not in members:
                raise self.error(f"the key '{key}' is missing")
        return members

    def items(self, expected: str, length: int | None = None) -> list["Entry"]:
        value = self.node.value
        if not isinstance(value, list):
            raise self.unexpected(expected)
        if length is not None and len(value) != length:
            if len(value) > length and self.may_have_decimal_commas():
                raise self.error(f"expected {expected}, found a list of {len(value)}, perhaps from {DECIMAL_COMMA}")
            raise self.unexpected(expected)
        return [Entry(node, self.file, f"{self.path}[{index}]") for index, node in enumerate(value)]

    def may_have_decimal_commas(self) -> bool:
        return isinstance(self.node.value, list) and any(node.glued for node in self.node.value)

    def text(self) -> str:
        if not isinstance(self.node.value, str):
            raise self.unexpected("text")
        return self.node.value

    def choice(self, allowed: Collection[str]) -> str:
        """One of some lower-case words, in any case."""
        if (word := self.text().lower()) not in allowed:
            raise self.error(f"{quoted(self.text())} is not allowed here; {suggestion(word, allowed)}")
        return word

    def literal(self, *, bound: bool = False) -> float | None:
        """The number, if it is written as one. Only a bound may be infinite."""
        text = self.node.value
        if not isinstance(text, str):
            return None
        if _NUMBER.fullmatch(text):
            value = float(text)
        elif _INFINITY.fullmatch(text):
            value = float(text.replace(".", ""))
        elif _WITH_COMMA.fullmatch(text):
            raise self.error(not_a_number(text))
        elif text.lower() == ".nan":
            raise self.unexpected("a number")
        else:
            return None
        if not bound and abs(value) >= INFINITE:
            raise self.unexpected("a finite number (below 1e20)")
        return value


def suggestion(word: str, valid: Collection[str]) -> str:
    """The nearest valid name if one is near, else the first few."""
    by_lower_case = {name.lower(): name for name in valid}
    if nearest := get_close_matches(word.lower()[:100], islice(by_lower_case, _MOST_COMPARED), n=1):
        return f"did you mean {quoted(by_lower_case[nearest[0]])}?"
    if not valid:
        return "there are none"
    listed = [quoted(name) for name in list(valid)[:_MOST_LISTED]]
    return f"expected one of {', '.join(listed + ['...'] * (len(valid) > _MOST_LISTED))}"


def _printable(key: str) -> str:
    return key if key.isprintable() and 0 < len(key) <= 60 else quoted(key)

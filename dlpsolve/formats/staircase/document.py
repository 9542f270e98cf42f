"""YAML text as a tree of strings that know their place.

The tree is built from the parser's events, so no tag makes an object, nothing is guessed to be a boolean or a date,
and an alias is counted without being expanded.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import yaml

from dlpsolve.formats.text import TextSource, quoted
from dlpsolve.model.text import inert

MAX_DEPTH = 32
MAX_ALIASED = 20_000_000  # values that all aliases together may stand for
MERGE_KEY = "<<"
DECIMAL_COMMA = "a decimal comma; write numbers with a point"

_EXPLAINED = 2000  # characters of a line that are searched for the cause of a syntax error
_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_PLAIN_TAGS = {None, *(f"tag:yaml.org,2002:{kind}" for kind in ("str", "int", "float", "seq", "map"))}
# Inside braces or a list, YAML takes a square bracket for its own, even in the middle of a key or value.
_QUOTED = re.compile(r""""[^"]*"|'[^']*'""")
_BRACKETED = re.compile(r"(?:[{,]|:\s|(?<=\s)\[)\s*+([^][{},:]++\[[^][]*+\](?:[^][{},:]|\[[^][]*+\])*+)")
_DELAY = re.compile(r"\w+\[-\d+\]")
_FRACTION = re.compile(r"\d+([eE][-+]?\d+)?")


@dataclass(slots=True, eq=False)
class Node:
    """A member of a mapping carries the line of its key."""

    value: "str | list[Node] | dict[str, Node]"
    line: int
    size: int = 1  # of the tree below, with aliases expanded
    glued: bool = False  # digits straight after a whole number and a comma, as the 5 of 0,5


def parse(text: str, source: TextSource) -> Node:
    text = text.replace("\N{NO-BREAK SPACE}", " ")  # as text copied from a web page has
    try:
        return _Composer(source, yaml.parse(text, _LOADER)).document()
    except yaml.MarkedYAMLError as error:
        lines = text.splitlines()
        line = min(error.problem_mark.line + 1, len(lines)) if error.problem_mark else len(lines)
        raise source.error(f"invalid YAML: {_explained(error, lines[line - 1])}", line) from None
    except yaml.reader.ReaderError as error:
        line = text.count("\n", 0, text.find(chr(error.character))) + 1
        raise source.error(f"the character U+{error.character:04X} is not allowed in YAML", line) from None


def _explained(error: yaml.MarkedYAMLError, line: str) -> str:
    if "\t" in line[: len(line) - len(line.lstrip())]:
        return "the line is indented with a tab; use spaces"
    if line.startswith("```"):
        return "remove the code fence around the model"
    if "flow" in (error.context or "") and (bracketed := _BRACKETED.search(_QUOTED.sub("", line[:_EXPLAINED]))):
        text = bracketed[1].strip()
        what = "a delay" if _DELAY.fullmatch(text) else "a heading, name or expression with square brackets"
        return f'inside braces {what} needs quotes: "{inert(text)}"'
    if error.context and error.context_mark:
        return f"{error.problem} ({error.context} that begins in line {error.context_mark.line + 1})"
    return str(error.problem)


class _Composer:
    def __init__(self, source: TextSource, events: Iterator[Any]) -> None:
        self._source, self._events = source, events
        self._anchors: dict[str, Node] = {}
        self._aliased = 0
        self._last_scalar: Any = None

    def document(self) -> Node:
        next(self._events)
        if isinstance(next(self._events), yaml.StreamEndEvent):
            raise self._source.error("the file is empty")
        root = self._node(next(self._events), ())
        for event in self._events:
            if isinstance(event, yaml.ScalarEvent) and not event.value:
                continue
            if isinstance(event, yaml.NodeEvent):
                raise self._error(event, (), "a second YAML document begins here; a file holds one model")
        return root

    def _node(self, event: Any, path: tuple[str, ...], depth: int = 0) -> Node:
        if isinstance(event, yaml.AliasEvent):
            return self._alias(event, path)
        if event.tag not in _PLAIN_TAGS:
            raise self._error(event, path, f"the tag {quoted(event.tag)} is not allowed")
        if isinstance(event, yaml.ScalarEvent):
            node = self._scalar(event)
        elif depth >= MAX_DEPTH:
            raise self._error(event, path[:3], f"the nesting is deeper than the limit of {MAX_DEPTH} levels")
        elif isinstance(event, yaml.SequenceStartEvent):
            node = self._sequence(event, path, depth + 1)
        else:
            node = self._mapping(event, path, depth + 1)
        if event.anchor:
            self._anchors[event.anchor] = node
        return node

    def _scalar(self, event: Any) -> Node:
        before, self._last_scalar = self._last_scalar, event
        glued = (
            before is not None
            and event.start_mark.index == before.end_mark.index + 1
            and before.value.lstrip("+-").isdigit()
            and _FRACTION.fullmatch(event.value) is not None
        )
        return Node(event.value, event.start_mark.line + 1, 1, glued)

    def _alias(self, event: Any, path: tuple[str, ...]) -> Node:
        if (node := self._anchors.get(event.anchor)) is None:
            raise self._error(event, path, f"the alias {quoted(event.anchor)} has no complete anchor before it")
        self._aliased += node.size
        if self._aliased > MAX_ALIASED:
            raise self._error(event, path, f"the aliases expand to more than the limit of {MAX_ALIASED:,} values")
        return Node(node.value, event.start_mark.line + 1, node.size)

    def _sequence(self, start: Any, path: tuple[str, ...], depth: int) -> Node:
        items: list[Node] = []
        while not isinstance(event := next(self._events), yaml.SequenceEndEvent):
            items.append(self._node(event, path, depth))
            if not len(items) % 1024:
                self._source.limits.check()
        return Node(items, start.start_mark.line + 1, 1 + sum(item.size for item in items))

    def _mapping(self, start: Any, path: tuple[str, ...], depth: int) -> Node:
        members: dict[str, Node] = {}
        while not isinstance(event := next(self._events), yaml.MappingEndEvent):
            key = self._node(event, path, depth)
            if not isinstance(key.value, str):
                raise self._error(event, path, "expected a name as the key, found a list or mapping")
            if key.glued:
                raise self._error(event, (*path, *list(members)[-1:]), f"the value has {DECIMAL_COMMA}")
            if key.value in members:
                first = members[key.value].line
                raise self._error(event, path, f"the key {quoted(key.value)} is repeated from line {first}")
            member = self._node(next(self._events), (*path, key.value), depth)
            members[key.value] = Node(member.value, key.line, member.size)
            self._source.limits.check()
        size = 1 + sum(member.size for member in members.values())
        return Node(self._merged(members, path), start.start_mark.line + 1, size)

    def _merged(self, members: dict[str, Node], path: tuple[str, ...]) -> dict[str, Node]:
        if (merge := members.pop(MERGE_KEY, None)) is None:
            return members
        for base in merge.value if isinstance(merge.value, list) else [merge]:
            if not isinstance(base.value, dict):
                raise self._source.error(f"{'.'.join((*path, MERGE_KEY))}: expected a mapping to merge", merge.line)
            members = base.value | members
        return members

    def _error(self, event: Any, path: tuple[str, ...], cause: str) -> Exception:
        return self._source.error(f"{'.'.join(path)}: {cause}" if path else cause, event.start_mark.line + 1)

"""The lines of a time or stoch file, as words."""

import math
import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass

from dlpsolve.formats.notes import not_a_number
from dlpsolve.formats.text import TextSource, quoted
from dlpsolve.model.errors import InputError
from dlpsolve.model.model import INFINITE

_FIXED_FIELDS = (slice(1, 3), slice(4, 12), slice(14, 22), slice(24, 36), slice(39, 47), slice(49, 61))
_NUMBER = re.compile(r"[-+]?((\d+\.?\d*|\.\d+)([ed][-+]?\d+)?|inf|infinity)", re.ASCII | re.IGNORECASE)


@dataclass(slots=True)
class Line:
    source: TextSource
    number: int
    words: list[str]
    section: str | None  # the section that this line opens

    def error(self, cause: str) -> InputError:
        return self.source.error(cause, self.number)

    def unexpected(self, expected: str) -> InputError:
        return self.error(f"expected {expected}, not {quoted(' '.join(self.words), 100)}")

    def value(self, position: int) -> float:
        word = self.words[position]
        if not _NUMBER.fullmatch(word):
            raise self.error(not_a_number(word))
        value = float(word.lower().replace("d", "e"))
        return value if abs(value) < INFINITE else math.copysign(math.inf, value)


def read_lines(source: TextSource, sections: Collection[str], spaced_names: Collection[str]) -> Iterator[Line]:
    """Up to ENDATA, without comments. Fields go by position in a line where that finds a name with a space in it."""
    ended = opened = False
    for number, text in source.lines():
        words = text.split()
        if not words or text.startswith("*"):
            continue
        if ended:
            raise source.error(f"{quoted(text.strip())} follows ENDATA; expected the end of the file", number)
        if spaced_names:
            words = _fixed_fields(text, spaced_names) or words
        first, indented = words[0].upper(), text[0].isspace()
        is_header = (first in sections or first == "ENDATA") and not (indented and opened and len(words) > 2)
        if not is_header and (not opened or (not indented and len(words) <= 2)):
            raise source.error(f"unknown section {quoted(words[0])}; expected one of {', '.join(sections)}", number)
        opened, ended = True, is_header and first == "ENDATA"
        if not ended:
            yield Line(source, number, _without_remark(words) if "$" in text else words, first if is_header else None)
    if not ended:
        raise source.error(
            "the file ends without ENDATA, so it may have been cut off" if opened else "the file is empty"
        )


def _fixed_fields(text: str, spaced_names: Collection[str]) -> list[str] | None:
    fields = [field for at in _FIXED_FIELDS if (field := text[at].strip())]
    complete = " ".join(fields).split() == text.split()
    return fields if complete and any(field in spaced_names for field in fields) else None


def _without_remark(words: list[str]) -> list[str]:
    return words[: next((k for k, word in enumerate(words) if k > 2 and word.startswith("$")), None)]

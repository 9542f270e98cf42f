"""What a .dec file lists, before it is held against the matrix."""

from collections.abc import Sequence
from typing import NoReturn

import numpy as np

from dlpsolve.formats.text import TextSource, quoted
from dlpsolve.model.model import Model
from dlpsolve.model.partition import Link

MARK, VERSION = "dlpsolve", "1"
BORDER = -1

_SETTINGS = ("NBLOCKS", "PRESOLVED", "INCOMPLETE", "CONSDEFAULTMASTER")
_BLOCK_ROWS = ("BLOCK", "BLOCKCONS", "BLOCKCONSS")
_BLOCK_COLUMNS = ("BLOCKVAR", "BLOCKVARS")
_BORDER_ROWS = ("MASTERCONS", "MASTERCONSS")
_BORDER_COLUMNS = tuple(f"{kind}VAR{plural}" for kind in ("MASTER", "STATIC", "LINKING") for plural in ("", "S"))
_LINKS = {link.name.lower(): link for link in Link}


class Side:
    """The rows or the columns: each one's block as numbered in the file, and the line that says so, or 0."""

    def __init__(self, noun: str, names: Sequence[str]) -> None:
        self.noun, self.names = noun, names
        self.places = {name: place for place, name in enumerate(names)}
        self.blocks, self.lines = np.full(len(names), BORDER, np.int32), np.zeros(len(names), np.int64)

    def awaits(self, name: str) -> bool:
        return name in self.places and not self.lines[self.places[name]]


class Listing:
    def __init__(self, source: TextSource, model: Model) -> None:
        self.rows, self.columns = Side("row", model.row_names), Side("column", model.column_names)
        self.link: Link | None = None
        self.count: int | None = None
        self.count_line = 0
        self.opened: dict[int, int] = {}  # each block's number and first line
        self._source, self._line = source, 0
        self._side: Side | None = None
        self._block = BORDER
        self._keyword: str | None = None  # the one whose number comes next
        for self._line, text in source.lines():
            self._read_line(text.strip())
        if self._keyword is not None:
            self._fail(f"the file ends before the number that follows {self._keyword}")

    def _read_line(self, text: str) -> None:
        # A name may have spaces or backslashes in it, or look like a keyword.
        if self._keyword is None and self._side is not None and self._side.awaits(text):
            self._assign(self._side, text, self._block)
            return
        content, _, comment = text.partition("\\")
        for word in content.split():
            self._read_word(word)
        if comment.split()[:1] == [MARK]:
            self._read_remark(comment.split(None, 3)[1:])

    def _read_word(self, word: str) -> None:
        keyword = word.upper()
        if self._keyword is not None:
            self._read_number(self._keyword, word)
            self._keyword = None
        elif keyword in (*_SETTINGS, *_BLOCK_ROWS, *_BLOCK_COLUMNS):
            self._keyword, self._side = keyword, None
        elif keyword in (*_BORDER_ROWS, *_BORDER_COLUMNS):
            self._side, self._block = self.rows if keyword in _BORDER_ROWS else self.columns, BORDER
        elif self._side is None:
            self._fail(f"expected NBLOCKS, BLOCK, MASTERCONSS or another keyword, not {quoted(word)}")
        else:
            self._assign(self._side, word, self._block)

    def _read_number(self, keyword: str, word: str) -> None:
        number = self._number(word, keyword)
        if keyword == "NBLOCKS":
            if self.count is not None:
                self._fail(f"NBLOCKS was already given on line {self.count_line}")
            self.count, self.count_line = number, self._line
        elif keyword in _SETTINGS and number > 1:
            self._fail(f"{keyword} must be 0 or 1, not {number}")
        elif keyword == "PRESOLVED" and number:
            self._fail("the decomposition is of GCG's presolved model; one of the original model is needed")
        elif keyword not in _SETTINGS:
            self._side, self._block = self.rows if keyword in _BLOCK_ROWS else self.columns, self._open(number)

    def _read_remark(self, words: list[str]) -> None:
        if len(words) == 3 and words[0] == "column":
            block = BORDER if words[1] == "border" else self._open(self._number(words[1], "column"))
            self._assign(self.columns, words[2], block)
        elif len(words) == 2 and words[0].isdecimal():
            if words[0] != VERSION:
                self._fail(f"the file is of version {quoted(words[0])}, and this release reads version {VERSION}")
            if words[1] not in _LINKS:
                self._fail(f"expected one of {', '.join(_LINKS)}, not {quoted(words[1])}")
            self.link = _LINKS[words[1]]

    def _open(self, block: int) -> int:
        if self.count is None:
            self._fail("NBLOCKS must come before the first block")
        if block > self.count:
            self._fail(f"there is no block {block}: NBLOCKS is {self.count}")
        self.opened.setdefault(block, self._line)
        return block

    def _assign(self, side: Side, name: str, block: int) -> None:
        if (place := side.places.get(name)) is None:
            self._fail(f"the model has no {side.noun} {quoted(name)}")
        if side.lines[place]:
            self._fail(f"{side.noun} {quoted(name)} was already listed on line {side.lines[place]}")
        side.blocks[place], side.lines[place] = block, self._line

    def _number(self, word: str, after: str) -> int:
        if not (word.isascii() and word.isdecimal() and len(word) <= 9):
            self._fail(f"expected a whole number of up to 9 digits after {after}, not {quoted(word)}")
        return int(word)

    def _fail(self, cause: str) -> NoReturn:
        raise self._source.error(cause, self._line)

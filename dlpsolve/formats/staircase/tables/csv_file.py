"""The rows of a CSV file, as spreadsheets in any locale save it."""

import csv
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

import numpy as np

from dlpsolve.formats.staircase.tables.numerals import SEPARATOR
from dlpsolve.formats.staircase.tables.table import BATCH, HEADER_WITHIN, Batch, Candidate, Table
from dlpsolve.formats.text import TextSource
from dlpsolve.model.errors import InputError
from dlpsolve.runtime.limits import Limits

DELIMITERS = (";", "\t", ",", "|")  # a comma comes late, since it is also part of headings and numbers
MAX_SIZE = 1 << 30

_LINE = re.compile(r".*\n")
_RUN = 1 << 17  # characters split at once, few enough to stay in the cache
_LEAST_RUN_LINES = 64  # so that a very wide table is not held in tiny pieces


class CsvFile:
    elsewhere = ""

    def __init__(self, path: str, limits: Limits) -> None:
        self._source = TextSource(path, limits)
        self.name, self._text = self._source.name, self._source.text(MAX_SIZE).replace("\N{NO-BREAK SPACE}", " ")

    def candidates(self) -> Iterator[Candidate]:
        for delimiter in DELIMITERS:
            with suppress(InputError):  # under the wrong delimiter, a wide row is one overlong cell
                for line, row in islice(self._rows(delimiter), HEADER_WITHIN):
                    yield Candidate(line, row, delimiter)

    def table(self, header: Candidate) -> Table:
        headings = [cell.strip() for cell in header.cells]
        shown = header.delimiter if len(headings) > 1 else None
        return Table(self.name, headings, header.line, self._batches(header), shown, self._source.limits)

    def _rows(
        self, delimiter: str, start: int = 0, stop: int | None = None, before: int = 0
    ) -> Iterator[tuple[int, list[str]]]:
        """Those that are not blank, with their line numbers. `before` counts the lines before `start`."""
        lines = map(re.Match.group, _LINE.finditer(self._text, start, len(self._text) if stop is None else stop))
        reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
        try:
            yield from ((before + reader.line_num, row) for row in reader if any(map(str.strip, row)))
        except csv.Error as error:
            raise self._source.error(f"invalid CSV: {error}", before + reader.line_num) from None

    def _batches(self, header: Candidate) -> Iterator[Batch]:
        """Without quotes each line is a row, and a run of regular lines can be split at once, several times faster."""
        text, before, start = self._text, header.line, 0
        for _ in range(header.line):
            start = text.index("\n", start) + 1
        if text.find('"', start) >= 0:
            yield from self._parsed(header, start, len(text), before)
            return
        while start < len(text):
            length = max(_RUN, _LEAST_RUN_LINES * (text.index("\n", start) - start))
            stop = text.find("\n", start + length) + 1 or len(text)
            lines = text.count("\n", start, stop)
            if columns := _split(text[start:stop], lines, header):
                yield Batch(np.arange(before + 1, before + lines + 1, dtype=np.int32), columns)
            else:
                yield from self._parsed(header, start, stop, before)
            start, before = stop, before + lines

    def _parsed(self, header: Candidate, start: int, stop: int, before: int) -> Iterator[Batch]:
        rows, width = self._rows(header.delimiter, start, stop, before), len(header.cells)
        while batch := list(islice(rows, BATCH)):
            cells = [row if len(row) == width else self._fitted(row, line, header) for line, row in batch]
            yield Batch.of([line for line, _ in batch], cells, all(len(row) == width for _, row in batch))

    def _fitted(self, row: list[str], line: int, header: Candidate) -> list[str]:
        width = len(header.cells)
        if any(map(str.strip, row[width:])):
            hint = "; a number with a decimal comma needs quotes here" if header.delimiter == "," else ""
            raise self._source.error(f"the row has {len(row)} cells and the header {width}{hint}", line)
        return (row + [""] * width)[:width]


def _split(run: str, lines: int, header: Candidate) -> list[str] | None:
    """The columns, if each line has the header's width and none is blank. Line ends become cells to show that."""
    delimiter, step = header.delimiter, len(header.cells) + 1
    cells = run.replace("\n", f"{delimiter}\n{delimiter}").split(delimiter)[:-1]
    if len(cells) != lines * step or cells[step - 1 :: step].count("\n") != lines:
        return None
    if not all(map(str.strip, cells[::step])):
        return None
    return [SEPARATOR.join(cells[column::step]) for column in range(step - 1)]

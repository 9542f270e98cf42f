"""The walk through an MPS file. The compiled scanner takes the data lines; headers and faults are handled here."""

import re
from collections import defaultdict
from contextlib import suppress

from dlpsolve.formats.mps._scanner import Fault, Scanner, Section
from dlpsolve.formats.mps.dialects import Recognizer
from dlpsolve.formats.notes import Notes, not_a_number
from dlpsolve.formats.scanning._tables import NameTable, Records
from dlpsolve.formats.text import PASTED_SPACES, quoted
from dlpsolve.model.errors import InputError

MAX_HEADERS = 10_000  # they take far longer than lines of data

_PAIRS = "one or two pairs of a row and a number"
# For each section of data, how it is scanned and what its lines hold.
_DATA = {
    "ROWS": (Section.ROWS, "N, E, L or G and a row name"),
    "COLUMNS": (Section.COLUMNS, f"a column and {_PAIRS}"),
    "RHS": (Section.VECTOR, f"a set name and {_PAIRS}"),
    "RANGES": (Section.VECTOR, f"a set name and {_PAIRS}"),
    "BOUNDS": (Section.BOUNDS, "UP, LO, FX, FR, MI, PL, BV, LI or UI, a set name, a column and a number"),
    "QUADOBJ": (Section.QUADRATIC, "two columns and a number"),
    "QMATRIX": (Section.QUADRATIC, "two columns and a number"),
}
_SETTINGS = ("OBJSENSE", "OBJNAME")
_ALIASES = {"OBJSENS": "OBJSENSE", "QSECTION": "QUADOBJ"}
_UNSUPPORTED = {
    "SOS": "SOS constraints",
    "SETS": "SOS constraints",
    "QCMATRIX": "quadratic constraints",
    "CSECTION": "conic constraints",
    "INDICATORS": "indicator constraints",
    "GENCONS": "general constraints",
    "PWLOBJ": "piecewise-linear objectives",
    "LAZYCONS": "lazy constraints",
    "USERCUTS": "user cuts",
}
_HEADERS = {"NAME", "ENDATA", *_DATA, *_SETTINGS, *_ALIASES, *_UNSUPPORTED}
_SENSES = {"MAX": "maximize", "MAXIMIZE": "maximize", "MIN": "minimize", "MINIMIZE": "minimize"}
_MARKER = re.compile(r"(?:^|\s)'?MARKER'?\s+'?([A-Z]+)'?\s*$", re.IGNORECASE)


class Sections:
    """Everything that a file says, not yet put together."""

    def __init__(self, notes: Notes) -> None:
        self.notes, self.scanner, self.recognizer = notes, Scanner(), Recognizer()
        self.records: dict[str, Records] = defaultdict(Records)
        self.sets: dict[str, NameTable] = defaultdict(NameTable)
        self.name = ""
        self.sense: str | None = None
        self.commented_sense: str | None = None
        self.range_ends: dict[int, float] = {}
        self.objective: tuple[str, int] | None = None  # OBJNAME's row, and its line
        self.quadratic_rows: list[tuple[str, int]] = []  # the rows named by QSECTION, and their lines
        self.markers: list[tuple[int, int]] = []  # INTORG and INTEND in turn: the columns so far, and the line
        self._section = ""
        self._awaited = False  # the value of OBJSENSE or OBJNAME is still to come

    def read(self) -> None:
        taken = 0
        for block in self.notes.source.blocks(PASTED_SPACES):
            self.recognizer.see(block)
            position = 0
            while (start := self.scanner.scan(block, position)) < len(block):
                position = block.index(b"\n", start) + 1
                self._take(block[start:position].decode().rstrip())
                taken += 1
                if taken > MAX_HEADERS + 2 * (self.scanner.rows.count + self.scanner.columns.count):
                    raise self._error(f"too many headers and markers: the limit is {MAX_HEADERS:,} and two a name")
        if not self._section:
            raise self.notes.error("the file is empty; expected the sections of an MPS model")
        if self._section != "ENDATA":
            raise self._error("the file ends without ENDATA, so it may have been cut off")

    def _take(self, line: str) -> None:
        first, rest = [*line.split(maxsplit=1), "", ""][:2]
        if line.startswith("*"):
            self._heed_comment(*line.split(":", 1))
        elif first in ("", "\x1a"):
            return
        elif self._section == "ENDATA":
            raise self._error(f"{quoted(line.strip())} follows ENDATA; expected the end of the file")
        elif self._awaited and (line[0].isspace() or first.upper() not in _HEADERS):
            self._set(line.strip())
        elif self._section == "COLUMNS" and (marker := _MARKER.search(line[-200:])):
            self._mark(marker[1].upper())
        elif first.upper() in _HEADERS and not (line[0].isspace() and rest and self._section in _DATA):
            self._open(first.upper(), rest)
        else:
            raise self._fault(line, first, rest)

    def _heed_comment(self, key: str, text: str) -> None:
        if key.upper() == "*SENSE":
            self.commented_sense = _SENSES.get(text.strip().upper(), self.commented_sense)
            return
        with suppress(ValueError):  # then it is somebody's ordinary comment
            name, end = text.split()
            if (row := self.scanner.rows.index(name)) >= 0:
                self.range_ends[row] = float(end)

    def _open(self, word: str, rest: str) -> None:
        section = _ALIASES.get(word, word)
        if self._awaited:
            raise self._error(f"expected the value of {self._section}, not {word}")
        if section in _UNSUPPORTED:
            raise self.notes.unsupported(f"{_UNSUPPORTED[section]} ({section})", self.scanner.line)
        # SMPS core files put the set's name after the header. Each line repeats it.
        labelled = section in ("RHS", "RANGES", "BOUNDS") and section != self._section and len(rest.split()) == 1
        self._section, self._awaited = section, section in _SETTINGS
        if section == "NAME":
            self.name = rest
        elif rest and section in _SETTINGS:
            self._set(rest)
        elif rest and word == "QSECTION":
            self.quadratic_rows.append((rest, self.scanner.line))
        elif rest and not labelled and not rest.startswith(("$", "*")):
            raise self._error(f"{quoted(rest)} follows {word}; expected nothing, or a line that begins with a blank")
        scanned = _DATA[section][0] if section in _DATA else Section.OTHER
        self.scanner.begin(scanned, self.records[section], self.sets[section])

    def _set(self, value: str) -> None:
        self._awaited = False
        if self._section == "OBJNAME":
            if self.objective:
                raise self._error(f"OBJNAME is given a second time, as {quoted(value)}")
            self.objective = value, self.scanner.line
            return
        sense = _SENSES.get(value.upper())
        if sense is None:
            raise self._error(f"expected MAX, MAXIMIZE, MIN or MINIMIZE for OBJSENSE, not {quoted(value)}")
        if self.sense not in (None, sense):
            raise self._error(f"{quoted(value)} contradicts the earlier OBJSENSE")
        self.sense = sense

    def _mark(self, word: str) -> None:
        if word.startswith("SOS"):
            raise self.notes.unsupported(f"SOS constraints ({word})", self.scanner.line)
        if word not in ("INTORG", "INTEND"):
            raise self._error(f"expected the marker 'INTORG' or 'INTEND', not {quoted(word)}")
        if (word == "INTEND") == len(self.markers) % 2:
            self.markers.append((self.scanner.columns.count, self.scanner.line))

    def _fault(self, line: str, first: str, rest: str) -> InputError:
        fault, culprit = self.scanner.fault, self.scanner.culprit
        if self._section not in _DATA or not (rest or line[0].isspace()):
            found = f"unexpected {quoted(line.strip())}" if line[0].isspace() else f"unknown section {quoted(first)}"
            return self._error(f"{found}; expected one of NAME, {', '.join([*_SETTINGS, *_DATA])} or ENDATA")
        if self._section == "BOUNDS" and first.upper() in ("SC", "SI"):
            return self.notes.unsupported(f"semi-continuous columns ({first.upper()})", self.scanner.line)
        causes = {
            Fault.UNKNOWN_ROW: f"the row {quoted(culprit)} is not declared in ROWS",
            Fault.UNKNOWN_COLUMN: f"the column {quoted(culprit)} is not declared in COLUMNS",
            Fault.REPEATED_ROW: f"the row {quoted(culprit)} is declared twice",
            Fault.NUMBER: not_a_number(culprit),
            Fault.NOT_FINITE: f"expected a finite coefficient, not {quoted(culprit)}",
        }
        layout = f"{quoted(' '.join(line.split(maxsplit=9)), 100)} is no line of {self._section}"
        cause = causes.get(fault, f"{layout}; expected {_DATA[self._section][1]}")
        return self._error(cause if line[0].isspace() else f"unknown section {quoted(first)}, or else {cause}")

    def _error(self, cause: str) -> InputError:
        return self.notes.error(cause, self.scanner.line)

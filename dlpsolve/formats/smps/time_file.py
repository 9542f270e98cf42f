"""The time file: the period of each row and column of the core."""

from dataclasses import dataclass

import numpy as np

from dlpsolve.formats.mps import MpsFile
from dlpsolve.formats.smps.lines import Line, read_lines
from dlpsolve.formats.text import TextSource, quoted
from dlpsolve.model.arrays import Indices

SECTIONS = ("TIME", "NAME", "PERIODS", "ROWS", "COLUMNS")


@dataclass(frozen=True, eq=False)
class Periods:
    names: list[str]
    of_rows: Indices
    of_columns: Indices


class CoreNames:
    """The core's rows and columns by name."""

    def __init__(self, mps: MpsFile) -> None:
        self.rows = {name: position for position, name in enumerate(mps.model.row_names)}
        self.columns = {name: position for position, name in enumerate(mps.model.column_names)}
        self.n_rows = {mps.objective_name, *mps.free_rows}
        every = (*self.rows, *self.columns, *self.n_rows, mps.rhs_name, mps.range_name, mps.bound_name)
        self.spaced = {name for name in every if " " in name}

    def row(self, name: str, line: Line) -> int:
        if name not in self.rows:
            raise line.error(f"the core file has no row {quoted(name)}")
        return self.rows[name]

    def column(self, name: str, line: Line) -> int:
        if name not in self.columns:
            raise line.error(f"the core file has no column {quoted(name)}")
        return self.columns[name]


def read_periods(source: TextSource, mps: MpsFile, names: CoreNames) -> Periods:
    sections: dict[str, list[Line]] = {section: [] for section in SECTIONS}
    for line in read_lines(source, SECTIONS, names.spaced):
        if line.section:
            section = line.section
        elif section in ("TIME", "NAME"):
            raise line.unexpected("PERIODS")
        else:
            sections[section].append(line)
    periods = _explicit(sections, names) if sections["COLUMNS"] else _implicit(sections["PERIODS"], names)
    if len(periods.names) < 2:
        raise source.error(f"a stochastic model needs at least two PERIODS, and there are {len(periods.names)}")
    _check_order(source, mps, periods)
    return periods


def _period_names(lines: list[Line], words: int, expected: str) -> list[str]:
    periods: dict[str, None] = {}
    for line in lines:
        if len(line.words) != words:
            raise line.unexpected(expected)
        if line.words[-1] in periods:
            raise line.error(f"the period {quoted(line.words[-1])} is declared twice")
        periods[line.words[-1]] = None
    return list(periods)


def _implicit(lines: list[Line], names: CoreNames) -> Periods:
    """Each line gives the first column and row of a period, and the core is in the order of time."""
    periods = _period_names(lines, 3, "a period's first column, its first row and its name")
    of_rows, of_columns = np.zeros(len(names.rows), np.int32), np.zeros(len(names.columns), np.int32)
    last_row, last_column = 0, -1
    for period, line in enumerate(lines):
        column = names.column(line.words[0], line)
        row = None if line.words[1] in names.n_rows else names.row(line.words[1], line)
        if column <= last_column or (row is not None and row < last_row):
            raise line.error("this period begins before the one above it; the core must be in the order of time")
        of_columns[column:], last_column = period, column
        if row is not None:
            of_rows[row:], last_row = period, row
    return Periods(periods, of_rows, of_columns)


def _explicit(sections: dict[str, list[Line]], names: CoreNames) -> Periods:
    periods = _period_names(sections["PERIODS"], 1, "the name of a period")
    rows = [line for line in sections["ROWS"] if line.words[0] not in names.n_rows]
    of_rows, of_columns = np.full(len(names.rows), -1, np.int32), np.full(len(names.columns), -1, np.int32)
    for lines, find, assigned, known in (
        (rows, names.row, of_rows, names.rows),
        (sections["COLUMNS"], names.column, of_columns, names.columns),
    ):
        for line in lines:
            if len(line.words) != 2 or line.words[1] not in periods:
                raise line.unexpected("a name and one of the PERIODS")
            if assigned[position := find(line.words[0], line)] >= 0:
                raise line.error(f"{quoted(line.words[0])} is given a period twice")
            assigned[position] = periods.index(line.words[1])
        if (assigned < 0).any():
            raise sections["COLUMNS"][0].source.error(f"{quoted(list(known)[assigned.argmin()])} is given no period")
    return Periods(periods, of_rows, of_columns)


def _check_order(source: TextSource, mps: MpsFile, periods: Periods) -> None:
    entries = mps.model.A.tocoo()
    ahead = periods.of_columns[entries.col] > periods.of_rows[entries.row]
    if ahead.any():
        row, column = int(entries.row[ahead.argmax()]), int(entries.col[ahead.argmax()])
        where = f"the row {quoted(mps.model.row_names[row])} of period {quoted(periods.names[periods.of_rows[row]])}"
        raise source.error(f"{where} holds the column {quoted(mps.model.column_names[column])} of a later period")

"""The core model by period, and the numbers in it that a stoch file can change."""

from enum import StrEnum
from typing import NamedTuple

import numpy as np

from dlpsolve.formats.mps import MpsFile
from dlpsolve.formats.smps.lines import Line
from dlpsolve.formats.smps.time_file import CoreNames, read_periods
from dlpsolve.formats.text import TextSource, quoted
from dlpsolve.model.arrays import Vector


class Field(StrEnum):
    MATRIX = "coefficient"
    COST = "cost"
    LOWER = "lower bound"
    UPPER = "upper bound"
    RHS = "right-hand side"
    RANGE = "range"
    CONSTANT = "constant"  # as the RHS of the objective row gives it, with the opposite sign


BOUND_FIELDS = {"LO": (Field.LOWER,), "UP": (Field.UPPER,), "FX": (Field.LOWER, Field.UPPER)}


class Target(NamedTuple):
    """One number of the core. Each node of its stage has a copy."""

    field: Field
    stage: int
    row: int = -1
    column: int = -1


class Core:
    def __init__(self, mps: MpsFile, time_source: TextSource) -> None:
        self.mps, self.model, self.names = mps, mps.model, CoreNames(mps)
        self.periods = read_periods(time_source, mps, self.names)
        self.stages = len(self.periods.names)
        self.rows = [np.flatnonzero(self.periods.of_rows == stage) for stage in range(self.stages)]
        self.columns = [np.flatnonzero(self.periods.of_columns == stage) for stage in range(self.stages)]
        self.kinds, self.by_rows = np.frombuffer(mps.row_kinds, np.uint8), mps.model.A.tocsr()

    def entries_by_stage(self) -> list[int]:
        """The rows, columns and nonzeros of one node of each stage."""
        owners = np.concatenate(
            [self.periods.of_rows, self.periods.of_columns, self.periods.of_rows[self.model.A.indices]]
        )
        return np.bincount(owners, minlength=self.stages).tolist()

    def stage_named(self, name: str, line: Line) -> int:
        if name not in self.periods.names:
            raise line.error(f"the time file has no period {quoted(name)}")
        return self.periods.names.index(name)

    def bound_targets(self, kind: str, column_name: str, line: Line) -> list[Target]:
        column = self.names.column(column_name, line)
        return [Target(field, int(self.periods.of_columns[column]), column=column) for field in BOUND_FIELDS[kind]]

    def targets(self, name: str, row_name: str, line: Line) -> list[Target]:
        """`name` is a column, or the set of RHS or RANGES. There is no target in a row that the core dropped."""
        field = self._field(name, line)
        column = self.names.columns.get(name, -1)
        if row_name == self.mps.objective_name:
            if field == Field.MATRIX:
                return [Target(Field.COST, int(self.periods.of_columns[column]), column=column)]
            return [Target(Field.CONSTANT, self.stages - 1)] if field == Field.RHS else []
        if row_name in self.names.n_rows:
            return []
        row = self.names.row(row_name, line)
        if field == Field.MATRIX and self.periods.of_columns[column] > self.periods.of_rows[row]:
            raise line.error(f"the column {quoted(name)} belongs to a later period than the row {quoted(row_name)}")
        return [Target(field, int(self.periods.of_rows[row]), row, column)]

    def value(self, target: Target) -> float:
        model = self.model
        if target.field == Field.MATRIX:
            start, stop = model.A.indptr[target.column : target.column + 2]
            return float(model.A.data[start:stop][model.A.indices[start:stop] == target.row].sum())
        if target.field == Field.CONSTANT:
            return -model.offset
        return float(self.vector(target.field)[max(target.row, target.column)])

    def describe(self, target: Target) -> str:
        row = [f"row {quoted(self.model.row_names[target.row])}"] if target.row >= 0 else []
        column = [f"column {quoted(self.model.column_names[target.column])}"] if target.column >= 0 else []
        return f"the {target.field} of {' in '.join(column + row) or 'the objective'}"

    def vector(self, field: Field) -> Vector:
        by_column = {Field.COST: self.model.c, Field.LOWER: self.model.lower, Field.UPPER: self.model.upper}
        return (by_column | {Field.RHS: self.mps.rhs, Field.RANGE: self.mps.ranges})[field]

    def _field(self, name: str, line: Line) -> Field:
        """A core without an RHS or RANGES section has not named the set, so the usual names are accepted too."""
        if name in self.names.columns:
            return Field.MATRIX
        if name in (self.mps.rhs_name, self.mps.range_name):
            return Field.RHS if name == self.mps.rhs_name else Field.RANGE
        if name.upper() in ("RHS", "RIGHT") or (not self.mps.rhs_name and name.upper().startswith("RHS")):
            return Field.RHS
        if name.upper() in ("RANGES", "RANGE", "RNG"):
            return Field.RANGE
        rhs = quoted(self.mps.rhs_name or "RHS")
        raise line.error(f"{quoted(name)} is neither a column of the core file nor its right-hand side {rhs}")

"""From the sections of an MPS file to its model."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from dlpsolve.formats.mps.bounds import column_bounds, restore_exact_ends, row_bounds, with_infinities
from dlpsolve.formats.mps.quadratic import hessian
from dlpsolve.formats.mps.sections import Sections
from dlpsolve.formats.notes import some
from dlpsolve.formats.options import ReadOptions
from dlpsolve.formats.scanning.entries import Entries
from dlpsolve.formats.scanning.packed_names import PackedNames
from dlpsolve.formats.text import quoted
from dlpsolve.model.arrays import Sparse, Vector
from dlpsolve.model.model import Model, changed, with_origin
from dlpsolve.model.origin import Origin

_NO_ROW = -1


@dataclass(frozen=True, eq=False)
class MpsFile:
    """A model, and the names and numbers by which the other files of an SMPS model refer to it."""

    model: Model
    objective_name: str
    free_rows: Sequence[str]  # the other N rows, which were dropped
    row_kinds: bytes  # E, L or G for each row
    rhs: Vector
    ranges: Vector  # NaN where there is none
    rhs_name: str
    range_name: str
    bound_name: str


class Assembly:
    def __init__(self, sections: Sections, options: ReadOptions) -> None:
        self._sections, self._options, self._notes = sections, options, sections.notes
        scanner, self._dialect = sections.scanner, sections.recognizer.dialect
        self._objective = self._objective_row()
        self._rows, self._free_rows = PackedNames(scanner.rows), PackedNames(scanner.free_rows)
        self._columns = PackedNames(scanner.columns)
        self._sets = {section: PackedNames(sections.sets[section]) for section in ("RHS", "RANGES", "BOUNDS")}

    def finished(self) -> MpsFile:
        objective_name = "" if self._objective == _NO_ROW else self._row_name(self._objective)
        dropped = [name for name in self._free_rows if name != objective_name]
        if dropped:
            self._notes.warn(f"the objective is {quoted(objective_name)}; dropped the other N rows: {some(dropped)}")
        self._notes.look_alikes(self._columns.look_alikes())
        kinds = self._entries("ROWS").columns.astype(np.uint8)
        rhs, offset = self._right_hand_side()
        ranges = self._ranges()
        model = Model(
            self._costs(),
            self._matrix(),
            *row_bounds(kinds, rhs, ranges),
            Q=hessian(self._entries("QUADOBJ"), self._entries("QMATRIX"), self._columns, self._notes),
            offset=offset,
            sense=self._options.sense or self._sections.sense or "minimize",
            name=self._sections.name,
            row_names=self._rows,
            column_names=self._columns,
        )
        restore_exact_ends(model.row_lower, model.row_upper, self._sections.range_ends)
        model.lower, model.upper = self._column_bounds()
        model = self._as_commented(model)
        model = with_origin(model, Origin(warnings=tuple(self._notes.warnings)))
        first_sets = [names[0] if names else "" for names in self._sets.values()]
        return MpsFile(model, objective_name, dropped, kinds.tobytes(), rhs, ranges, *first_sets)

    def _entries(self, section: str) -> Entries:
        return Entries.of(self._sections.records[section])

    def _row_name(self, row: int) -> str:
        return self._rows[row] if row >= 0 else self._free_rows[-2 - row]

    def _objective_row(self) -> int:
        """In the scanner's numbering, where N rows count down from -2."""
        free_rows = self._sections.scanner.free_rows
        index = 0 if free_rows.count else -1
        if self._sections.objective:
            name, line = self._sections.objective
            if (index := free_rows.index(name)) < 0:
                raise self._notes.error(f"OBJNAME gives {quoted(name)}, which is not an N row of ROWS", line)
        for name, line in self._sections.quadratic_rows:
            if self._sections.scanner.rows.index(name) >= 0:
                raise self._notes.unsupported(f"quadratic constraints (QSECTION {quoted(name)})", line)
            if index < 0 or free_rows.index(name) != index:
                raise self._notes.error(f"QSECTION gives {quoted(name)}; expected the objective row", line)
        return -2 - index

    def _as_commented(self, model: Model) -> Model:
        """PuLP gives the sense in a comment. Version 3 writes the costs as they are, and version 4 negates them."""
        flag, comment = self._options.sense, "the comment *SENSE:Maximize"
        if self._sections.sense or self._sections.commented_sense != "maximize" or flag == "minimize":
            return model
        if not self._options.sense_comment:
            if not (flag or self._dialect.negates_maximum):
                self._notes.warn(f"minimizing, since CBC ignores {comment}; -max maximizes")
            return model
        if self._dialect.negates_maximum:
            self._notes.warn(
                f"maximizing, as {comment} says, with the costs that PuLP 4 negated put back; other solvers "
                "minimize them as written, and report the negative of this objective"
            )
            hessian = None if model.Q is None else -model.Q
            return changed(model, sense="maximize", c=0.0 - model.c, offset=0.0 - model.offset, Q=hessian)
        if not flag:
            doubt = "" if self._dialect.writer else ". If the costs are negated already, as by PuLP 4, give --minimize"
            self._notes.warn(f"maximizing, as {comment} says; other solvers ignore it{doubt}")
        return changed(model, sense="maximize")

    def _costs(self) -> Vector:
        entries = Entries.of(self._sections.scanner.costs)
        self._refuse_repeat(entries)
        entries = entries.where(entries.rows == self._objective)
        costs = np.zeros(len(self._columns))
        costs[entries.columns] = entries.values
        return costs

    def _matrix(self) -> Sparse:
        entries, scanner = self._entries("COLUMNS"), self._sections.scanner
        matrix = entries.summed((len(self._rows), len(self._columns)))
        if matrix.nnz < entries.size:
            self._refuse_repeat(entries)
        if scanner.returning_line:
            name = quoted(self._columns[scanner.returning_column])
            self._notes.warn(f"the column {name} comes in two runs, read as one column", scanner.returning_line)
        matrix.eliminate_zeros()
        return matrix

    def _refuse_repeat(self, entries: Entries) -> None:
        if (k := entries.first_repeat()) is not None:
            column, row = self._columns[int(entries.columns[k])], self._row_name(int(entries.rows[k]))
            cause = f"the coefficient of column {quoted(column)} in row {quoted(row)} is given twice"
            raise self._notes.error(cause, entries.line(k))

    def _right_hand_side(self) -> tuple[Vector, float]:
        entries = self._row_values("RHS")
        constants = entries.where(entries.rows == self._objective)
        if not np.isfinite(constants.values).all():
            raise self._notes.error("expected a finite RHS for the objective row", constants.line(0))
        value = float(constants.values[:1].sum())
        if value and self._dialect.adds_constant:
            text = f"the objective's constant is {value:g}, as {self._dialect.writer} means this RHS"
            self._notes.warn(f"{text}; other solvers take {-value:g}", constants.line(0))
            return self._by_row(entries, 0.0), value
        return self._by_row(entries, 0.0), 0.0 - value

    def _ranges(self) -> Vector:
        entries = self._row_values("RANGES")
        if (of_objective := entries.where(entries.rows == self._objective)).size:
            self._notes.warn("the range on the objective row is ignored", of_objective.line(0))
        return self._by_row(entries, np.nan)

    def _by_row(self, entries: Entries, default: float) -> Vector:
        entries = entries.where(entries.rows >= 0)
        values = np.full(len(self._rows), default)
        values[entries.rows] = with_infinities(entries.values)
        return values

    def _row_values(self, section: str) -> Entries:
        entries = self._entries(section)
        entries = self._first_set(section, entries, entries.columns)
        if (k := entries.first_repeat()) is not None:
            self._judge_repeats(section, entries, k)
        return entries

    def _judge_repeats(self, section: str, entries: Entries, first: int) -> None:
        """The same number again is harmless, and published models have it."""
        _, firsts, groups = np.unique(entries.rows, return_index=True, return_inverse=True)
        differs = entries.values != entries.values[firsts][groups]
        k = int(differs.argmax()) if differs.any() else first
        text = f"{section} gives the row {quoted(self._row_name(int(entries.rows[k])))} twice"
        if differs.any():
            raise self._notes.error(text, entries.line(k))
        self._notes.warn(f"{text}, with the same number", entries.line(k))

    def _first_set(self, section: str, entries: Entries, sets: np.ndarray) -> Entries:
        if sets.any():
            used, *ignored = self._sets[section]
            text = f"{section} has several sets: {quoted(used)} is used, {some(ignored)} ignored"
            self._notes.warn(text, entries.line((sets > 0).argmax()))
        return entries.where(sets == 0)

    def _column_bounds(self) -> tuple[Vector, Vector]:
        entries = self._entries("BOUNDS")
        entries = self._first_set("BOUNDS", entries, entries.rows // 16)
        scanner, markers = self._sections.scanner, self._sections.markers
        if scanner.undeclared_count and not self._dialect.omits_empty_columns:
            columns = some([self._columns[scanner.undeclared_column]], scanner.undeclared_count)
            text = f"BOUNDS names {columns}, which COLUMNS does not: read as an unused column, unless it is a misprint"
            self._notes.warn(text, scanner.undeclared_line)
        return column_bounds(entries, markers, self._columns, self._options.relax, self._dialect, self._notes)

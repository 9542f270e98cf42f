"""From an LP file to a model."""

import math
from collections import Counter
from collections.abc import Sequence

import numpy as np

from dlpsolve.formats.constant_column import without_constant_column
from dlpsolve.formats.lp._parser import Parser
from dlpsolve.formats.lp.bounds import column_bounds
from dlpsolve.formats.lp.dialects import Dialect, dialect_of, is_lp_solve
from dlpsolve.formats.lp.filler_row import without_filler_row
from dlpsolve.formats.naming import unused_name
from dlpsolve.formats.notes import Notes, not_a_number
from dlpsolve.formats.options import ReadOptions
from dlpsolve.formats.range_columns import without_range_columns
from dlpsolve.formats.scanning.entries import Entries
from dlpsolve.formats.scanning.packed_names import PackedNames
from dlpsolve.formats.text import TextSource, quoted
from dlpsolve.model.arrays import Sparse, Vector
from dlpsolve.model.errors import InputError
from dlpsolve.model.model import Model, with_origin
from dlpsolve.model.origin import Origin

_HEAD = 1 << 16  # bytes that tell the writer


def read_lp(source: TextSource, options: ReadOptions) -> Model:
    notes, head = Notes(source), source.peek(_HEAD)[:_HEAD].decode(errors="ignore")
    if is_lp_solve(head):
        advice = "lp_solve FILE -wfmps OUT.mps converts it"
        raise notes.error(f"this is the lp_solve format, with semicolons, and not the CPLEX LP format; {advice}", 1)
    dialect = dialect_of(head)
    parser = _parsed(notes, dialect)
    costs, offset = _objective(parser, notes)
    columns, row_lower = PackedNames(parser.columns), Entries.of(parser.row_lower)
    notes.look_alikes(columns.look_alikes())
    matrix = Entries.of(parser.terms).summed((row_lower.size, len(columns)))
    matrix.eliminate_zeros()
    model = Model(
        costs,
        matrix,
        row_lower.values,
        Entries.of(parser.row_upper).values,
        *column_bounds(parser, columns, options.relax, dialect, notes),
        Q=_hessian(Entries.of(parser.products), len(columns)),
        offset=offset,
        sense="maximize" if parser.maximize else "minimize",
        row_names=_row_names(PackedNames(parser.labels), row_lower, notes),
        column_names=columns,
    )
    model = without_range_columns(without_constant_column(without_filler_row(model)))
    return with_origin(model, Origin(warnings=tuple(notes.warnings)))


def _parsed(notes: Notes, dialect: Dialect) -> Parser:
    parser = Parser(notes, dialect)
    try:
        parser.read()
    except InputError as error:
        if doubt := _doubt_about_names(parser, dialect):
            raise notes.error(f"{error.cause} (on line {doubt[1]}, {doubt[0]})", error.line) from None
        raise
    if doubt := _doubt_about_names(parser, dialect):
        notes.warn(*doubt)
    return parser


def _doubt_about_names(parser: Parser, dialect: Dialect) -> tuple[str, int] | None:
    """Both readings of the first word that has two, and its line."""
    if parser.first_joined:
        word, line = parser.first_joined
        text = f"{quoted(word)} is read as one name, as {dialect.writer} writes it; most solvers read it as arithmetic"
        return text, line
    if dialect.tight_word:
        text = f"{quoted(dialect.tight_word)} is read as arithmetic, as most solvers do"
        return f"{text}; if {dialect.writer} wrote the file, as this title suggests, it is one name", 1
    if parser.first_tight and parser.has_spaced_signs:
        word, line = parser.first_tight
        return f"{quoted(word)} is read as arithmetic, as most solvers do; to Gurobi it is one name", line
    return None


def _objective(parser: Parser, notes: Notes) -> tuple[Vector, float]:
    entries, offset = Entries.of(parser.costs), parser.offset
    costs = np.bincount(entries.columns, entries.values, parser.columns.count).astype(float)
    for text, uses in parser.bare_numbers.items():
        signs, lines = zip(*uses, strict=True)
        if (column := parser.columns.index(text)) >= 0:
            costs[column] += sum(signs)
        else:
            offset += sum(signs) * _finite(text, lines[0], notes)
    if parser.stated_constant:
        text, line = parser.stated_constant
        offset += _finite(text, line, notes)
        notes.warn(f"the objective has the constant {text} of GLPK's comment; other solvers leave it out", line)
    return costs, offset


def _finite(text: str, line: int, notes: Notes) -> float:
    try:
        value = float(text)
    except ValueError:
        raise notes.error(not_a_number(text), line) from None
    if not math.isfinite(value):
        raise notes.error("expected a finite constant in the objective", line)
    return value


def _row_names(labels: Sequence[str], rows: Entries, notes: Notes) -> Sequence[str]:
    """A row without a label is named c and its number from 1. A label that comes again gets _2, _3 and so on."""
    if len(labels) == rows.size:
        return labels
    given, names, repeats = list(labels), [], []
    taken, uses = set(given), Counter[int]()
    for row, label in enumerate(rows.columns.tolist()):
        uses[label] += 1
        if label < 0:
            name = unused_name(f"c{row + 1}", taken)
        elif uses[label] == 1:
            name = given[label]
        else:
            name = unused_name(f"{given[label]}_{uses[label]}", taken)
            repeats.append(row)
        taken.add(name)
        names.append(name)
    if repeats:
        row, more = repeats[0], f", and likewise {len(repeats) - 1:,} more" if len(repeats) > 1 else ""
        text = f"the row name {quoted(given[rows.columns[row]])} is used twice; this row is named {quoted(names[row])}"
        notes.warn(text + more, rows.line(row))
    return names


def _hessian(products: Entries, count: int) -> Sparse | None:
    if not products.size:
        return None
    halves = products.summed((count, count)) / 2
    return halves + halves.T

"""From an LP file to a model."""

from collections.abc import Sequence

import numpy as np

from dlpsolve.formats.lp._parser import Parser
from dlpsolve.formats.naming import unused_name
from dlpsolve.formats.notes import Notes, some
from dlpsolve.formats.options import ReadOptions
from dlpsolve.formats.range_columns import without_range_columns
from dlpsolve.formats.scanning.entries import Entries
from dlpsolve.formats.scanning.packed_names import PackedNames
from dlpsolve.formats.text import TextSource
from dlpsolve.model.arrays import Indices, Sparse, Vector
from dlpsolve.model.model import Model, with_origin
from dlpsolve.model.origin import Origin


def read_lp(source: TextSource, options: ReadOptions) -> Model:
    notes = Notes(source)
    parser = Parser(notes)
    parser.read()
    columns, labels = PackedNames(parser.columns), PackedNames(parser.labels)
    row_lower, costs = Entries.of(parser.row_lower), Entries.of(parser.costs)
    matrix = Entries.of(parser.terms).summed((row_lower.size, len(columns)))
    matrix.eliminate_zeros()
    model = Model(
        np.bincount(costs.columns, costs.values, len(columns)),
        matrix,
        row_lower.values,
        Entries.of(parser.row_upper).values,
        *_column_bounds(parser, columns, options.relax, notes),
        Q=_hessian(Entries.of(parser.products), len(columns)),
        offset=parser.offset,
        sense="maximize" if parser.maximize else "minimize",
        row_names=_row_names(labels, row_lower.columns),
        column_names=columns,
    )
    return with_origin(without_range_columns(model), Origin(warnings=tuple(notes.warnings)))


def _row_names(labels: Sequence[str], label_of_row: Indices) -> Sequence[str]:
    """A row without a label is named c and its number from 1."""
    if len(labels) == len(label_of_row):
        return labels
    given = list(labels)
    taken = set(given)
    return [given[k] if k >= 0 else unused_name(f"c{row}", taken) for row, k in enumerate(label_of_row.tolist(), 1)]


def _hessian(products: Entries, count: int) -> Sparse | None:
    if not products.size:
        return None
    halves = products.summed((count, count)) / 2
    return halves + halves.T


def _column_bounds(parser: Parser, names: Sequence[str], relax: bool, notes: Notes) -> tuple[Vector, Vector]:
    lower, upper = (Entries.of(side).last_by_column(len(names)) for side in (parser.lower, parser.upper))
    if len(negative := np.flatnonzero(np.isnan(lower) & (upper < 0))):
        columns = some([names[int(negative[0])]], len(negative))
        notes.warn(f"negative upper bound with no lower bound for {columns}: in the LP format the lower bound stays 0")
    lower[np.isnan(lower)], upper[np.isnan(upper)] = 0, np.inf
    if (integers := Entries.of(parser.integers)).size:
        notes.relax(relax, names[int(integers.columns[0])], len(np.unique(integers.columns)), integers.line(0))
        binary = integers.columns[integers.rows == 1]
        lower[binary], upper[binary] = np.maximum(lower[binary], 0), np.minimum(upper[binary], 1)
    return lower, upper

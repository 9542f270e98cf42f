"""What the sections Bounds, General and Binary mean."""

from collections.abc import Sequence

import numpy as np

from dlpsolve.formats.lp._parser import Parser
from dlpsolve.formats.lp.dialects import Dialect
from dlpsolve.formats.notes import Notes, some
from dlpsolve.formats.scanning.entries import Entries
from dlpsolve.model.arrays import Mask, Vector
from dlpsolve.model.model import INFINITE


def column_bounds(
    parser: Parser, names: Sequence[str], relax: bool, dialect: Dialect, notes: Notes
) -> tuple[Vector, Vector]:
    lower = Entries.of(parser.lower).last_by_column(len(names))
    upper = _upper_bounds(Entries.of(parser.upper), names, dialect, notes)
    only_upper = np.isnan(lower) & ~np.isnan(upper)
    if dialect.open_below and only_upper.any():
        lower[only_upper] = -np.inf
        rule = f"it is -infinity, as {dialect.writer} means it; other solvers take 0"
        notes.warn(f"no lower bound is given for {_some(names, only_upper)}: {rule}")
    elif (negative := only_upper & (upper < 0)).any():
        rule = "in the LP format the lower bound stays 0"
        notes.warn(f"negative upper bound with no lower bound for {_some(names, negative)}: {rule}")
    lower[np.isnan(lower)], upper[np.isnan(upper)] = 0, np.inf
    if (integers := Entries.of(parser.integers)).size:
        notes.relax(relax, names[int(integers.columns[0])], len(np.unique(integers.columns)), integers.line(0))
        binary = integers.columns[integers.rows == 1]
        lower[binary], upper[binary] = np.maximum(lower[binary], 0), np.minimum(upper[binary], 1)
    return lower, upper


def _upper_bounds(entries: Entries, names: Sequence[str], dialect: Dialect, notes: Notes) -> Vector:
    """The last one given to each column, or NaN. Solvers differ on whether `x free` undoes an earlier `x <= 6`."""
    upper, says_free = entries.last_by_column(len(names)), entries.rows == 1
    if not says_free.any():
        return upper
    stated = entries.where(~says_free).last_by_column(len(names))
    undone = (stated < INFINITE) & (upper == np.inf)
    if not undone.any():
        return upper
    rule = "the upper bound is dropped; CBC would keep it"
    if dialect.free_is_below:
        upper[undone] = stated[undone]
        rule = f"the upper bound is kept, as {dialect.writer} means it; other solvers drop it"
    first = entries.where(says_free & undone[entries.columns])
    notes.warn(f"free follows an upper bound for {_some(names, undone)}: {rule}", first.line(0))
    return upper


def _some(names: Sequence[str], chosen: Mask) -> str:
    return some([names[int(chosen.argmax())]], int(chosen.sum()))

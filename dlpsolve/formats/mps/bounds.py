"""What RHS, RANGES, BOUNDS and the integer markers mean."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from dlpsolve.formats.mps._scanner import Bound
from dlpsolve.formats.mps.dialects import Dialect
from dlpsolve.formats.notes import Notes, some
from dlpsolve.formats.scanning.entries import Entries
from dlpsolve.model.arrays import Mask, Vector
from dlpsolve.model.model import INFINITE

# What each type sets a bound to; None stands for the number on its line.
_LOWER = {Bound.LO: None, Bound.LI: None, Bound.FX: None, Bound.FR: -np.inf, Bound.MI: -np.inf, Bound.BV: 0.0}
_UPPER = {Bound.UP: None, Bound.UI: None, Bound.FX: None, Bound.FR: np.inf, Bound.PL: np.inf, Bound.BV: 1.0}


def with_infinities(values: Vector) -> Vector:
    return np.where(np.abs(values) >= INFINITE, np.copysign(np.inf, values), values)


def row_bounds(kinds: NDArray[np.uint8], rhs: Vector, ranges: Vector) -> tuple[Vector, Vector]:
    """`kinds` holds the letters E, L and G, and `ranges` NaN for a row without one. The three may broadcast."""
    upward = (kinds == ord("G")) | (kinds == ord("E")) & (ranges > 0)
    width = np.where(np.isnan(ranges), np.where(kinds == ord("E"), 0, np.inf), np.abs(ranges))
    start = np.where(np.isinf(width), 0, rhs)  # an infinite width opens its side whatever the RHS
    return np.where(upward, rhs, start - width), np.where(upward, start + width, rhs)


def restore_exact_ends(lower: Vector, upper: Vector, ends: dict[int, float]) -> None:
    """No range takes -1 to 1 + 2^-52, so the writer adds such an end in a comment. It may mend the last bit only."""
    for row, end in ends.items():
        for side in (lower, upper):
            if np.nextafter(side[row], end) == end and lower[row] < 0 < upper[row]:
                side[row] = end


def column_bounds(
    entries: Entries, markers: list[tuple[int, int]], names: Sequence[str], relax: bool, dialect: Dialect, notes: Notes
) -> tuple[Vector, Vector]:
    """`entries.rows` holds each line's Bound."""
    lower, upper = _side(entries, _LOWER, len(names)), _side(entries, _UPPER, len(names))
    _warn_of_repeats(entries, names, notes)
    if (negative := np.isnan(lower) & (upper < 0)).any():
        lower[negative] = 0 if dialect.writer else -np.inf
        first = entries.where(negative[entries.columns])
        columns = some([names[int(first.columns[0])]], int(negative.sum()))
        rule = "the lower bound becomes -infinity; solvers differ on this, and some keep it at 0"
        if dialect.writer:
            rule = f"the lower bound stays 0, as {dialect.writer} means it; some solvers make it -infinity"
        notes.warn(f"negative upper bound with no lower bound for {columns}: {rule}", first.line(0))
    marked = _marked(markers, len(names))
    _relax(entries, marked, markers, names, relax, notes)
    upper[marked & np.isnan(lower) & np.isnan(upper)] = 1
    return np.where(np.isnan(lower), 0, lower), np.where(np.isnan(upper), np.inf, upper)


def _side(entries: Entries, meanings: dict[Bound, float | None], count: int) -> Vector:
    """The last value given to each column, or NaN."""
    given = np.full(entries.size, np.nan)
    for code, constant in meanings.items():
        np.copyto(given, entries.values if constant is None else constant, where=entries.rows == int(code))
    return with_infinities(entries._replace(values=given).where(~np.isnan(given)).last_by_column(count))


def _warn_of_repeats(entries: Entries, names: Sequence[str], notes: Notes) -> None:
    if (k := entries.first_repeat()) is not None:
        bound = f"the {Bound(entries.rows[k]).name} bound of {some([names[int(entries.columns[k])]])}"
        notes.warn(f"{bound} is given twice; the last one is used", entries.line(k))


def _marked(markers: list[tuple[int, int]], count: int) -> Mask:
    edges = np.array([0, *(column for column, _ in markers), count])
    return np.repeat(np.arange(len(edges) - 1) % 2 == 1, np.diff(edges))


def _relax(
    entries: Entries, marked: Mask, markers: list[tuple[int, int]], names: Sequence[str], allowed: bool, notes: Notes
) -> None:
    typed = entries.where(np.isin(entries.rows, (Bound.BV, Bound.LI, Bound.UI)))
    integer = marked.copy()
    integer[typed.columns] = True
    if integer.any():
        first, line = (marked.argmax(), markers[0][1]) if marked.any() else (typed.columns[0], typed.line(0))
        notes.relax(allowed, names[int(first)], int(integer.sum()), line)

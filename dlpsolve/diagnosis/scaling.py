"""Warnings about numbers that span too many orders of magnitude."""

from collections.abc import Callable

import numpy as np

from dlpsolve.model.arrays import Vector
from dlpsolve.model.model import Model
from dlpsolve.parallel import computed, over, where

WIDEST_COEFFICIENTS = 1e9  # largest magnitude over smallest; beyond it the small ones fall below the tolerance
WIDEST_BOUNDS = 1e12  # bounds are never multiplied by each other, so they may spread further

Numbers = tuple[Vector, Callable[[int], str]]  # with what to call the one at a position


def scaling_warnings(model: Model) -> list[str]:
    def row(i: int) -> str:
        return f"row {model.row_names[i]}"

    def column(j: int) -> str:
        return f"column {model.column_names[j]}"

    def entry(e: int) -> str:
        return f"{row(model.A.indices[e])}, {column(int(np.searchsorted(model.A.indptr, e, 'right')) - 1)}"

    bounds = (model.row_lower, row), (model.row_upper, row), (model.lower, column), (model.upper, column)
    warnings = (
        _warning("coefficients", WIDEST_COEFFICIENTS, (model.A.data, entry)),
        _warning("costs", WIDEST_COEFFICIENTS, (model.c, column)),
        _warning("bounds and right-hand sides", WIDEST_BOUNDS, *bounds),
    )
    return [warning for warning in warnings if warning]


def _warning(subject: str, widest: float, *groups: Numbers) -> str | None:
    lows, highs = zip(*(found for numbers, _ in groups for found in over(_extremes, numbers)), strict=True)
    smallest, largest = min(lows), max(highs)
    if largest < widest * smallest:
        return None
    return (
        f"the model is badly scaled: its {subject} range from {_located(smallest, groups)} "
        f"to {_located(largest, groups)}; other units may give a more accurate answer"
    )


def _extremes(numbers: Vector) -> tuple[float, float]:
    """Of the magnitudes that are neither zero nor infinite."""
    magnitudes = np.abs(numbers)
    low, high = magnitudes.min(initial=np.inf), magnitudes.max(initial=0)
    if low == 0 or high == np.inf:
        magnitudes = magnitudes[(magnitudes > 0) & (magnitudes < np.inf)]
        low, high = magnitudes.min(initial=np.inf), magnitudes.max(initial=0)
    return float(low), float(high)


def _located(magnitude: float, groups: tuple[Numbers, ...]) -> str:
    found = ((where(computed(lambda own: np.abs(own) == magnitude, numbers)), name) for numbers, name in groups)
    places = (name(int(k)) for positions, name in found for k in positions)
    return f"{magnitude:.3g} ({next(places)})"

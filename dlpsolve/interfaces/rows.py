"""The matrix of a tool that keeps each constraint as its own object."""

from collections.abc import Iterable

import numpy as np
import scipy.sparse as sp


class Rows:
    """Collects `lower <= sum of coefficient * column <= upper`, one row at a time. None is no bound."""

    def __init__(self) -> None:
        self.lower: list[float] = []
        self.upper: list[float] = []
        self._starts = [0]
        self._columns: list[int] = []
        self._coefficients: list[float] = []

    def add(
        self, columns: Iterable[int], coefficients: Iterable[float], lower: float | None, upper: float | None
    ) -> None:
        self._columns += columns
        self._coefficients += coefficients
        self._starts.append(len(self._columns))
        self.lower.append(-np.inf if lower is None else lower)
        self.upper.append(np.inf if upper is None else upper)

    def matrix(self, columns: int) -> sp.csr_array:
        data = np.array(self._coefficients, float)
        return sp.csr_array((data, np.array(self._columns, np.int64), self._starts), shape=(len(self.lower), columns))


def column_bounds(pairs: Iterable[tuple[float | None, float | None]]) -> tuple[list[float], list[float]]:
    pairs = list(pairs)
    return [-np.inf if low is None else low for low, _ in pairs], [
        np.inf if high is None else high for _, high in pairs
    ]

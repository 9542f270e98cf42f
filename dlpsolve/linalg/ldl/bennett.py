"""Changes one diagonal entry of a factored system, at the price of one path from a front to the root.

That path lies in the entry's own block, or its own and later stages, and the border.
"""

import numpy as np

from dlpsolve.linalg.ldl.kernel import _update
from dlpsolve.linalg.ldl.kkt import System
from dlpsolve.model.arrays import Vector


class Updater:
    """Keeps the factor of a system without a Hessian in step with `diagonal`."""

    def __init__(self, system: System) -> None:
        analysis, size = system.analysis, system.columns + system.rows
        pivots, eliminated = int(analysis.pivot_start[-1]), len(analysis.column)
        self.system, self.diagonal = system, np.ones(size)
        self._is_eliminated, self._place = np.zeros(size, bool), np.empty(size, np.int32)
        self._is_eliminated[analysis.column] = True
        self._place[analysis.column], self._place[analysis.unknown[:pivots]] = np.arange(eliminated), np.arange(pivots)
        self._work = np.zeros(pivots + 1), np.zeros(analysis.widest + 1)

    def factor(self, diagonal: Vector) -> None:
        self.diagonal = diagonal
        self.system.factor(diagonal)

    def change(self, unknown: int, value: float) -> int | None:
        """Returns the number of the factor's entries that changed, or None if it had to factor afresh."""
        change, self.diagonal[unknown] = value - self.diagonal[unknown], value
        if not self.system.storage.on_disk and (touched := self._update(unknown, change)) >= 0:
            return touched
        self.system.factor(self.diagonal)
        return None

    def _update(self, unknown: int, change: float) -> int:
        system, place = self.system, self._place[unknown]
        if self._is_eliminated[unknown]:
            front = int(system.analysis.column_start.searchsorted(place, "right")) - 1
            return _update.change_column(system.kernel, front, place, 1 / self.diagonal[unknown], *self._work)
        front = int(system.analysis.pivot_start.searchsorted(place, "right")) - 1
        sign = -1 if unknown < system.columns else 1
        return _update.change_pivot(system.kernel, front, place, sign * change, *self._work)

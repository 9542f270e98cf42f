"""How long the rest of a run will take, from counted work alone, so that the same input gives the same forecast."""

from dlpsolve.methods.simplex.kernel._pivots import Tableau
from dlpsolve.methods.simplex.parameters import NANOSECONDS, PIVOTS_AN_INFEASIBILITY, PROGRESS, RECENT, UNSEEN


class Forecast:
    def __init__(self) -> None:
        self.left = 0.0  # nanoseconds
        self._history = [(0, 0)]  # work and pivots
        self._most = 1

    def update(self, tableau: Tableau) -> float:
        """The infeasibilities at the present price of a pivot, and more for those that have not yet appeared."""
        work, pivots = tableau.work, tableau.pivots
        while len(self._history) > 1 and self._history[1][0] <= (1 - RECENT) * work:
            del self._history[0]
        earlier_work, earlier_pivots = self._history[0]
        self._history.append((work, pivots))
        a_pivot = (work - earlier_work) / max(pivots - earlier_pivots, 1)
        count = tableau.infeasibilities()
        self._most = max(self._most, count)
        unseen = UNSEEN * work * min(1, count / (PROGRESS * self._most))
        self.left = NANOSECONDS * (PIVOTS_AN_INFEASIBILITY * count * a_pivot + unseen)
        return self.left

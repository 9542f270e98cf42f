"""How long the rest of a run will take, from counted work alone, so that the same input gives the same forecast."""

from dlpsolve.methods.simplex.kernel._pivots import Tableau
from dlpsolve.methods.simplex.parameters import COLD, LEAST_LEFT, NANOSECONDS, PROBE, RECENT, Outlook


class Forecast:
    def __init__(self, outlook: Outlook = COLD) -> None:
        self._outlook = outlook
        self.left = 0.0  # nanoseconds
        self._history = [(0, 0)]  # work and pivots, in the present loop
        self._most = 1  # infeasibilities

    def begin(self, tableau: Tableau) -> None:
        self._history = [(tableau.work, tableau.pivots)]

    def exceeds(self, tableau: Tableau, rival: float) -> bool:
        """The infeasibilities at the recent price of a pivot, and more for those that have not yet appeared."""
        work, pivots = tableau.work, tableau.pivots
        while len(self._history) > 1 and self._history[1][0] <= (1 - RECENT) * work:
            del self._history[0]
        earlier_work, earlier_pivots = self._history[0]
        self._history.append((work, pivots))
        a_pivot, count = (work - earlier_work) / max(pivots - earlier_pivots, 1), tableau.infeasibilities()
        self._most = max(self._most, count)
        if NANOSECONDS * work < PROBE * rival:
            return False
        self.left = NANOSECONDS * count * (self._outlook.pivots * a_pivot + self._outlook.unseen * work / self._most)
        self.left = max(self.left, LEAST_LEFT * NANOSECONDS * work)
        return self.left > rival

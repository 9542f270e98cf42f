"""One linear piece of the trajectory x(q), and the corners on it: the paper's section 3."""

import numpy as np

from dlpsolve.core.arrays import Mask, Vector
from dlpsolve.methods.penalty.function import Hessian, Penalty
from dlpsolve.methods.penalty.descent import P

DAMPING = P("SD",1e-11)  # keeps C regular; refinement takes its effect out again
REFINEMENTS = int(P("RF",2))
NOISE = P("NZ",1e-12)  # a variable that ends this close to a bound, for its size, does not cross it


class Segment:
    """From a minimiser of F to q = 0, as if the violated variables stayed the same: equation (10)."""

    def __init__(self, penalty: Penalty, hessian: Hessian, violated: Mask) -> None:
        self.penalty, self.violated = penalty, violated
        hessian.use(violated, DAMPING)
        self.at_lower = penalty.over_lower <= -penalty.over_upper
        pull = penalty.q * penalty.shift
        outside = np.where(violated, np.where(self.at_lower, penalty.over_lower, penalty.over_upper) + pull, 0)
        self.move = hessian.fit(outside, REFINEMENTS)
        self.end = penalty.values + self.move
        self.violation = float(np.abs(outside).max(initial=0))
        self.left_over: Vector = (outside + self.move) * violated
        self.crossing, self.shares = self._corners(self.move + pull)

    def _corners(self, change: Vector) -> tuple[np.ndarray, Vector]:
        """The variables that cross a bound, and the share of the way to q = 0 at which each does: equation (11)."""
        penalty = self.penalty
        meets_lower = np.where(self.violated, self.at_lower, change < 0)
        now = np.where(meets_lower, penalty.over_lower, penalty.over_upper)
        beyond = np.where(meets_lower == self.violated, now + change, -now - change)
        noise = NOISE * (1 + np.abs(self.end) + np.abs(change).max(initial=0))
        crossing = np.flatnonzero((beyond > noise) & ~penalty.program.fixed)
        self.overshoot = float((beyond[crossing] / (1 + np.abs(self.end[crossing]))).max(initial=0))
        travel = np.abs(change[crossing])
        return crossing, 1 - beyond[crossing] / np.maximum(travel, beyond[crossing])

    def turn(self) -> tuple[int, Mask]:
        """Moves to the first corner, (12) and (13). Returns its variable, and the violated ones after it, (14)."""
        first = int(self.shares.argmin())
        variable, share = int(self.crossing[first]), float(self.shares[first])
        self.penalty.advance(share * self.move, (1 - share) * self.penalty.q)
        violated = self.violated.copy()
        violated[variable] = not violated[variable]
        return variable, violated

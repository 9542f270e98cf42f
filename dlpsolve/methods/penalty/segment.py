"""One linear piece of the trajectory x(q), and the corners on it: the paper's section 3. From x0 = x(Q0), it has

(10)  C0 y = A'b                        the segment's end at q = 0         `end`, and y - x0 is `move`
(11)  q_i = Q0 y_i / (y_i - x0_i)       where variable i meets its bound   1 - q_i / Q0 is `shares`
(12)  Q1 = q_k, the largest below Q0    the next corner
(13)  x1 = y - (Q1 / Q0) (y - x0)
(14)  C1 = C0 + sign(x0_k) e_k e_k'
"""

import numpy as np

from dlpsolve.methods.penalty.function import Penalty
from dlpsolve.methods.penalty.hessian import Hessian
from dlpsolve.methods.penalty.parameters import NO_CROSSING
from dlpsolve.model.arrays import Mask, Vector
from dlpsolve.parallel import largest


class Segment:
    """From a minimiser of F to q = 0, as if the violated variables stayed the same: equation (10).

    `crossing` lists the variables that cross a bound on the way, and `shares` how far along each does, (11).
    `left_over` is the excess at the end, which vanishes on the last segment of a feasible model.
    """

    def __init__(self, penalty: Penalty, hessian: Hessian, violated: Mask) -> None:
        self.penalty, self.hessian, self.violated = penalty, hessian, violated
        self.at_lower = penalty.over_lower <= -penalty.over_upper
        pull = penalty.q * penalty.shift
        self.outside = np.where(violated, np.where(self.at_lower, penalty.over_lower, penalty.over_upper) + pull, 0)
        self.move = hessian.cancel(self.outside, violated)
        self.end = penalty.values + self.move
        self.left_over = (self.outside + self.move) * violated
        self._find_corners(self.move + pull)

    def _find_corners(self, change: Vector) -> None:
        penalty, size = self.penalty, 1 + np.abs(self.end)
        meets_lower = np.where(self.violated, self.at_lower, change < 0)
        beyond = np.where(meets_lower, penalty.over_lower, penalty.over_upper) + change
        beyond = np.where(meets_lower == self.violated, beyond, -beyond)
        self.crossing = np.flatnonzero((beyond > NO_CROSSING * (size + largest(change))) & ~penalty.program.fixed)
        beyond = beyond[self.crossing]
        self.shares = 1 - beyond / np.maximum(np.abs(change[self.crossing]), beyond)
        self.overshoot = largest(beyond / size[self.crossing])

    def turn(self) -> tuple[int, "Segment"]:
        """Moves to the first corner, (12) and (13). Returns its variable and the next segment, (14)."""
        first = int(self.shares.argmin())
        variable, share = int(self.crossing[first]), float(self.shares[first])
        self.penalty.advance(share * self.move, (1 - share) * self.penalty.q)
        violated = self.violated.copy()
        violated[variable] = not violated[variable]
        return variable, Segment(self.penalty, self.hessian, violated)

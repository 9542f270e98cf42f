"""Where to minimise next, when the corners are not walked.

Down to a point, a jump lowers q and stays on the paper's trajectory. Below it the Newton steps would shrink with q, so
the multipliers found so far become the shift, as in the method of multipliers, and q need hardly fall any further.
"""

import math

from dlpsolve.methods.penalty.descent import dual_error
from dlpsolve.methods.penalty.function import Penalty
from dlpsolve.methods.penalty.parameters import JUMP, LEAST_Q, PATH_JUMP, PATH_SHIFT_BELOW, SHIFT_BELOW, STATIONARY
from dlpsolve.parallel import largest


class Jumps:
    def __init__(self, penalty: Penalty, every_corner: bool) -> None:
        self.penalty = penalty
        self.factor, self.shift_below = (PATH_JUMP, PATH_SHIFT_BELOW) if every_corner else (JUMP, SHIFT_BELOW)
        # A point that is only jumped from need not be a true minimiser.
        self.tolerance = STATIONARY if every_corner else 1.0
        self.violation = math.inf

    def note_minimiser(self) -> None:
        """Plans the next shift before a walk takes q to where the multipliers have few digits."""
        penalty = self.penalty
        self.q, self.multipliers, before = penalty.q, penalty.multipliers(), self.violation
        self.violation = self.q * largest(self.multipliers - penalty.shift)
        if dual_error(penalty, penalty.gradient()) > max(self.tolerance, self.violation):
            self.next_q = min(self.q / JUMP, SHIFT_BELOW)
        else:
            self.next_q = self.q * JUMP if self.violation > JUMP * before else self.q

    def jump(self) -> None:
        penalty = self.penalty
        if self.q > self.shift_below * (1 + self.factor) and not penalty.shift.any():
            penalty.restart(max(min(penalty.q * self.factor, math.sqrt(penalty.q)), LEAST_Q), penalty.shift)
        else:
            penalty.restart(max(self.next_q, LEAST_Q), self.multipliers)
        if penalty.q < 1:
            self.tolerance = max(self.tolerance * JUMP, STATIONARY)

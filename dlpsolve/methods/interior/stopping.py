"""When an iterate is worth the check on the model as read, which alone can call it optimal."""

import math
from dataclasses import dataclass

from dlpsolve.methods.interior import parameters as P
from dlpsolve.methods.interior.iterate import Measures


@dataclass
class Checks:
    """Of one run. It hears of every iterate, and of every refusal."""

    tolerance: float
    are_dear: bool
    before: Measures | None = None
    strictness: float = 1.0  # what the last check found, over the strict error then
    refusals: int = 0  # in a row, with no gain
    least_refused: float = math.inf
    least_gap: float = math.inf

    def is_due(self, now: Measures) -> bool:
        is_falling = self.before is not None and now.strict_error < P.STRICT_PROGRESS * self.before.strict_error
        self.before = now
        if not is_falling and max(now.primal, now.dual) <= min(P.ROUNDING_OF_VALUES, self.tolerance):
            # With large multipliers, what rounding leaves of the residuals may keep the gap up for good.
            return now.complementarity / (1 + abs(now.objective)) <= self.tolerance
        is_far = self.strictness * now.strict_error > P.STRICT_MARGIN * self.tolerance
        return now.error <= self.tolerance and not (self.are_dear and is_falling and is_far)

    def refuse(self, now: Measures, error: float) -> None:
        """On the way to an optimum of zero the check's relative gap stays level, and only the absolute one falls."""
        self.strictness = max(error / (now.strict_error + P.TINY), 1)
        if error < P.STRICT_PROGRESS * self.least_refused:
            self.refusals, self.least_refused = 0, error
        elif not now.absolute_gap < P.STRICT_PROGRESS * self.least_gap:
            self.refusals += 1
        self.least_gap = min(self.least_gap, now.absolute_gap)

    @property
    def are_futile(self) -> bool:
        return self.refusals > P.MOST_REFUSALS

"""The proximal terms rho and delta, which keep the solves accurate enough.

Rounding in the rows grows with the largest entry of A D^-1 A', which is at most about 1 / rho. Rounding in the columns
that the system keeps grows likewise with 1 / delta. Refinement can remove both, at a price. The proximal terms leave
errors of their own, rho dv and Delta dy, which it does not remove. Each error is measured against what the accuracy
allows, and a term grows while its rounding is the larger of its two errors.
"""

import math
from dataclasses import dataclass

from dlpsolve.methods.interior import parameters as P
from dlpsolve.methods.interior.accuracy import Accuracy
from dlpsolve.methods.interior.iterate import Measures
from dlpsolve.methods.interior.newton import Direction


@dataclass
class Regularisation:
    rho: float
    delta: float

    def adapt(self, direction: Direction, accuracy: Accuracy) -> None:
        ratios, first, last = direction.ratios, direction.first_miss, direction.miss
        damping = max(ratios.longest / accuracy.dual, ratios.motion / accuracy.effect)
        # A tiny error that is as large as the residual itself is most often a part that dependent rows cannot remove.
        # No rho cures that, and a large one would keep the dual residual from falling too.
        is_needed = last.rows > P.STUBBORN_MISS or (last.rows > P.BAD_MISS and ratios.error > P.HARMLESS_ERROR)
        most = P.LARGEST_REGULARISATION if is_needed else max(self.rho, P.USUAL_RHO)
        self.rho = min(_balanced(self.rho, self.rho * damping, first.rows, last.rows), most)
        # Delta dy is about delta, since y seldom changes by more than itself. Dependent rows need it too.
        self.delta = _balanced(self.delta, self.delta / accuracy.primal, first.columns, last.worst)
        if last.rows > P.BAD_MISS:
            self.delta = min(P.DELTA_RISE * self.delta, P.LARGEST_REGULARISATION)

    def strengthen(self, now: Measures) -> None:
        """After a breakdown, which either term can cure. A large rho would keep a lagging dual residual up for good."""
        rho_rise, delta_rise = P.FASTEST_CHANGE, P.DELTA_RISE
        if self.rho >= P.USUAL_RHO and now.dual > now.primal:
            rho_rise, delta_rise = delta_rise, rho_rise
        self.rho = min(rho_rise * max(self.rho, P.Settings.rho), P.LARGEST_REGULARISATION)
        self.delta = min(delta_rise * max(self.delta, P.Settings.delta), P.LARGEST_REGULARISATION)


def _balanced(term: float, damping: float, rounding: float, refined: float) -> float:
    """`damping` is proportional to the term and `rounding` to its inverse; `refined` is what is left of that."""
    harmless = P.HARMLESS_DAMPING / (damping + P.TINY)  # the factor that would bring the damping there
    if damping > max(P.NOTABLE_DAMPING, refined):
        return max(term * max(harmless, 1 / P.FASTEST_CHANGE), P.LEAST_REGULARISATION)
    if rounding <= max(P.NOTABLE_MISS, damping):
        return term
    rise = min(math.sqrt(rounding / (damping + P.TINY)), P.FASTEST_CHANGE, math.inf if refined > 1 else harmless)
    return min(max(rise, 1) * term, P.LARGEST_REGULARISATION)

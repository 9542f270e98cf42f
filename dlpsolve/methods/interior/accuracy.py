"""How much error a direction may have."""

from typing import NamedTuple

from dlpsolve.methods.interior import parameters as P
from dlpsolve.methods.interior.iterate import Measures


class Accuracy(NamedTuple):
    """An error in the Newton equations comes back as a residual, which also moves the objective."""

    primal: float  # the largest error in a row
    dual: float  # in a column
    effect: float  # the errors times their multipliers or values, summed

    def times(self, factor: float) -> "Accuracy":
        return Accuracy._make(factor * bound for bound in self)


def accuracy_at(now: Measures, tolerance: float) -> Accuracy:
    """A small share of what is still to be removed, but no less than rounding leaves."""
    floor = max(P.ERROR_BY_GAP * min(now.gap, P.WIDE_GAP), P.FINAL_ACCURACY * tolerance)
    return Accuracy(
        max(P.ERROR_SHARE * now.primal_residual, floor, P.ROUNDING_OF_VALUES * now.largest_value),
        max(P.ERROR_SHARE * now.dual_residual, floor, P.ROUNDING_OF_VALUES * now.largest_dual),
        max(P.ERROR_SHARE * now.absolute_gap, P.FINAL_ACCURACY * tolerance),
    )

"""The proximal terms rho and delta, which keep the solves accurate enough.

A direction has two errors. Rounding grows with the largest entry of A D^-1 A', which is at most about 1 / rho; it
lands in the rows, and refinement can remove it. The proximal term leaves rho dv in the columns. Each is measured as
a "miss", its size over what the accuracy allows, and rho moves towards where the two are equal.
"""

import math
from dataclasses import dataclass

from dlpsolve.methods.interior import parameters as P
from dlpsolve.methods.interior.accuracy import Accuracy
from dlpsolve.methods.interior.newton import Direction


@dataclass
class Regularisation:
    rho: float
    delta: float

    def adapt(self, settings: P.Settings, direction: Direction, accuracy: Accuracy) -> None:
        ratios = direction.ratios
        damping = self.rho * max(ratios.longest / accuracy.dual, ratios.motion / accuracy.effect) + P.TINY
        if damping > max(P.NOTABLE_DAMPING, direction.miss):
            self.rho = max(self.rho / min(P.RHO_FALL * damping / P.NOTABLE_DAMPING, P.RHO_RISE), P.LEAST_RHO)
        elif direction.first_miss > max(P.NOTABLE_MISS, damping):
            rise = min(math.sqrt(direction.first_miss / damping), P.RHO_RISE)
            if direction.miss <= 1:
                rise = max(min(rise, P.NOTABLE_DAMPING / damping / P.RHO_FALL), 1)
            self.rho = min(rise * self.rho, P.LARGEST_REGULARISATION)
        if direction.miss > P.BAD_MISS:
            self.delta = min(P.DELTA_RISE * self.delta, P.LARGEST_REGULARISATION)
        elif direction.miss <= 1:
            self.delta = max(self.delta / P.DELTA_RISE, settings.delta)

    def strengthen(self) -> None:
        self.rho = min(P.RHO_RISE * max(self.rho, P.Settings.rho), P.LARGEST_REGULARISATION)
        self.delta = min(P.DELTA_RISE * max(self.delta, P.Settings.delta), P.LARGEST_REGULARISATION)

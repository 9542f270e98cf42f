"""Keeps the linear solves accurate enough, and pays for that only once the residuals show a need."""

import math
from dataclasses import dataclass

from dlpsolve.methods.interior.iterate import Direction, Measures

SMALLEST_SHIFT, HARMLESS_SHIFT, LARGEST_SHIFT = 1e-20, 1e-9, 1e-5


@dataclass(frozen=True)
class Settings:
    """The shifts are proximal terms: they damp a step, and do not move the solution."""

    primal_shift: float = 1e-13
    dual_shift: float = 1e-13
    free_weight: float = 1e-3  # of a free variable, against a bounded one of its size
    always_refine: bool = False
    boldest_step: float = 0.9995
    # The target is mu times this power of the share that the predictor leaves. Mehrotra's is 3; with centring
    # correctors behind it, a much bolder aim takes about a fifth fewer iterations.
    power: int = 12


class Safeguards:
    def __init__(self, settings: Settings, tolerance: float) -> None:
        self.settings, self.tolerance = settings, tolerance
        self.refining = settings.always_refine
        self.primal_shift, self.dual_shift = settings.primal_shift, settings.dual_shift

    def accuracy(self, now: Measures) -> float:
        """An error in a solve comes back as a residual, so it may be a small share of what is still to be removed."""
        if self.settings.always_refine:
            return max(0.01 * now.primal_residual, 1e-14)
        return max(0.01 * now.primal_residual, 0.01 * min(now.gap, 1e-3), 1e-4 * self.tolerance)

    def tighten(self) -> None:
        self.refining = True
        self.primal_shift = min(100 * self.primal_shift, LARGEST_SHIFT)
        self.dual_shift = min(100 * self.dual_shift, LARGEST_SHIFT)

    def adapt(self, before: Measures, now: Measures, direction: Direction, lengths: tuple[float, float]) -> None:
        """Weighs a step's two errors: rounding, which a larger shift bounds, and the shift times the step."""
        accuracy, longest = self.accuracy(before), max(direction.longest, 1e-30)
        rounding = now.primal_residual - (1 - lengths[0]) * before.primal_residual
        dual_excess = now.dual_residual - (1 - lengths[1]) * before.dual_residual
        self.refining |= rounding > 3 * accuracy or (dual_excess > 3 * accuracy and now.dual > 0.1 * now.gap)
        shift, damping = self.primal_shift, self.primal_shift * longest
        harmless = min(0.01 * min(before.gap, 1e-3) / longest, HARMLESS_SHIFT)
        if direction.error > 10 * accuracy and now.primal > now.dual:
            self.primal_shift = min(100 * shift, LARGEST_SHIFT)
        elif damping > 0.1 * now.dual_residual and now.dual > now.primal:
            self.primal_shift = max(shift / 100, SMALLEST_SHIFT)
        elif rounding > max(1e-3 * accuracy, 0.1 * damping):
            self.primal_shift = max(shift, min(1000 * shift, harmless))
        elif direction.error <= accuracy and (shift > harmless or now.dual > now.primal):
            self.primal_shift = max(shift / 10, min(shift, self.settings.primal_shift))
            self.dual_shift = max(self.dual_shift / 2, self.settings.dual_shift)


def is_spoilt(before: Measures, after: Measures) -> bool:
    """An exact step never increases a residual."""
    notable = max(0.1 * min(before.error, 1e-3), 1e-10)
    pairs = (before.primal, after.primal), (before.dual, after.dual)
    return after.error == math.inf or any(new > 100 * old and new > notable for old, new in pairs)

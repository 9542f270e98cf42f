"""Mehrotra's predictor-corrector iteration, with Gondzio's centring correctors."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from dlpsolve.methods.interior.iterate import CENTRE, CORRECT, PREDICT, Direction, Iterate, Measures
from dlpsolve.methods.interior.start import start

import os
def P(name, default): return float(os.environ.get(name, default))

@dataclass(frozen=True)
class Settings:
    """The shifts are proximal terms: they damp a step, and do not move the solution."""

    primal_shift: float = P("RHO", 1e-13)
    dual_shift: float = P("DELTA", 1e-13)
    free_weight: float = P("FREE", 1e-2)  # of a free variable, against a bounded one of its size
    always_refine: bool = False
    boldest_step: float = P("BOLD", 0.9995)


MOST_ITERATIONS = 500
MOST_RETAKES = 4
LARGEST_SHIFT = 1e-5
PATIENCE = 20  # iterations without progress
STRETCH = P("STRETCH", 0.2)  # a centring corrector aims at steps that are this much longer


class Path:
    def __init__(self, iterate: Iterate, settings: Settings, tolerance: float) -> None:
        self.iterate, self.settings, self.tolerance = iterate, settings, tolerance
        self.best, self.trial = iterate.new_direction(), iterate.new_direction()
        self.refining = settings.always_refine
        self.lengths = (0.0, 0.0)
        self.primal_shift, self.dual_shift = settings.primal_shift, settings.dual_shift
        self.correctors = int(P("CORR", min(2 + round(math.log2(1 + 0.06 * iterate.factor_to_solve)), 6)))

    def follow(self) -> Iterator[Measures]:
        """Yields the measures of the start and of each iterate, until progress ends."""
        start(self.iterate)
        return self.resume()

    def resume(self) -> Iterator[Measures]:
        """As `follow`, from the current iterate."""
        now = self.iterate.measure()
        records, idle = [math.inf] * 3, 0
        for _ in range(MOST_ITERATIONS):
            if now.error == math.inf:
                return
            yield now
            marks = [now.complementarity, max(now.primal, 1e-15), max(now.dual, 1e-15)]
            improved = [mark < 0.8 * record for mark, record in zip(marks, records, strict=True)]
            records = [mark if better else record for mark, record, better in zip(marks, records, improved, strict=True)]
            idle = 0 if any(improved) else idle + 1
            if idle > PATIENCE or 0 < now.complementarity < 1e-40:
                return
            now = self._next(now)

    def _next(self, now: Measures) -> Measures:
        """A step that a poor factorisation spoilt is taken back, and tried again with more care."""
        for _ in range(MOST_RETAKES):
            self._step(now)
            after, arrays = self.iterate.measure(), self.iterate.arrays
            if not _is_spoilt(now, after):
                self.refining = self.refining or self._was_inexact(now, after)
                break
            arrays.value[:], arrays.dual[:] = self.best.step, self.best.dual_step
            self.iterate.measure()
            self.refining = True
            self.primal_shift, self.dual_shift = (min(100 * s, LARGEST_SHIFT) for s in (self.primal_shift, self.dual_shift))
        else:
            return replace(now, gap=math.inf)
        return after

    def _step(self, now: Measures) -> None:
        iterate, settings = self.iterate, self.settings
        mu = now.complementarity / iterate.pairs
        iterate.kernel.weigh(self.primal_shift, self.dual_shift, settings.free_weight * mu)
        iterate.factor(self.refining)
        accuracy = self._accuracy(now) if self.refining else None

        self._try(PREDICT, 0, (0, 0), accuracy)
        self._accept()
        left = 1 + self.best.complementarity_change(*self.best.lengths) / (now.complementarity or 1)
        target = mu * min(max(left, 0.01) ** P("POW", 3), P("SMAX", 0.9))
        self._try(CORRECT, target, (1, 1) if min(self.best.lengths) > P("DAMP", 0.0) else (min(self.best.lengths)/P("DAMP", 0.0), 1), accuracy)
        self._accept()
        self._centre(target, accuracy)
        if accuracy is not None:
            self._adapt_shift(now, accuracy)

        share = min(max(1 - P("SH", 0.1) * self._remaining(now), 0.9), settings.boldest_step)
        self.lengths = min(share * self.best.primal_limit, 1), min(share * self.best.dual_limit, 1)
        iterate.kernel.advance(self.best, *self.lengths)

    def _adapt_shift(self, now: Measures, accuracy: float) -> None:
        """A larger shift bounds the system's condition, at the price of a dual residual of shift times step."""
        if self.best.error > 10 * accuracy and now.primal * P("PB", 1) > now.dual:
            self.primal_shift = min(self.primal_shift * P("UP", 100), LARGEST_SHIFT)
        elif self.best.error <= accuracy:
            self.primal_shift = max(self.primal_shift / 10, self.settings.primal_shift)
            self.dual_shift = max(self.dual_shift / 2, self.settings.dual_shift)

    def _remaining(self, now: Measures) -> float:
        return 1 + self.best.complementarity_change(*self.best.lengths) / (now.complementarity or 1)

    def _centre(self, target: float, accuracy: float | None) -> None:
        for _ in range(self.correctors):
            primal, dual = self.best.lengths
            if min(primal, dual) > 0.9:
                return
            self._try(CENTRE, target, (min(primal * P("MUL", 1.0) + STRETCH, 1), min(dual * P("MUL", 1.0) + STRETCH, 1)), accuracy)
            gain = math.prod(self.trial.lengths) / (primal * dual or 1e-300)
            if gain > 1:
                self._accept()
            if not gain > P("GAIN", 1.05):
                return

    def _try(self, aim: int, target: float, lengths: tuple[float, float], accuracy: float | None) -> Direction:
        self.iterate.kernel.aim(aim, self.trial, self.best, target, *lengths)
        self.iterate.solve(self.trial, accuracy)
        return self.trial

    def _accept(self) -> None:
        self.best, self.trial = self.trial, self.best

    def _accuracy(self, now: Measures) -> float:
        """An error in a solve comes back as a residual, so it may be a small share of what is still to be removed."""
        if self.settings.always_refine:
            return max(0.01 * now.primal_residual, 1e-14)
        return max(P("ACC", 0.01) * now.primal_residual, P("ACG", 1e-3) * min(now.gap, 1e-3), 1e-4 * self.tolerance)

    def _was_inexact(self, before: Measures, now: Measures) -> bool:
        allowed = 3 * self._accuracy(before)
        primal_excess = now.primal_residual - (1 - self.lengths[0]) * before.primal_residual
        dual_excess = now.dual_residual - (1 - self.lengths[1]) * before.dual_residual
        return primal_excess > allowed or (dual_excess > allowed and now.dual > 0.1 * now.gap)


def _is_spoilt(before: Measures, after: Measures) -> bool:
    """An exact step never increases a residual."""
    notable = max(0.1 * min(before.error, 1e-3), 1e-10)
    return after.error == math.inf or any(
        new > 100 * old and new > notable for old, new in ((before.primal, after.primal), (before.dual, after.dual))
    )

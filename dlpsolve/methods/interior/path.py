"""Mehrotra's predictor-corrector iteration, with Gondzio's centring correctors."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from dlpsolve.methods.interior.iterate import CENTRE, CORRECT, PREDICT, Iterate, Measures
from dlpsolve.methods.interior.start import start

MOST_ITERATIONS = 500
PATIENCE = 20  # iterations without progress
MOST_RETAKES = 4  # of one spoilt step
LARGEST_SHIFT = 1e-5
MOST_CORRECTORS = 6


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


class Path:
    def __init__(self, iterate: Iterate, settings: Settings, tolerance: float) -> None:
        self.iterate, self.settings, self.tolerance = iterate, settings, tolerance
        self.best, self.trial = iterate.new_direction(), iterate.new_direction()
        self.refining = settings.always_refine
        self.lengths = (0.0, 0.0)
        self.primal_shift, self.dual_shift = settings.primal_shift, settings.dual_shift
        # The dearer a factorisation is against a solve, the more correctors pay, and the less each must gain.
        expense = 1 + iterate.factor_to_solve / 30
        self.correctors, self.least_gain = min(2 + int(math.log2(expense)), MOST_CORRECTORS), 1 + 0.8 / expense

    def follow(self) -> Iterator[Measures]:
        """Yields the measures of the start and of each iterate, until progress ends."""
        start(self.iterate)
        return self.resume()

    def resume(self) -> Iterator[Measures]:
        """As `follow`, from the current iterate."""
        now: Measures | None = self.iterate.measure()
        progress = _Progress()
        for _ in range(MOST_ITERATIONS):
            if now is None or now.error == math.inf:
                return
            yield now
            now = self._next(now) if progress.goes_on(now) else None

    def _next(self, now: Measures) -> Measures | None:
        """A step that a poor factorisation spoilt is taken back, and tried again with more care."""
        iterate = self.iterate
        for _ in range(MOST_RETAKES):
            self._step(now)
            after = iterate.measure()
            if not _is_spoilt(now, after):
                self.refining = self.refining or self._was_inexact(now, after)
                return after
            iterate.arrays.value[:], iterate.arrays.dual[:] = self.best.step, self.best.dual_step
            iterate.measure()
            self.refining = True
            self.primal_shift = min(100 * self.primal_shift, LARGEST_SHIFT)
            self.dual_shift = min(100 * self.dual_shift, LARGEST_SHIFT)
        return None

    def _step(self, now: Measures) -> None:
        iterate, settings = self.iterate, self.settings
        mu = now.complementarity / iterate.pairs
        iterate.kernel.weigh(self.primal_shift, self.dual_shift, settings.free_weight * mu)
        iterate.factor(self.refining)
        accuracy = self._accuracy(now) if self.refining else None

        # The predictor only guides the corrector, so it can be less accurate.
        self._try(PREDICT, 0, (0, 0), accuracy and 100 * accuracy)
        self._accept()
        target = mu * min(max(min(self._left(now), 1) ** settings.power, 1e-8), 0.9)
        self._try(CORRECT, target, (1, 1), accuracy)
        self._accept()
        self._centre(target, accuracy)
        if accuracy is not None:
            self._adapt_shifts(now, accuracy)

        share = min(max(1 - 0.06 * self._left(now), 0.9), settings.boldest_step)
        self.lengths = min(share * self.best.primal_limit, 1), min(share * self.best.dual_limit, 1)
        iterate.kernel.advance(self.best, *self.lengths)

    def _centre(self, target: float, accuracy: float | None) -> None:
        """Pulls the products that would stop a longer step back towards the target."""
        for _ in range(self.correctors):
            primal, dual = self.best.lengths
            if min(primal, dual) > 0.9:
                return
            self._try(CENTRE, target, (min(1.5 * primal + 0.25, 1), min(1.5 * dual + 0.25, 1)), accuracy)
            gain = math.prod(self.trial.lengths) / (primal * dual or 1e-300)
            if gain > 1:
                self._accept()
            if not gain > self.least_gain:
                return

    def _try(self, aim: int, target: float, lengths: tuple[float, float], accuracy: float | None) -> None:
        self.iterate.kernel.aim(aim, self.trial, self.best, target, *lengths)
        self.iterate.solve(self.trial, accuracy)

    def _accept(self) -> None:
        self.best, self.trial = self.trial, self.best

    def _left(self, now: Measures) -> float:
        """The share of the complementarity that the best direction leaves at the boundary."""
        return max(1 + self.best.complementarity_change(*self.best.lengths) / (now.complementarity or 1), 0)

    def _accuracy(self, now: Measures) -> float:
        """An error in a solve comes back as a residual, so it may be a small share of what is still to be removed."""
        if self.settings.always_refine:
            return max(0.01 * now.primal_residual, 1e-14)
        return max(0.01 * now.primal_residual, 0.01 * min(now.gap, 1e-3), 1e-4 * self.tolerance)

    def _was_inexact(self, before: Measures, now: Measures) -> bool:
        allowed = 3 * self._accuracy(before)
        primal_excess = now.primal_residual - (1 - self.lengths[0]) * before.primal_residual
        dual_excess = now.dual_residual - (1 - self.lengths[1]) * before.dual_residual
        return primal_excess > allowed or (dual_excess > allowed and now.dual > 0.1 * now.gap)

    def _adapt_shifts(self, now: Measures, accuracy: float) -> None:
        """A larger shift bounds the system's condition, at the price of a dual residual of shift times step."""
        if self.best.error > 10 * accuracy and now.primal > now.dual:
            self.primal_shift = min(100 * self.primal_shift, LARGEST_SHIFT)
        elif self.best.error <= accuracy:
            self.primal_shift = max(self.primal_shift / 10, self.settings.primal_shift)
            self.dual_shift = max(self.dual_shift / 2, self.settings.dual_shift)


class _Progress:
    def __init__(self) -> None:
        self.records, self.idle = [math.inf] * 3, 0

    def goes_on(self, now: Measures) -> bool:
        self.idle += 1
        for k, mark in enumerate((now.complementarity, max(now.primal, 1e-15), max(now.dual, 1e-15))):
            if mark < 0.8 * self.records[k]:
                self.records[k], self.idle = mark, 0
        return self.idle <= PATIENCE and not 0 < now.complementarity < 1e-40


def _is_spoilt(before: Measures, after: Measures) -> bool:
    """An exact step never increases a residual."""
    notable = max(0.1 * min(before.error, 1e-3), 1e-10)
    pairs = (before.primal, after.primal), (before.dual, after.dual)
    return after.error == math.inf or any(new > 100 * old and new > notable for old, new in pairs)

"""Mehrotra's predictor-corrector iteration, with Gondzio's centring correctors."""

import math
from collections.abc import Iterator

from dlpsolve.methods.interior.iterate import CENTRE, CORRECT, PREDICT, Iterate, Measures
from dlpsolve.methods.interior.safeguards import Safeguards, Settings, is_spoilt
from dlpsolve.methods.interior.start import start

MOST_ITERATIONS = 500
PATIENCE = 20  # iterations without progress
MOST_RETAKES = 4  # of one spoilt step
MOST_CORRECTORS = 6


class Path:
    def __init__(self, iterate: Iterate, settings: Settings, tolerance: float) -> None:
        self.iterate, self.settings, self.guards = iterate, settings, Safeguards(settings, tolerance)
        self.best, self.trial = iterate.new_direction(), iterate.new_direction()
        self.lengths = (0.0, 0.0)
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
            if not is_spoilt(now, after):
                self.guards.adapt(now, after, self.best, self.lengths)
                return after
            iterate.arrays.value[:], iterate.arrays.dual[:] = self.best.step, self.best.dual_step
            iterate.measure()
            self.guards.tighten()
        return None

    def _step(self, now: Measures) -> None:
        iterate, settings, guards = self.iterate, self.settings, self.guards
        mu = now.complementarity / iterate.pairs
        iterate.kernel.weigh(guards.primal_shift, guards.dual_shift, settings.free_weight * mu)
        iterate.factor(guards.refining)
        accuracy = guards.accuracy(now) if guards.refining else None

        # The predictor only guides the corrector, so it can be less accurate.
        self._try(PREDICT, 0, (0, 0), accuracy and 100 * accuracy)
        self._accept()
        target = mu * self._centring(now)
        self._try(CORRECT, target, (1, 1), accuracy)
        self._accept()
        self._centre(target, accuracy)

        share = min(max(1 - 0.06 * self._left(now), 0.9), settings.boldest_step)
        self.lengths = min(share * self.best.primal_limit, 1), min(share * self.best.dual_limit, 1)
        iterate.kernel.advance(self.best, *self.lengths)

    def _centring(self, now: Measures) -> float:
        left = min(self._left(now), 1)
        share = min(max(left**self.settings.power, 1e-8), 0.9)
        if now.gap > 1e-2 or not now.complementarity:
            return share
        # Products that fall far below what the residuals are worth pin the iterate to the wrong face.
        return max(share, min(0.01 * left * now.gap * (1 + abs(now.objective)) / now.complementarity, 1))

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


class _Progress:
    def __init__(self) -> None:
        self.records, self.idle = [math.inf] * 3, 0

    def goes_on(self, now: Measures) -> bool:
        self.idle += 1
        for k, mark in enumerate((now.complementarity, max(now.primal, 1e-15), max(now.dual, 1e-15))):
            if mark < 0.8 * self.records[k]:
                self.records[k], self.idle = mark, 0
        return self.idle <= PATIENCE and not 0 < now.complementarity < 1e-40

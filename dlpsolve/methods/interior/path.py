"""Mehrotra's predictor-corrector iteration, with Gondzio's centrality correctors and a step that clips.

    predictor   t = -v z                                gives mu_affine, at the step that reaches the boundary
    corrector   t = sigma mu - v z - dv_affine dz_affine,   sigma = (mu_affine / mu)^3
    centrality  t grows by what brings the products of a longer step into [beta_low, beta_high] sigma mu
    relief      t grows by 2 v z max(-dv / v - 1, -dz / z - 1, 0), in place of centrality when the step clips

Where the predictor takes a value or multiplier far past its bound, dv dz grows as the square of that overshoot, and
would overcorrect. So in this product the fall counts as no more than twice the value.

Among a million pairs there are always a few that stop the usual ratio test, alpha = 1 / max(-dv / v), at a tenth of
the way. So the maximum gives way to the power mean of order 8, and the few that overshoot are clipped: they keep a
share of their value. What is clipped off becomes a residual for the next step to remove. Clipping pauses while the
residuals, and not the complementarity, make up most of the gap.

Where the optimal face is unbounded, the barrier drives variables out along it until rounding ruins the solves. A cost
of kappa sigma mu on every nonnegative variable holds them near 1 / kappa, and vanishes with mu.
leeway.py does the same for the multipliers.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

from dlpsolve.methods.interior import parameters as P
from dlpsolve.methods.interior.accuracy import Accuracy, accuracy_at
from dlpsolve.methods.interior.iterate import Iterate, Measures
from dlpsolve.methods.interior.leeway import Leeway
from dlpsolve.methods.interior.newton import Newton, Ratios
from dlpsolve.methods.interior.regularisation import Regularisation
from dlpsolve.methods.interior.start import lift


class Length(NamedTuple):
    alpha: float
    floor: float = 0.0  # the share of its value that a clipped variable keeps


class Path:
    def __init__(self, iterate: Iterate, settings: P.Settings, tolerance: float) -> None:
        self.iterate, self.kernel, self.settings, self.tolerance = iterate, iterate.kernel, settings, tolerance
        self.newton, self.regularisation = Newton(iterate), Regularisation(settings.rho, settings.delta)
        self.direction, self.trial = self.newton.new_direction(), self.newton.new_direction()
        self.primal = self.dual = Length(0.0)
        self.trusted_steps = 0
        self.kappa = min(P.KAPPA, 1 / (1 + iterate.largest_rhs))
        self.clips = settings.clips and iterate.pairs >= P.LEAST_PAIRS_TO_CLIP
        # Clipping makes residuals that are then removed faster than mu falls, which is when duals drift.
        self.leeway = Leeway(iterate, is_wanted=self.clips)

    def follow(self) -> Iterator[Measures]:
        """Yields the measures of the current iterate and of each later one, until progress ends."""
        progress = _Progress()
        for _ in range(P.MOST_ITERATIONS):
            now = self.iterate.measure()
            if now.error == math.inf:
                return
            yield now
            if not progress.goes_on(now):
                return
            self.clips &= progress.idle < P.CLIPPING_PATIENCE
            if progress.crawls(now, min(self.primal.alpha, self.dual.alpha)):
                lift(self.iterate, P.LIFT * now.absolute_gap)
                now = self.iterate.measure()
            if not any(self._step(now) for _ in range(P.MOST_FACTORISATIONS)):
                return

    def tighten(self, share: float) -> None:
        """The check asks for more than the scaled measures show, so the solves must be more accurate too.

        An error that is only rounding in the largest rows may be too much in a small one, so it is refined as well.
        """
        self.tolerance *= max(share, P.MOST_TIGHTENING)
        self.newton.tolerated_miss = P.MISS_AFTER_REFUSAL

    def _step(self, now: Measures) -> bool:
        """Gives False, with the iterate where it was, if the factorisation was too poor to give a direction."""
        kernel, newton, direction, regularisation = self.kernel, self.newton, self.direction, self.regularisation
        accuracy = accuracy_at(now, self.tolerance)
        if self.kappa * now.largest_value > P.STRONGEST_PULL:
            self.kappa = 1 / now.largest_value
        kernel.regularise(regularisation.rho, regularisation.delta, self.settings.free_weight * now.mu)

        kernel.form_predictor(direction)
        # The predictor only guides the corrector, so it is checked only after a poor solve.
        was_poor = direction.first_miss.worst > P.PREDICTOR_MISS
        newton.solve(direction, accuracy.times(P.PREDICTOR_MISS) if was_poor else None, factors=True)
        is_trusted = self.trusted_steps > 0 and not self.iterate.team.combine([newton.repairs])[0][0]
        mu_ratio = _mu_ratio(now, direction.ratios)

        sigma_mu = self._sigma(now, mu_ratio) * now.mu
        self.leeway.add(epsilon := self.leeway.epsilon(now, sigma_mu))
        kernel.form_corrector(direction, sigma_mu, self.kappa, P.MOST_FALL, P.SECOND_ORDER_CAP)
        newton.solve(direction, None if is_trusted else accuracy)
        if direction.miss.worst > (P.HOPELESS_MISS if regularisation.rho < P.LARGEST_REGULARISATION else 1 / P.TINY):
            regularisation.strengthen(now)
            self.leeway.add(-epsilon)
            return False
        regularisation.adapt(direction, accuracy)
        self.trusted_steps = self.trusted_steps - 1 if is_trusted else self._steps_to_trust(direction.first_miss.worst)

        if self._is_clipped(now):
            self._relieve(None if is_trusted else accuracy)
        elif self._is_centred(now):
            self._centre(None if is_trusted else accuracy)
        self.primal, self.dual = self._lengths(now, self.direction.ratios)
        kernel.take_step(self.direction, self.primal, self.dual, P.LEAST_CLIPPED_PRODUCT * now.mu)
        return True

    def _steps_to_trust(self, miss: float) -> int:
        """Measuring a solve's error costs a product with A, which a large model spares while the error is far off."""
        if self.iterate.pairs < P.LEAST_PAIRS_TO_TRUST:
            return 0
        return int(min(math.log(miss + P.TINY, P.NOTABLE_MISS) - 1, P.MOST_TRUSTED))

    def _sigma(self, now: Measures, mu_ratio: float) -> float:
        power = self.settings.sigma_power or (P.BOLD_SIGMA_POWER if self._is_centred(now) else P.SIGMA_POWER)
        sigma = min(max(mu_ratio**power, P.LEAST_SIGMA), P.LARGEST_SIGMA)
        # Clipped pairs block the predictor, so after a long step its sigma is too timid.
        if self.primal.floor or self.dual.floor:
            sigma = min(sigma, 1 - math.sqrt(self.primal.alpha * self.dual.alpha))
        if now.gap > P.END_GAME_GAP or not now.complementarity:
            return sigma
        # Products that fall far below what the residuals are worth pin the iterate to the wrong face.
        return max(sigma, min(P.LEAST_PRODUCT_SHARE * mu_ratio * now.absolute_gap / now.complementarity, 1))

    def _is_clipped(self, now: Measures) -> bool:
        is_early = self.settings.is_warm and now.gap > P.END_GAME_GAP
        is_balanced = now.complementarity > P.LEAST_SHARE_TO_CLIP * now.absolute_gap
        return self.clips and now.gap > P.LEAST_GAP_TO_CLIP and (is_balanced or is_early)

    def _is_centred(self, now: Measures) -> bool:
        return self.iterate.corrector_share < P.CHEAP_CORRECTOR and not self._is_clipped(now)

    def _relieve(self, accuracy: Accuracy | None) -> None:
        for _ in range(P.MOST_CORRECTORS):
            reach = self._reach(self.direction.ratios)
            if 1 - reach <= P.RELIEF_PRICE * self.iterate.corrector_share or self.direction.first_miss.worst > 1:
                return
            self.kernel.form_relief(self.trial, self.direction, P.RELIEF)
            self.newton.solve(self.trial, accuracy)
            if not self._adopts_trial(self._reach(self.trial.ratios) / reach):
                return

    def _reach(self, ratios: Ratios) -> float:
        """The geometric mean of the two clipped steps, as a share of the longest."""
        return math.sqrt(self._clipped(ratios.f_powers) * self._clipped(ratios.g_powers)) / P.LONGEST_CLIPPED + P.TINY

    def _adopts_trial(self, gain: float) -> bool:
        """Takes the trial if it is better. Gives whether it gained more than it cost, so that another is worth it."""
        if not (gain > 1 and self.trial.miss.worst <= 1):
            return False
        self.direction, self.trial = self.trial, self.direction
        return gain > 1 + self.iterate.corrector_share

    def _centre(self, accuracy: Accuracy | None) -> None:
        for _ in range(P.MOST_CORRECTORS):
            alphas = _to_boundary(self.direction.ratios)
            if min(alphas) >= P.LONG_STEP or self.direction.first_miss.worst > 1:
                return
            primal, dual = (min(P.STEP_GROWTH * alpha + P.STEP_INCREMENT, 1) for alpha in alphas)
            self.kernel.form_centrality(self.trial, self.direction, primal, dual, P.BETA_LOW, P.BETA_HIGH)
            self.newton.solve(self.trial, accuracy)
            gain = math.sqrt(math.prod(_to_boundary(self.trial.ratios)) / (math.prod(alphas) + P.TINY))
            if not self._adopts_trial(gain):
                return

    def _lengths(self, now: Measures, ratios: Ratios) -> tuple[Length, Length]:
        """The less complementarity a step leaves, the nearer it goes to the boundary."""
        fraction = min(max(1 - P.CAUTION * _mu_ratio(now, ratios), P.LEAST_FRACTION), self.settings.boldest_fraction)
        clips = self._is_clipped(now)
        primal = self._length(fraction, ratios.largest_f, ratios.f_powers if clips else math.inf)
        dual = self._length(fraction, ratios.largest_g, ratios.g_powers if clips else math.inf)
        if self.iterate.form.Q is None:
            return primal, dual
        alpha = min(primal.alpha, dual.alpha)  # x is in the dual equations too
        return primal._replace(alpha=alpha), dual._replace(alpha=alpha)

    def _length(self, fraction: float, largest: float, powers: float) -> Length:
        inside = fraction / max(largest, fraction)
        clipped = self._clipped(powers)
        if clipped <= inside:
            return Length(inside)
        return Length(clipped, min(P.CLIP_FLOOR, 1 - clipped))

    def _clipped(self, powers: float) -> float:
        return min(1 / ((powers / self.iterate.pairs) ** (1 / P.POWER) + P.TINY), P.LONGEST_CLIPPED)


def _to_boundary(ratios: Ratios) -> tuple[float, float]:
    """The primal and dual steps of the usual ratio test."""
    return 1 / max(ratios.largest_f, 1), 1 / max(ratios.largest_g, 1)


def _mu_ratio(now: Measures, ratios: Ratios) -> float:
    """The share of the complementarity that a direction leaves at the boundary."""
    alpha_primal, alpha_dual = _to_boundary(ratios)
    change = alpha_primal * ratios.z_dv + alpha_dual * ratios.v_dz + alpha_primal * alpha_dual * ratios.dv_dz
    return min(max(1 + change / (now.complementarity or 1), 0), 1)


class _Progress:
    """Counts the iterations since the complementarity or a residual last set a record."""

    def __init__(self) -> None:
        self.records, self.idle = [math.inf] * 3, 0
        self.short_steps = self.lifts = 0
        self.gaps: list[float] = []  # since the last lift

    def crawls(self, now: Measures, alpha: float) -> bool:
        """Far from the optimum, short steps or a gap that does not fall show a start that lay below it."""
        self.short_steps = self.short_steps + 1 if alpha < P.SHORT_STEP and now.gap > P.FAR_GAP else 0
        self.gaps.append(now.absolute_gap)
        before = self.gaps[: -P.MOST_SHORT_STEPS]
        is_level = now.gap > P.FAR_GAP and bool(before) and min(self.gaps[len(before) :]) > P.RECORD * before[-1]
        if not (is_level or self.short_steps >= P.MOST_SHORT_STEPS) or self.lifts == P.MOST_LIFTS:
            return False
        self.short_steps, self.lifts, self.gaps = 0, self.lifts + 1, []
        self.records, self.idle = [math.inf] * len(self.records), 0
        return True

    def goes_on(self, now: Measures) -> bool:
        self.idle += 1
        residuals = (max(residual, P.ROUNDING_OF_VALUES) for residual in (now.primal, now.dual))
        for k, mark in enumerate((now.complementarity, *residuals)):
            if mark < P.RECORD * self.records[k]:
                self.records[k], self.idle = mark, 0
        return self.idle <= P.PATIENCE and not 0 < now.complementarity < P.EXHAUSTED

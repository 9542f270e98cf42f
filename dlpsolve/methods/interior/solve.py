"""Drives the interior method to a verdict."""

import math
from dataclasses import replace

import numpy as np

from dlpsolve.methods.certificates import CertificateSearch
from dlpsolve.methods.interior import parameters as P
from dlpsolve.methods.interior.attempt import Attempts
from dlpsolve.methods.interior.iterate import Iterate, Measures
from dlpsolve.methods.interior.parameters import Settings
from dlpsolve.methods.interior.path import Path
from dlpsolve.methods.interior.resume import resumed_path, saving
from dlpsolve.methods.interior.stopping import Checks
from dlpsolve.methods.interior.warm_start import warm_path
from dlpsolve.model.errors import Stopped
from dlpsolve.model.model import Model
from dlpsolve.model.outcome import Outcome
from dlpsolve.model.status import Status
from dlpsolve.runtime.monitor import Monitor
from dlpsolve.runtime.options import Options
from dlpsolve.runtime.trace import Note
from dlpsolve.structure.structure import Structure


def solve(model: Model, structure: Structure, options: Options, monitor: Monitor) -> Outcome:
    course = _Course(model, structure, Attempts(options, monitor))
    try:
        with np.errstate(all="ignore"):
            outcome = course.run()
    except Stopped as stop:
        outcome = course.best_point(stop.status)
    if outcome.iterations == course.attempts.iterations:
        return outcome
    return replace(outcome, iterations=course.attempts.iterations)


class _Course:
    """The first run; if that fails, the certificates; and then further runs."""

    def __init__(self, model: Model, structure: Structure, attempts: Attempts) -> None:
        self.model, self.structure, self.attempts = model, structure, attempts
        self.certificates = CertificateSearch(
            model, structure, attempts.monitor, attempts.options.tolerance, attempts.auxiliary_iterates
        )
        self.iterate: Iterate | None = None
        self.best, self.least_error = np.zeros(sum(model.shape)), math.inf

    def run(self) -> Outcome:
        attempts, monitor = self.attempts, self.attempts.monitor
        iterate = self.iterate = attempts.prepare(self.model, self.structure, monitor.hints)
        outcome = self._first_run(iterate)
        converged = self.least_error <= P.NEARLY_OPTIMAL
        if outcome is None and (monitor.team.size > 1 or (converged and monitor.has_fallback)):
            return self.best_point(Status.FAILED)
        if outcome is None and not converged:
            outcome = self.certificates.run()
        for settings in P.RETRIES:
            if outcome is None:
                monitor.emit(Note("starting again with other safeguards"))
                outcome = self.optimise(attempts.begin(iterate, settings), impatient=False)
        return outcome or self.best_point(Status.FAILED)

    def _first_run(self, iterate: Iterate) -> Outcome | None:
        attempts, monitor = self.attempts, self.attempts.monitor
        if path := resumed_path(iterate, monitor.checkpoint, attempts.options.tolerance):
            return self.optimise(path, impatient=True)
        if monitor.hints.point and (path := warm_path(iterate, monitor.hints.point, attempts.options.tolerance)):
            if (outcome := self.optimise(path, impatient=True)) is not None:
                return outcome
            monitor.emit(Note("the start led nowhere; starting afresh"))
            del path
        return self.optimise(attempts.begin(iterate, Settings()), impatient=True)

    def optimise(self, path: Path, impatient: bool) -> Outcome | None:
        attempts, iterate, diverging = self.attempts, path.iterate, 0
        checks = Checks(attempts.options.tolerance, are_dear=iterate.whole_size >= P.LEAST_SIZE_TO_WAIT)
        for now in saving(attempts.follow(path), path, attempts.monitor.checkpoint if impatient else None):
            if now.error < self.least_error:
                self.least_error = now.error
                iterate.kernel.copy_point(self.best)
            if checks.is_due(now):
                x, y = iterate.form.point(iterate.x, iterate.y)
                outcome = Outcome(Status.OPTIMAL, x, y, iterations=attempts.iterations, workspace=iterate)
                if (error := attempts.monitor.error(outcome)) <= attempts.options.tolerance:
                    return outcome
                path.tighten(attempts.options.tolerance / error)
                checks.refuse(now, error)
            if _dual_diverges(iterate, now) and iterate.team.size == 1:
                proof = self.certificates.infeasibility_from(iterate.form.multipliers(iterate.y))
                if proof is not None:
                    return proof
            diverging += _dual_diverges(iterate, now) or _primal_diverges(iterate, now)
            if checks.are_futile or (impatient and diverging > P.MOST_DIVERGING):
                break
        return None

    def best_point(self, status: Status) -> Outcome:
        if self.iterate is None or self.least_error == math.inf:
            return Outcome(status)
        return Outcome(status, *self.iterate.form.point(*np.split(self.best, [self.iterate.columns])))


def _horizon(iterate: Iterate) -> float:
    return P.DIVERGED * (1 + iterate.largest_cost) * (1 + iterate.largest_rhs)


def _dual_diverges(iterate: Iterate, now: Measures) -> bool:
    return now.dual_objective > max(_horizon(iterate), 2 * now.objective)


def _primal_diverges(iterate: Iterate, now: Measures) -> bool:
    return now.objective < min(-_horizon(iterate), 2 * now.dual_objective)

"""The primal-dual interior-point method, on the structure's elimination plan."""

import math
from dataclasses import replace

import numpy as np

from dlpsolve.core.errors import Stopped
from dlpsolve.core.model import Model
from dlpsolve.core.monitor import Monitor
from dlpsolve.core.options import Options
from dlpsolve.core.outcome import Outcome
from dlpsolve.core.status import Status
from dlpsolve.core.trace import Note
from dlpsolve.methods.interior.attempt import Attempts
from dlpsolve.methods.interior.certificates import find_ray, infeasibility_from, settle_feasibility
from dlpsolve.methods.interior.iterate import Iterate
from dlpsolve.methods.interior.path import Settings
from dlpsolve.structure.structure import Structure

# For a model that has an optimum, as far as can be told, and that the first run did not solve.
RETRIES = (
    Settings(primal_shift=1e-9, dual_shift=1e-9, always_refine=True, boldest_step=0.99),
    Settings(primal_shift=1e-18, dual_shift=1e-18, free_weight=1e-6, always_refine=True, boldest_step=0.9),
)
DIVERGED = 1e9  # an objective this many times what the data could explain


def solve(model: Model, structure: Structure, options: Options, monitor: Monitor) -> Outcome:
    search = Search(model, structure, Attempts(options, monitor))
    try:
        with np.errstate(all="ignore"):
            outcome = search.run()
    except Stopped as stop:
        outcome = search.best_point(stop.status)
    if outcome.iterations == search.attempts.iterations:
        return outcome
    return replace(outcome, iterations=search.attempts.iterations)


class Search:
    def __init__(self, model: Model, structure: Structure, attempts: Attempts) -> None:
        self.model, self.structure, self.attempts = model, structure, attempts
        self.iterate: Iterate | None = None
        self.best, self.least_error = np.zeros(sum(model.shape)), math.inf

    def run(self) -> Outcome:
        self.iterate = self.attempts.prepare(self.model, self.structure)
        if outcome := self.optimise(self.iterate, Settings()) or self.disprove():
            return outcome
        for settings in RETRIES:
            self.attempts.monitor.emit(Note("starting again with other safeguards"))
            if outcome := self.optimise(self.iterate, settings):
                return outcome
        return self.best_point(Status.FAILED)

    def optimise(self, iterate: Iterate, settings: Settings) -> Outcome | None:
        attempts, diverging = self.attempts, 0
        for now in attempts.follow(iterate, settings):
            if now.error < self.least_error:
                self.best[:], self.least_error = iterate.arrays.value[: iterate.size], now.error
            if now.error <= attempts.options.tolerance:
                x, y = iterate.form.point(iterate.x, iterate.y)
                outcome = Outcome(Status.OPTIMAL, x, y, iterations=attempts.iterations, workspace=iterate)
                if attempts.holds(outcome):
                    return outcome
            scale = DIVERGED * (1 + iterate.largest_cost) * (1 + iterate.largest_rhs)
            if now.dual_objective > scale and now.dual_objective > 2 * now.objective:
                if proof := infeasibility_from(attempts, self.model, iterate.form.multipliers(iterate.y)):
                    return proof
                diverging += 1
            diverging += now.objective < -scale and now.objective < 2 * now.dual_objective
            if diverging > 3 and settings not in RETRIES:
                break
        return None

    def disprove(self) -> Outcome | None:
        feasibility = settle_feasibility(self.attempts, self.model, self.structure)
        if feasibility.status == Status.INFEASIBLE:
            return feasibility
        ray = find_ray(self.attempts, self.model, self.structure)
        outcome = Outcome(Status.UNBOUNDED, feasibility.x, ray=ray)
        return outcome if ray is not None and self.attempts.holds(outcome) else None

    def best_point(self, status: Status) -> Outcome:
        if self.iterate is None or self.least_error == math.inf:
            return Outcome(status)
        return Outcome(status, *self.iterate.form.point(*np.split(self.best, [self.iterate.columns])))

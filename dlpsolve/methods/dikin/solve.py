"""Drives Dikin's method: a descent, then the search for a certificate, then more cautious descents."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from dlpsolve.linalg.ldl.kkt import System
from dlpsolve.methods.certificates import AuxiliaryIterate, CertificateSearch
from dlpsolve.methods.dikin.descent import Descent, Estimate
from dlpsolve.methods.dikin.parameters import BLOCKED, RETRIES, WORTH_A_CHECK, Settings
from dlpsolve.methods.dikin.progress import while_progressing
from dlpsolve.model.errors import Stopped
from dlpsolve.model.model import Model
from dlpsolve.model.outcome import Outcome
from dlpsolve.model.status import Status
from dlpsolve.runtime.monitor import Monitor
from dlpsolve.runtime.options import Options
from dlpsolve.runtime.trace import Note, Step
from dlpsolve.structure.structure import Structure


def solve(model: Model, structure: Structure, options: Options, monitor: Monitor) -> Outcome:
    descents = Descents(model, structure, options, monitor)
    try:
        # A diverging descent overflows, and is ended by its own test for that.
        with np.errstate(all="ignore"):
            outcome = descents.run()
    except Stopped as stop:
        outcome = replace(descents.best, status=stop.status)
    return replace(outcome, iterations=descents.iterations)


class Descents:
    """On one model and its auxiliary LPs, with one count of iterations, one trace and one best point."""

    def __init__(self, model: Model, structure: Structure, options: Options, monitor: Monitor) -> None:
        self.model, self.structure, self.options, self.monitor = model, structure, options, monitor
        self.certificates = CertificateSearch(model, structure, monitor, options.tolerance, self._auxiliary_iterates)
        self.iterations = 0
        self.best, self.least_error = Outcome(Status.FAILED), (math.inf, math.inf)

    def run(self) -> Outcome:
        short = self.options.dikin_step == "short"
        system = self._system(self.model, self.structure, short)
        if outcome := self._optimise(system, Settings(short=short)) or self.certificates.run():
            return outcome
        # The short step fails by being slow, which no other start would cure.
        for settings in () if short else RETRIES:
            self.monitor.emit(Note("starting again with other safeguards"))
            if outcome := self._optimise(system, settings):
                return outcome
        advice = "; the long step is much faster" if short else ""
        return replace(self.best, message=f"affine scaling stalled before it reached the tolerance{advice}")

    def _optimise(self, system: System, settings: Settings) -> Outcome | None:
        descent, tolerance = Descent(self.model, system, settings), self.options.tolerance
        for now in self._follow(descent):
            if (now.error, now.infeasibility) < self.least_error:
                self.best = Outcome(Status.FAILED, descent.point.x, descent.y)
                self.least_error = now.error, now.infeasibility
            if now.direction is None:
                if descent.length < BLOCKED and (proof := self.certificates.infeasibility_from(now.repair_duals)):
                    return proof
            elif now.error < WORTH_A_CHECK * tolerance:
                # Dikin's estimate cannot price a variable that the rows force to its bound; the repair's duals can.
                for y in (now.duals, descent.y):
                    if self.monitor.error(outcome := Outcome(Status.OPTIMAL, descent.point.x, y)) <= tolerance:
                        return outcome
        return None

    def _auxiliary_iterates(self, program: Model, structure: Structure) -> Iterator[AuxiliaryIterate]:
        """Affine scaling has no dual objective; the gap holds all that its dual estimates leave."""
        descent = Descent(program, self._system(program, structure, short=False), Settings())
        for now in self._follow(descent):
            yield AuxiliaryIterate(
                x=descent.point.x,
                y=now.duals,
                objective=now.objective,
                dual_objective=now.objective - now.gap,
                primal_residual=now.infeasibility,
                dual_residual=now.error,
                error=now.error,
            )

    def _follow(self, descent: Descent) -> Iterator[Estimate]:
        """Raises Stopped at a limit, once the caller has seen the last estimate."""
        for number, now in enumerate(while_progressing(descent, self.options.tolerance)):
            self.iterations += number > 0
            fields = {"objective": now.objective, "primal": now.infeasibility, "Phi": now.phi, "step": descent.length}
            phase = "interior" if now.direction is None else "descent"
            self.monitor.emit(Step("dikin", self.iterations, {"phase": phase, **fields}))
            yield now
            if status := self.monitor.stop(self.iterations):
                raise Stopped(status)

    def _system(self, model: Model, structure: Structure, short: bool) -> System:
        return System.of(model.A, None if short else model.Q, structure, self.options, self.monitor.limits)

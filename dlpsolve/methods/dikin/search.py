"""Runs descents on a model and on its auxiliary programs until one of them ends in a verdict that holds."""

import math
from collections.abc import Iterator
from dataclasses import replace

from dlpsolve.check.certificates import cleaned_direction, cleaned_multipliers
from dlpsolve.linalg.ldl.kkt import System
from dlpsolve.methods.auxiliary import elastic_program, recession_program
from dlpsolve.methods.dikin.descent import Descent, Estimate, Settings
from dlpsolve.methods.dikin.progress import while_progressing
from dlpsolve.model.arrays import Vector
from dlpsolve.model.errors import Stopped
from dlpsolve.model.model import Model
from dlpsolve.model.outcome import Outcome
from dlpsolve.model.status import Status
from dlpsolve.runtime.monitor import Monitor
from dlpsolve.runtime.options import Options
from dlpsolve.runtime.trace import Note, Step
from dlpsolve.structure.structure import Structure

# For a model that has an optimum, as far as can be told, and that the first descent did not solve.
RETRIES = (
    Settings(share=0.5, room=20, reach=1, primal_shift=1e-10, dual_shift=1e-11),
    Settings(share=0.5, room=1000, reach=1, primal_shift=1e-18, dual_shift=1e-18),
)
WORTH_A_CHECK = 10  # times the tolerance
NEARLY_SOLVED, SOLVED = 1e-4, 1e-15  # for an auxiliary program
BLOCKED = 1e-2  # a step towards feasibility this short suggests that there is none


class Search:
    def __init__(self, model: Model, structure: Structure, options: Options, monitor: Monitor) -> None:
        self.model, self.structure, self.options, self.monitor = model, structure, options, monitor
        self.iterations = 0
        self.best, self.least_error = Outcome(Status.FAILED), (math.inf, math.inf)

    def run(self) -> Outcome:
        short = self.options.dikin_step == "short"
        system = self._system(self.model, self.structure, short)
        if outcome := self._optimise(system, Settings(short=short)) or self._disprove():
            return outcome
        # The short step fails by being slow, which no other start would cure.
        for settings in () if short else RETRIES:
            self.monitor.emit(Note("starting again with other safeguards"))
            if outcome := self._optimise(system, settings):
                return outcome
        advice = "; the long step is much faster" if short else ""
        return replace(self.best, message=f"affine scaling stalled before it reached the tolerance{advice}")

    def _optimise(self, system: System, settings: Settings) -> Outcome | None:
        descent = Descent(self.model, system, settings)
        for now in self._follow(descent):
            if (now.error, now.infeasibility) < self.least_error:
                self.best = Outcome(Status.FAILED, descent.point.x, descent.y)
                self.least_error = now.error, now.infeasibility
            if now.direction is None:
                if descent.length < BLOCKED and (proof := self._infeasibility(now.repair_duals)):
                    return proof
            elif now.error < WORTH_A_CHECK * self.options.tolerance:
                # Dikin's estimate cannot price a variable that the rows force to its bound; the repair's duals can.
                for y in (now.duals, descent.y):
                    if outcome := self._holding(Outcome(Status.OPTIMAL, descent.point.x, y)):
                        return outcome
        return None

    def _disprove(self) -> Outcome | None:
        feasibility = self._settle_feasibility()
        if feasibility.status == Status.INFEASIBLE:
            return feasibility
        ray = self._find_ray()
        return None if ray is None else self._holding(Outcome(Status.UNBOUNDED, feasibility.x, ray=ray))

    def _settle_feasibility(self) -> Outcome:
        """Gives `infeasible`, or a failure with the least violating point."""
        self.monitor.emit(Note("minimising the violation of the rows"))
        best, least = None, math.inf
        for now, x in self._near_optimum(*elastic_program(self.model, self.structure)):
            if now.duals is not None and now.objective > now.gap and (proof := self._infeasibility(now.duals)):
                return proof
            if (violation := abs(now.objective) + now.infeasibility) < least:
                best, least = x[: self.model.shape[1]], violation
        return Outcome(Status.FAILED, best)

    def _find_ray(self) -> Vector | None:
        self.monitor.emit(Note("looking for a direction of endless improvement"))
        for now, x in self._near_optimum(*recession_program(self.model, self.structure)):
            if now.objective < 0 and (ray := cleaned_direction(self.model, x)) is not None:
                return ray
        return None

    def _near_optimum(self, program: Model, structure: Structure) -> Iterator[tuple[Estimate, Vector]]:
        """The last estimates and points of an auxiliary program."""
        descent = Descent(program, self._system(program, structure, short=False), Settings())
        for now in self._follow(descent):
            if now.error < NEARLY_SOLVED:
                yield now, descent.point.x
            if now.error < SOLVED:
                return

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

    def _infeasibility(self, y: Vector) -> Outcome | None:
        ray = cleaned_multipliers(self.model, y)
        return None if ray is None else self._holding(Outcome(Status.INFEASIBLE, ray=ray))

    def _holding(self, outcome: Outcome) -> Outcome | None:
        return outcome if self.monitor.error(outcome) <= self.options.tolerance else None

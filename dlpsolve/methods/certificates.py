"""The search for a certificate, for any method that can solve an LP and did not find an optimum.

    1. Minimise the rows' total violation. If that is positive, the duals prove the model infeasible.
    2. Else the minimiser is feasible. Minimise the cost over the directions that meet no bound: below zero is a ray.

Both LPs have an optimum and keep the model's structure; auxiliary.py builds them.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from dlpsolve.check.certificates import cleaned_direction, cleaned_multipliers
from dlpsolve.check.sharpening import sharpened_direction, sharpened_multipliers
from dlpsolve.methods.auxiliary import elastic_program, recession_program
from dlpsolve.model.arrays import Vector
from dlpsolve.model.model import Model
from dlpsolve.model.outcome import Outcome
from dlpsolve.model.status import Status
from dlpsolve.runtime.monitor import Monitor
from dlpsolve.runtime.trace import Note
from dlpsolve.structure.structure import Structure

NEARLY_SOLVED = 1e-4  # from here on an iterate is worth a check
SOLVED = 1e-15  # rounding; a thin proof may appear only this late
NO_SLOPE = 1e-12  # no direction in the unit box gains more than this, so there is no ray


class AuxiliaryIterate(NamedTuple):
    x: Vector
    y: Vector | None
    objective: float
    dual_objective: float
    primal_residual: float  # the largest violation of a row
    dual_residual: float
    error: float  # the worst of the method's relative residuals and its gap


# Solves the given LP, and yields each iterate until progress ends. It may raise Stopped.
Iterates = Callable[[Model, Structure], Iterator[AuxiliaryIterate]]


@dataclass(frozen=True)
class CertificateSearch:
    model: Model
    structure: Structure
    monitor: Monitor
    tolerance: float
    iterates: Iterates

    def run(self) -> Outcome | None:
        """`infeasible` or `unbounded` if that holds on the model as read."""
        feasibility = self._least_violation()
        if feasibility.status == Status.INFEASIBLE:
            return feasibility
        return None if feasibility.x is None else self._ray_from(feasibility.x)

    def infeasibility_from(self, y: Vector) -> Outcome | None:
        """Also for the duals of the model's own iterates, which may diverge along a proof."""
        return self._holding(Outcome(Status.INFEASIBLE, ray=cleaned_multipliers(self.model, y)))

    def _least_violation(self) -> Outcome:
        """Gives `infeasible`, or a failure with the least violating point."""
        self.monitor.emit(Note("minimising the violation of the rows"))
        best, least, promising = None, math.inf, None
        for now in self._near_optimum(*elastic_program(self.model, self.structure)):
            if now.y is not None and now.dual_objective > 0:
                promising = now.y
                if proof := self.infeasibility_from(promising):
                    return proof
            if (violation := abs(now.objective) + now.primal_residual) < least:
                best, least = now.x[: self.model.shape[1]], violation
            if least < SOLVED:
                break
        ray = None if promising is None else sharpened_multipliers(self.model, promising)
        return self._holding(Outcome(Status.INFEASIBLE, ray=ray)) or Outcome(Status.FAILED, best)

    def _ray_from(self, x: Vector) -> Outcome | None:
        self.monitor.emit(Note("looking for a direction of endless improvement"))
        promising = None
        for now in self._near_optimum(*recession_program(self.model, self.structure)):
            if now.objective < 0:
                promising, ray = now.x, cleaned_direction(self.model, now.x)
                if proof := self._holding(Outcome(Status.UNBOUNDED, x, ray=ray)):
                    return proof
            if now.dual_residual < NO_SLOPE and now.dual_objective > -NO_SLOPE:
                return None
        ray = None if promising is None else sharpened_direction(self.model, promising)
        return self._holding(Outcome(Status.UNBOUNDED, x, ray=ray))

    def _near_optimum(self, program: Model, structure: Structure) -> Iterator[AuxiliaryIterate]:
        for now in self.iterates(program, structure):
            if now.error < NEARLY_SOLVED:
                yield now
            if now.error < SOLVED:
                return

    def _holding(self, outcome: Outcome) -> Outcome | None:
        return outcome if outcome.ray is not None and self.monitor.error(outcome) <= self.tolerance else None

"""Reads an optimum or a proof off the trajectory, and has it checked."""

from dataclasses import dataclass

import numpy as np

from dlpsolve.check.certificates import cleaned_direction, cleaned_multipliers
from dlpsolve.methods.penalty.function import Penalty
from dlpsolve.methods.penalty.hessian import Hessian
from dlpsolve.methods.penalty.landing import Face, land
from dlpsolve.methods.penalty.parameters import ALMOST_FREE, NEARLY, RUNNING_AWAY, STUBBORN
from dlpsolve.methods.penalty.segment import Segment
from dlpsolve.model.arrays import Vector
from dlpsolve.model.model import Model
from dlpsolve.model.outcome import Outcome
from dlpsolve.model.status import Status
from dlpsolve.parallel import largest
from dlpsolve.runtime.monitor import Monitor


@dataclass
class Judge:
    """Once `ray` is known, any feasible point shows that the model is unbounded."""

    model: Model
    monitor: Monitor
    tolerance: float
    ray: Vector | None = None
    farthest: float = 0.0  # the size of the last point that was tried as a ray

    def verdict(self, segment: Segment) -> Outcome | None:
        return self._infeasible(segment) or self._optimal(segment)

    def finds_ray(self, penalty: Penalty, hessian: Hessian, direction: Vector) -> bool:
        """Where F has no minimum, a Newton direction becomes a ray, or else the point itself does as it runs away."""
        if self.ray is not None:
            return False
        self.ray = self._ray_near(direction, hessian)
        if self.ray is None and largest(penalty.values) > RUNNING_AWAY * self.farthest:
            self.ray, self.farthest = self._ray_near(penalty.values, hessian), largest(penalty.values)
        return self.ray is not None

    def _ray_near(self, direction: Vector, hessian: Hessian) -> Vector | None:
        program = hessian.program
        if not program.cost @ direction[: program.columns] < 0:
            return None
        blocked = np.isfinite(np.where(direction < 0, program.lower, program.upper))
        if largest(direction * blocked) > ALMOST_FREE * largest(direction):
            return None
        held = blocked | (np.abs(direction) <= largest(direction * blocked))
        return cleaned_direction(self.model, (direction + hessian.cancel(direction, held))[: program.columns])

    def _infeasible(self, segment: Segment) -> Outcome | None:
        """A minimiser of F(0, x) has G' excess = 0, so an excess that is left there is a Farkas proof."""
        if len(segment.crossing) and largest(segment.left_over) <= STUBBORN * largest(segment.outside):
            return None
        ray = cleaned_multipliers(self.model, -segment.left_over[self.model.shape[1] :])
        return None if ray is None else self._checked(Outcome(Status.INFEASIBLE, ray=ray))

    def _optimal(self, segment: Segment) -> Outcome | None:
        if segment.overshoot > NEARLY or largest(segment.left_over) > NEARLY * (1 + largest(segment.end)):
            return None
        penalty, columns = segment.penalty, self.model.shape[1]
        point = np.append(segment.end[:columns], penalty.multipliers()[columns:])
        segment.hessian.forget()
        exact = land(penalty.program, Face(segment.violated, segment.at_lower), point)
        return (None if exact is None else self._claim(exact)) or self._claim(point)

    def _claim(self, point: Vector) -> Outcome | None:
        x, y = np.split(point, [self.model.shape[1]])
        x = np.clip(x, self.model.lower, self.model.upper)
        if self.ray is None:
            return self._checked(Outcome(Status.OPTIMAL, x, y))
        return self._checked(Outcome(Status.UNBOUNDED, x, ray=self.ray))

    def _checked(self, outcome: Outcome) -> Outcome | None:
        return outcome if self.monitor.error(outcome) <= self.tolerance else None

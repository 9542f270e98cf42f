"""The end of the last segment, to rounding: active variables exactly on their bounds, and no multiplier elsewhere.

In the limit q = 0 the active bounds are equations. Each solve is one step of the method of multipliers on them.
"""

import math
from dataclasses import dataclass

import numpy as np

from dlpsolve.methods.penalty.parameters import DUST, EXACT, LANDING_PROGRESS, MOST_SOLVES, RIGID, SOFT
from dlpsolve.methods.penalty.program import Program
from dlpsolve.model.arrays import Mask, Vector
from dlpsolve.parallel import (
    computed,
    entrywise,
    joined,
    largest,
    over,
)


@dataclass(frozen=True, eq=False)
class Face:
    """A guess at the optimal face: the active variables, and which bound each is at."""

    active: Mask
    at_lower: Mask


def land(program: Program, face: Face, point: Vector) -> Vector | None:
    """The optimum (x, y) on the face that is nearest to `point`, or None if that is not one. Costs a factorisation."""
    landing = _Landing(program, face, point)
    program.system.factor(computed(lambda moves: np.where(moves, SOFT, RIGID), landing.moving))
    error = math.inf
    for _ in range(MOST_SOLVES):
        landing.correct()
        error, previous = landing.error(), error
        if not 0 < error < LANDING_PROGRESS * previous:
            break
    return landing.tidied() if error < EXACT and landing.wrongness() < EXACT else None


class _Landing:
    """The inactive columns and the active rows' duals move, until (A'y, Ax) meets their costs and bounds."""

    def __init__(self, program: Program, face: Face, point: Vector) -> None:
        self.program, self.face, columns = program, face, program.columns
        bound = computed(np.where, face.at_lower, program.lower, program.upper)
        self.moving = np.append(~face.active[:columns], face.active[columns:])
        self.target = _where_moving(self.moving, joined([program.cost, bound[columns:]]))
        self.point = computed(np.where, self.moving, point, joined([bound[:columns], np.zeros(len(bound) - columns)]))
        self.x, self.y = self.point[:columns], self.point[columns:]
        self.value_scale, self.dual_scale = self._peaks(1 + largest(self.x), 1 + largest(self.y))
        self._measure()

    def _peaks(self, *own: float) -> list[float]:
        """Over the team, whose members must all decide alike."""
        return self.program.system.team.combine((), own)[1]

    def _measure(self) -> None:
        self.product = self.program.product(self.point)
        self.residual = computed(lambda b, kx, moves: (b - kx) * moves, self.target, self.product, self.moving)

    def correct(self) -> None:
        self.program.system.solve(self.residual)
        over(lambda v, step, moves: np.add(v, step * moves, out=v), self.point, self.residual, self.moving)
        self._measure()

    def error(self) -> float:
        dual, primal = np.split(self.residual, [self.program.columns])
        return max(self._peaks(largest(primal) / self.value_scale, largest(dual) / self.dual_scale))

    def wrongness(self) -> float:
        """How far a variable is outside its bounds, or an active one's multiplier has the wrong sign."""
        program, face = self.program, self.face
        outside = program.infeasibility(joined([self.x, self.product[program.columns :]]))
        multipliers = joined([computed(np.subtract, program.cost, self.product[: program.columns]), self.y])
        wrong = max(over(_most_wrong, multipliers, face.at_lower, face.active, program.fixed))
        return max(self._peaks(outside / self.value_scale, wrong / self.dual_scale))

    def tidied(self) -> Vector:
        program, columns = self.program, self.program.columns
        over(lambda v, moves: np.putmask(v, (np.abs(v) < DUST) & moves, 0), self.point, self.moving)
        over(lambda x, *bounds: np.clip(x, *bounds, out=x), self.x, program.lower[:columns], program.upper[:columns])
        by_row = self.y, self.face.at_lower[columns:], program.fixed[columns:]
        over(lambda y, at_lower, fixed: np.putmask(y, ((y > 0) != at_lower) & ~fixed, 0), *by_row)
        return self.point


@entrywise
def _where_moving(moving: Mask, values: Vector) -> Vector:
    return np.where(moving, values, 0)


def _most_wrong(multipliers: Vector, at_lower: Mask, active: Mask, fixed: Mask) -> float:
    return float((multipliers * ((1 - 2 * at_lower.view(np.int8)) * (active & ~fixed))).max(initial=0))

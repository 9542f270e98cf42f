"""Follows the trajectory from the first q to a verdict, by corners where they are few and by jumps elsewhere."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from dlpsolve.core.arrays import Vector
from dlpsolve.core.certificate import cleaned_direction, cleaned_multipliers
from dlpsolve.core.outcome import Outcome
from dlpsolve.core.status import Status
from dlpsolve.methods.penalty.descent import LEAST_DAMPING, MOST_DAMPING, newton_steps, sweep, P
from dlpsolve.methods.penalty.function import Hessian, Penalty
from dlpsolve.methods.penalty.landing import Face, land
from dlpsolve.methods.penalty.progress import Progress
from dlpsolve.methods.penalty.segment import Segment

SWEEPS = int(P("SW",3))
FEW_CORNERS = int(P("FEW",6))  # up to this many ahead, walking is cheaper than a jump
MOST_TIES = 50  # corners in a row at one q
TIE = 1e-9
JUMP = P("JUMP",0.1)
LEAST_Q = P("LQ",1e-7)  # below it an excess of q times a multiplier has too few digits, and shifts take over
MOST_JUMPS = 60
NEARLY = 1e-7


class Unbounded(Exception):
    def __init__(self, ray: Vector) -> None:
        self.ray = ray


class Search:
    def __init__(self, penalty: Penalty, progress: Progress, holds: Callable[[Outcome], bool], every_corner: bool) -> None:
        self.penalty, self.program, self.hessian = penalty, penalty.program, Hessian(penalty.program)
        self.progress, self.model, self.holds, self.every_corner = progress, progress.model, holds, every_corner

    def run(self) -> Outcome | None:
        penalty = self.penalty
        for _ in range(SWEEPS):
            sweep(penalty, self.hessian)
            self.progress.step(penalty, "(sweep)")
        damping = MOST_DAMPING
        for _ in range(MOST_JUMPS):
            self.minimise(damping)
            q, multipliers = penalty.q, penalty.multipliers()
            segment = self.walk()
            if outcome := self.conclude(segment):
                return outcome
            if penalty.q * JUMP >= LEAST_Q and not P("SHIFT",0):
                penalty.restart(penalty.q * JUMP, penalty.shift)
            else:
                penalty.restart(max(penalty.q * JUMP, LEAST_Q), penalty.multipliers() if penalty.q > LEAST_Q / 100 else multipliers)
            damping = max(min(penalty.q**P("DP",1) * P("D0",1e-3), MOST_DAMPING), LEAST_DAMPING)
        return None

    def minimise(self, damping: float) -> None:
        most = 1000 + 10 * len(self.penalty.values)
        for direction, _ in zip(newton_steps(self.penalty, self.hessian, damping), range(most)):
            self.progress.step(self.penalty, "(Newton)")
            self.check_ray(direction)

    def walk(self) -> Segment:
        penalty, ties, corners = self.penalty, 0, 0
        segment = Segment(penalty, self.hessian, penalty.violated())
        while len(segment.crossing) and ties < MOST_TIES:
            if not self.every_corner and (len(segment.crossing) > FEW_CORNERS or corners > 3 * FEW_CORNERS):
                break
            if segment.overshoot < 1e-10 or penalty.q < LEAST_Q / 1e4:
                break
            ties, corners = ties + 1 if segment.shares.min() < TIE else 0, corners + 1
            variable, violated = segment.turn()
            self.progress.corner(penalty, variable)
            segment = Segment(penalty, self.hessian, violated)
        return segment

    def conclude(self, segment: Segment) -> Outcome | None:
        columns, left = self.program.columns, np.abs(segment.left_over).max(initial=0)
        if left > 0.1 * segment.violation or (left > NEARLY and not len(segment.crossing)):
            ray = cleaned_multipliers(self.model, -segment.left_over[columns:])
            if ray is not None and self.holds(outcome := Outcome(Status.INFEASIBLE, ray=ray)):
                return outcome
        if segment.overshoot > NEARLY or left > NEARLY * (1 + np.abs(segment.end).max(initial=0)):
            return None
        point = np.append(segment.end[:columns], self.penalty.multipliers()[columns:])
        self.hessian.forget()
        landed = land(self.program, Face(segment.violated, segment.at_lower), point)
        for candidate in (point,) if landed is None else (landed, point):
            x = np.clip(candidate[:columns], self.model.lower, self.model.upper)
            if self.holds(outcome := Outcome(Status.OPTIMAL, x, candidate[columns:])):
                self.progress.end(x)
                return outcome
        return None

    def check_ray(self, direction: Vector) -> None:
        program = self.program
        if not program.cost @ direction[: program.columns] < 0:
            return
        blocked = np.isfinite(np.where(direction < 0, program.lower, program.upper))
        if (np.abs(direction) * blocked).max() > 1e-6 * np.abs(direction).max():
            return
        direction = direction + self.hessian.fit(direction, 2)
        ray = cleaned_direction(self.model, direction[: program.columns])
        if ray is not None:
            raise Unbounded(ray)

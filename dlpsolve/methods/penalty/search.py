"""Follows the trajectory from the first q to a verdict: by corners where they are few, and by jumps elsewhere."""

from dlpsolve.methods.penalty.descent import DAMPING_RANGE, newton_steps, sweep
from dlpsolve.methods.penalty.function import Penalty
from dlpsolve.methods.penalty.hessian import Hessian
from dlpsolve.methods.penalty.jumps import LEAST_Q, STATIONARY, Jumps
from dlpsolve.methods.penalty.progress import Progress
from dlpsolve.methods.penalty.segment import Segment
from dlpsolve.methods.penalty.verdicts import Judge
from dlpsolve.model.outcome import Outcome

SWEEPS = 3
FIRST_DAMPING = 1e-3  # of a minimisation, as a share of q
FEW_CORNERS = 10  # with up to this many in sight, walking is cheaper than a jump
MOST_JUMPS = 80
TIE = 1e-9  # a segment this short is none
MOST_TIES = 100  # corners in a row at one q, which may be a cycle


class RayFound(Exception):
    """F has no minimum."""


class Search:
    def __init__(self, penalty: Penalty, progress: Progress, judge: Judge, every_corner: bool) -> None:
        self.penalty, self.hessian = penalty, Hessian(penalty.program)
        self.progress, self.judge, self.every_corner = progress, judge, every_corner

    def run(self) -> Outcome | None:
        """The verdict, or None if there is none or the judge has found a ray."""
        for _ in range(SWEEPS):
            sweep(self.penalty, self.hessian)
            self.progress.step(self.penalty, "(sweep)")
        try:
            return self._follow()
        except RayFound:
            return None

    def _follow(self) -> Outcome | None:
        jumps = Jumps(self.penalty, self.every_corner)
        for _ in range(MOST_JUMPS):
            self.progress.poll()
            segment = self._minimise(jumps.tolerance, FIRST_DAMPING)
            if jumps.tolerance > STATIONARY and self._is_worth_walking(segment):
                segment = self._minimise(STATIONARY, FIRST_DAMPING**2)
            jumps.note_minimiser()
            if outcome := self.judge.verdict(self._walk(segment)):
                return outcome
            jumps.jump()
        return None

    def _minimise(self, tolerance: float, damping: float) -> Segment:
        penalty, hessian = self.penalty, self.hessian
        for direction in newton_steps(penalty, hessian, min(damping * penalty.q, DAMPING_RANGE[1]), tolerance):
            self.progress.step(penalty, "(Newton)")
            if self.judge.finds_ray(penalty, hessian, direction):
                raise RayFound
        return Segment(penalty, hessian, penalty.violated())

    def _walk(self, segment: Segment) -> Segment:
        ties = 0
        for _ in range(100 * len(self.penalty.values) if self.every_corner else 3 * FEW_CORNERS):
            if not (len(segment.crossing) and self._is_worth_walking(segment)) or ties > MOST_TIES:
                break
            if self.penalty.q * (1 - segment.shares.min()) < LEAST_Q:
                break
            ties = ties + 1 if segment.shares.min() < TIE else 0
            variable, segment = segment.turn()
            self.progress.corner(self.penalty, variable)
        return segment

    def _is_worth_walking(self, segment: Segment) -> bool:
        return self.every_corner or len(segment.crossing) <= FEW_CORNERS

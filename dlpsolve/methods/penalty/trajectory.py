"""Chebotarev's trajectory. For the LP  min c'x  with  lower <= Gx <= upper  and G = [I; A], x(q) minimises

    F(q, x) = q c'x + |excess of Gx over its bounds|^2 / 2                               function.py

While the same variables are violated, F is quadratic with the Hessian C = G' diag(violated) G, and x(q) is linear in q:

    x(0) = x(q) + d,   C d = -G' excess                     the paper's (10)             segment.py, hessian.py
    a corner: the first variable to cross a bound on the way   (11) to (13)              segment.py
    C gains or loses that variable's term, of rank one         (14), section 5           linalg/ldl/bennett.py
    y = -excess / q                                         the duals, on the last segment

The first point comes from process (17) and Newton's steps (descent.py). This file follows the trajectory from there
to a verdict: by corners where they are few, and elsewhere by jumps to a smaller q (jumps.py).
"""

from dlpsolve.methods.penalty.descent import newton_steps, sweep
from dlpsolve.methods.penalty.function import Penalty
from dlpsolve.methods.penalty.hessian import Hessian
from dlpsolve.methods.penalty.jumps import Jumps
from dlpsolve.methods.penalty.parameters import (
    CORNERS_PER_VARIABLE,
    FEW_CORNERS,
    FIRST_DAMPING,
    LEAST_Q,
    MOST_CORNERS,
    MOST_DAMPING,
    MOST_JUMPS,
    MOST_TIES,
    STATIONARY,
    SWEEPS,
    TIE,
)
from dlpsolve.methods.penalty.progress import Progress
from dlpsolve.methods.penalty.segment import Segment
from dlpsolve.methods.penalty.verdicts import Judge
from dlpsolve.model.outcome import Outcome


class RayFound(Exception):
    """F has no minimum."""


class Trajectory:
    def __init__(self, penalty: Penalty, progress: Progress, judge: Judge, every_corner: bool) -> None:
        self.penalty, self.hessian = penalty, Hessian(penalty.program)
        self.progress, self.judge, self.every_corner = progress, judge, every_corner

    def run(self) -> Outcome | None:
        """The verdict, or None if there is none or the judge has found a ray."""
        for _ in range(SWEEPS):
            sweep(self.penalty, self.hessian)
            self.progress.step(self.penalty, self.hessian.latest_work, "(sweep)")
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
        for direction in newton_steps(penalty, hessian, min(damping * penalty.q, MOST_DAMPING), tolerance):
            self.progress.step(penalty, hessian.latest_work, "(Newton)")
            if self.judge.finds_ray(penalty, hessian, direction):
                raise RayFound
        return Segment(penalty, hessian, penalty.violated())

    def _walk(self, segment: Segment) -> Segment:
        ties = 0
        for _ in range(CORNERS_PER_VARIABLE * len(self.penalty.values) if self.every_corner else MOST_CORNERS):
            if not (len(segment.crossing) and self._is_worth_walking(segment)) or ties > MOST_TIES:
                break
            if self.penalty.q * (1 - segment.shares.min()) < LEAST_Q:
                break
            ties = ties + 1 if segment.shares.min() < TIE else 0
            variable, segment = segment.turn()
            self.progress.corner(self.penalty, self.hessian.latest_work, variable)
        return segment

    def _is_worth_walking(self, segment: Segment) -> bool:
        return self.every_corner or len(segment.crossing) <= FEW_CORNERS

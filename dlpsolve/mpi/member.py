"""What every rank does: the interior method and the finish on its share, in step with the others."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from dlpsolve.methods import interior
from dlpsolve.methods.interior.iterate import Iterate
from dlpsolve.methods.polish.solve import exact_points
from dlpsolve.model.errors import Stopped
from dlpsolve.model.outcome import Outcome
from dlpsolve.model.status import Status
from dlpsolve.mpi.checkpoint import JointCheckpoint
from dlpsolve.mpi.communicator import Ranks
from dlpsolve.mpi.layout import Layout
from dlpsolve.mpi.shares import Share
from dlpsolve.mpi.tree import Tree
from dlpsolve.parallel import using
from dlpsolve.runtime.hints import Hints, Point
from dlpsolve.runtime.limits import Limits
from dlpsolve.runtime.monitor import Monitor
from dlpsolve.runtime.options import Options


@dataclass(frozen=True)
class JointMonitor(Monitor):
    """Its `limits` never fire, since a rank that stopped alone would leave the others waiting."""

    own_limits: Limits | None = None

    def stop(self, iterations: int) -> Status | None:
        return self.reached() or super().stop(iterations)

    def reached(self) -> Status | None:
        assert self.own_limits is not None
        signal, late = self.team.combine((), [self.own_limits.signal[0], self.own_limits.remaining() <= 0])[1]
        if signal:
            self.own_limits.interrupt(int(signal))
            return Status.INTERRUPTED
        return Status.TIME_LIMIT if late else None

    def check(self) -> None:
        if status := self.reached():
            raise Stopped(status)


class Member:
    """Rank 0 has the monitor of the `whole` model, and only its outcomes and points are about that model."""

    def __init__(
        self, team: Ranks, share: Share, options: Options, limits: Limits, whole: Monitor | None = None
    ) -> None:
        self.team, self.share, self.options, self.whole = team, share, options, whole
        self.tree = team.root = Tree(team, share.shared, share.is_replica)
        team.shared, team.replicas = share.places, share.places[share.is_replica]
        self.layout, hints = Layout(team, share), Hints(turns=share.turns)

        def share_start() -> None:
            hints.point = self.layout.scattered(whole.hints.point if whole else None)

        share_start()
        self.monitor = JointMonitor(self._error, Limits(), options.iteration_limit, team=team, own_limits=limits)
        self.monitor = replace(self.monitor, hints=hints, emit=(whole or self.monitor).emit)
        if options.checkpoint is not None:
            checkpoint = JointCheckpoint(self.layout, whole.checkpoint if whole else None, share_start)
            self.monitor = replace(self.monitor, checkpoint=checkpoint)
        self.is_in_step = True  # False while this rank owes the others a call
        self._checked: tuple[Outcome, Outcome] | None = None

    def solve(self) -> Outcome:
        with using(self.options.thread_count):
            outcome = interior.solve(self.share.model, self.share.structure, self.options, self.monitor)
        outcome = self._gathered(outcome)
        self.tree.before_factor = self.monitor.check  # the finish has no other place to stop
        return outcome

    def lead_finish(self, iterate: Iterate, budget: int) -> Iterator[Point]:
        """`exact_points` for rank 0. It asks the others for each point, and `end_finish` for no more."""
        points = exact_points(iterate, budget)
        while True:
            self.is_in_step = False
            self.team.broadcast(budget)
            point, self.is_in_step = self._next(points), True
            if point is None:
                return
            yield point

    def end_finish(self) -> None:
        self.team.broadcast(None)

    def follow_finish(self, iterate: Iterate) -> None:
        points = None
        while (budget := self.team.broadcast()) is not None:
            points = points or exact_points(iterate, budget)
            self._next(points)

    def _next(self, points: Iterator[tuple[np.ndarray, np.ndarray]]) -> Point | None:
        with suppress(Stopped, StopIteration), np.errstate(all="ignore"), using(self.options.thread_count):
            return self.layout.gathered(Point(*next(points)))
        return None

    def _error(self, outcome: Outcome) -> float:
        gathered = self._gathered(outcome)
        return float(self.team.broadcast(self.whole and self.whole.error(gathered)))

    def _gathered(self, outcome: Outcome) -> Outcome:
        """The same outcome gives the very same one again, which rank 0 then knows to be checked."""
        if outcome.x is None or outcome.y is None:
            return outcome
        if self._checked is None or self._checked[0] is not outcome:
            x, y = self.layout.gathered(Point(outcome.x, outcome.y))
            self._checked = outcome, replace(outcome, x=x, y=y)
        return self._checked[1]

"""What every rank does: the interior method on its share, in step with the others."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from dlpsolve.methods import interior
from dlpsolve.model.model import Model
from dlpsolve.model.outcome import Outcome
from dlpsolve.model.status import Status
from dlpsolve.mpi.communicator import Ranks
from dlpsolve.mpi.shares import Share, localised
from dlpsolve.runtime.limits import Limits
from dlpsolve.runtime.monitor import Monitor
from dlpsolve.runtime.options import Options


@dataclass(frozen=True)
class JointMonitor(Monitor):
    """Its `limits` never fire, since a rank that stopped alone would leave the others waiting."""

    own_limits: Limits | None = None

    def stop(self, iterations: int) -> Status | None:
        assert self.own_limits is not None
        signal, late = self.team.combine((), [self.own_limits.signal[0], self.own_limits.remaining() <= 0])[1]
        if signal:
            self.own_limits.interrupt(int(signal))
            return Status.INTERRUPTED
        return Status.TIME_LIMIT if late else super().stop(iterations)


class Member:
    """On rank 0, `whole` is the monitor of the whole model, which has `shape`."""

    def __init__(
        self, ranks: Ranks, limits: Limits, whole: Monitor | None = None, shape: tuple[int, int] = (0, 0)
    ) -> None:
        self.ranks, self.limits, self.whole, self.shape = ranks, limits, whole, shape

    def solve(self, share: Share, build: Callable[[], Model], quadratic: bool, options: Options) -> Outcome:
        """On rank 0, the outcome about the whole model."""
        ranks = self.ranks
        with ranks.together():
            self.scaling, ranks.shared = localised(build(), share, quadratic)
        if ranks.rank:
            ranks.replicas = ranks.shared
        self.places = ranks.gather((share.rows, share.held_columns))
        monitor = JointMonitor(self._error, Limits(), options.iteration_limit, team=ranks, own_limits=self.limits)
        if self.whole is not None:
            monitor = replace(monitor, emit=self.whole.emit)
        return self._gathered(interior.solve(self.scaling.model, self.scaling.structure, options, monitor))

    def _error(self, outcome: Outcome) -> float:
        gathered = self._gathered(outcome)
        return float(self.ranks.broadcast(self.whole and self.whole.error(gathered)))

    def _gathered(self, outcome: Outcome) -> Outcome:
        if outcome.x is None:
            return outcome
        own = self.scaling.undo(outcome)
        y, x = np.zeros(self.shape[0]), np.zeros(self.shape[1])
        for (rows, columns), (values, duals) in zip(self.places, self.ranks.gather((own.x, own.y)), strict=True):
            x[columns], y[rows] = values, duals
        return replace(outcome, x=x, y=y, workspace=None)

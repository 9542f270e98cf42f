"""A method's one line to the world outside it."""

from collections.abc import Callable
from dataclasses import dataclass, field

from dlpsolve.core.check import error_of
from dlpsolve.core.limits import Limits
from dlpsolve.core.model import Model
from dlpsolve.core.outcome import Outcome
from dlpsolve.core.status import Status
from dlpsolve.core.team import ALONE, Team
from dlpsolve.core.trace import Listener, ignore


@dataclass(frozen=True)
class Monitor:
    # Undoes scaling and presolve, and gives `check.error_of` on the model as read. A verdict stands when this is
    # at most the tolerance, so a method that gets more can go on, or tighten its own tolerances.
    error: Callable[[Outcome], float]
    limits: Limits = field(default_factory=Limits)
    iteration_limit: int | None = None
    emit: Listener = ignore
    has_fallback: bool = False  # something else will be tried after a failure, so last resorts can wait
    team: Team = ALONE

    @classmethod
    def of(cls, model: Model, limits: Limits | None = None) -> "Monitor":
        """For a method that runs on the model as read."""
        return cls(lambda outcome: error_of(model, outcome), limits or Limits())

    def stop(self, iterations: int) -> Status | None:
        """The reason to stop after this many iterations, if there is one."""
        if self.iteration_limit is not None and iterations >= self.iteration_limit:
            return self.limits.reached() or Status.ITERATION_LIMIT
        return self.limits.reached()

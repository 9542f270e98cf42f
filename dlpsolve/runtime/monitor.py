"""A method's one line to the world outside it."""

from collections.abc import Callable
from dataclasses import dataclass, field

from dlpsolve.model.outcome import Outcome
from dlpsolve.model.status import Status
from dlpsolve.runtime.checkpoint import Checkpoint
from dlpsolve.runtime.hints import Hints
from dlpsolve.runtime.limits import Limits
from dlpsolve.runtime.team import ALONE, Team
from dlpsolve.runtime.trace import Listener, ignore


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
    # Hears, before each iteration, its predicted nanoseconds: counted work, so the same input gives the same calls.
    # It may give another method a turn, and raise an exception that must be let through if that one wins.
    spend: Callable[[float], None] = lambda work: None
    hints: Hints = field(default_factory=Hints)
    checkpoint: Checkpoint | None = None

    def stop(self, iterations: int) -> Status | None:
        """The reason to stop after this many iterations, if there is one."""
        if self.iteration_limit is not None and iterations >= self.iteration_limit:
            return self.limits.reached() or Status.ITERATION_LIMIT
        return self.limits.reached()

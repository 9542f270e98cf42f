"""The interior method and the simplex method in turns, each for as long as it is forecast to finish first.

Both forecasts are counted work, never the clock, so the same input and thread count give the same winner.
"""

import math
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

from dlpsolve.driver.context import View
from dlpsolve.methods.registry import method
from dlpsolve.model.basis import States
from dlpsolve.model.model import Model
from dlpsolve.model.outcome import Outcome
from dlpsolve.model.status import VERDICTS
from dlpsolve.runtime.monitor import Monitor
from dlpsolve.runtime.options import Options
from dlpsolve.runtime.trace import Note
from dlpsolve.structure.structure import Structure

if TYPE_CHECKING:
    from dlpsolve.methods.simplex import Run

USUAL_ITERATIONS = 40  # of the interior method, with its polishing
LATE_SHARE = 0.5  # a run that has taken many iterations is expected to take this share of them again
# The simplex method needs 8,000 ns a nonzero on the large models that suit it. It is not even set up, and so takes
# neither time nor memory, until the interior method is expected to need twice that.
WORTH_A_RACE = 16_000
WORTH_ON_A_NETWORK = 5_000  # where every entry is 1 or -1, cancellation keeps its pivots sparse, and it needs 2,500
HOPEFULNESS = 3  # of its forecast on any other model, whose last pivots are far dearer than those that it has seen
UNNOTICED = 1e8  # nanoseconds; a race cannot save enough of these to pay for itself
# A start from a basis may take half as long as a solve afresh, with crossover, is expected to: nanoseconds for each
# nonzero, and for each of the iterations and pivots that such a solve took before.
WARM_NONZERO, WARM_ITERATION = 750, 25_000
WARM_UNKNOWN = 2_000  # for each nonzero, where no earlier solve is known


def from_states(view: View, states: States, cold_iterations: int) -> Outcome | None:
    """Pivots from a basis, until the rest is forecast to take too long. `cold_iterations` is 0 if it is not known."""
    job, nonzeros = view.job, view.model.A.nnz
    if cold_iterations:
        rival = WARM_NONZERO * nonzeros + WARM_ITERATION * cold_iterations
    else:
        rival = WARM_UNKNOWN * nonzeros if job.options.method == "auto" else math.inf
    run = method("dynamic-simplex").Run(view.model, view.structure, job.options, view.monitor(), states)
    job.methods.append("dynamic-simplex")
    outcome = run.advance(max(rival, UNNOTICED))
    job.iterations += run.pivots
    return outcome


class _SimplexWon(Exception):
    def __init__(self, outcome: Outcome) -> None:
        self.outcome = outcome


class Race:
    """`job.methods` gets the loser and then the winner."""

    def __init__(self, view: View) -> None:
        self._view, self._iterations = view, 0
        self._simplex: Run | None = None
        self._pivots: int | None = None  # once the simplex method has ended

    def run(self) -> tuple[Outcome, bool]:
        """The interior method's outcome on the view and False, or the simplex method's, verified, and True."""
        job = self._view.job
        try:
            outcome, won = self._view.run("interior", self._interior), False
        except _SimplexWon as win:
            outcome, won = win.outcome, True
            job.iterations += self._iterations
        pivots = self._pivots if self._simplex is None else self._simplex.pivots
        if pivots is not None:
            job.iterations += pivots
            job.methods.insert(len(job.methods) - (not won), "dynamic-simplex")
            if outcome.status in VERDICTS:
                job.listener(Note(f"{job.methods[-1]} wins the race"))
        self._simplex = None
        return outcome, won

    def _interior(self, model: Model, structure: Structure, options: Options, monitor: Monitor) -> Outcome:
        return method("interior").solve(model, structure, options, replace(monitor, spend=self._before_iteration))

    @cached_property
    def _is_network(self) -> bool:
        """Of few blocks. With more blocks than each has rows, the coupling rows fill every pivot."""
        model = self._view.model
        return self._view.structure.blocks**2 <= model.shape[0] and bool((abs(model.A.data) == 1).all())

    def _is_worth_racing(self, left: float) -> bool:
        nonzeros = self._view.model.A.nnz
        return left > WORTH_A_RACE * nonzeros or (left > WORTH_ON_A_NETWORK * nonzeros and self._is_network)

    def _before_iteration(self, nanoseconds: float) -> None:
        view, job = self._view, self._view.job
        left = nanoseconds * max(USUAL_ITERATIONS - self._iterations, LATE_SHARE * self._iterations)
        if self._pivots is None and left > UNNOTICED and self._is_worth_racing(left):
            if self._simplex is None:
                job.listener(Note("the interior method's iterations are dear, so dynamic-simplex races it"))
                self._simplex = method("dynamic-simplex").Run(view.model, view.structure, job.options, view.monitor())
            if (outcome := self._simplex.advance(left if self._is_network else left / HOPEFULNESS)) is not None:
                self._simplex, self._pivots = None, outcome.iterations
                if (outcome := view.verified(outcome)).status in VERDICTS:
                    raise _SimplexWon(outcome)
        self._iterations += 1

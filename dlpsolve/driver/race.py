"""The interior method and the simplex method in turns, each for as long as it is forecast to finish first.

Both forecasts are counted work, never the clock, so the same input and thread count give the same winner.
"""

from dataclasses import replace
from typing import TYPE_CHECKING

from dlpsolve.driver.context import View
from dlpsolve.methods.registry import method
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
# The simplex method needs 7,000 ns a nonzero on the models that suit it best. It is not even set up, and so takes
# neither time nor memory, until the interior method is expected to need clearly more.
WORTH_A_RACE = 12_000
UNNOTICED = 1e8  # nanoseconds; a race cannot save enough of these to pay for itself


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

    def _before_iteration(self, nanoseconds: float) -> None:
        view, job = self._view, self._view.job
        left = nanoseconds * max(USUAL_ITERATIONS - self._iterations, LATE_SHARE * self._iterations)
        if self._pivots is None and left > max(WORTH_A_RACE * view.model.A.nnz, UNNOTICED):
            if self._simplex is None:
                job.listener(Note("the interior method's iterations are dear, so dynamic-simplex races it"))
                self._simplex = method("dynamic-simplex").Run(view.model, view.structure, job.options, view.monitor())
            if (outcome := self._simplex.advance(left)) is not None:
                self._simplex, self._pivots = None, outcome.iterations
                if (outcome := view.verified(outcome)).status in VERDICTS:
                    raise _SimplexWon(outcome)
        self._iterations += 1

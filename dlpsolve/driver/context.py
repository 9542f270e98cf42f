"""The state of one solve, and the model as the methods see it."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from dlpsolve.check.convexity import Concavity
from dlpsolve.check.optimality import USUAL, Evaluation, Residuals, error_of
from dlpsolve.check.verdict import proof_in_duals
from dlpsolve.diagnosis.scaling import scaling_warnings
from dlpsolve.driver.mending import mended
from dlpsolve.driver.start import Learnt
from dlpsolve.model.arrays import Indices, Vector
from dlpsolve.model.model import Model, as_minimization, negated, sense_sign
from dlpsolve.model.outcome import Outcome
from dlpsolve.model.status import VERDICTS, Status
from dlpsolve.parallel import copied, full, put, take
from dlpsolve.presolve import Reduction
from dlpsolve.runtime.hints import Hints, Point
from dlpsolve.runtime.limits import Limits
from dlpsolve.runtime.monitor import Monitor
from dlpsolve.runtime.options import Options
from dlpsolve.runtime.trace import Event, Listener, Step
from dlpsolve.structure.structure import Structure

if TYPE_CHECKING:
    from dlpsolve.driver.checkpoint import CheckpointFile

OBJECTIVE_FIELDS = ("objective", "dual objective")
Method = Callable[[Model, Structure, Options, Monitor], Outcome]


@dataclass(eq=False)
class Job:
    model: Model
    structure: Structure
    options: Options
    limits: Limits
    listener: Listener
    methods: list[str] = field(default_factory=list)
    iterations: int = 0
    warnings: list[str] = field(default_factory=list)
    finish: str | None = None
    start: Point | None = None
    reduction: Reduction | None = None  # made during detection, until it is asked for
    checkpoint: "CheckpointFile | None" = None
    concavity: Concavity | None = None
    answer: Outcome | None = None  # the latest verdict that held
    keep: Callable[[Outcome], object] = lambda answer: None  # hears of each
    is_rescue: bool = False  # it only reports the answer of a process that was lost
    has_refused_a_proof: bool = False  # of infeasibility: a sign that the model is on the edge of it
    _last_checked: tuple[Vector, Vector | None, Evaluation, Residuals] | None = None

    @cached_property
    def minimization(self) -> Model:
        """What the methods are to solve."""
        return mended(self._as_read, self.options.tolerance)

    @cached_property
    def learnt(self) -> Learnt:
        return Learnt.about(self.model, self.options.start)

    @cached_property
    def scaling_warnings(self) -> list[str]:
        return scaling_warnings(self.model)

    @cached_property
    def _as_read(self) -> Model:
        return as_minimization(self.model)

    def for_variant(self, minimization: Model) -> "Job":
        """A job for other costs and bounds on the same matrix, whose trace and limits go on from this one's."""
        model = minimization if self.model.sense == "minimize" else negated(minimization)
        return Job(model, self.structure, self.options, self.limits, self.listener, iterations=self.iterations)

    def limit_reached(self) -> Status | None:
        most = self.options.iteration_limit
        is_spent = most is not None and self.iterations >= most
        return self.limits.reached() or (Status.ITERATION_LIMIT if is_spent else None)

    def evaluate(self, x: Vector, y: Vector | None) -> tuple[Evaluation, Residuals]:
        """On the model as read. The method, the dispatcher and the result all ask about the last point."""
        checked = self._last_checked
        if checked is None or checked[0] is not x or checked[1] is not y:
            evaluation = Evaluation(self._as_read, x, y, self.options.thread_count)
            checked = self._last_checked = x, y, evaluation, evaluation.residuals(USUAL.within(self.options.tolerance))
        return checked[2:]

    def evaluation(self, outcome: Outcome) -> Evaluation:
        assert outcome.x is not None
        return self.evaluate(outcome.x, outcome.y)[0]

    def residuals(self, outcome: Outcome) -> Residuals:
        assert outcome.x is not None and outcome.y is not None
        return self.evaluate(outcome.x, outcome.y)[1]

    def error(self, outcome: Outcome) -> float:
        if outcome.status == Status.OPTIMAL and outcome.x is not None and outcome.y is not None:
            return self.residuals(outcome).worst
        error = error_of(self._as_read, outcome, self.options.tolerance)
        self.has_refused_a_proof |= outcome.status == Status.INFEASIBLE and error > 0
        return error

    def verified(self, outcome: Outcome) -> Outcome:
        """The outcome if its verdict holds on the model as read, else a failure with its point."""
        if outcome.status not in VERDICTS:
            return outcome
        if not self.error(outcome) <= self.options.tolerance:
            message = f"the answer `{outcome.status}` did not pass the check on the model as read"
            return Outcome(Status.FAILED, outcome.x, outcome.y, iterations=outcome.iterations, message=message)
        if outcome.status == Status.OPTIMAL:
            proof = proof_in_duals(self.evaluation(outcome), self.options.tolerance)
            if proof is not None:
                outcome = Outcome(Status.INFEASIBLE, ray=proof, iterations=outcome.iterations)
        self.answer = replace(outcome, workspace=None)
        self.keep(self.answer)
        return outcome


@dataclass(eq=False)
class View:
    """A transformed model, with the way back to the model as read."""

    job: Job
    model: Model
    structure: Structure
    transform_back: Callable[[Outcome], Outcome] = lambda outcome: outcome
    cost_scale: float = 1.0
    has_fallback: bool = False
    transform: Callable[[Point], Point] = lambda point: point  # only roughly, where presolve has merged variables
    unknowns: Indices | None = None  # the model's number for each of these columns, then rows
    _last_undone: tuple[Outcome, Outcome] | None = None

    @cached_property
    def hints(self) -> Hints:
        job, turns = self.job, self.job.learnt.turns
        if turns is not None and self.unknowns is not None:
            turns = turns._replace(turn=take(turns.turn, self.unknowns))
        return Hints(job.start and self.transform(job.start), turns)

    def undo(self, outcome: Outcome) -> Outcome:
        undone = self._last_undone
        if undone is None or undone[0] is not outcome:
            undone = self._last_undone = outcome, self.transform_back(outcome)
        return undone[1]

    def monitor(self, budget: int | None = None) -> Monitor:
        job, limit = self.job, self.job.options.iteration_limit
        counts = [budget, None if limit is None else max(limit - job.iterations, 0)]
        left = min((count for count in counts if count is not None), default=None)
        monitor = Monitor(self._error, job.limits, left, self._emit, self.has_fallback, hints=self.hints)
        return monitor if job.checkpoint is None else replace(monitor, checkpoint=job.checkpoint.of(self))

    def run(self, name: str, method: Method, budget: int | None = None) -> Outcome:
        """Runs a method and books it. The outcome is about the transformed model."""
        self.job.methods.append(name)
        outcome = method(self.model, self.structure, self.job.options, self.monitor(budget))
        self.job.iterations += outcome.iterations
        self._keep_turns()
        return outcome

    def verified(self, outcome: Outcome) -> Outcome:
        return self.job.verified(self.undo(outcome))

    def _keep_turns(self) -> None:
        if (turns := self.hints.turns) is not None and self.unknowns is not None:
            turn = full(sum(self.job.model.shape), -1, np.int32)
            put(turn, self.unknowns, turns.turn)
            self.job.learnt.turns = turns._replace(turn=turn)

    def _error(self, outcome: Outcome) -> float:
        # A method may go on to change its arrays in place, so only the very same outcome counts as checked.
        x, y = (None if vector is None else copied(vector) for vector in (outcome.x, outcome.y))
        self._last_undone = outcome, self.transform_back(replace(outcome, x=x, y=y))
        return self.job.error(self._last_undone[1])

    def _emit(self, event: Event) -> None:
        if isinstance(event, Step):
            unit = sense_sign(self.job.model) / self.cost_scale
            fields = {
                key: value * unit if key in OBJECTIVE_FIELDS and not isinstance(value, str) else value
                for key, value in event.fields.items()
            }
            event = replace(event, fields=fields)
        self.job.listener(event)

"""Solving one model: produce a result under watch, write it, and give the exit code."""

import sys
from collections.abc import Callable
from typing import TYPE_CHECKING

from dlpsolve.cli.faults import Fault
from dlpsolve.cli.guard import is_input
from dlpsolve.cli.job import Job, produce, result_of, timed
from dlpsolve.cli.outputs import Outputs, destination
from dlpsolve.cli.session import Session
from dlpsolve.cli.worker import Phase, Progress, Worker
from dlpsolve.formats.atomic import STDOUT
from dlpsolve.model.errors import InputError
from dlpsolve.model.status import Status
from dlpsolve.report.page import Page
from dlpsolve.report.summary import print_model, print_verdict
from dlpsolve.report.trace import Trace
from dlpsolve.runtime.trace import Event, Step

if TYPE_CHECKING:
    from dlpsolve.model.model import Model
    from dlpsolve.model.result import Result

Delivery = Callable[[Session, "Result", Outputs, list[Step]], int]


class Observer:
    """Passes a solve's events to the trace, the plot and the watching parent. Without a page it is silent."""

    def __init__(self, progress: Progress, page: Page | None = None, start: float = 0.0, *, keep: bool = False) -> None:
        self.steps: list[Step] = []
        self._progress, self._page, self._keep = progress, page, keep
        self._trace = Trace(page, start) if page else None

    def __call__(self, event: Event) -> None:
        if isinstance(event, Step):
            self._progress.enter(Phase.HAS_POINT)
            if self._keep:
                self.steps.append(event)
        if self._trace:
            self._trace(event)

    def announce(self, model: "Model") -> None:
        from dlpsolve.model.model import origin

        if self._page:
            print_model(self._page, origin(model).path, model)

    def close(self) -> None:
        self._progress.enter(Phase.WRITING)
        if self._trace:
            self._trace.close()


def solve_one(session: Session, job: Job, outputs: Outputs, deliver: Delivery) -> int:
    limits = session.limits_from(session.start, job.time_limit)

    def task(progress: Progress) -> int:
        outputs.check_extras([job.path])
        page = None if outputs.quiet else session.notices
        observer = Observer(progress, page, session.start, keep=outputs.plot_path is not None)

        def announce(model: "Model") -> None:
            outputs.check_fit(model)
            observer.announce(model)

        result = produce(job, limits, observer, announce)
        observer.close()
        return deliver(session, result, outputs, observer.steps)

    worker = Worker(task, limits)
    outcome = worker.wait()
    if not isinstance(outcome, Fault):
        return outcome
    if worker.progress.phase == Phase.WRITING:
        return session.fail(outcome)
    return deliver(session, result_of(outcome, job.path, seconds=worker.seconds), outputs, [])


def deliver(session: Session, result: "Result", outputs: Outputs, steps: list[Step]) -> int:
    """Writes everything that was asked for, and gives the exit code."""
    result = timed(outputs.with_warnings(result), session.start)
    on_display = outputs.format == "table" and outputs.path == STDOUT
    _remark(session, result, outputs, on_display)
    try:
        if not ((on_display or is_input(outputs.path)) and result.status == Status.ERROR):
            traced_here = on_display and not outputs.quiet and session.notices.terminal and sys.stdout.isatty()
            with destination(outputs.path) as stream:
                outputs.write(result, stream, heading=not traced_here)
        outputs.write_extras(result, steps)
    except InputError as error:
        return session.fail(Fault(Status.ERROR, str(error)))
    return session.exit_code(result.status)


def _remark(session: Session, result: "Result", outputs: Outputs, on_display: bool) -> None:
    """What standard error says at the end."""
    if not (outputs.quiet or on_display or result.status == Status.ERROR):
        session.notices.line()
        print_verdict(session.notices, result)
    for warning in result.warnings:
        session.warn(warning)
    if result.status == Status.ERROR or (result.status == Status.FAILED and outputs.quiet):
        session.complain(result.message or "no answer could be verified")
    elif outputs.quiet and outputs.format == "csv" and result.status != Status.OPTIMAL:
        session.warn(f"the status is {result.status}, which CSV does not show")

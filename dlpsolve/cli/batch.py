"""Solving many models, each in a process of its own, with their results in the order given."""

import io
import time
from collections import deque
from collections.abc import Callable, Generator, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from functools import partial
from importlib import import_module
from typing import TextIO

from dlpsolve.cli.faults import Fault
from dlpsolve.cli.job import Job, produce, result_of, timed
from dlpsolve.cli.outputs import Outputs, destination
from dlpsolve.cli.session import Session
from dlpsolve.cli.single import Observer
from dlpsolve.cli.worker import Progress, Worker, attend
from dlpsolve.model.result import Result
from dlpsolve.model.status import Status
from dlpsolve.report.batch import Tally, overview
from dlpsolve.report.page import Page
from dlpsolve.runtime.limits import Limits
from dlpsolve.runtime.options import available_cores

# What most models need is loaded once, before the workers are forked.
PRELOADED = ("driver.solve", "formats.mps", "formats.result", "structure.search", "methods.interior", "methods.penalty")
NOT_BEGUN = Fault(Status.INTERRUPTED, "interrupted before its turn")


@dataclass(frozen=True)
class Entry:
    """What comes back from a worker."""

    brief: Result  # without anything as large as the model
    line: str


def solve_many(session: Session, jobs: Sequence[Job], outputs: Outputs, at_once: int) -> int:
    for name in PRELOADED:
        import_module(f"dlpsolve.{name}")
    at_once = min(at_once, len(jobs))
    share = max(1, available_cores() // at_once)
    jobs = [replace(job, solving={**job.solving, "threads": job.solving.get("threads") or share}) for job in jobs]
    briefs: list[Result] = []
    tally = Tally(session.notices, len(jobs), quiet=outputs.quiet)
    entries = _entries(session, jobs, outputs, at_once, tally.advance)
    with destination(outputs.path) as stream, tally, closing(entries):
        for entry in entries:
            briefs.append(entry.brief)
            tally.clear()
            _remark(session, entry.brief, outputs.quiet)
            _write(entry, stream)
        tally.clear()
        if outputs.format == "table":
            Page(stream).table(overview(briefs))
    return max(session.exit_code(brief.status) for brief in briefs)


def _entries(
    session: Session, jobs: Sequence[Job], outputs: Outputs, at_once: int, on_progress: Callable[[int], None]
) -> Generator[Entry, None, None]:
    waiting = deque(jobs)
    begun: deque[tuple[Job, Worker[Entry]]] = deque()
    running: list[Worker[Entry]] = []
    try:
        while begun or (waiting and not session.limits.reached()):
            while waiting and len(running) < at_once and not session.limits.reached():
                job, start = waiting.popleft(), time.monotonic()
                limits = session.limits_from(start, job.time_limit)
                running.append(Worker(partial(_solve, job, outputs, limits, start), limits))
                begun.append((job, running[-1]))
            attend(running)
            running = [worker for worker in running if worker.outcome is None]
            while begun and begun[0][1].outcome is not None:
                yield _collected(*begun.popleft(), outputs)
            on_progress(len(jobs) - len(waiting) - len(running))
    finally:
        for worker in running:
            worker.abandon()
    yield from (_entry(result_of(NOT_BEGUN, job.path), outputs) for job in waiting)


def _solve(job: Job, outputs: Outputs, limits: Limits, start: float, progress: Progress) -> Entry:
    observer = Observer(progress)
    result = produce(job, limits, observer, observer.announce)
    observer.close()
    return _entry(timed(outputs.with_warnings(result), start), outputs)


def _collected(job: Job, worker: Worker[Entry], outputs: Outputs) -> Entry:
    outcome = worker.wait()
    if isinstance(outcome, Fault):
        return _entry(result_of(outcome, job.path, seconds=worker.seconds), outputs)
    return outcome


def _entry(result: Result, outputs: Outputs) -> Entry:
    line = io.StringIO()
    if outputs.format == "json":
        outputs.write(result, line)
    kept = ("status", "model", "message", "objective", "methods", "iterations", "seconds", "warnings")
    return Entry(Result(**{key: getattr(result, key) for key in kept}), line.getvalue())


def _remark(session: Session, brief: Result, quiet: bool) -> None:
    for warning in brief.warnings:
        session.warn(_about(brief, warning))
    if brief.status in (Status.ERROR, Status.FAILED):
        session.complain(_about(brief, brief.message or "no answer could be verified"))
    elif not (quiet or session.notices.terminal):
        session.notices.line(_about(brief, brief.status))


def _about(brief: Result, text: str) -> str:
    return text if text.startswith((f"{brief.model}:", f"{brief.model},")) else f"{brief.model}: {text}"


def _write(entry: Entry, stream: TextIO) -> None:
    stream.write(entry.line)
    stream.flush()

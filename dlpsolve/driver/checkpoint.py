"""`--checkpoint`: when the interior method's iterate is saved, and what a solve makes of a file that it finds."""

import os
import time
from dataclasses import dataclass, replace

from dlpsolve.driver.context import Job, View
from dlpsolve.formats.checkpoint import Identity, Saved, read_checkpoint, write_checkpoint
from dlpsolve.model.outcome import Outcome
from dlpsolve.model.status import Status
from dlpsolve.runtime.checkpoint import Snapshot
from dlpsolve.runtime.hints import Point
from dlpsolve.runtime.trace import Note

# Saving changes no number, so the clock may decide on it.
MOST_STEPS_LOST = 5  # to a kill without warning, unless the disk is slow:
UNNOTICED, SLOW_SHARE = 1.0, 0.5  # a save takes over so many seconds, and this share of the time since the last
CHEAP_SHARE = 0.02  # a save that takes less than this share comes sooner


class CheckpointFile:
    """One job's file. It is read at once, so that a wrong one is refused before any work is done."""

    def __init__(self, job: Job, path: str | os.PathLike[str]) -> None:
        self.job, self.path, self.model = job, os.fspath(path), Identity.of(job.model)
        self.found = read_checkpoint(self.path, self.model)
        self.earlier_iterations = 0  # of the runs that this one continues
        self.has_failed = False
        if self.found is not None and not self.found.presolved:
            job.options = replace(job.options, presolve=False)  # which may be how an earlier run got past a failure

    def of(self, view: View) -> "ViewCheckpoint":
        return ViewCheckpoint(self, view, time.monotonic())

    def write(self, saved: Saved) -> None:
        """A full disk costs the checkpoint, and not the solve."""
        try:
            write_checkpoint(self.path, saved)
        except OSError as error:
            if not self.has_failed:
                text = f"{self.path}: the checkpoint of iteration {saved.iterations} was not saved: {error.strerror}"
                self.job.listener(Note(text))
                self.job.warnings.append(text)
            self.has_failed = True


@dataclass(eq=False)
class ViewCheckpoint:
    """The `Checkpoint` of a method that runs on the view."""

    file: CheckpointFile
    view: View
    saved_at: float
    seconds: float = 0.0  # that the last save took
    steps: int = 0
    steps_saved: int = 0

    def load(self) -> Snapshot | None:
        found, unknowns = self.file.found, self.view.unknowns
        if found is None or unknowns is None:
            return None
        return found.snapshot.within(unknowns, found.model.rows + found.model.columns)

    def report(self, resumed: bool) -> None:
        file, found = self.file, self.file.found
        assert found is not None
        file.found, file.earlier_iterations = None, found.iterations
        if resumed:
            file.job.listener(Note(f"resuming from {file.path}, after {found.iterations} iterations"))
            return
        self.view.hints.point = self.view.transform(found.point)
        file.job.warnings.append(
            f"{file.path} was saved after another presolve or scaling, so its point served only as a start"
        )

    def is_due(self) -> bool:
        self.steps += 1
        waited = time.monotonic() - self.saved_at
        if self.steps - self.steps_saved >= MOST_STEPS_LOST:
            return self.seconds <= max(UNNOTICED, SLOW_SHARE * waited)
        return waited > UNNOTICED and self.seconds < CHEAP_SHARE * waited

    def save(self, snapshot: Snapshot, point: Point) -> None:
        began, file, view = time.monotonic(), self.file, self.view
        as_read = view.transform_back(Outcome(Status.INTERRUPTED, *point))
        assert view.unknowns is not None and as_read.x is not None and as_read.y is not None
        iterations, snapshot = file.earlier_iterations + self.steps, snapshot.among(view.unknowns)
        file.write(Saved(file.model, iterations, view.has_fallback, snapshot, Point(as_read.x, as_read.y)))
        self.saved_at, self.steps_saved = time.monotonic(), self.steps
        self.seconds = self.saved_at - began

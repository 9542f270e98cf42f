"""What lasts as long as the process: its clock, its signals and its standard error."""

import atexit
import gc
import io
import mmap
import os
import select
import signal
import sys
import time
import warnings
from contextlib import suppress
from typing import Any

from dlpsolve.cli.faults import Fault
from dlpsolve.cli.imports import defer_unused_numpy
from dlpsolve.model.status import Status
from dlpsolve.report.page import Page
from dlpsolve.runtime.blas import start_single_threaded
from dlpsolve.runtime.limits import Limits

STALL = 1.2  # seconds that an interrupted run waits for a reader of its output
EXIT_CODES = {
    Status.OPTIMAL: 0,
    Status.FAILED: 1,
    Status.ERROR: 2,
    Status.INFEASIBLE: 3,
    Status.UNBOUNDED: 4,
    Status.TIME_LIMIT: 5,
    Status.ITERATION_LIMIT: 5,
}


class Session:
    def __init__(self, notices_descriptor: int = 2) -> None:
        self.start, self._pid = time.monotonic(), os.getpid()
        self._flowed_at: float | None = None
        self.limits = Limits()
        # Shared with workers, so that their kernels see a signal at once, without a handler having to run there.
        self.limits.signal = mmap.mmap(-1, 1)  # type: ignore[assignment, unused-ignore]
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, self._interrupt)
        signal.signal(signal.SIGCHLD, signal.SIG_DFL)  # a launcher may ignore it, which hides how a worker ended
        _prepare_streams()
        self.notices, self._errors = _page_on(notices_descriptor), _page_on(2)
        if not (sys.warnoptions or sys.flags.dev_mode):
            warnings.simplefilter("ignore")
        start_single_threaded()
        gc.set_threshold(100_000)  # imports make many objects and no garbage
        defer_unused_numpy()

    def limits_from(self, start: float, seconds: float | None) -> Limits:
        return self.limits.within(float("inf") if seconds is None else start + seconds - time.monotonic())

    def exit_code(self, status: Status) -> int:
        if status == Status.INTERRUPTED:
            return 128 + (self.limits.signal[0] or signal.SIGINT)
        return EXIT_CODES[status]

    def warn(self, text: str) -> None:
        self.notices.paragraph(("warning: ", "yellow"), text)

    def complain(self, text: str) -> None:
        self._errors.paragraph(("error: ", "bold red"), text)

    def fail(self, fault: Fault) -> int:
        """Reports a fault that has no result to carry it, and gives the exit code."""
        self.complain("interrupted" if fault.status == Status.INTERRUPTED else fault.message)
        return self.exit_code(fault.status)

    def _interrupt(self, number: int, _: object) -> None:
        self.limits.interrupt(number)
        if os.getpid() == self._pid and self._flowed_at is None:
            self._flowed_at = time.monotonic()
            signal.signal(signal.SIGALRM, self._leave_if_stalled)
            signal.setitimer(signal.ITIMER_REAL, 0.02, 0.02)
            atexit.register(signal.setitimer, signal.ITIMER_REAL, 0)

    def _leave_if_stalled(self, *_: object) -> None:
        """A write to a full pipe would outlast any signal. Workers follow their parent."""
        if len(select.select([], [1, 2], [], 0)[1]) == 2:
            self._flowed_at = time.monotonic()
        elif time.monotonic() > (self._flowed_at or 0) + STALL:
            os._exit(self.exit_code(Status.INTERRUPTED))


class _Expendable(io.FileIO):
    """A trace that nobody reads any more must not cost the result."""

    def write(self, data: Any) -> int:
        with suppress(OSError):
            super().write(data)
        return len(data)


def _page_on(descriptor: int) -> Page:
    stream = _Expendable(descriptor, "w", closefd=False)
    return Page(io.TextIOWrapper(stream, errors="backslashreplace", write_through=True))


def _prepare_streams() -> None:
    # A job may start with a standard stream closed, and the next file opened would take its place.
    while (descriptor := os.open(os.devnull, os.O_RDWR)) <= 2:
        name = ("stdin", "stdout", "stderr")[descriptor]
        setattr(sys, name, os.fdopen(descriptor, "w" if descriptor else "r", closefd=False))
    os.close(descriptor)
    # Under PYTHONUNBUFFERED, the rest of a write that a signal or a full disk cuts short would be lost in silence.
    sys.stdout = os.fdopen(1, "w", closefd=False)

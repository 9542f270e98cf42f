"""The clock and the signal that stop a run, in any phase."""

import math
import mmap
import time
from typing import TYPE_CHECKING

from dlpsolve.model.errors import Stopped
from dlpsolve.model.status import Status

if TYPE_CHECKING:
    from dlpsolve.runtime.answer_store import AnswerStore


class Limits:
    """Starts counting when it is made. Long loops poll it at least ten times a second."""

    def __init__(self, seconds: float | None = None) -> None:
        self.deadline = math.inf if seconds is None else time.monotonic() + seconds
        # One byte holding the signal's number, so that a kernel can poll it without the GIL.
        self.signal: bytearray | mmap.mmap = bytearray(1)
        self.answer_store: AnswerStore | None = None  # of a parent that may have to end this process, or see it die
        # The size of the latest factor, if it is in memory. A parent may share it, to advise when memory runs out.
        self.factor_bytes = memoryview(bytearray(8)).cast("q")

    def interrupt(self, signal_number: int) -> None:
        self.signal[0] = signal_number

    def remaining(self) -> float:
        return self.deadline - time.monotonic()

    def reached(self) -> Status | None:
        if self.signal[0]:
            return Status.INTERRUPTED
        return Status.TIME_LIMIT if self.remaining() <= 0 else None

    def check(self) -> None:
        if status := self.reached():
            raise Stopped(status)

    def within(self, seconds: float) -> "Limits":
        """A budget for one phase, which also ends when this one does."""
        budget = Limits(min(seconds, self.remaining()))
        budget.signal = self.signal
        return budget

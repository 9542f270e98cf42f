"""Work in a child process, so that a crash or a phase that ignores its limits still ends in a result.

A thread would not do: a library call that holds the GIL stops every other thread, and a crash takes them all.
If the child is lost after it has verified an answer, a second one reads the model again and reports that answer.
"""

import math
import mmap
import os
import pickle
import select
import signal
import sys
import threading
import time
from collections.abc import Callable, Collection
from contextlib import suppress
from enum import IntEnum
from typing import Generic, NoReturn, TypeVar

from dlpsolve.cli.faults import Fault
from dlpsolve.cli.starvation import ROOM_FOR_A_THREAD, Starvation, save_addresses, share_one_heap
from dlpsolve.model.status import Status
from dlpsolve.runtime.answer_store import AnswerStore
from dlpsolve.runtime.blas import load_numpy
from dlpsolve.runtime.limits import Limits
from dlpsolve.runtime.resources import free_addresses, has_address_limit

Reply = TypeVar("Reply")

POLL = 0.05
# Seconds that a worker may outlive its limits: briefly while nothing can be lost, longer once it has a point.
GRACE, GRACE_WITH_POINT = 0.7, 3.0
GRACE_SHARE = 0.02  # of the time so far, added with a point: a larger model takes longer to wind up
UNWIND = 0.2  # seconds between asking a worker to remove its temporary files and killing it


class Phase(IntEnum):
    PREPARING = 0
    HAS_POINT = 1
    WRITING = 2  # the result is on its way out, and no other may follow it


class Progress:
    """How far a worker has come, which its parent can see."""

    def __init__(self) -> None:
        self._shared = mmap.mmap(-1, 1)

    @property
    def phase(self) -> Phase:
        return Phase(self._shared[0])

    def enter(self, phase: Phase) -> None:
        self._shared[0] = phase


class Worker(Generic[Reply]):
    """Starts the task at once. `outcome` is None until `attend` has seen it end."""

    def __init__(self, task: Callable[[Progress], Reply], limits: Limits) -> None:
        self.progress, self._start, self.seconds = Progress(), time.monotonic(), 0.0
        self.outcome: Reply | Fault | None = None
        self._task, self._limits, self._received = task, limits, bytearray()
        self._answer_store = limits.answer_store = AnswerStore()
        limits.factor_bytes = memoryview(mmap.mmap(-1, 8)).cast("q")
        self._may_start_again = True
        self._fork()

    def _fork(self) -> None:
        self._wanted_at = time.monotonic()  # the last moment at which there was no reason to end it
        self._aborted_at: float | None = None
        self._pipe, sending = os.pipe()
        parent, self._pid = os.getpid(), os.fork()
        if not self._pid:
            os.close(self._pipe)
            _serve(lambda: self._task(self.progress), self._limits, sending, parent)
        os.close(sending)
        self._starvation = Starvation(self._pid)

    def wait(self) -> Reply | Fault:
        while self.outcome is None:
            attend([self])
        return self.outcome

    def abandon(self) -> None:
        self._may_start_again = False
        os.kill(self._pid, signal.SIGKILL)
        self.wait()

    def _receive(self) -> None:
        if data := os.read(self._pipe, 1 << 20):
            self._received += data
            self._wanted_at = time.monotonic()
            return
        os.close(self._pipe)
        code = os.waitstatus_to_exitcode(os.waitpid(self._pid, 0)[1])
        is_lost = code != 0 or not self._received
        if is_lost and self._has_answer_to_rescue():
            self._received.clear()
            self._may_start_again, self._limits.deadline = False, math.inf
            self._fork()
            return
        self.outcome = self._loss(code) if is_lost else pickle.loads(self._received)
        self._received.clear()
        self._answer_store.close()
        self.seconds = time.monotonic() - self._start

    def _has_answer_to_rescue(self) -> bool:
        is_wanted = self.progress.phase != Phase.WRITING and self._limits.reached() != Status.INTERRUPTED
        return self._may_start_again and is_wanted and self._answer_store.is_saved

    def _loss(self, code: int) -> Fault:
        if self._starvation.is_certain:
            return Fault.no_memory(self._limits)
        status = self._limits.reached()
        if status and (self._aborted_at is not None or status == Status.INTERRUPTED):
            return Fault.stopped(status)
        if code == -signal.SIGKILL:
            return Fault.killed(self._limits)
        cause = signal.strsignal(-code) if code < 0 else f"exit code {code}"
        return Fault(Status.FAILED, f"the solver's process ended early: {cause}")

    def _enforce_limits(self) -> None:
        if self._starvation.look():
            os.kill(self._pid, signal.SIGKILL)
        now, phase, status = time.monotonic(), self.progress.phase, self._limits.reached()
        if not status or phase == Phase.WRITING:
            self._wanted_at = now
        grace = GRACE_WITH_POINT + GRACE_SHARE * (now - self._start) if phase == Phase.HAS_POINT else GRACE
        if self._aborted_at is None and now > self._wanted_at + grace:
            self._aborted_at = now
            os.kill(self._pid, signal.SIGUSR1)
        elif self._aborted_at is not None and now > self._aborted_at + UNWIND:
            os.kill(self._pid, signal.SIGKILL)


def attend(workers: Collection[Worker]) -> None:
    """Waits a moment for news of running workers, and ends those that have outlived their limits."""
    pipes = select.poll()
    for worker in workers:
        pipes.register(worker._pipe, select.POLLIN)
    ready = {descriptor for descriptor, _ in pipes.poll(POLL * 1000)}
    for worker in workers:
        if worker._pipe in ready:
            worker._receive()
        else:
            worker._enforce_limits()


def _serve(task: Callable[[], object], limits: Limits, pipe: int, parent: int) -> NoReturn:
    code = 1
    try:
        signal.signal(signal.SIGUSR1, lambda *_: sys.exit())
        share_one_heap()
        if has_address_limit():
            save_addresses()
        if free_addresses() >= ROOM_FOR_A_THREAD:
            with suppress(RuntimeError):  # the system may give no further thread
                threading.Thread(target=_follow_in_death, args=[parent], daemon=True).start()
        try:
            if has_address_limit():
                load_numpy()
            reply = task()
        except Exception as error:
            reply = Fault.of(error, limits)
        with open(pipe, "wb", closefd=False) as stream:
            pickle.dump(reply, stream)
        code = 0
    finally:
        os._exit(code)


def _follow_in_death(parent: int) -> None:
    while os.getppid() == parent:
        time.sleep(0.1)
    os.kill(os.getpid(), signal.SIGUSR1)
    time.sleep(UNWIND)
    os._exit(1)

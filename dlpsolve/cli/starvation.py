"""Making a worker's memory last, and seeing when it is stuck for want of addresses under `ulimit -v`."""

import os
import threading
from contextlib import suppress
from typing import NamedTuple

from dlpsolve.runtime.blas import BUFFER
from dlpsolve.runtime.resources import free_addresses

M_ARENA_MAX = -8  # of glibc's mallopt
STACK = 1 << 20  # bytes, for a thread that Python starts
ROOM_FOR_A_THREAD = 4 * STACK  # Python waits for ever for one that has its stack, but no room for its first objects
PATIENCE = 0.3  # seconds of CPU time
SYSTEM_SHARE = 0.6


def save_addresses() -> None:
    """Each thread would reserve 8 MB for its stack, and use next to none of it."""
    threading.stack_size(STACK)


def share_one_heap() -> None:
    """Each thread would reserve 64 MB for a heap of its own, and what it frees there would be lost to the others."""
    with suppress(ImportError, OSError, AttributeError):
        import ctypes

        ctypes.CDLL(None).mallopt(M_ARENA_MAX, 1)


class _Usage(NamedTuple):
    page_faults: int
    user_seconds: float
    system_seconds: float


class Starvation:
    """OpenBLAS needs one more buffer for each thread that calls it, and may ask the system for it for ever.

    The worker then has less than a buffer left, touches no new page, and spends its time in system calls.
    """

    def __init__(self, pid: int) -> None:
        self._pid, self.is_certain = pid, False
        self._before: _Usage | None = None

    def look(self) -> bool:
        before, now = self._before, self._usage() if free_addresses(self._pid) < BUFFER else None
        if before is None or now is None or now.page_faults != before.page_faults:
            self._before = now
            return self.is_certain
        user, system = now.user_seconds - before.user_seconds, now.system_seconds - before.system_seconds
        if user + system > PATIENCE:
            self._before, self.is_certain = now, system > SYSTEM_SHARE * (user + system)
        return self.is_certain

    def _usage(self) -> _Usage | None:
        with suppress(OSError, ValueError, IndexError), open(f"/proc/{self._pid}/stat") as file:
            fields, tick = file.read().rpartition(")")[2].split(), os.sysconf("SC_CLK_TCK")
            return _Usage(int(fields[7]), int(fields[11]) / tick, int(fields[12]) / tick)  # minflt, utime, stime
        return None

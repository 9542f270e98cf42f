"""Any exception as a status and a message, since no run may end in a traceback."""

import errno
import os
import sys
from dataclasses import dataclass

from dlpsolve.model.errors import InputError, Stopped
from dlpsolve.model.status import Status
from dlpsolve.runtime.limits import Limits
from dlpsolve.runtime.resources import has_address_limit, spelled_size


@dataclass(frozen=True)
class Fault:
    status: Status
    message: str

    @classmethod
    def stopped(cls, status: Status) -> "Fault":
        cause = "interrupted" if status == Status.INTERRUPTED else "the time limit was reached"
        return cls(status, f"{cause} before there was anything to report")

    @classmethod
    def no_memory(cls, limits: Limits) -> "Fault":
        return cls(Status.ERROR, f"there is not enough memory for this model; {_memory_advice(limits)}")

    @classmethod
    def killed(cls, limits: Limits) -> "Fault":
        cause = "the solver's process was killed, which most often means that memory ran out"
        return cls(Status.FAILED, f"{cause}; {_memory_advice(limits)}")

    @classmethod
    def of(cls, error: Exception, limits: Limits) -> "Fault":
        if isinstance(error, InputError):
            return cls(Status.ERROR, str(error))
        if isinstance(error, Stopped):
            return cls.stopped(error.status)
        if _is_lack_of_memory(error):
            return cls.no_memory(limits)
        if limits.reached() == Status.INTERRUPTED:  # METIS turns SIGTERM into an error of its own
            return cls.stopped(Status.INTERRUPTED)
        return cls(Status.FAILED, _unforeseen(error))


def _memory_advice(limits: Limits) -> str:
    if size := limits.factor_bytes[0]:
        return f"--memory-limit may help, by keeping the factor's {spelled_size(size)} on disk"
    return "--memory-limit would not help, since no factor was in memory"


def _is_lack_of_memory(error: Exception) -> bool:
    """Under `ulimit -v` it also shows as an unmapped library, a thread that cannot start, or a lost exception."""
    if isinstance(error, MemoryError) or (isinstance(error, OSError) and error.errno == errno.ENOMEM):
        return True
    signs = ("failed to map segment", "cannot allocate memory", "can't start new thread", "without exception set")
    return has_address_limit() and any(sign in str(error).lower() for sign in signs)


def _unforeseen(error: Exception) -> str:
    import traceback

    if sys.flags.dev_mode:
        traceback.print_exception(error)
    place = traceback.extract_tb(error.__traceback__)[-1]
    return f"internal error at {os.path.basename(place.filename)}:{place.lineno}: {type(error).__name__}: {error}"

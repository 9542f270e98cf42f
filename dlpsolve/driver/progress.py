"""The `progress` keyword of `dlpsolve.solve`, and Ctrl-C during it."""

import io
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import asdict
from typing import Any, TextIO

import numpy as np

from dlpsolve.model.errors import InputError
from dlpsolve.runtime.limits import Limits
from dlpsolve.runtime.trace import Event, Listener, Note, Step, ignore

Callback = Callable[[dict[str, Any]], object]
Progress = bool | TextIO | Callback | None


class _CallbackError(BaseException):
    """Carries an error of the user's own callback past the handlers that keep an answer from the solver's errors."""

    def __init__(self, error: Exception) -> None:
        self.error = error


@contextmanager
def listening(progress: Progress, limits: Limits) -> Iterator[Listener]:
    stream: Any = sys.stderr if progress is True else progress
    if hasattr(stream, "write"):
        from dlpsolve.report.page import Page
        from dlpsolve.report.trace import Trace

        trace = Trace(
            Page(stream if hasattr(stream, "isatty") and hasattr(stream, "fileno") else _as_file(stream)),
            time.monotonic(),
        )
        yield trace
        trace.close()
    elif callable(progress):
        try:
            yield _calling(progress, limits)
        except _CallbackError as carrier:
            raise carrier.error from None
    elif stream is None or stream is False:
        yield ignore
    else:
        raise InputError(f"progress must be True, False, a text stream or a function of one event, not {progress!r}")


def _as_file(writer: Any) -> Any:
    stream: Any = io.TextIOBase()
    stream.write = writer.write
    return stream


def _calling(callback: Callback, limits: Limits) -> Listener:
    start = time.monotonic()

    def listener(event: Event) -> None:
        try:
            callback({**_plain(event), "seconds": time.monotonic() - start})
        except KeyboardInterrupt:
            limits.interrupt(signal.SIGINT)
        except Exception as error:
            raise _CallbackError(error) from None

    return listener


def _plain(event: Event) -> dict[str, Any]:
    if isinstance(event, Step):
        fields = {key: value.item() if isinstance(value, np.generic) else value for key, value in event.fields.items()}
        return {**fields, "event": "step", "method": event.method, "iteration": int(event.number)}
    return {"event": "note" if isinstance(event, Note) else "structure", **asdict(event)}


@contextmanager
def interruptible(limits: Limits) -> Iterator[None]:
    """The first Ctrl-C ends the solve with its best point; a second raises as usual. A program's own handler stays."""
    is_main = threading.current_thread() is threading.main_thread()
    if not is_main or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield
        return

    def stop(number: int, _: object) -> None:
        signal.signal(signal.SIGINT, signal.default_int_handler)
        limits.interrupt(number)

    signal.signal(signal.SIGINT, stop)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)

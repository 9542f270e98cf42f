"""The threads at hand, and Python calls side by side. That pays where they spend their time in kernels."""

import mmap
import resource
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Generic, TypeVar

from dlpsolve.parallel._pool import set_threads_at_hand, threads_at_hand

T = TypeVar("T")
ROOM = 12 << 20  # bytes of addresses: a usual stack, and a heap for the first objects


@contextmanager
def using(threads: int) -> Iterator[None]:
    """Puts so many threads at hand for the calling thread's passes. Outside there is only its own."""
    before = threads_at_hand()
    set_threads_at_hand(threads)
    try:
        yield
    finally:
        set_threads_at_hand(before)


def at_hand_beside(others: int) -> int:
    """Threads that run side by side take turns with the pool, unless they are already all that there may be."""
    return threads_at_hand() if threads_at_hand() > others + 1 else 1


def _require_room() -> None:
    """Under `ulimit -v`, Python would wait for ever for a thread that gets its stack and nothing more."""
    if resource.getrlimit(resource.RLIMIT_AS)[0] != resource.RLIM_INFINITY:
        mmap.mmap(-1, ROOM).close()


def side_by_side(calls: Sequence[Callable[[], T]], threads: int | None = None) -> list[T]:
    """Their results in order. The first runs on the caller's thread, and all do if the system gives no other."""
    threads = min(threads or len(calls), len(calls))
    if threads <= 1:
        return [call() for call in calls]
    results: dict[int, T] = {}
    errors: dict[int, BaseException] = {}
    at_hand = at_hand_beside(threads - 1)

    def share(first: int) -> None:
        try:
            with using(at_hand):
                for k in range(first, len(calls), threads):
                    results[k] = calls[k]()
        except BaseException as error:
            errors[first] = error

    others = []
    with suppress(RuntimeError, OSError):
        for first in range(1, threads):
            _require_room()
            (other := threading.Thread(target=share, args=(first,))).start()
            others.append(other)
    for first in (0, *range(len(others) + 1, threads)):
        if not errors:
            share(first)
    for other in others:
        other.join()
    raise_first(errors)
    return [results[k] for k in range(len(calls))]


def raise_first(errors: dict[int, BaseException]) -> None:
    if errors:
        try:
            raise errors[min(errors)]
        finally:
            errors.clear()  # or their frames, and the arrays in those, would wait for the garbage collector


class Promise(Generic[T]):
    """A value that one call works out and a later one of the same `side_by_side` may wait for."""

    def __init__(self) -> None:
        self._done, self._values = threading.Event(), list[T]()

    def keep(self, call: Callable[[], T]) -> T:
        try:
            self._values.append(call())
        finally:
            self._done.set()
        return self._values[0]

    @property
    def is_awaited(self) -> bool:
        return not self._done.is_set()

    def wait(self) -> T:
        self._done.wait()
        if not self._values:
            raise RuntimeError("the call that was to give this value failed")  # whose own error is the one raised
        return self._values[0]

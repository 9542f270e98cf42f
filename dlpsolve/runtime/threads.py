"""Runs Python callables side by side. That pays where they spend their time in kernels, which release the GIL."""

import threading
from collections.abc import Callable, Sequence
from typing import Generic, TypeVar

T = TypeVar("T")


def side_by_side(calls: Sequence[Callable[[], T]], threads: int | None = None) -> list[T]:
    """Their results in order. The first runs on the caller's thread, and all do if the system gives no other."""
    threads = min(threads or len(calls), len(calls))
    if threads <= 1:
        return [call() for call in calls]
    from concurrent.futures import ThreadPoolExecutor

    def share(first: int) -> list[T]:
        return [call() for call in calls[first::threads]]

    with ThreadPoolExecutor(threads - 1) as pool:
        try:
            others = [pool.submit(share, first).result for first in range(1, threads)]
        except RuntimeError:
            return [call() for call in calls]
        shares = [share(0), *(result() for result in others)]
    return [shares[k % threads][k // threads] for k in range(len(calls))]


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

    def wait(self) -> T:
        self._done.wait()
        if not self._values:
            raise RuntimeError("the call that was to give this value failed")  # whose own error is the one raised
        return self._values[0]

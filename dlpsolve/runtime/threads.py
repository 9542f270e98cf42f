"""Runs Python callables side by side. That pays where they spend their time in kernels, which release the GIL."""

from collections.abc import Callable, Sequence
from typing import TypeVar

T = TypeVar("T")


def side_by_side(calls: Sequence[Callable[[], T]]) -> list[T]:
    """Their results in order. The first runs on the caller's thread, and all do if the system gives no other."""
    if len(calls) == 1:
        return [calls[0]()]
    from concurrent.futures import ThreadPoolExecutor

    with ThreadPoolExecutor(len(calls) - 1) as pool:
        try:
            others = [pool.submit(call).result for call in calls[1:]]
        except RuntimeError:
            return [call() for call in calls]
        return [calls[0](), *(result() for result in others)]

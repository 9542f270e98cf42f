"""Readers announce the further files that they are about to open, so that a command can keep its outputs off them."""

from collections.abc import Callable, Iterable
from contextvars import ContextVar

# It may refuse a path by raising InputError.
input_watcher: ContextVar[Callable[[str], None] | None] = ContextVar("input_watcher", default=None)


def announce_inputs(paths: Iterable[str]) -> None:
    if (watcher := input_watcher.get()) is not None:
        for path in paths:
            watcher(path)

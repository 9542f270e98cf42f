"""Many models: a bar while they run, and a table of how they ended."""

import time
from collections.abc import Sequence

import numpy as np

from dlpsolve.model.result import Result
from dlpsolve.report.page import Page
from dlpsolve.report.table import Column, Table

BAR_WIDTH = 40


class Tally:
    """A progress bar on a terminal. It draws only when told to: a thread of its own would not survive a fork."""

    def __init__(self, page: Page, total: int, *, quiet: bool) -> None:
        self._page, self._total, self._start = page, total, time.monotonic()
        self._wanted, self._drawn = page.terminal and not quiet, ""

    def __enter__(self) -> "Tally":
        return self

    def __exit__(self, *_: object) -> None:
        self.clear()

    def advance(self, done: int) -> None:
        words = f" {done}/{self._total} models, {time.monotonic() - self._start:.0f} s"
        if not self._wanted or words == self._drawn:
            return
        self._drawn, width = words, max(1, min(BAR_WIDTH, self._page.width - len(words) - 1))
        self._page.stream.write("\r")
        if self._page.styled:
            from rich.progress_bar import ProgressBar

            self._page.console.print(ProgressBar(self._total, done, width), end="")
        else:
            self._page.stream.write(("#" * (width * done // self._total)).ljust(width, "."))
        self._page.stream.write(words)

    def clear(self) -> None:
        if self._drawn:
            self._page.stream.write("\r" + " " * min(BAR_WIDTH + len(self._drawn), self._page.width - 1) + "\r")
            self._drawn = ""


def overview(results: Sequence[Result]) -> Table:
    return Table(
        "Models",
        [
            Column("model", [result.model or "" for result in results]),
            Column("status", [result.status for result in results]),
            Column("objective", np.array([result.objective for result in results], float)),
            Column("iterations", np.array([result.iterations for result in results])),
            Column("seconds", np.round([result.seconds["total"] for result in results], 3)),
        ],
    )

"""The live trace: a listener that prints a solve's events as they come."""

import time
from dataclasses import asdict
from numbers import Integral

from dlpsolve.report.page import Page
from dlpsolve.report.summary import print_fact, print_structure_line
from dlpsolve.runtime.trace import Event, Note, Step, StructureFound

OBJECTIVES = ("objective", "dual objective")
EVERY_LINE = 100  # steps of a method that a terminal shows before it thins them out
PAUSE = 0.25  # seconds between the lines after that
NUMBER_WIDTH, TIME_WIDTH = 6, 5
NAME_WIDTHS = (12, 24)  # the least and the most


class Trace:
    def __init__(self, page: Page, start: float) -> None:
        self._page, self._start = page, start
        self._headings: list[str] = []
        self._widths: list[int] = []
        self._steps, self._shown_at = 0, start
        self._withheld: list[str] | None = None

    def __call__(self, event: Event) -> None:
        if isinstance(event, Step):
            self._step(event)
            return
        self.close()
        if isinstance(event, StructureFound):
            print_structure_line(self._page, asdict(event))
        elif isinstance(event, Note):
            print_fact(self._page, "", (event.text, "dim"))

    def close(self) -> None:
        """Shows the latest step, if it was thinned out."""
        if self._withheld:
            self._show(self._withheld)

    def _step(self, step: Step) -> None:
        now = time.monotonic()
        headings = [step.method, *step.fields, "time"]
        cells = [str(step.number), *(_cell(*field) for field in step.fields.items()), f"{now - self._start:.2f}"]
        if headings != self._headings:
            self._begin(headings, self._least_widths(step))
        self._steps += 1
        if self._page.terminal and self._steps > EVERY_LINE and now < self._shown_at + PAUSE:
            self._withheld = cells
        else:
            self._show(cells)

    def _least_widths(self, step: Step) -> list[int]:
        """Columns of names share what the numbers leave of the page."""
        numbers = {key: _room(key, value) for key, value in step.fields.items() if not isinstance(value, str)}
        first = max(len(step.method), NUMBER_WIDTH)
        left = self._page.width - first - sum(numbers.values()) - TIME_WIDTH - len(step.fields) - 1
        share = min(max(left // max(len(step.fields) - len(numbers), 1), NAME_WIDTHS[0]), NAME_WIDTHS[1])
        return [first, *(numbers.get(key, share) for key in step.fields), TIME_WIDTH]

    def _begin(self, headings: list[str], least_widths: list[int]) -> None:
        self.close()
        self._headings, self._steps = headings, 0
        first, *others = (max(len(heading), width) for heading, width in zip(headings, least_widths, strict=True))
        spare = self._page.width - first - sum(others) - len(others)
        # Two blanks between columns where the width allows; the objectives, which come first, can best do with one.
        self._widths = [first, *(width + (len(others) - position <= spare) for position, width in enumerate(others))]
        self._page.line()
        self._page.line((self._aligned(headings), "cyan"))

    def _show(self, cells: list[str]) -> None:
        self._withheld, self._shown_at = None, time.monotonic()
        self._page.line(self._aligned(self._fitted(cells) if self._page.terminal else cells))

    def _fitted(self, cells: list[str]) -> list[str]:
        """If the line would wrap, the names that are wider than their columns lose their middles."""
        if len(self._aligned(cells)) <= self._page.width:
            return cells
        return [
            f"{cell[: width // 2 - 1]}..{cell[width // 2 + 1 - width :]}"
            if len(cell) > width >= NAME_WIDTHS[0]
            else cell
            for cell, width in zip(cells, self._widths, strict=True)
        ]

    def _aligned(self, cells: list[str]) -> str:
        """A cell that is too wide takes its room from the padding of those after it."""
        line, end = "", -1
        for cell, width in zip(cells, self._widths, strict=True):
            end += width + 1
            line += (f" {cell}" if line else cell).rjust(end - len(line))
        return line


def _cell(heading: str, value: float | int | str) -> str:
    if isinstance(value, str | Integral):
        return str(value)
    return f"{value + 0.0:.7e}" if heading in OBJECTIVES else f"{value + 0.0:.1e}"


def _room(heading: str, value: float | int) -> int:
    if isinstance(value, Integral):
        return max(len(heading), 5)
    return max(len(heading), 14 if heading in OBJECTIVES else 7)

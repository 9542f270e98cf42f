"""A stream to print on: styled and brief on a terminal, plain and complete anywhere else."""

import os
import shutil
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, TextIO

from dlpsolve.report.text import all_inert, counted, exact, inert, rounded

if TYPE_CHECKING:
    from rich.console import Console

    from dlpsolve.report.table import Column, Table

HEAD = 20  # rows of a long table that a terminal shows
GAP = "  "
BATCH = 20_000  # lines written at once

Span = str | tuple[str, str]  # text, or text and its rich style


class Page:
    """No text given to a page is ever read as markup, and its control characters are spelled out."""

    def __init__(self, stream: TextIO) -> None:
        self.stream = stream
        self.terminal = stream.isatty()
        self.styled = self.terminal and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"

    @property
    def width(self) -> int:
        try:
            return os.get_terminal_size(self.stream.fileno()).columns or 80
        except (OSError, ValueError):
            return shutil.get_terminal_size().columns

    @cached_property
    def console(self) -> "Console":
        from rich.console import Console

        return Console(file=self.stream, force_terminal=self.styled, markup=False, emoji=False, highlight=False)

    def line(self, *spans: Span) -> None:
        pairs = [(inert(span), "") if isinstance(span, str) else (inert(span[0]), span[1]) for span in spans]
        if self.styled:
            from rich.text import Text

            self.console.print(Text.assemble(*pairs), soft_wrap=True)
        else:
            self.stream.write("".join(text for text, _ in pairs) + "\n")

    def table(self, table: "Table") -> None:
        """Prints a blank line and the table, or nothing when it has no rows."""
        if not len(table):
            return
        shown = HEAD if self.terminal and len(table) > HEAD + 5 else len(table)
        self.line()
        self.line((table.title, "bold"))
        if self.styled:
            self._styled(table.columns, shown)
        else:
            self._plain(table.columns, shown)
        if shown < len(table):
            self.line((f"... {counted(len(table) - shown, 'more row')}; -o FILE or a pipe gets them all", "dim"))
        if table.note:
            self.line((table.note, "dim"))

    def _plain(self, columns: Sequence["Column"], shown: int) -> None:
        texts = [_texts(column, shown, exact) for column in columns]
        pattern = GAP.join(
            f"%{'' if column.numeric else '-'}{max(map(len, cells))}s"
            for column, cells in zip(columns, texts, strict=True)
        )
        for start in range(0, shown + 1, BATCH):
            rows = zip(*(cells[start : start + BATCH] for cells in texts), strict=True)
            self.stream.write("\n".join([(pattern % row).rstrip() for row in rows]) + "\n")

    def _styled(self, columns: Sequence["Column"], shown: int) -> None:
        from rich.cells import cell_len
        from rich.table import Table as Grid
        from rich.text import Text

        texts = [_texts(column, shown, rounded) for column in columns]
        for number, panel in enumerate(_panels([max(map(cell_len, cells)) for cells in texts], self.width)):
            grid = Grid(box=None, pad_edge=False, header_style="cyan")
            for k in panel:
                grid.add_column(Text(texts[k][0]), justify="right" if columns[k].numeric else "left", overflow="fold")
            for row in zip(*(texts[k][1:] for k in panel), strict=True):
                grid.add_row(*(Text(cell, "dim" if cell == "0" else "") for cell in row))
            if number:
                self.line()
            self.console.print(grid)


def _texts(column: "Column", shown: int, spell: Callable[[float], str]) -> list[str]:
    """The heading, then the cells."""
    cells = column.cells[:shown]
    if not column.numeric:
        return [inert(column.heading), *all_inert(cells)]
    return [inert(column.heading), *(spell(number) if number == number else "" for number in cells.tolist())]


def _panels(widths: Sequence[int], room: int) -> Iterator[list[int]]:
    """Runs of columns that fit the room, each led by the first column."""
    panel = [0]
    for k in range(1, len(widths)):
        if len(panel) > 1 and sum(widths[j] + len(GAP) for j in panel) + widths[k] > room:
            yield panel
            panel = [0]
        panel.append(k)
    yield panel

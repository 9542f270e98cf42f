"""A stream to print on: styled and brief on a terminal, plain and complete anywhere else."""

import os
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, TextIO

from dlpsolve.core._digits import reprs
from dlpsolve.core.text import all_inert, inert
from dlpsolve.report.text import counted, rounded

if TYPE_CHECKING:
    from rich.console import Console
    from rich.text import Text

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
            return 80

    @cached_property
    def console(self) -> "Console":
        from rich.console import Console

        return Console(file=self.stream, force_terminal=self.styled, markup=False, emoji=False, highlight=False)

    def line(self, *spans: Span) -> None:
        if self.styled:
            self.console.print(_rich_text(spans), soft_wrap=True)
        else:
            self.stream.write("".join(inert(span if isinstance(span, str) else span[0]) for span in spans) + "\n")

    def paragraph(self, label: Span, *spans: Span) -> None:
        """A line whose words a terminal wraps to the right of the label."""
        if not self.styled:
            self.line(label, *spans)
            return
        lead = _rich_text([label])
        for part in _rich_text(spans).wrap(self.console, max(self.width - len(lead), 20), overflow="fold"):
            part.rstrip()
            self.console.print(lead + part, soft_wrap=True)
            lead = _rich_text([" " * len(lead)])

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
            self.paragraph("", (table.note, "dim"))

    def _plain(self, columns: Sequence["Column"], shown: int) -> None:
        headings = [inert(column.heading) for column in columns]
        widths = [len(heading) for heading in headings]
        # Cells wait as one string a batch: a million separate strings would outweigh the model.
        batches = []
        for start in range(0, shown, BATCH):
            texts = [_exact(column, slice(start, min(start + BATCH, shown))) for column in columns]
            widths = [max(width, max(map(len, cells))) for width, cells in zip(widths, texts, strict=True)]
            batches.append(["\n".join(cells) for cells in texts])
        pattern = GAP.join(f"%{'' if c.numeric else '-'}{width}s" for c, width in zip(columns, widths, strict=True))
        for batch in [headings, *batches]:
            rows = zip(*(cells.split("\n") for cells in batch), strict=True)
            self.stream.write("\n".join(map(str.rstrip, map(pattern.__mod__, rows))) + "\n")

    def _styled(self, columns: Sequence["Column"], shown: int) -> None:
        from rich.cells import cell_len
        from rich.table import Table as Grid

        texts = [[inert(column.heading), *_brief(column, shown)] for column in columns]
        for number, panel in enumerate(_panels([max(map(cell_len, cells)) for cells in texts], self.width)):
            grid = Grid(box=None, pad_edge=False, header_style="cyan")
            for k in panel:
                justify: Any = "right" if columns[k].numeric else "left"
                grid.add_column(_rich_text(texts[k][:1]), justify=justify, overflow="fold")
            for row in zip(*(texts[k][1:] for k in panel), strict=True):
                grid.add_row(*(_rich_text([(cell, "dim" if cell == "0" else "")]) for cell in row))
            if number:
                self.line()
            self.console.print(grid)


def _rich_text(spans: Sequence[Span]) -> "Text":
    from rich.text import Text

    return Text.assemble(*(inert(span) if isinstance(span, str) else (inert(span[0]), span[1]) for span in spans))


def _exact(column: "Column", rows: slice) -> Sequence[str]:
    cells = column.cells[rows]
    if isinstance(cells, Sequence):
        return all_inert(cells)
    if cells.dtype.kind != "f":
        return list(map(str, cells.tolist()))
    return ["" if text == "nan" else text.removesuffix(".0") for text in reprs(cells.astype(float, copy=False))]


def _brief(column: "Column", shown: int) -> Sequence[str]:
    cells = column.cells[:shown]
    if isinstance(cells, Sequence):
        return all_inert(cells)
    return [rounded(number) if number == number else "" for number in cells.tolist()]


def _panels(widths: Sequence[int], room: int) -> Iterator[list[int]]:
    """Runs of columns that fit the room, each led by the first column."""
    panel = [0]
    for k in range(1, len(widths)):
        if len(panel) > 1 and sum(widths[j] + len(GAP) for j in panel) + widths[k] > room:
            yield panel
            panel = [0]
        panel.append(k)
    yield panel

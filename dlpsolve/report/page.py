"""A stream to print on: styled and brief on a terminal, plain and complete anywhere else."""

import os
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, TextIO

from dlpsolve.model._digits import filled
from dlpsolve.model.text import BATCH, all_inert, batches, inert
from dlpsolve.report.text import counted, rounded

if TYPE_CHECKING:
    import numpy as np
    from rich.console import Console
    from rich.text import Text

    from dlpsolve.report.table import Column, Table

HEAD = 20  # rows of a long table that a terminal shows
GAP = "  "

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
        widths, packs = zip(*(_packed(column, shown) for column in columns), strict=True)
        signed = [width if column.numeric else -width for column, width in zip(columns, widths, strict=True)]
        for batch in zip(*packs, strict=True):
            text = filled(GAP.join("%" * len(batch)) + "\n", [pack.split("\n") for pack in batch], widths=signed)
            self.stream.write("\n".join(map(str.rstrip, text.split("\n"))) if " \n" in text else text)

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


def _packed(column: "Column", shown: int) -> tuple[int, Sequence[str]]:
    """The column's width, and its heading and cells as one string a batch: single cells would outweigh the model."""
    heading = inert(column.heading)
    widths, packs = zip(
        (len(heading), heading), *_exact(column.cells[:shown] if shown <= HEAD else column.cells), strict=True
    )
    return max(widths), packs


def _exact(cells: "Sequence[str] | np.ndarray") -> Iterator[tuple[int, str]]:
    """For each batch, its widest cell's width and its cells as lines."""
    import numpy as np

    if isinstance(cells, Sequence):
        for names in (all_inert(names) for _, names in batches(cells)):
            yield max(map(len, names)), "\n".join(names)
        return
    for start in range(0, len(cells), BATCH):
        text = filled("%\n", [cells[start : start + BATCH].astype(float)]).replace(".0\n", "\n").replace("nan", "")
        ends = np.flatnonzero(np.frombuffer(text.encode(), np.uint8) == ord("\n"))
        yield int(np.diff(ends, prepend=-1).max()) - 1, text[:-1]


def _brief(column: "Column", shown: int) -> Sequence[str]:
    cells = column.cells[:shown]
    if isinstance(cells, Sequence):
        return all_inert(list(cells))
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

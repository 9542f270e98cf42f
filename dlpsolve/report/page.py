"""A stream to print on: styled and brief on a terminal, plain and complete anywhere else."""

import os
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, TextIO

from dlpsolve.model._digits import filled
from dlpsolve.model.text import BATCH, all_inert, batches, inert
from dlpsolve.report.text import counted, rounded

if TYPE_CHECKING:
    import numpy as np
    from rich.console import Console
    from rich.text import Text

    from dlpsolve.report.table import Column, Table

HEAD = 20  # rows of a long table that a terminal shows
PANELS = 2  # times the terminal's width that the columns of such a table may fill; a shorter table gets more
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

        return Console(
            file=self.stream, force_terminal=self.styled, width=self.width, markup=False, emoji=False, highlight=False
        )

    def line(self, *spans: Span) -> None:
        if self.styled:
            self.console.print(_rich_text(spans), soft_wrap=True)
        else:
            self.stream.write("".join(inert(span if isinstance(span, str) else span[0]) for span in spans) + "\n")

    def paragraph(self, label: Span, *spans: Span) -> None:
        """A line whose words a terminal wraps to the right of the label."""
        if not self.terminal:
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
        self.line()
        self.line((table.title, "bold"))
        if self.terminal:
            self._brief(table)
        else:
            self._whole(table.columns)
        if table.note:
            self.paragraph("", (table.note, "dim"))

    def _whole(self, columns: Sequence["Column"]) -> None:
        widths, packs = zip(*map(_packed, columns), strict=True)
        signed = [width if column.numeric else -width for column, width in zip(columns, widths, strict=True)]
        for batch in zip(*packs, strict=True):
            text = filled(GAP.join("%" * len(batch)) + "\n", [pack.split("\n") for pack in batch], widths=signed)
            self.stream.write("\n".join(map(str.rstrip, text.split("\n"))) if " \n" in text else text)

    def _brief(self, table: "Table") -> None:
        """The first rows, rounded, and as many columns as fit the width a few times."""
        from rich.cells import cell_len

        columns, rows = table.columns, HEAD if len(table) > HEAD + 5 else len(table)

        def fitted(columns: Sequence["Column"]) -> tuple[list[list[str]], list[list[int]]]:
            most = max(PANELS, PANELS * HEAD // (rows + 2))
            texts = [[inert(column.heading), *_rounded(column, rows)] for column in columns[: most * self.width]]
            return texts, list(_panels([max(map(cell_len, cells)) for cells in texts], table.labels, self.width))[:most]

        texts, panels = fitted(columns)
        if table.foremost and panels[-1][-1] < len(columns) - 1:
            texts, panels = fitted(columns := table.foremost())
        for number, panel in enumerate(panels):
            if number:
                self.line()
            self._grid([texts[k] for k in panel], [columns[k].numeric for k in panel])
        more = {"more row": len(table) - rows, "more column": len(columns) - 1 - panels[-1][-1]}
        if left_out := " and ".join(counted(count, noun) for noun, count in more.items() if count):
            self.paragraph("", (f"... {left_out}; {table.option} or a pipe gets them all", "dim"))

    def _grid(self, texts: Sequence[Sequence[str]], numeric: Sequence[bool]) -> None:
        from rich.table import Table as Grid

        grid = Grid(box=None, pad_edge=False, header_style="cyan")
        for cells, is_numeric in zip(texts, numeric, strict=True):
            grid.add_column(_rich_text(cells[:1]), justify="right" if is_numeric else "left", overflow="fold")
        for row in zip(*(cells[1:] for cells in texts), strict=True):
            grid.add_row(*(_rich_text([(cell, "dim" if cell == "0" else "")]) for cell in row))
        self.console.print(grid)


def _rich_text(spans: Sequence[Span]) -> "Text":
    from rich.text import Text

    return Text.assemble(*(inert(span) if isinstance(span, str) else (inert(span[0]), span[1]) for span in spans))


def _packed(column: "Column") -> tuple[int, Sequence[str]]:
    """The column's width, and its heading and cells as one string a batch: single cells would outweigh the model."""
    heading = inert(column.heading)
    widths, packs = zip((len(heading), heading), *_exact(column.cells), strict=True)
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


def _rounded(column: "Column", shown: int) -> Sequence[str]:
    cells = column.cells[:shown]
    if isinstance(cells, Sequence):
        return all_inert(list(cells))
    return [rounded(number) if number == number else "" for number in cells.tolist()]


def _panels(widths: Sequence[int], labels: int, room: int) -> Iterator[list[int]]:
    """Runs of columns that fit the room, each led by the labels."""
    panel = [*range(labels)]
    for k in range(labels, len(widths)):
        if len(panel) > labels and sum(widths[j] + len(GAP) for j in panel) + widths[k] > room:
            yield panel
            panel = [*range(labels)]
        panel.append(k)
    yield panel

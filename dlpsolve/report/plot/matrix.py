"""The matrix as read, reordered, and close up."""

import os

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from numpy.typing import NDArray

from dlpsolve.model.model import Model, origin
from dlpsolve.model.text import inert
from dlpsolve.report.raster import Raster, as_read, reordered
from dlpsolve.report.text import counted
from dlpsolve.structure.structure import Kind, Structure

CELLS = 200
PANEL_INCHES = 3.8
MANY_BLOCKS, CLOSE_UP = 12, 5
PAPER, BLOCK_SHADES, BORDER_SHADE = "white", ("#d6e6f5", "#bcd5ec"), "#fdecd7"
INK, BORDER_INK = "#14406b", "#c8590a"


def draw_matrix(figure: Figure, model: Model, structure: Structure) -> None:
    panels = [("As read", as_read(model.A, CELLS, CELLS), False)]
    noun, found = "stage" if structure.kind == Kind.DYNAMIC else "block", str(structure.kind)
    if structure.kind != Kind.GENERAL:
        found += f", {'a ring of ' * structure.ring}{counted(structure.blocks, noun)}"
        panels.append(("Reordered", reordered(model.A, structure, CELLS, CELLS), True))
    if structure.blocks > MANY_BLOCKS:
        title = f"The first {counted(CLOSE_UP, noun)}"
        panels.append((title, reordered(model.A, structure, CELLS, CELLS, CLOSE_UP), True))
    figure.set_size_inches(max(PANEL_INCHES * len(panels), 6), PANEL_INCHES + 0.6)
    name = os.path.basename(origin(model).path or model.name)
    figure.suptitle(f"{inert(name)}: {found}".removeprefix(": "), fontweight="bold")
    for axes, (title, raster, shaded) in zip(figure.subplots(1, len(panels), squeeze=False)[0], panels, strict=True):
        _draw_panel(axes, title, raster, shaded)


def _draw_panel(axes: Axes, title: str, raster: Raster, shaded: bool) -> None:
    axes.imshow(_colours(raster, shaded), interpolation="nearest", aspect="auto")
    enlarged = raster.rows.enlarged or raster.columns.enlarged
    rows, columns = (int(np.count_nonzero(axis.cells >= 0)) for axis in (raster.rows, raster.columns))
    axes.set(title=f"{title}, border enlarged" if enlarged else title, xticks=[], yticks=[], box_aspect=1)
    axes.set(xlabel=counted(columns, "column"), ylabel=counted(rows, "row"))


def _colours(raster: Raster, shaded: bool) -> NDArray[np.float64]:
    """Ink on paper, darker for more entries. The paper is tinted under the blocks and the border."""
    rows, columns, border = raster.rows.blocks[:, None], raster.columns.blocks, raster.in_border
    tints = np.where(border, 3, (rows == columns) * (1 + rows % 2) * shaded)
    paper = np.array([to_rgb(colour) for colour in (PAPER, *BLOCK_SHADES, BORDER_SHADE)])[tints]
    ink = np.where(border[..., None], to_rgb(BORDER_INK), to_rgb(INK))
    filled = raster.counts > 0
    usual = np.quantile(raster.counts[filled], 0.75) if filled.any() else 1
    # Where nearly every cell has entries, only their density is left to see.
    faintest = 0.6 * (1 - filled.mean())
    strength = (filled * (faintest + (1 - faintest) * np.minimum(raster.counts / usual, 1)))[..., None]
    strength *= 1 - 0.45 * filled.mean()
    return np.clip(paper + strength * (ink - paper), 0, 1)

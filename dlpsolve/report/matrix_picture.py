"""The reordered matrix, drawn in characters."""

from collections.abc import Iterator
from itertools import groupby

import numpy as np

from dlpsolve.model.arrays import Sparse
from dlpsolve.report.page import Page, Span
from dlpsolve.report.raster import Raster, reordered
from dlpsolve.structure.structure import Kind, Structure

HEIGHT, WIDTH = 36, 72  # cells, of which a character holds two, one above the other
FEW_BLOCKS = 12  # more than these cannot be told apart, and get one colour
BLOCK_STYLES, BORDER_STYLE = ("cyan", "blue"), "yellow"
# A character with neither cell set, the upper, the lower and both; then the frame.
UNICODE, ASCII = " ▀▄█┌┐└┘─│", " '.:++++-|"


def print_matrix(page: Page, matrix: Sparse, structure: Structure) -> None:
    if not matrix.nnz:
        return
    width = max(min(WIDTH, page.width - 2), 2)
    raster = reordered(matrix, structure, HEIGHT, width)
    glyphs = _glyphs(page)
    # A small matrix has room for a whole character, or two, for each entry.
    tall, wide = (2, min(2, width // matrix.shape[1]) or 1) if 2 * matrix.shape[0] <= HEIGHT else (1, 1)
    rule = glyphs[8] * (wide * raster.counts.shape[1])
    page.line()
    page.line((_title(structure, raster), "bold"))
    page.line((glyphs[4] + rule + glyphs[5], "dim"))
    for spans in _lines(raster, glyphs, structure.blocks <= FEW_BLOCKS, tall, wide):
        page.line((glyphs[9], "dim"), *spans, (glyphs[9], "dim"))
    page.line((glyphs[6] + rule + glyphs[7], "dim"))


def _glyphs(page: Page) -> str:
    try:
        UNICODE.encode(page.stream.encoding or "utf-8")
    except UnicodeError:
        return ASCII
    return UNICODE


def _title(structure: Structure, raster: Raster) -> str:
    if structure.kind == Kind.GENERAL:
        return "Matrix"
    if not raster.in_border.any():
        return "Matrix, reordered"
    enlarged = raster.rows.enlarged or raster.columns.enlarged
    return f"Matrix, reordered, with the border last{' and enlarged' if enlarged else ''}"


def _lines(raster: Raster, glyphs: str, alternate: bool, tall: int, wide: int) -> Iterator[list[Span]]:
    styles = (*BLOCK_STYLES, BORDER_STYLE)
    shades = np.where(raster.in_border, len(BLOCK_STYLES), raster.columns.blocks % 2 * alternate)
    cells = np.where(raster.counts > 0, shades, -1).repeat(tall, axis=0).repeat(wide, axis=1)
    cells = np.pad(cells, ((0, len(cells) % 2), (0, 0)), constant_values=-1)
    for upper, lower in zip(cells[::2], cells[1::2], strict=True):
        characters = zip(np.maximum(upper, lower).tolist(), ((upper >= 0) + 2 * (lower >= 0)).tolist(), strict=True)
        runs = groupby(characters, key=lambda character: max(character[0], 0))
        yield [("".join(glyphs[shape] for _, shape in run), styles[shade]) for shade, run in runs]

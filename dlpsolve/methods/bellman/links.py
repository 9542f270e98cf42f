"""Finds the blocks of a model and the one row or column that ties each to the next."""

from dataclasses import dataclass

import numpy as np

from dlpsolve.methods.bellman.kernel._kernels import crossing_members
from dlpsolve.methods.bellman.parameters import LARGEST_FOUND_BLOCK, LARGEST_SHARE, TINY
from dlpsolve.methods.bellman.refusal import refusal
from dlpsolve.model.arrays import Indices, Sparse
from dlpsolve.model.errors import InputError
from dlpsolve.model.model import Model, origin
from dlpsolve.structure import almost_block_diagonal
from dlpsolve.structure.structure import Kind, Structure

NO_LINK, SEVERAL = -1, -2
CHAINS = (Kind.ALMOST_BLOCK_DIAGONAL, Kind.DYNAMIC)


@dataclass(frozen=True, eq=False)
class Links:
    """`rows[k]` or `columns[k]` ties block k to block k + 1; at most one of them is not NO_LINK."""

    row_blocks: Indices
    column_blocks: Indices
    rows: Indices
    columns: Indices
    numbers: Indices  # what the structure calls each block; of blocks that were merged, the last


def find_links(model: Model, structure: Structure) -> Links:
    """Keeps the structure's own blocks where they will do, so that their numbers mean the same to the user."""
    if structure.kind in CHAINS and not (structure.coupling_rows or structure.coupling_columns):
        links = _links_of(model.A, structure)
        if links is not None:
            return links
    links = _links_of(model.A, almost_block_diagonal(model))
    if links is None or not _is_chain(model, links):
        raise InputError(refusal(model.A, structure))
    return links


def _links_of(matrix: Sparse, structure: Structure) -> Links | None:
    """None if two neighbours share more than one number. Where a row and a column would both do, the column."""
    row_blocks, column_blocks, blocks = structure.row_blocks, structure.column_blocks, max(structure.blocks, 1)
    rows, columns = crossing_members(matrix.indptr, matrix.indices, row_blocks, column_blocks, blocks)
    rows, columns = np.where(columns == SEVERAL, rows, NO_LINK), np.maximum(columns, NO_LINK)
    if (rows == SEVERAL).any():
        return None
    # A link on both sides of a block is the same number twice, so the block joins the next.
    kept = np.ones(blocks, np.bool_)
    for links in (rows, columns):
        kept[1:] &= (links[1:] != links[:-1]) | (links[1:] == NO_LINK)
    if not kept.all():
        merged: Indices = (np.cumsum(kept) - kept).astype(np.int32)
        row_blocks, column_blocks, rows, columns = merged[row_blocks], merged[column_blocks], rows[kept], columns[kept]
    return Links(row_blocks, column_blocks, rows, columns, np.flatnonzero(kept).astype(np.int32))


def _is_chain(model: Model, links: Links) -> bool:
    if model.shape[0] <= 1 or (sum(model.shape) <= TINY and origin(model).partition is None):
        return True
    blocks = len(links.rows)
    areas = np.bincount(links.row_blocks, minlength=blocks) * np.bincount(links.column_blocks, minlength=blocks)
    nonzeros = np.bincount(links.column_blocks, np.diff(model.A.indptr), blocks)
    return bool(nonzeros.max() <= LARGEST_SHARE * model.A.nnz and areas.max() <= LARGEST_FOUND_BLOCK)

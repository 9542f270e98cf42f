"""Finds the blocks of a model and the one row or column that ties each to the next."""

from dataclasses import dataclass

import numpy as np
import scipy.sparse as sp

from dlpsolve.core.arrays import Indices, Sparse
from dlpsolve.core.errors import InputError
from dlpsolve.core.model import Model, origin
from dlpsolve.methods.bellman._cuts import chain_blocks
from dlpsolve.structure.structure import Kind, Structure

NO_LINK = -1
TINY = 30  # rows and columns; such a model may be one block, and detection need not have seen its chain
LARGEST_SHARE = 0.9  # of the nonzeros; with more in one block the model is no chain, whatever hangs on it
LARGEST_FOUND_BLOCK = 250_000  # rows times columns, in a chain that detection did not report


@dataclass(frozen=True, eq=False)
class Links:
    """`rows[k]` or `columns[k]` ties block k to block k + 1; at most one of them is not NO_LINK."""

    row_blocks: Indices
    column_blocks: Indices
    rows: Indices
    columns: Indices


def find_links(model: Model, structure: Structure) -> Links:
    """The structure's own blocks where they will do, so that their numbers mean the same; else cuts of our own."""
    has_border = structure.coupling_rows or structure.coupling_columns
    if structure.kind in (Kind.ALMOST_BLOCK_DIAGONAL, Kind.DYNAMIC) and not has_border and structure.blocks > 1:
        links = _links_between(model.A, structure.row_blocks, structure.column_blocks, structure.blocks)
        if links is not None:
            return links
    links = _cut(model.A)
    if structure.kind == Kind.ALMOST_BLOCK_DIAGONAL or _is_chain(model, links):
        return links
    raise InputError(_refusal(model.A, structure))


def _crossings(matrix: Sparse, row_blocks: Indices, column_blocks: Indices) -> tuple[Indices, Indices]:
    """The rows and columns of the entries that join two blocks."""
    counts = np.diff(matrix.indptr)
    crossing = np.flatnonzero(row_blocks.take(matrix.indices) != np.repeat(column_blocks, counts))
    return matrix.indices[crossing], np.repeat(np.arange(len(counts), dtype=np.int32), counts)[crossing]


def _links_between(matrix: Sparse, row_blocks: Indices, column_blocks: Indices, blocks: int) -> Links | None:
    """None if two neighbours share more than one number, or if a link reaches beyond them."""
    rows, columns = _crossings(matrix, row_blocks, column_blocks)
    of_rows, of_columns = row_blocks.take(rows), column_blocks.take(columns)
    if (np.abs(of_rows - of_columns) > 1).any():
        return None
    cuts = np.minimum(of_rows, of_columns).astype(np.intp)
    link_columns = _sole(columns, cuts, blocks)
    left_over = link_columns[cuts] == NO_LINK
    link_rows = _sole(rows[left_over], cuts[left_over], blocks)
    if (link_rows[cuts[left_over]] == NO_LINK).any() or _passes_through(link_rows) or _passes_through(link_columns):
        return None
    return Links(row_blocks, column_blocks, link_rows, link_columns)


def _sole(members: Indices, cuts: np.ndarray, blocks: int) -> Indices:
    """For each cut, the member that all its entries have, if there is one."""
    sole = np.full(blocks, NO_LINK, np.int32)
    sole[cuts] = members
    sole[cuts[sole[cuts] != members]] = NO_LINK
    return sole


def _passes_through(links: Indices) -> bool:
    return bool(((links[1:] == links[:-1]) & (links[1:] != NO_LINK)).any())


def _cut(matrix: Sparse) -> Links:
    rows, by_row = matrix.shape[0], matrix.tocsr()
    starts = np.concatenate([by_row.indptr, matrix.indptr[1:] + matrix.nnz], dtype=np.int32)
    blocks = chain_blocks(starts, np.concatenate([by_row.indices + rows, matrix.indices], dtype=np.int32), rows)
    links = _links_between(matrix, blocks[:rows], blocks[rows:], int(blocks.max(initial=0)) + 1)
    assert links is not None
    return links


def _is_chain(model: Model, links: Links) -> bool:
    if sum(model.shape) <= TINY and origin(model).partition is None:
        return True
    blocks = len(links.rows)
    areas = np.bincount(links.row_blocks, minlength=blocks) * np.bincount(links.column_blocks, minlength=blocks)
    nonzeros = np.bincount(links.column_blocks, np.diff(model.A.indptr), blocks)
    is_spread = nonzeros.max() <= LARGEST_SHARE * model.A.nnz or model.shape[0] <= 1
    return bool(is_spread and areas.max() <= LARGEST_FOUND_BLOCK)


def _refusal(matrix: Sparse, structure: Structure) -> str:
    need = "bellman needs a chain of blocks that pass on one number each"
    if structure.kind == Kind.GENERAL:
        rows, columns = matrix.shape
        found = f"no row or column cuts this general model ({rows:,} rows, {columns:,} columns) into blocks"
        return f"{need}, but {found}, so any link is at least 2 wide; use --method interior"
    border = structure.coupling_rows + structure.coupling_columns
    width = _widest_cut(matrix, structure) * (2 if structure.ring else 1) + border
    reasons = [f"{border:,} in the border, shared by all blocks"] * bool(border) + ["a ring, cut twice"] * structure.ring
    found = f"the link between the blocks of this {structure.kind} model is {width:,} wide"
    found += f" ({'; '.join(reasons)})" if reasons else ""
    if not width:
        found = "the independent blocks of this model are too large, and have no link as narrow as that inside"
    fitting = "dynamic-simplex" if structure.kind == Kind.DYNAMIC else "penalty"
    return f"{need}, but {found}; use --method interior or {fitting}"


def _widest_cut(matrix: Sparse, structure: Structure) -> int:
    """The most rows and columns that it takes to separate two neighbours: by König's theorem, a matching's size."""
    from scipy.sparse.csgraph import maximum_bipartite_matching

    rows, columns = _crossings(matrix, structure.row_blocks, structure.column_blocks)
    of_rows, of_columns = structure.row_blocks[rows], structure.column_blocks[columns]
    inside = np.abs(of_rows - of_columns) == 1
    inside &= (of_rows >= 0) & (of_columns >= 0)
    if not inside.any():
        return 0
    # A row or column counts once at each of its two cuts.
    forwards = (of_columns > of_rows)[inside]
    places = 2 * rows[inside] + forwards, 2 * columns[inside] + forwards
    graph = sp.csr_array((np.ones(len(forwards)), places), shape=(2 * matrix.shape[0], 2 * matrix.shape[1]))
    matched = np.flatnonzero(maximum_bipartite_matching(graph, perm_type="column") >= 0)
    return int(np.bincount(structure.row_blocks[matched // 2] + matched % 2).max())

"""Says why a model is not a chain, and what would solve it."""

import numpy as np
import scipy.sparse as sp

from dlpsolve.model.arrays import Sparse
from dlpsolve.structure.structure import Kind, Structure


def refusal(matrix: Sparse, structure: Structure) -> str:
    need = "bellman needs a chain in which only neighbours share a number, and only one"
    if structure.kind == Kind.GENERAL:
        rows, columns = matrix.shape
        found = f"no row or column cuts this general model ({rows:,} rows, {columns:,} columns) into blocks"
        return f"{need}, but {found}, so any link is at least 2 wide; use --method interior"
    border = structure.coupling_rows + structure.coupling_columns
    width = _widest_cut(matrix, structure) * (2 if structure.ring else 1) + border
    reasons = [f"{border:,} in the border, shared by all blocks"] * bool(border) + [
        "a ring, cut twice"
    ] * structure.ring
    found = f"the link between the blocks of this {structure.kind} model is {width:,} wide"
    found += f" ({'; '.join(reasons)})" if reasons else ""
    if not width:
        found = "the independent blocks of this model are too large, with links at least 2 wide inside them"
    fitting = "dynamic-simplex" if structure.kind == Kind.DYNAMIC else "penalty"
    return f"{need}, but {found}; use --method interior or {fitting}"


def _widest_cut(matrix: Sparse, structure: Structure) -> int:
    """The most rows and columns that it takes to separate two neighbours: by König's theorem, a matching's size."""
    from scipy.sparse.csgraph import maximum_bipartite_matching

    rows, columns = matrix.tocoo().coords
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

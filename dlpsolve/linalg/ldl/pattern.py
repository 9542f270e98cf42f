"""The graph that is left once the cheap columns are eliminated.

Eliminating a column from the augmented system makes its rows a clique. With every column eliminated the graph is
that of the normal equations; a column that is kept is a node of its own, with an edge to each of its rows.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy.sparse as sp

from dlpsolve.linalg.ldl.kernel import _graph
from dlpsolve.model.arrays import Indices, Mask, Sparse, Vector

# The graph may have this many entries, or this many for each of the matrix's. A denser one keeps too few columns.
NEIGHBOURS, NEIGHBOURS_PER_ENTRY = 400_000_000, 50
MOST_NEIGHBOURS = 2_000_000_000  # its offsets have 32 bits
# A node with so many times sqrt(nodes) neighbours ends in the last front whatever the order, and only slows the search,
HUB_ROOTS = 5
LEAST_HUB, HUB_MEDIANS = 50, 10  # unless the graph is tiny, or so dense that the node does not stand out


@dataclass(frozen=True, eq=False)
class Pattern:
    """Nodes are the rows, then the kept columns. Cliques are the eliminated columns, then the edges as pairs."""

    shape: tuple[int, int]
    kept: Indices
    eliminated: Indices
    start: Indices
    member: Indices
    value: Vector

    @property
    def nodes(self) -> int:
        return self.shape[0] + len(self.kept)

    @property
    def unknowns(self) -> Indices:
        """By node. Unknowns are the columns, then the rows."""
        rows, columns = self.shape
        return np.concatenate([np.arange(columns, columns + rows, dtype=np.int32), self.kept])

    @cached_property
    def degree_bounds(self) -> np.ndarray:
        return _graph.degree_bounds(self.start, self.member, self.nodes)

    @cached_property
    def graph(self) -> tuple[Indices, Indices, Mask] | None:
        """Neighbour lists without the hubs, and the hubs: nodes of such high degree that they are ordered last."""
        lists = self._neighbours()
        if lists is None:
            return None
        (start, neighbours), degree = lists, np.diff(lists[0])
        hubs = degree > max(HUB_ROOTS * np.sqrt(self.nodes), LEAST_HUB)
        if hubs.any():
            hubs &= degree > HUB_MEDIANS * np.median(degree)
            _graph.drop_nodes(start, neighbours, hubs.view(np.uint8))
        return start, neighbours[: start[-1]], hubs

    def _neighbours(self) -> tuple[Indices, Indices] | None:
        shape = (self.nodes, len(self.start) - 1)
        cliques = sp.csc_array((np.ones(len(self.member), bool), self.member, self.start), shape=shape).tocsr()
        most = min(max(NEIGHBOURS, NEIGHBOURS_PER_ENTRY * len(self.member)), MOST_NEIGHBOURS - self.nodes)
        capacity = min(int(np.minimum(self.degree_bounds, self.nodes).sum()), most)
        transpose = (cliques.indptr.astype(np.int32, copy=False), cliques.indices.astype(np.int32, copy=False))
        return _graph.adjacency(self.start, self.member, *transpose, capacity)


def pattern_of(matrix: Sparse, hessian: Sparse | None, keep: Mask) -> Pattern:
    """`keep` must include every column that has an off-diagonal entry in the Hessian."""
    kept, eliminated = np.flatnonzero(keep).astype(np.int32), np.flatnonzero(~keep).astype(np.int32)
    if not len(kept):
        return Pattern(matrix.shape, kept, eliminated, matrix.indptr, matrix.indices, matrix.data)
    ties = None if hessian is None else sp.tril(hessian[:, kept][kept], -1).tocoo()
    start, member, value = _graph.cliques_and_edges(matrix, eliminated, kept, 0 if ties is None else ties.nnz)
    if ties is not None and ties.nnz:
        member[-2 * ties.nnz :] = matrix.shape[0] + np.stack([ties.row, ties.col], axis=1).ravel()
        value[-2 * ties.nnz :] = np.repeat(-ties.data, 2)
    return Pattern(matrix.shape, kept, eliminated, start, member, value)


def tied_columns(hessian: Sparse | None, columns: int) -> Mask:
    """The columns with an off-diagonal entry in the Hessian."""
    if hessian is None:
        return np.zeros(columns, bool)
    return np.diff(hessian.indptr) > (hessian.diagonal() != 0)

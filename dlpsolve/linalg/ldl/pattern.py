"""The graph that is left once the cheap columns are eliminated.

Eliminating a column from the augmented system makes its rows a clique. With every column eliminated the graph is
that of the normal equations; a column that is kept is a node of its own, with an edge to each of its rows.
"""

import math
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
import scipy.sparse as sp

from dlpsolve.linalg.ldl.kernel import _graph
from dlpsolve.model.arrays import Indices, Mask, Sparse, Vector
from dlpsolve.parallel import (
    computed,
    counted,
    full,
    in_pieces,
    joined,
    lengths_of,
    list_pieces,
    over,
    starts_of,
    take,
    transposed,
    where,
)

# The graph may have this many entries, or this many for each of the matrix's. A denser one keeps too few columns.
NEIGHBOURS, NEIGHBOURS_PER_ENTRY = 400_000_000, 50
MOST_NEIGHBOURS = 2_000_000_000  # its offsets have 32 bits
# A node with so many times sqrt(nodes) neighbours ends in the last front whatever the order, and only slows the search,
HUB_ROOTS = 5
LEAST_HUB, HUB_MEDIANS = 50, 10  # unless the graph is tiny, or so dense that the node does not stand out
MEDIAN_SAMPLE = 100_000  # nodes, at most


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

    @cached_property
    def unknowns(self) -> Indices:
        """By node. Unknowns are the columns, then the rows."""
        rows, columns = self.shape
        return joined([counted(columns, columns + rows), self.kept])

    @cached_property
    def cliques(self) -> tuple[Indices, Indices]:
        """Those of each node: (start, clique)."""
        return transposed(self.start, self.member, self.nodes)

    @cached_property
    def degree_bounds(self) -> np.ndarray:
        bounds = np.empty(self.nodes, np.int64)
        in_pieces(partial(_graph.degree_bounds, self.start, self.cliques, bounds), list_pieces(self.cliques[0]))
        return bounds

    @cached_property
    def most_edges(self) -> int:
        """Counted from both ends."""
        return sum(over(self._most_edges, self.degree_bounds))

    def _most_edges(self, degree_bounds: np.ndarray) -> int:
        return int(np.minimum(degree_bounds, self.nodes).sum())

    @cached_property
    def graph(self) -> tuple[Indices, Indices, Mask] | None:
        """Neighbour lists without the hubs, and the hubs: nodes of such high degree that they are ordered last."""
        most = min(max(NEIGHBOURS, NEIGHBOURS_PER_ENTRY * len(self.member)), MOST_NEIGHBOURS - self.nodes)
        # Pieces could not tell together that they have outgrown the limit.
        pieces = list_pieces(self.cliques[0]) if self.most_edges <= most else [slice(0, self.nodes)]
        degree = np.empty(self.nodes, np.int32)

        def neighbours(piece: slice) -> Indices | None:
            capacity = min(self._most_edges(self.degree_bounds[piece]), most)
            return _graph.adjacency(self.start, self.member, self.cliques, degree, piece, capacity)

        if not (lists := [own for own in in_pieces(neighbours, pieces) if own is not None]):
            return None
        least = max(HUB_ROOTS * math.sqrt(self.nodes), LEAST_HUB)
        if max(over(lambda own: own.max(initial=0), degree)) > least:
            least = max(least, HUB_MEDIANS * float(np.median(degree[:: 1 + self.nodes // MEDIAN_SAMPLE])))
        if (hubs := computed(lambda own: own > int(least), degree)).any():
            lists = in_pieces(lambda k: _graph.drop_nodes(lists[k], degree, hubs, pieces[k]), range(len(pieces)))
        return starts_of(degree), lists[0] if len(lists) == 1 else joined(lists), hubs


def pattern_of(matrix: Sparse, hessian: Sparse | None, keep: Mask) -> Pattern:
    """`keep` must include every column that has an off-diagonal entry in the Hessian."""
    kept, eliminated = where(keep), where(~keep)
    if not len(kept):
        return Pattern(matrix.shape, kept, eliminated, matrix.indptr, matrix.indices, matrix.data)
    ties = None if hessian is None else sp.tril(hessian[:, kept][kept], -1).tocoo()
    lengths = lengths_of(matrix.indptr)
    edge_start = starts_of(take(lengths, kept))
    edges = int(edge_start[-1]) + (0 if ties is None else ties.nnz)
    start = starts_of(joined([take(lengths, eliminated), full(edges, 2, np.int32)]))
    member, value = np.empty(start[-1], np.int32), np.empty(start[-1])

    def copy_columns(own: slice) -> None:
        _graph.copy_columns(matrix, eliminated[own], start[own], member, value)

    def copy_edges(own: slice) -> None:
        at = start[len(eliminated) + edge_start[own.start]]
        _graph.copy_edges(matrix, kept[own], matrix.shape[0] + own.start, member[at:], value[at:])

    in_pieces(copy_columns, list_pieces(start[: len(eliminated) + 1]))
    in_pieces(copy_edges, list_pieces(edge_start))
    if ties is not None and ties.nnz:
        member[-2 * ties.nnz :] = matrix.shape[0] + np.stack([ties.row, ties.col], axis=1).ravel()
        value[-2 * ties.nnz :] = np.repeat(-ties.data, 2)
    return Pattern(matrix.shape, kept, eliminated, start, member, value)


def least_labels(start: Indices, member: Indices, label: Indices, most: int) -> Indices:
    """For each list, the least label of its members, and `most` at the most."""
    least = np.empty(len(start) - 1, np.int32)
    in_pieces(partial(_graph.least_labels, start, member, label, most, least), list_pieces(start))
    return least


def tied_columns(hessian: Sparse | None, columns: int) -> Mask:
    """The columns with an off-diagonal entry in the Hessian."""
    if hessian is None:
        return np.zeros(columns, bool)
    return np.diff(hessian.indptr) > (hessian.diagonal() != 0)

"""The sparsity pattern as a graph, with a node for each row and each column."""

from dataclasses import dataclass
from functools import cached_property, partial, reduce

import numpy as np
import scipy.sparse as sp

from dlpsolve.model.arrays import Indices, Mask, Sparse
from dlpsolve.model.model import Model
from dlpsolve.model.sparse import canonical
from dlpsolve.parallel import computed, full, in_pieces, joined, lengths_of, over, pieces, take, transposed
from dlpsolve.structure.kernel import _sweeps

NO_NODES: Indices = np.zeros(0, np.int32)
UNSEEN, BLOCKED = -1, -2


@dataclass(frozen=True, eq=False)
class Graph:
    """An entry of A joins a row to a column, and an entry of Q off the diagonal joins two columns.

    The neighbours of node v are `targets[starts[v]:starts[v + 1]]`.
    """

    starts: Indices
    targets: Indices
    is_row: Mask
    quadratic: bool  # whether columns may meet columns

    @classmethod
    def of(cls, model: Model) -> "Graph":
        """The rows are the first nodes, and the columns follow."""
        rows, columns = model.shape
        lists = model.A if model.Q is None else _with_ties(model.A, model.Q)
        row_starts, in_rows = transposed(model.A.indptr, model.A.indices, rows)
        starts = joined([row_starts[:-1], computed(lambda own: own + len(in_rows), lists.indptr)])
        over(lambda own: np.add(own, rows, out=own), in_rows)
        is_row = np.append(np.ones(rows, bool), np.zeros(columns, bool))
        return cls(starts, joined([in_rows, lists.indices]), is_row, model.Q is not None)

    @property
    def size(self) -> int:
        return len(self.is_row)

    @property
    def edges(self) -> int:
        return int(self.starts[-1] - self.starts[0]) // 2

    @property
    def thinner_side(self) -> int:
        """The number of rows or of columns, whichever is less."""
        rows = int(np.count_nonzero(self.is_row))
        return min(rows, self.size - rows) or self.size

    @cached_property
    def degrees(self) -> Indices:
        return lengths_of(self.starts)

    def equals(self, other: "Graph") -> bool:
        """Node for node, and edge for edge."""
        if (self.size, self.edges) != (other.size, other.edges):
            return False
        mine, theirs = ((g.is_row, g.degrees, g.targets[g.starts[0] : g.starts[-1]]) for g in (self, other))
        return all(map(np.array_equal, mine, theirs))

    def neighbours(self, nodes: Indices) -> Indices:
        """The neighbours of each node in turn, with repeats."""
        return self.targets[_ranges(self.starts, nodes)]

    def unvisited(self, blocked: Indices = NO_NODES) -> Indices:
        """Distances for `spread` to fill in, by paths that avoid the blocked nodes."""
        distances = full(self.size, UNSEEN, np.int32)
        distances[blocked] = BLOCKED
        return distances

    def spread(self, seeds: Indices, distances: Indices, first: int = 0) -> tuple[Indices, Indices]:
        """Fills in distances from the seeds, counted from `first`.

        Returns the nodes reached, nearest first, and how many lie at each distance.
        """
        return _sweeps.spread(self.starts, self.targets, seeds, first, distances)

    @cached_property
    def levels_from_last(self) -> Indices:
        """Distances in a connected graph from its last node, which in breadth-first order lies at one of its ends."""
        levels = self.unvisited()
        self.spread(np.array([self.size - 1], np.int32), levels)
        return levels


class Components:
    """What is left of a graph without some nodes. Each component is numbered in breadth-first order."""

    def __init__(self, graph: Graph, removed: Indices = NO_NODES) -> None:
        self.whole, self.removed = graph, removed
        self.order, self._levels, self._firsts, self._starts, self._targets = _sweeps.split(
            graph.starts, graph.targets, removed
        )
        self.sizes = self._firsts[1:] - self._firsts[:-1]

    @property
    def roots(self) -> Indices:
        """One node of each component."""
        return self.order[self._firsts[:-1]]

    def nodes(self, component: int) -> Indices:
        """The numbers that the component's nodes have in the whole graph."""
        return self.order[self._firsts[component] : self._firsts[component + 1]]

    def levels(self, component: int) -> Indices:
        """Each node's distance from the component's first node."""
        return self._levels[self._firsts[component] : self._firsts[component + 1]]

    @cached_property
    def main(self) -> int:
        """The largest component."""
        return int(self.sizes.argmax())

    @cached_property
    def main_graph(self) -> Graph:
        return self.graph(self.main)

    def graph(self, component: int) -> Graph:
        starts = self._starts[self._firsts[component] : self._firsts[component + 1] + 1]
        return Graph(starts, self._targets, take(self.whole.is_row, self.nodes(component)), self.whole.quadratic)

    def paint(self, values: Indices, removed: Indices | int) -> Indices:
        """A value for each node of the whole graph, from one for each component and those for the removed nodes."""
        painted = np.empty(self.whole.size, np.int32)
        in_pieces(partial(_sweeps.paint, self.order, self._firsts, values, painted), pieces(len(self.order)))
        painted[self.removed] = removed
        return painted

    def meet_removed(self, components: Indices) -> Mask:
        """Which of these components lost an edge to a removed node."""
        members, sizes = _ranges(self._firsts, components), self.sizes[components]
        lost = self.whole.degrees[self.order[members]] > self._starts[members + 1] - self._starts[members]
        return np.logical_or.reduceat(lost, np.cumsum(sizes) - sizes)


def relabel(labels: Indices, table: Indices, count: int) -> Indices:
    """`labels[:] = table[labels]`. Returns how often each new label, from 0 to `count - 1`, occurs."""
    return reduce(np.add, over(lambda own: _sweeps.relabel(own, table, count), labels))


def _with_ties(matrix: Sparse, hessian: Sparse) -> Sparse:
    """The pattern of A over that of Q without its diagonal."""
    columns = np.repeat(np.arange(hessian.shape[1]), np.diff(hessian.indptr))
    ties = sp.csc_array((hessian.indices != columns, hessian.indices, hessian.indptr), hessian.shape, copy=True)
    ties.eliminate_zeros()
    entries = sp.csc_array((np.ones(len(matrix.indices), bool), matrix.indices, matrix.indptr), matrix.shape)
    return canonical(sp.vstack([entries, ties], "csc"))


def _ranges(starts: Indices, chosen: Indices) -> Indices:
    """The numbers from `starts[k]` up to `starts[k + 1]`, for each chosen k in turn."""
    counts = starts[chosen + 1] - starts[chosen]
    return np.repeat(starts[chosen + 1] - np.cumsum(counts), counts) + np.arange(counts.sum())

"""The sparsity pattern as a graph, with a node for each row and each column."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from dlpsolve.core.arrays import Indices, Mask
from dlpsolve.core.model import Model
from dlpsolve.structure import _graph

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

    @classmethod
    def of(cls, model: Model) -> "Graph":
        """The rows are the first nodes, and the columns follow."""
        rows, columns = model.shape
        hessian = (np.zeros(columns + 1, np.int32), NO_NODES) if model.Q is None else (model.Q.indptr, model.Q.indices)
        starts, targets = _graph.adjacency(rows, model.A.indptr, model.A.indices, *hessian)
        return cls(starts, targets, np.repeat([True, False], [rows, columns]))

    @property
    def size(self) -> int:
        return len(self.is_row)

    @property
    def edges(self) -> int:
        return int(self.starts[-1] - self.starts[0]) // 2

    @cached_property
    def degrees(self) -> Indices:
        return self.starts[1:] - self.starts[:-1]

    def neighbours(self, nodes: Indices) -> Indices:
        """The neighbours of each node in turn, with repeats."""
        counts = self.starts[nodes + 1] - self.starts[nodes]
        ends = np.cumsum(counts)
        return self.targets[np.repeat(self.starts[nodes + 1] - ends, counts) + np.arange(counts.sum())]

    def unvisited(self, blocked: Indices = NO_NODES) -> Indices:
        """Distances for `spread` to fill in, by paths that avoid the blocked nodes."""
        distances = np.full(self.size, UNSEEN, np.int32)
        distances[blocked] = BLOCKED
        return distances

    def spread(self, seeds: Indices, distances: Indices, first: int = 0) -> Indices:
        """Fills in distances from the seeds, counted from `first`. Returns the nodes reached, nearest first."""
        return _graph.spread(self.starts, self.targets, seeds, first, distances)


class Components:
    """What is left of a graph without some nodes. Each component is numbered in breadth-first order."""

    def __init__(self, graph: Graph, removed: Indices = NO_NODES) -> None:
        self.whole, self.removed = graph, removed
        self.order, self._levels, self._firsts, self._starts, self._targets = _graph.split(
            graph.starts, graph.targets, removed
        )
        self.sizes = self._firsts[1:] - self._firsts[:-1]

    def nodes(self, component: int) -> Indices:
        """The numbers that the component's nodes have in the whole graph."""
        return self.order[self._firsts[component] : self._firsts[component + 1]]

    def levels(self, component: int) -> Indices:
        """Each node's distance from the component's first node."""
        return self._levels[self._firsts[component] : self._firsts[component + 1]]

    def graph(self, component: int) -> Graph:
        starts = self._starts[self._firsts[component] : self._firsts[component + 1] + 1]
        return Graph(starts, self._targets, self.whole.is_row[self.nodes(component)])

    def paint(self, values: Indices, removed: Indices | int) -> Indices:
        """A value for each node of the whole graph, from one for each component and those for the removed nodes."""
        painted = np.empty(self.whole.size, np.int32)
        painted[self.order], painted[self.removed] = np.repeat(values, self.sizes), removed
        return painted

    def meet_removed(self, components: Indices) -> Mask:
        """Which of these components lost an edge to a removed node."""
        met = np.zeros(self.whole.size, bool)
        met[self.whole.neighbours(self.removed)] = True
        return np.logical_or.reduceat(met[self.order], self._firsts[:-1])[components]


def where(mask: Mask) -> Indices:
    return np.flatnonzero(mask).astype(np.int32)

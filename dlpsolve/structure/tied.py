"""Finds an almost block-diagonal form: a chain of blocks in which one row or one column ties neighbours."""

from functools import cached_property

import numpy as np

from dlpsolve.model.arrays import Indices
from dlpsolve.model.partition import Link
from dlpsolve.parallel import where
from dlpsolve.structure.graph import NO_NODES, Components, Graph
from dlpsolve.structure.kernel import _sweeps
from dlpsolve.structure.layout import Layout, divides, plain_cost
from dlpsolve.structure.structure import Kind

SMALLEST_DIVISIBLE = 4  # nodes: two rows and two columns
MANY_COMPONENTS = 100  # so many, of fewer nodes than this on average, are blocks already
NEGLIGIBLE_BRANCH = 1000  # a branch with one node in so many is not worth a second search
ACROSS_A_STAR = 3  # blocks in a chain through a hub: a ray, the hub with the other rays, and a ray
LEAST_RAY = 64  # a branch with one node in so many may be a ray of a star, and not a part of a block


class _Chain:
    """The blocks of a connected graph, from the one that holds the node `end`."""

    def __init__(self, graph: Graph, end: int) -> None:
        pieces = _sweeps.Pieces(graph.starts, graph.targets, end)
        self.blocks = pieces.blocks()
        self.branch, self.fork = pieces.largest_branch, pieces.fork

    @classmethod
    def longest(cls, graph: Graph) -> "_Chain":
        """The last node of a breadth-first order usually lies in an end block. If not, its chain leads to one."""
        chain = cls(graph, graph.size - 1)
        if chain.branch < max(SMALLEST_DIVISIBLE, graph.size // NEGLIGIBLE_BRANCH) or len(chain.sizes) == 1:
            return chain
        again = cls(graph, int((graph.levels_from_last * (chain.blocks == len(chain.sizes) - 1)).argmax()))
        return min(chain, again, key=lambda found: plain_cost(found.sizes))

    @cached_property
    def sizes(self) -> Indices:
        count = int(self.blocks.max()) + 1
        return _sweeps.relabel(self.blocks, np.arange(count, dtype=np.int32), count)


class Ties:
    def __init__(self, components: Components) -> None:
        self._components, self._main = components, _Chain.longest(components.main_graph)

    def hub(self) -> Indices:
        """The node at which three or more branches meet, if the main component is a star and not a chain."""
        chain, size = self._main, len(self._main.blocks)
        forks = chain.branch >= max(SMALLEST_DIVISIBLE, size / LEAST_RAY)
        if forks and (len(chain.sizes) <= ACROSS_A_STAR or 2 * chain.sizes.max() > size):
            return self._components.nodes(self._components.main)[chain.fork : chain.fork + 1]
        return NO_NODES

    def good_layout(self) -> Layout | None:
        """The layout, if its blocks divide the components well, and these are not so many and small as to be blocks."""
        count = np.count_nonzero(self._components.sizes >= SMALLEST_DIVISIBLE)
        if count > max(MANY_COMPONENTS, self._components.whole.size / MANY_COMPONENTS):
            return None
        if not divides(self._main.sizes, len(self._main.blocks)):
            return None
        layout = self.layout()
        return layout if divides(layout.sizes, self._components.sizes) else None

    def layout(self) -> Layout:
        """The blocks of all components, one after another. Those too small to be blocks are dealt out."""
        components, count, by_component = self._components, 0, [np.zeros(1, np.int32)]
        parts, small = np.empty(components.whole.size, np.int32), components.sizes < SMALLEST_DIVISIBLE
        for component in where(~small).tolist():
            chain = self._main if component == components.main else _Chain.longest(components.graph(component))
            _sweeps.scatter(components.nodes(component), chain.blocks, count + 1, parts)
            by_component.append(chain.sizes)
            count += len(chain.sizes)
        sizes = np.concatenate(by_component)
        if small.any():
            dealt = components.paint(small * (np.cumsum(small, dtype=np.int32) % (count or len(small)) + 1), 0)
            parts = np.where(dealt > 0, dealt, parts)
            sizes = np.bincount(parts).astype(np.int32)
        return Layout.flat(Kind.ALMOST_BLOCK_DIAGONAL, Link.CHAIN, parts, sizes, plain_cost(sizes))

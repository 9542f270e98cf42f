"""Tries borders, from the most obvious on, and keeps the layout that is cheapest to factorise."""

import numpy as np

from dlpsolve.core.arrays import Indices
from dlpsolve.core.limits import Limits
from dlpsolve.structure import _border
from dlpsolve.structure.arrange import arrange
from dlpsolve.structure.degrees import Degrees
from dlpsolve.structure.graph import Components, Graph, where
from dlpsolve.structure.layout import Layout, border_cost, largest_border, plain_cost
from dlpsolve.structure.structure import Kind
from dlpsolve.structure.tied import tied_layout

CHEAP = 100  # multiplications an edge, below which a better layout would not repay the search
SMALL_BLOCKS = 2000  # nodes; blocks up to this size are not worth looking into
SMALLEST_NESTED = 100


class Search:
    def __init__(self, graph: Graph, limits: Limits, smallest_nested: int | None = None) -> None:
        self._graph, self._limits = graph, limits
        self._smallest_nested = smallest_nested or min(max(SMALLEST_NESTED, graph.size // 64), 2 * SMALL_BLOCKS)
        self._best: Layout | None = None

    def run(self) -> Layout | None:
        """None if no structure pays."""
        degrees = Degrees(self._graph)
        if len(outliers := degrees.outliers()):
            self._try_border(outliers)
        if not self._border_spans() and (tied := self._try_without_border()):
            return tied
        if self._worth_more():
            for border in degrees.larger_borders():
                if self._worth_more() and border_cost(len(border)) < self._cost():
                    self._try_border(border)
        return self._best

    def _try_without_border(self) -> Layout | None:
        """Returns a layout that ends the search."""
        components = Components(self._graph)
        tied = tied_layout(components)
        if tied is not None and np.bincount(tied.parts).max() <= SMALL_BLOCKS:
            return tied
        self._consider(tied)
        self._consider(arrange(components))
        return None

    def _try_border(self, border: Indices) -> None:
        self._limits.check()
        self._consider(arrange(Components(self._graph, border)))

    def _consider(self, layout: Layout | None) -> None:
        if layout is None or np.count_nonzero(layout.parts == 0) > 2 * largest_border(self._graph.size):
            return
        if layout.kind == Kind.BLOCK_ANGULAR:
            layout = self._looked_into(layout)
        if self._best is None or layout.cost < self._best.cost:
            self._best = layout

    def _looked_into(self, layout: Layout) -> Layout:
        """Searches the large blocks in turn, until one has no structure: its siblings are likely to be alike."""
        large = np.bincount(layout.parts) >= self._smallest_nested
        large[0] = False
        if not large.any():
            return layout
        blocks, inner = Components(self._graph, where(~large[layout.parts])), []
        for block in where(blocks.sizes >= self._smallest_nested).tolist():
            if (found := Search(blocks.graph(block), self._limits, self._smallest_nested).run()) is None:
                break
            inner.append((blocks.nodes(block), found))
        return layout.nested(inner)

    def _border_spans(self) -> bool:
        """Whether the best border so far has a node that meets many blocks, so that there is no doing without it."""
        if self._best is None:
            return False
        graph, parts, count = self._graph, self._best.parts, len(self._best.parents)
        _, met = _border.contacts(graph.starts, graph.targets, where(parts == 0), parts, count)
        return bool(met.max(initial=0) > max(8, count // 4))

    def _cost(self) -> float:
        return plain_cost(self._graph.size) if self._best is None else self._best.cost

    def _worth_more(self) -> bool:
        return self._best is None or self._cost() > CHEAP * self._graph.edges

"""Tries borders, from the most obvious on, and keeps the layout that is cheapest to factorise."""

from collections.abc import Callable, Iterator
from functools import cached_property

import numpy as np

from dlpsolve.model.arrays import Indices
from dlpsolve.runtime.limits import Limits
from dlpsolve.structure.arrange import arrange
from dlpsolve.structure.degrees import Degrees
from dlpsolve.structure.graph import Components, Graph, where
from dlpsolve.structure.interface import is_wide
from dlpsolve.structure.layout import Layout, border_cost, largest_border
from dlpsolve.structure.separators import partitioned, side_constraints, tree_root
from dlpsolve.structure.structure import Kind
from dlpsolve.structure.tied import Ties

CHEAP = 300  # multiplications an edge, below which a better layout would not repay the search
FEWEST_STAGES, MANY_BLOCKS = 3, 8
HEAVY_BORDER = 40  # a border is heavy if it has more than one node in so many
SMALL_BLOCK = 2000  # nodes; an almost block-diagonal form with blocks up to this size needs no rival
# A block is looked into if it has this share of the model's nodes, within these limits.
NESTED_SHARE, NESTED_SIZES = 1 / 20, (300, 10_000)
# A model with fewer rows, columns or entries is solved in about the time that the partitioner takes to load.
PARTITIONED_SIDE, PARTITIONED_EDGES = 1000, 10_000


class Search:
    """The search of one graph. Large blocks get searches of their own."""

    def __init__(self, graph: Graph, limits: Limits, nested_size: float | None = None) -> None:
        self._graph, self._limits = graph, limits
        self._nested_size = nested_size or min(max(NESTED_SHARE * graph.size, NESTED_SIZES[0]), NESTED_SIZES[1])
        self._best: Layout | None = None
        self._tried: set[bytes] = set()

    def thorough(self, long_shots: bool = True) -> Layout | None:
        """Every way of finding a border, each a longer shot than the one before. None if no structure pays."""
        self.quick()
        if HEAVY_BORDER * len(self._degrees.outliers) > self._graph.size:
            for border in self._degrees.lighter_borders():
                self._try(border)
        if self._is_final():
            return self._best
        self._try(self._degrees.past_small_gaps(), doubtful=True)
        if not self._is_clear():
            self._try(side_constraints(self._graph), doubtful=True)
        if not self._is_clear():
            self.tree()
        if long_shots and not self._is_clear():
            for border in self._long_shots():
                self._try(border, doubtful=True)
                if self._is_clear():
                    break
        return self._best

    def quick(self) -> Layout | None:
        """With the outliers in degree as the border, and with no border."""
        self._try(self._degrees.outliers)
        if self._best is not None and self._best.reach >= 0.25 and self._is_clear():
            return self._best
        if not self._try_ties():
            self._consider(arrange(self._components, FEWEST_STAGES))
        return self._best

    def tree(self) -> Layout | None:
        self._try(self._in_main_component(tree_root), doubtful=True, within=Search.tree)
        return self._best

    def _try_ties(self) -> bool:
        """Says whether single nodes explain the graph so well that nothing else need be tried."""
        components = self._components
        if is_wide(components.main_graph, components.levels(components.main)):
            return False
        ties = Ties(components)
        self._try(hub := ties.hub())
        if len(hub) and self._best is not None and self._best.kind == Kind.BLOCK_ANGULAR and self._best.leaves > 2.5:
            return True
        if (tied := ties.good_layout()) is not None and tied.sizes.max() <= SMALL_BLOCK:
            self._best = tied
            return True
        self._consider(tied)
        return False

    def _long_shots(self) -> Iterator[Indices]:
        yield from self._degrees.without_gaps()
        if self._graph.thinner_side >= PARTITIONED_SIDE and self._graph.edges >= PARTITIONED_EDGES:
            yield self._in_main_component(lambda graph: partitioned(graph, self._limits))

    def _try(self, border: Indices, doubtful: bool = False, within: "Method" = quick) -> None:
        """A doubtful border, which nothing but its effect speaks for, does not make a short chain."""
        self._limits.check()
        if border.tobytes() in self._tried or not 0 < len(border) <= 2 * largest_border(self._graph.size):
            return
        self._tried.add(border.tobytes())
        if self._best is not None and border_cost(len(border) // 2) > self._best.cost:
            return
        self._consider(arrange(Components(self._graph, border), MANY_BLOCKS if doubtful else FEWEST_STAGES), within)

    def _consider(self, layout: Layout | None, within: "Method" = quick) -> None:
        if layout is not None and layout.kind == Kind.BLOCK_ANGULAR:
            layout = self._looked_into(layout, within)
        if layout is not None and (self._best is None or layout.cost < self._best.cost):
            self._best = layout

    def _looked_into(self, layout: Layout, method: "Method") -> Layout:
        """Searches the large blocks in turn, but gives up when most have no structure: siblings tend to be alike."""
        large = layout.sizes >= self._nested_size
        large[0] = False
        if not large.any():
            return layout
        blocks, inner, failures = Components(self._graph, where(~large[layout.parts])), [], 0
        # Only the component that makes up most of a block can stand for it.
        owners = layout.parts[blocks.roots]
        for block in where(2 * blocks.sizes > layout.sizes[owners]).tolist():
            if (found := method(Search(blocks.graph(block), self._limits, self._nested_size))) is not None:
                inner.append((blocks.nodes(block), found))
            elif (failures := failures + 1) >= len(inner) + 2:
                break
        return layout.nested(inner, blocks.paint(np.arange(len(blocks.sizes), dtype=np.int32), 0)) if inner else layout

    def _in_main_component(self, separator: Callable[[Graph], Indices]) -> Indices:
        return self._components.nodes(self._components.main)[separator(self._components.main_graph)]

    def _is_clear(self) -> bool:
        return self._best is not None and self._best.leaves >= MANY_BLOCKS

    def _is_final(self) -> bool:
        best = self._best
        return best is not None and (best.kind == Kind.ALMOST_BLOCK_DIAGONAL or best.cost <= CHEAP * self._graph.edges)

    @cached_property
    def _degrees(self) -> Degrees:
        return Degrees(self._graph)

    @cached_property
    def _components(self) -> Components:
        return Components(self._graph)


Method = Callable[[Search], Layout | None]

"""Tries borders, from the most obvious on, and keeps the layout that is cheapest to factorise."""

from collections.abc import Callable, Iterator
from functools import cached_property

import numpy as np

from dlpsolve.model.arrays import Indices
from dlpsolve.parallel import where
from dlpsolve.runtime.limits import Limits
from dlpsolve.structure.arrange import arrange
from dlpsolve.structure.degrees import Degrees
from dlpsolve.structure.graph import Components, Graph
from dlpsolve.structure.interface import is_wide
from dlpsolve.structure.layout import Layout, border_cost, largest_border
from dlpsolve.structure.separators import partitioned, side_constraints, tree_root
from dlpsolve.structure.structure import Kind
from dlpsolve.structure.tied import Ties

CHEAP = 300  # multiplications an edge, below which a better layout would not repay the search
FEWEST_STAGES = 3  # two stages are two blocks under a border
MANY_BLOCKS = 8  # so many do not come about by chance
HEAVY_BORDER = 40  # a border is heavy if it has more than one node in so many
SMALL_BLOCK = 2000  # nodes; an almost block-diagonal form with blocks up to this size needs no rival
# A block is looked into if it has this share of the model's nodes, within these limits.
NESTED_SHARE, NESTED_SIZES = 1 / 20, (300, 10_000)
# A model with fewer rows, columns or entries is solved in about the time that the partitioner takes to load.
PARTITIONED_SIDE, PARTITIONED_EDGES = 1000, 10_000
WIDE_REACH = 0.25  # outliers that meet this share of the blocks are a true border, and not the ties of a chain
STAR_LEAVES = 2.5  # a hub must hold together about three equal branches or more; two make a chain
PLENTY_OF_BLOCKS = 100  # a hurried search stops here: finer parts would not make a factorisation much cheaper
ENOUGH_BLOCKS = 30  # nor does it look into so many: each is then a small share of the work
# A maximum flow may visit each node so many times. A true interface takes two to ten, and a flow that is still
# growing after that belongs to a wide cut, which can take hundreds.
FLOW_PASSES, DOUBTFUL_FLOW_PASSES, HURRIED_FLOW_PASSES = 32, 8, 1
UNNOTICED_VISITS = 200_000  # a few milliseconds


class Search:
    """The search of one graph. Large blocks get searches of their own."""

    def __init__(self, graph: Graph, limits: Limits, hurried: bool = False, nested_size: float | None = None) -> None:
        """A `hurried` search leaves out the trials that seldom succeed, or seldom help a solver when they do."""
        self._graph, self._limits, self._hurried = graph, limits, hurried
        self._nested_size = nested_size or min(max(NESTED_SHARE * graph.size, NESTED_SIZES[0]), NESTED_SIZES[1])
        self._best: Layout | None = None
        self._tried: set[bytes] = set()

    def thorough(self) -> Layout | None:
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
        if not self._hurried and not self._is_clear():
            for border in self._long_shots():
                self._try(border, doubtful=True)
                if self._is_clear():
                    break
        return self._best

    def quick(self) -> Layout | None:
        """With the outliers in degree as the border, and with no border."""
        self._try(self._degrees.outliers)
        if self._best is not None and self._best.reach >= WIDE_REACH and self._is_clear():
            return self._best
        # Without a few nodes, a large chain or set of blocks would still have been one.
        is_hopeless = self._hurried and self._best is None and len(self._tried) > 0
        if not is_hopeless and not self._try_ties():
            self._consider(self._arranged(self._components, doubtful=False))
        return self._best

    def tree(self) -> Layout | None:
        root = self._in_main_component(lambda graph: tree_root(graph, self._most_visits(doubtful=True)))
        self._try(root, doubtful=True, within=Search.tree)
        return self._best

    def _try_ties(self) -> bool:
        """Says whether single nodes explain the graph so well that nothing else need be tried."""
        components = self._components
        if is_wide(components.main_graph, components.levels(components.main)):
            return False
        ties = Ties(components)
        self._try(hub := ties.hub())
        best = self._best
        if len(hub) and best is not None and best.kind == Kind.BLOCK_ANGULAR and best.leaves > STAR_LEAVES:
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
        """A border is doubtful if nothing but its effect speaks for it."""
        self._limits.check()
        if border.tobytes() in self._tried or not 0 < len(border) <= 2 * largest_border(self._graph.size):
            return
        self._tried.add(border.tobytes())
        if self._best is not None and border_cost(len(border) // 2) > self._best.cost:
            return
        self._consider(self._arranged(Components(self._graph, border), doubtful), within)

    def _arranged(self, components: Components, doubtful: bool) -> Layout | None:
        """A doubtful border does not make a short chain. Nor does a hurried search, if the stages would be large."""
        only_long = doubtful or (self._hurried and self._graph.size > MANY_BLOCKS * SMALL_BLOCK)
        return arrange(components, MANY_BLOCKS if only_long else FEWEST_STAGES, self._most_visits(doubtful))

    def _most_visits(self, doubtful: bool) -> float:
        passes = FLOW_PASSES if not doubtful else HURRIED_FLOW_PASSES if self._hurried else DOUBTFUL_FLOW_PASSES
        return passes * self._graph.size + UNNOTICED_VISITS

    def _consider(self, layout: Layout | None, within: "Method" = quick) -> None:
        if layout is not None and layout.kind == Kind.BLOCK_ANGULAR:
            layout = self._looked_into(layout, within)
        if layout is not None and (self._best is None or layout.cost < self._best.cost):
            self._best = layout

    def _looked_into(self, layout: Layout, method: "Method") -> Layout:
        """Searches the large blocks in turn, but gives up when most have no structure: siblings tend to be alike."""
        large = layout.sizes >= self._nested_size
        large[0] = False
        if not large.any() or (self._hurried and layout.leaves >= ENOUGH_BLOCKS):
            return layout
        blocks, inner, failures = Components(self._graph, where(~large[layout.parts])), [], 0
        # Only the component that makes up most of a block can stand for it.
        owners = layout.parts[blocks.roots]
        searched = found = None
        for block in where(2 * blocks.sizes > layout.sizes[owners]).tolist():
            graph = blocks.graph(block)
            if searched is None or not graph.equals(searched):
                searched, found = graph, method(Search(graph, self._limits, self._hurried, self._nested_size))
            if found is not None:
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
        if self._hurried and best is not None and best.leaves >= PLENTY_OF_BLOCKS:
            return True
        return best is not None and (best.kind == Kind.ALMOST_BLOCK_DIAGONAL or best.cost <= CHEAP * self._graph.edges)

    @cached_property
    def _degrees(self) -> Degrees:
        return Degrees(self._graph)

    @cached_property
    def _components(self) -> Components:
        return Components(self._graph)


Method = Callable[[Search], Layout | None]

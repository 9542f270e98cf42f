"""Finds an almost block-diagonal form: a chain of blocks in which one row or one column ties neighbours."""

import numpy as np

from dlpsolve.core.arrays import Indices
from dlpsolve.core.partition import Link
from dlpsolve.structure import _tied
from dlpsolve.structure.graph import Components, Graph, where
from dlpsolve.structure.layout import Layout, divides, plain_cost
from dlpsolve.structure.structure import Kind

SMALLEST_DIVISIBLE = 4  # nodes


def tied_layout(components: Components, insist: bool = False) -> Layout | None:
    """The blocks of all components, one after another. Unless one insists, they must divide the components well."""
    largest = int(components.sizes.argmax())
    leading, branch = _blocks(components.graph(largest))
    forks = branch >= max(SMALLEST_DIVISIBLE, len(leading) / 8)
    if not insist and (forks or not divides(np.bincount(leading), len(leading))):
        return None
    blocks, count = np.empty(components.whole.size, np.int32), 0
    for component in where(components.sizes >= SMALLEST_DIVISIBLE).tolist():
        own = leading if component == largest else _blocks(components.graph(component))[0]
        blocks[components.nodes(component)] = own + np.int32(count)
        count += int(own.max()) + 1
    small = components.sizes < SMALLEST_DIVISIBLE
    if small.any():
        count = max(count, 1)
        dealt = components.paint(np.where(small, np.cumsum(small) % count, -1), -1)
        blocks = np.where(dealt < 0, blocks, dealt)
    sizes = np.bincount(blocks)
    if not (insist or divides(sizes, components.sizes)):
        return None
    return Layout.flat(Kind.ALMOST_BLOCK_DIAGONAL, blocks, count, Link.CHAIN, plain_cost(sizes))


def _blocks(graph: Graph) -> tuple[Indices, int]:
    """Each node's block, and the size of the largest branch off the chain.

    The last node of a breadth-first order usually lies in an end block. If not, the chain from it leads to one.
    """
    blocks, branch = _from_end(graph, graph.size - 1)
    if branch < SMALLEST_DIVISIBLE or not blocks.any():
        return blocks, branch
    order = graph.spread(np.array([graph.size - 1], np.int32), graph.unvisited())
    again = _from_end(graph, order[blocks[order] == blocks.max()][-1])
    return min((blocks, branch), again, key=lambda found: plain_cost(np.bincount(found[0])))


def _from_end(graph: Graph, end: int) -> tuple[Indices, int]:
    pieces = _tied.Pieces(graph.starts, graph.targets, end)
    return pieces.blocks(), pieces.largest_branch

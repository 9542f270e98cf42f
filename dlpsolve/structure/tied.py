"""Finds an almost block-diagonal form: a chain of blocks in which one row or one column ties neighbours."""

import numpy as np

from dlpsolve.core.arrays import Indices
from dlpsolve.core.partition import Link
from dlpsolve.structure import _sweeps
from dlpsolve.structure.graph import Components, Graph, where
from dlpsolve.structure.interface import is_wide
from dlpsolve.structure.layout import Layout, divides, plain_cost
from dlpsolve.structure.structure import Kind

SMALLEST_DIVISIBLE = 4  # nodes


def tied_layout(components: Components, insist: bool = False) -> Layout | None:
    """The blocks of all components, one after another. Unless one insists, they must divide the components well."""
    if not insist and is_wide(components.main_graph, components.levels(components.main)):
        return None
    leading, branch = _blocks(components.main_graph)
    if not insist and branch >= max(SMALLEST_DIVISIBLE, len(leading) / 8):  # a fork, not a chain
        return None
    if not insist and len(components.sizes) > 1 and not divides(np.bincount(leading), len(leading)):
        return None
    parts, count = _concatenated(components, leading)
    sizes = _sweeps.relabel(parts, np.arange(1, count + 1, dtype=np.int32), count + 1)
    if not (insist or divides(sizes, components.sizes)):
        return None
    return Layout.flat(Kind.ALMOST_BLOCK_DIAGONAL, Link.CHAIN, parts, sizes, plain_cost(sizes))


def _concatenated(components: Components, leading: Indices) -> tuple[Indices, int]:
    """Each node's block, and their number. Components too small to be blocks are dealt out to the others."""
    blocks, count = np.empty(components.whole.size, np.int32), 0
    small = components.sizes < SMALLEST_DIVISIBLE
    for component in where(~small).tolist():
        own = leading if component == components.main else _blocks(components.graph(component))[0]
        _sweeps.scatter(components.nodes(component), own, count, blocks)
        count += int(own.max()) + 1
    if small.any():
        count = count or len(small)
        dealt = components.paint(np.where(small, np.cumsum(small) % count, -1).astype(np.int32), -1)
        blocks = np.where(dealt < 0, blocks, dealt)
    return blocks, count


def _blocks(graph: Graph) -> tuple[Indices, int]:
    """Each node's block, and the size of the largest branch off the chain.

    The last node of a breadth-first order usually lies in an end block. If not, the chain from it leads to one.
    """
    blocks, branch = _from_end(graph, graph.size - 1)
    if branch < max(SMALLEST_DIVISIBLE, graph.size // 1000) or not blocks.any():
        return blocks, branch
    again = _from_end(graph, int((graph.levels_from_last * (blocks == blocks.max())).argmax()))
    return min((blocks, branch), again, key=lambda found: plain_cost(np.bincount(found[0])))


def _from_end(graph: Graph, end: int) -> tuple[Indices, int]:
    pieces = _sweeps.Pieces(graph.starts, graph.targets, end)
    return pieces.blocks(), pieces.largest_branch

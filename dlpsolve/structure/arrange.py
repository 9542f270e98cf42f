"""Turns the components that a trial border leaves into independent blocks or into one chain."""

import numpy as np

from dlpsolve.core.arrays import Indices, Mask
from dlpsolve.core.partition import Link
from dlpsolve.structure import _border
from dlpsolve.structure.graph import Components, where
from dlpsolve.structure.layout import Layout, blocks_cost, border_cost, chain_cost, divides
from dlpsolve.structure.stages import find_stages
from dlpsolve.structure.structure import Kind

BORDER, LOOSE = -1, -2
CRUMB = 20  # a component this many times smaller than the typical one is not a block


def arrange(components: Components) -> Layout | None:
    solid = _solid(components.sizes)
    if not solid.any():
        return None
    if divides(components.sizes[solid], components.sizes[solid].sum()):
        return _independent(components, solid)
    return _chained(components)


def _solid(sizes: Indices) -> Mask:
    """Which components are large enough for blocks, beside the one in which the median node lies."""
    ascending = np.sort(sizes[sizes > 1])
    if not len(ascending):
        return sizes > 1
    totals = np.cumsum(ascending)
    return sizes >= max(2, ascending[np.searchsorted(totals, totals[-1] // 2)] // CRUMB)


def _independent(components: Components, solid: Mask) -> Layout:
    graph, border, count = components.whole, components.removed, int(solid.sum())
    groups = components.paint(np.arange(len(solid), dtype=np.int32), _own_groups(components, len(solid)))
    places = np.full(len(solid) + len(border), BORDER, np.int32)
    places[: len(solid)] = np.where(solid, np.cumsum(solid) - 1, LOOSE)
    _border.absorb(graph.starts, graph.targets, border, groups, places, 0)
    border = border[places[len(solid) :] == BORDER]
    _settle(components, places[: len(solid)], count, len(border))
    blocks = places[groups]
    contacts, _ = _border.contacts(graph.starts, graph.targets, border, blocks, count)
    sizes = np.bincount(blocks + 1)[1:]
    cost = blocks_cost(sizes, contacts) + border_cost(len(border))
    return Layout.flat(Kind.BLOCK_ANGULAR, blocks, count, Link.INDEPENDENT, cost)


def _chained(components: Components) -> Layout | None:
    graph, border, main = components.whole, components.removed, int(components.sizes.argmax())
    stages = find_stages(components.graph(main), components.levels(main))
    if stages is None:
        return None
    count, others = len(stages.sizes), len(components.sizes)
    # The groups are the stages, then the components, then the border's nodes.
    places = np.concatenate([np.arange(count), np.full(others, LOOSE), np.full(len(border), BORDER)], dtype=np.int32)
    groups = components.paint(np.arange(count, count + others, dtype=np.int32), _own_groups(components, count + others))
    groups[components.nodes(main)], places[count + main] = stages.numbers, 0
    _border.absorb(graph.starts, graph.targets, border, groups, places, 0)
    border = border[places[count + others :] == BORDER]
    _settle(components, places[count : count + others], count, len(border))
    blocks = places[groups]
    carried = len(border) + int(stages.widths[-1])
    cost = chain_cost(np.bincount(blocks + 1)[1:], stages.widths, carried) + border_cost(len(border))
    return Layout.flat(Kind.DYNAMIC, blocks, count, Link.RING if stages.ring else Link.CHAIN, cost)


def _own_groups(components: Components, first: int) -> Indices:
    return np.arange(first, first + len(components.removed), dtype=np.int32)


def _settle(components: Components, places: Indices, blocks: int, border: int) -> None:
    """Places the loose components, which meet no block.

    A few that meet the border belong to it, like a budget on capacities. Any others are dealt out to the blocks.
    """
    loose = where(places == LOOSE)
    if not len(loose):
        return
    places[loose] = np.arange(len(loose)) * blocks // len(loose)
    attached = loose[components.meet_removed(loose)]
    if components.sizes[attached].sum() <= 4 * border + 16 * (border > 0):
        places[attached] = BORDER

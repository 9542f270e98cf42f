"""Turns the components that a trial border leaves into independent blocks or into one chain."""

from functools import partial

import numpy as np

from dlpsolve.model.arrays import Indices, Mask
from dlpsolve.model.partition import Link
from dlpsolve.parallel import over, where
from dlpsolve.structure.graph import Components, relabel
from dlpsolve.structure.kernel import _sweeps
from dlpsolve.structure.layout import Layout, blocks_cost, border_cost, chain_cost, divides, plain_cost
from dlpsolve.structure.stages import Stages, find_stages
from dlpsolve.structure.structure import Kind

BORDER, LOOSE = 0, -1
CRUMB = 20  # a component this many times smaller than the typical one is not a block
# A border pays if the thinner side of the matrix has this many lines for each of its nodes. Far fewer do if the border
# is shared: its nodes meet, on average, this share of the blocks, which those of a chance separator do not.
THIN, THIN_IF_SHARED, SHARED_REACH = 12, 2.5, 0.4
ALWAYS_THIN = 2  # nodes
FEWEST_SHARING_BLOCKS, FEWEST_SHARING_STAGES = 3, 5  # among fewer, any node meets a large share
# Loose nodes join the border if they are about a slack and a few limits for each of its own, and a small part of all.
LOOSE_PER_NODE, LOOSE_BESIDES, LOOSE_SHARE = 4, 16, 1 / 8


def arrange(components: Components, fewest_stages: int, most_visits: float) -> Layout | None:
    solid = _solid(components.sizes)
    if not solid.any():
        return None
    if divides(components.sizes[solid], components.sizes[solid].sum()):
        return _independent(components, solid)
    return _chained(components, fewest_stages, most_visits)


def _solid(sizes: Indices) -> Mask:
    """Which components are large enough for blocks, beside the one in which the median node lies."""
    ascending = np.sort(sizes[sizes > 1])
    if not len(ascending):
        return sizes > 1
    totals = np.cumsum(ascending)
    return sizes >= max(2, ascending[np.searchsorted(totals, totals[-1] // 2)] // CRUMB)


def _independent(components: Components, solid: Mask) -> Layout | None:
    placed = _Placed(components, np.where(solid, np.cumsum(solid), LOOSE), int(solid.sum()))
    sizes = placed.sizes[1:]
    if not (placed.pays(FEWEST_SHARING_BLOCKS) and divides(sizes, sizes.sum())):
        return None
    cost = blocks_cost(sizes, placed.contacts) + border_cost(placed.border)
    return Layout.flat(Kind.BLOCK_ANGULAR, Link.INDEPENDENT, placed.parts, placed.sizes, cost, placed.reach)


def _chained(components: Components, fewest: int, most_visits: float) -> Layout | None:
    stages = find_stages(components.main_graph, components.levels(components.main), fewest, most_visits)
    if stages is None:
        return None
    places = np.full(len(components.sizes), LOOSE)
    places[components.main] = 1
    placed, seam = _Placed(components, places, len(stages.sizes), stages), int(stages.widths[-1])
    if not placed.pays(FEWEST_SHARING_STAGES):
        return None
    cost = chain_cost(placed.sizes[1:], stages.widths, placed.border + seam) + border_cost(placed.border)
    has_single_ties = stages.widths.max() <= 1 and not seam and not placed.sizes[BORDER]
    kind = Kind.ALMOST_BLOCK_DIAGONAL if has_single_ties else Kind.DYNAMIC
    return Layout.flat(kind, Link.RING if seam else Link.CHAIN, placed.parts, placed.sizes, cost, placed.reach)


class _Placed:
    """Every node's part, after the trial border has given back the nodes that meet only one block."""

    def __init__(self, components: Components, places: Indices, blocks: int, stages: Stages | None = None) -> None:
        """`places` has each component's part, but `stages` divides the main component."""
        graph, trial = components.whole, components.removed
        # Nodes move in groups: the components, then each node of the border, then the positions along a chain.
        ends = len(places), len(places) + len(trial)
        groups = components.paint(np.arange(ends[0], dtype=np.int32), np.arange(*ends, dtype=np.int32))
        places = np.concatenate([places, np.full(len(trial), BORDER)], dtype=np.int32)
        if stages is not None:
            main = components.nodes(components.main)
            over(partial(_sweeps.scatter, offset=ends[1], painted=groups), main, stages.positions)
            places = np.append(places, stages.at_position + 1)
        _sweeps.absorb(graph.starts, graph.targets, trial, groups, places)
        border = trial[places[slice(*ends)] == BORDER]
        _settle(components, places[: ends[0]], blocks, len(border))
        self.parts, self.sizes = groups, relabel(groups, places, blocks + 1)
        self.contacts = _sweeps.contacts(graph.starts, graph.targets, border, self.parts, blocks)
        self.border, self.reach = len(border), float(self.contacts.mean()) / max(len(border), 1)
        self._thinner_side = graph.thinner_side

    def pays(self, fewest: int) -> bool:
        """Enough rows and columns taken out will split any matrix.

        A true border is thin, or meets most of `fewest` or more blocks.
        """
        division = 1 - plain_cost(self.sizes[1:]) / plain_cost(self.sizes[1:].sum())
        is_shared = self.reach >= SHARED_REACH and division > 1 - 1 / (fewest - 0.5)  # k equal blocks give 1 - 1/k
        share = division / (THIN_IF_SHARED if is_shared else THIN)
        return self.border <= max(ALWAYS_THIN, share * self._thinner_side)


def _settle(components: Components, places: Indices, blocks: int, border: int) -> None:
    """Places the loose components, which meet no block.

    A few that meet the border belong to it, like a budget on capacities. Any others are dealt out to the blocks.
    """
    loose = where(places == LOOSE)
    if not len(loose):
        return
    places[loose] = 1 + np.arange(len(loose)) * blocks // len(loose)
    attached = loose[components.meet_removed(loose)]
    most = min(LOOSE_PER_NODE * border + LOOSE_BESIDES, LOOSE_SHARE * components.whole.size + ALWAYS_THIN)
    if components.sizes[attached].sum() <= most:
        places[attached] = BORDER

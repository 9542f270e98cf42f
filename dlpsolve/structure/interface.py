"""Finds one place where a chain or ring is as narrow as it gets: the interface between two periods.

The levels of a search from one node run askew through the periods, because the search needs several periods to
cross a period's own network. A smallest cut does not.
"""

from dataclasses import dataclass

import numpy as np

from dlpsolve.model.arrays import Indices
from dlpsolve.parallel import computed, where
from dlpsolve.structure.graph import NO_NODES, Graph
from dlpsolve.structure.kernel import _sweeps
from dlpsolve.structure.layout import largest_border

# Levels on either side of the middle. The window must be wider than the skew, which grows with a period's size.
HALF_WINDOW, WIDEST_HALF_WINDOW = 20, 64
HALVES_IN_DEPTH = 4  # at least, so that the window keeps clear of the first and last periods, which are untypical
ADVANCES = 4  # enough to align both fronts of a search
NODES_PER_SKEW = 6  # of an average level, for each level of skew that a period may have: it is a path at the worst
NEARNESS = 3  # parts of a cut lie on one front if they are so many times nearer to each other than to the start
HEART = 0.75  # of the highest degree; a node so well connected is no link between periods


@dataclass(frozen=True, eq=False)
class Interface:
    """The nodes of a cut, and their neighbours on its two sides."""

    nodes: Indices
    behind: Indices
    ahead: Indices


def interfaces(graph: Graph, levels: Indices, depth: int, most_visits: float) -> list[Interface]:
    """The smallest cut across the middle levels of a search, preceded by one front of it if there seem to be two.

    A search runs both ways round a ring, and both ways along a chain unless it starts at an end.
    """
    first, last = _middle(depth, min(max(HALF_WINDOW, graph.size // (NODES_PER_SKEW * depth)), WIDEST_HALF_WINDOW))
    cut, before = _aligned_cut(graph, levels, first, last, most_visits)
    if not len(cut):
        return []
    is_behind = computed(lambda own: own < first, levels)
    is_behind[before] = True
    labels, radius = _sweeps.clusters(graph.starts, graph.targets, cut, min(first, HALF_WINDOW))
    choices = [cut]
    if radius >= HALF_WINDOW or NEARNESS * radius > first:
        choices.insert(0, cut[labels == np.bincount(labels).argmax()])
    found = []
    for nodes in choices:
        around = graph.neighbours(nodes)
        found.append(Interface(nodes, around[is_behind[around]], around[~is_behind[around]]))
    return found


def is_wide(graph: Graph, levels: Indices) -> bool:
    """Whether the middle of a deep search, with ascending levels, has more than one path through each front."""
    if levels[-1] < HALVES_IN_DEPTH * HALF_WINDOW:
        return False
    first, last = _middle(int(levels[-1]), HALF_WINDOW)
    window = np.arange(*np.searchsorted(levels, np.array([first, last + 1], np.int32)), dtype=np.int32)
    return not _sweeps.Paths(graph.starts, graph.targets, levels, first, last).saturate(window, 2)


def _middle(depth: int, half: int) -> tuple[int, int]:
    half = min(depth // HALVES_IN_DEPTH, half)
    return depth // 2 - half, (depth + 1) // 2 + half


def _aligned_cut(graph: Graph, levels: Indices, first: int, last: int, most_visits: float) -> tuple[Indices, Indices]:
    """A smallest cut between two levels, and the nodes between them that lie before it; none if it is too wide or dear.

    Each link between two periods can be cut at either end or in the middle. The first cut past a node from the
    heart of a period cuts them all at the same end.
    """
    window = where(computed(lambda own: (own >= first) & (own <= last), levels))
    paths = _sweeps.Paths(graph.starts, graph.targets, levels, first, last)
    if not paths.saturate(window, 2 * largest_border(graph.size), most_visits):
        return NO_NODES, NO_NODES
    in_cut, before = paths.sides(window)
    hearts = _hearts(graph, paths.idle(window), levels)
    for _ in range(ADVANCES):
        hearts = hearts[~paths.sides(hearts)[1]]
        if not (len(hearts) and paths.advance(hearts[0])):
            break
        in_cut, before = paths.sides(window)
    return window[in_cut], window[before]


def _hearts(graph: Graph, idle: Indices, levels: Indices) -> Indices:
    """The best connected of the nodes that no path from period to period needs, nearest first."""
    degrees = graph.degrees[idle]
    hearts = idle[degrees >= HEART * degrees.max(initial=0)]
    return hearts[np.argsort(levels[hearts], kind="stable")]

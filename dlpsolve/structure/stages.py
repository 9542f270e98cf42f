"""Divides a connected graph into the periods of a chain or ring.

A node's position is its distance from an interface behind it less its distance to one ahead. A detour from the main
line lengthens both alike, so all that is private to a period gets the position of the place where it is attached.
Neighbours' positions differ by at most 2, so stages that span 2 or more positions meet only their neighbours.
"""

from dataclasses import dataclass

import numpy as np

from dlpsolve.core.arrays import Indices
from dlpsolve.structure import _stages
from dlpsolve.structure.graph import UNSEEN, Graph
from dlpsolve.structure.interface import Interface, interfaces
from dlpsolve.structure.layout import plain_cost

FEWEST_STAGES = 3
SHALLOW = 128  # a search this shallow is repeated from its far end, to make the most of a short chain
LONGEST_TAIL = 16  # levels that a search may spend inside the last period


@dataclass(frozen=True, eq=False)
class Stages:
    numbers: Indices  # by node
    sizes: Indices
    widths: Indices  # of the interfaces
    ring: bool


def find_stages(graph: Graph, levels: Indices) -> Stages | None:
    """`levels` are the distances from the first node, and ascend."""
    depth = int(levels[-1])
    if depth < FEWEST_STAGES:
        return None
    if depth < SHALLOW:
        levels = graph.unvisited()
        depth = int(levels[graph.spread(np.array([graph.size - 1], np.int32), levels)[-1]])
    if depth < 2 * FEWEST_STAGES or 3 * np.bincount(levels).max() > graph.size:
        return None
    for interface in interfaces(graph, levels, depth):
        if (stages := _stages_from(graph, interface, depth)) is not None:
            return stages if _is_slender(stages) else None
    return None


def _stages_from(graph: Graph, interface: Interface, depth: int) -> Stages | None:
    outward = graph.unvisited(interface.nodes)
    ahead = graph.spread(interface.ahead, outward, 1)
    arrivals = outward[interface.behind]
    if arrivals.max(initial=0) <= 0:
        behind = graph.spread(interface.behind, outward, 1)
        return _chain(graph, interface, outward, ahead, behind) if len(ahead) and len(behind) else None
    circuit = int(arrivals[arrivals > 0].min()) + 1
    # A shorter way round only bypasses an incomplete interface.
    return _ring(graph, interface, outward, circuit) if circuit > depth else None


def _ring(graph: Graph, interface: Interface, outward: Indices, circuit: int) -> Stages:
    inward = graph.unvisited(interface.nodes)
    graph.spread(interface.behind, inward, 1)
    on_the_way = (outward > 0) & (inward > 0)
    positions = np.clip(outward - inward + circuit, 0, 2 * circuit) % (2 * circuit) * on_the_way
    spacing = _spacing(graph, on_the_way & (outward + inward == circuit))
    return _cut_up(graph, positions, 2 * circuit, spacing, seam=len(interface.nodes))


def _chain(graph: Graph, interface: Interface, outward: Indices, ahead: Indices, behind: Indices) -> Stages:
    inward, positions = graph.unvisited(interface.nodes), np.zeros(graph.size, np.int32)
    direct, ends = np.zeros(graph.size, bool), []
    for side, sign in ((ahead, 1), (behind, -1)):
        out = outward[side]
        end, zone = _end(out)
        graph.spread(_stages.runners(graph.starts, graph.targets, outward, side[zone:], end), inward)
        back = inward[side]
        positions[side] = sign * np.maximum(out - back + end, 0) * (back != UNSEEN)
        direct[side] = (out + back == end) & (out > 2) & (back > 2)
        ends.append(2 * end)
    return _cut_up(graph, positions + np.int32(ends[1]), sum(ends) + 2, _spacing(graph, direct), seam=0)


def _end(distances: Indices) -> tuple[int, int]:
    """The distance at which the main line ends, and the place in `distances` from which to look for its nodes.

    Beyond that end a search finds only what is private to the last periods, so that its levels keep shrinking.
    """
    deepest = int(distances[-1])
    tail = np.arange(max(deepest - LONGEST_TAIL - 2, 1), deepest + 2, dtype=np.int32)
    counts = np.diff(np.searchsorted(distances, tail))
    end = deepest
    while end - 2 >= tail[0] and counts[end - tail[0]] < counts[end - 2 - tail[0]]:
        end -= 1
    return end, int(np.searchsorted(distances, np.int32(2 * end - deepest - 4)))


def _spacing(graph: Graph, direct: np.ndarray) -> int:
    """The fewest positions in a period: a row and a column, unless Q lets the shortest paths do without rows."""
    return 2 if 8 * np.count_nonzero(direct & graph.is_row) < np.count_nonzero(direct) and _has_q(graph) else 4


def _has_q(graph: Graph) -> bool:
    return int(graph.degrees[graph.is_row].sum()) < graph.edges


def _cut_up(graph: Graph, positions: Indices, span: int, spacing: int, seam: int) -> Stages:
    """`seam` is the width at which a ring closes, and 0 for a chain."""
    widths = _stages.cut_widths(graph.starts, graph.targets, positions, span)
    cuts = _stages.narrow_cuts(widths, spacing)
    stage_at = np.zeros(span + 1, np.int32)
    stage_at[cuts] = 1
    numbers = np.cumsum(stage_at, dtype=np.int32)[positions]
    chosen = np.append(widths[cuts], np.int32(seam))
    return Stages(numbers, np.bincount(numbers).astype(np.int32), chosen, ring=seam > 0)


def _is_slender(stages: Stages) -> bool:
    """Any graph has levels. They are stages only if none is dominant and the interfaces are narrow."""
    cost = plain_cost(stages.sizes) + float(np.power(stages.widths, 3, dtype=float).sum())
    return len(stages.sizes) >= FEWEST_STAGES and cost <= 0.45 * plain_cost(stages.sizes.sum())

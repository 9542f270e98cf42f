"""Divides a connected graph into the periods of a chain or ring.

A node's position is its distance from an interface behind it less its distance to one ahead. A detour from the main
line lengthens both alike, so all that is private to a period gets the position of the place where it is attached.
Neighbours' positions differ by at most 2, so stages that span 2 or more positions meet only their neighbours.
"""

from dataclasses import dataclass
from functools import partial, reduce

import numpy as np

from dlpsolve.model.arrays import Indices
from dlpsolve.parallel import in_pieces, over, pieces, side_by_side, threads_at_hand, where
from dlpsolve.structure.graph import Graph
from dlpsolve.structure.interface import Interface, interfaces
from dlpsolve.structure.kernel import _sweeps
from dlpsolve.structure.layout import plain_cost

SHALLOW = 128  # a search this shallow is repeated from its far end, to make the most of a short chain
LEAST_FOR_THREADS = 50_000  # nodes; a smaller graph is swept in the time that a thread takes to start
LONGEST_TAIL = 16  # levels that a search may spend inside the last period
STEP = 2  # positions from a node of the main line to the next: one further from behind, and one nearer ahead
SIDES = 2  # levels hold rows and columns in turn
SHRINKING = 0.9  # of the last level with nodes of the same side: a smaller level lies in the tail
RUN_UP = 5  # levels, a period and one more, in which the main line is told from its side branches
LARGEST_LEVEL = 1.25  # times the size that the fewest stages would each have; a search with a larger level is no chain
# Stages must divide a graph as finely as this share of as many equal ones would, or as so many.
EVEN_SHARE, EVEN_ENOUGH = 0.6, 10
# Of the usual stage: an end period that lacks its links keeps over a half, and its links alone are under a third.
SPLIT_SHARE, MERGE_SHARE = 2, 3
USUAL_DENSITY = 1.5  # edges for each node of a sparse model
MOST_COST = 0.45  # of the undivided graph's, which is a little better than two halves


@dataclass(frozen=True, eq=False)
class Stages:
    positions: Indices  # by node
    at_position: Indices  # the stage
    sizes: Indices
    widths: Indices  # of the interfaces; the last closes a ring, and is 0 in a chain


def find_stages(graph: Graph, levels: Indices, fewest: int, most_visits: float) -> Stages | None:
    """`levels` are the distances from the first node, and ascend. The flow that finds a cut has `most_visits`."""
    depth = int(levels[-1])
    if depth < SHALLOW:
        # The first node may lie in the middle, which halves the depth and doubles the levels.
        if depth < fewest or fewest * np.bincount(levels).max() > 2 * LARGEST_LEVEL * graph.size:
            return None
        levels = graph.levels_from_last
        depth = int(levels.max())
        if depth < 2 * fewest or fewest * np.bincount(levels).max() > LARGEST_LEVEL * graph.size:
            return None
    for interface in interfaces(graph, levels, depth, most_visits):
        if (stages := _stages_from(graph, interface, depth)) is not None:
            return stages if len(stages.sizes) >= fewest and _is_slender(stages, graph) else None
    return None


def _stages_from(graph: Graph, interface: Interface, depth: int) -> Stages | None:
    outward, inward = graph.unvisited(interface.nodes), graph.unvisited(interface.nodes)
    sweeps = partial(graph.spread, interface.ahead, outward, 1), partial(graph.spread, interface.behind, inward, 1)
    ahead, behind = side_by_side(sweeps, threads := threads_at_hand() if graph.size > LEAST_FOR_THREADS else 1)
    arrivals = outward[interface.behind]
    if arrivals.max(initial=0) > 0:
        circuit = int(arrivals[arrivals > 0].min()) + 1
        if circuit <= depth:  # not a way round, but a gap in the interface
            return None
        over(partial(_sweeps.ring_positions, circuit=circuit), outward, inward)
        return _cut_up(graph, inward, 2 * circuit, seam=len(interface.nodes))
    if not (len(ahead[0]) and len(behind[0])):
        return None
    offset = len(ahead[1])
    over(partial(_sweeps.join_sides, offset=offset), outward, inward)
    sides = partial(_from_end, graph, *ahead, 0), partial(_from_end, graph, *behind, offset)
    ends = side_by_side([partial(side, outward, inward) for side in sides], threads)
    over(partial(_sweeps.chain_positions, offset=offset, end_ahead=ends[0], end_behind=ends[1]), outward, inward)
    return _cut_up(graph, inward, 2 * sum(ends) + 2, seam=0)


def _from_end(graph: Graph, side: Indices, counts: Indices, offset: int, outward: Indices, inward: Indices) -> int:
    """Fills in `inward` from where the main line ends on one side of the interface, and returns how far off that is.

    Beyond that end a search finds only what is private to the last periods, so that its levels keep shrinking.
    """
    end = len(counts)
    while end > max(2, len(counts) - LONGEST_TAIL) and counts[end - 1] < SHRINKING * counts[end - 1 - SIDES]:
        end -= 1
    zone = side[counts[: max(2 * end - len(counts) - RUN_UP, 0)].sum() :]
    graph.spread(_sweeps.runners(graph.starts, graph.targets, outward, zone, offset + end), inward)
    return end


def _cut_up(graph: Graph, positions: Indices, span: int, seam: int) -> Stages:
    """`seam` is the width at which a ring closes, and 0 for a chain."""
    carriers = partial(_sweeps.carriers, graph.starts, graph.targets, positions, span)
    below, above, counts = reduce(np.add, in_pieces(carriers, pieces(graph.size, np.inf)))
    widths, counts = np.minimum(below, above), counts[:span]
    cuts = _sweeps.narrow_cuts(widths, _spacing(graph, positions, span))
    if not seam and len(cuts) >= 2:
        cuts = _even_ends(cuts, counts)
    firsts = np.append(0, cuts)
    at_position = np.repeat(np.arange(len(firsts), dtype=np.int32), np.diff(firsts, append=span))
    return Stages(positions, at_position, np.add.reduceat(counts, firsts), np.append(widths[cuts], np.int32(seam)))


def _spacing(graph: Graph, positions: Indices, span: int) -> int:
    """The fewest positions in a period: 2 for a row and 2 for a column, unless Q leads from column to column."""
    if not graph.quadratic:
        return SIDES * STEP
    columns = where(~graph.is_row & (positions >= span // 2) & (positions < span // 2 + 2))
    around = graph.neighbours(columns)
    steps = positions[around] - np.repeat(positions[columns], graph.degrees[columns])
    onward = steps[~graph.is_row[around]]
    return STEP if (onward == STEP).any() and (onward == -STEP).any() else SIDES * STEP


def _even_ends(cuts: Indices, counts: Indices) -> Indices:
    """A chain's end periods lack some links, so they may have come out merged with their neighbours, or in two."""
    span = len(counts)
    cuts = _even_start(cuts, counts)
    return span - _even_start(span - cuts[::-1], counts[::-1])[::-1] if len(cuts) >= 2 else cuts


def _even_start(cuts: Indices, counts: Indices) -> Indices:
    """Splits off a first stage that is large enough, or merges one that is too small."""
    usual, earlier = counts[cuts[0] : cuts[1]].sum(), 2 * cuts[0] - cuts[1]
    if earlier > 0 and counts[:earlier].sum() > usual / SPLIT_SHARE:
        return np.insert(cuts, 0, earlier)
    return cuts[1:] if counts[: cuts[0]].sum() < usual / MERGE_SHARE else cuts


def _is_slender(stages: Stages, graph: Graph) -> bool:
    """Any graph has levels. They are stages only if they are of like size and the interfaces are narrow."""
    count, whole, own = len(stages.sizes), plain_cost(stages.sizes.sum()), plain_cost(stages.sizes)
    even = whole / own >= min(EVEN_SHARE * count, EVEN_ENOUGH)
    # Dense periods fill in whatever the order, so wide interfaces are no argument against them.
    density = max(1, graph.edges / graph.size / USUAL_DENSITY)
    return even and own + float(np.power(stages.widths, 3, dtype=float).sum()) / density <= MOST_COST * whole

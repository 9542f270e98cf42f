"""Trial borders whose rows and columns are as sparse as the others."""

import heapq

import numpy as np
import scipy.sparse as sp

from dlpsolve.model.arrays import Indices, Mask
from dlpsolve.parallel import where
from dlpsolve.runtime.limits import Limits
from dlpsolve.structure.graph import NO_NODES, Components, Graph
from dlpsolve.structure.kernel import _sweeps

THIN = 12  # a separator is worth having if the graph has this many times more rows, and columns
SHALLOWEST_TREE = 10  # levels: from a leaf to the root and down again, through rows and columns
MOST_SUBTREES = 16  # under a root; more give its nodes a degree that stands out
MOST_BISECTIONS = 64  # and pieces of a smaller share than one in so many are not halved
SEVERAL = 1.5  # times a subtree's size: a larger rest holds more than one
LEAF_LEVEL = 100  # a level with one node in so many is too wide to be cut, and is where the flow starts
START_SHARE = 3  # the root is half-way from the start to the furthest leaves, so not in the first third of the levels
LEAVES_SHARE = 4  # and a tree's widest levels are in the last quarter
REFINEMENTS = 4  # METIS's niter: a true border is found at once, and only a poor cut would gain from more
IMBALANCE = 400  # METIS's ufactor: one side may hold 70%, so that an odd number of blocks can be halved


def side_constraints(graph: Graph) -> Indices:
    """The rows that no arc meets, where an arc is a column with two entries.

    Arcs hold networks together. What ties the networks to each other meets only columns with a further entry.
    """
    unmet = graph.is_row & (graph.degrees > 1)
    unmet[graph.neighbours(where(~graph.is_row & (graph.degrees == 2)))] = False
    return where(unmet)


def tree_root(graph: Graph, most_visits: float) -> Indices:
    """The nodes that hold the top of a scenario tree together, in a connected graph in breadth-first order.

    A cut may take off only one subtree, so the rest is cut again until it is no larger than what came off.
    """
    border, nodes, subtree = NO_NODES, np.arange(graph.size, dtype=np.int32), 0
    for _ in range(MOST_SUBTREES):
        if not len(cut := _below_root(graph, most_visits)):
            break
        border, pieces = np.append(border, nodes[cut]), Components(graph, cut)
        subtree = max(subtree, np.delete(pieces.sizes, pieces.main).max(initial=0))
        nodes, graph = nodes[pieces.nodes(pieces.main)], pieces.main_graph
        if not SEVERAL * subtree < graph.size < MOST_SUBTREES * subtree:
            break
    return border


def _below_root(graph: Graph, most_visits: float) -> Indices:
    """Seen from one leaf, the furthest nodes lie under the root's other children: the narrowest cut nearest them."""
    levels = graph.levels_from_last
    depth = int(levels.max())
    if depth < SHALLOWEST_TREE:
        return NO_NODES
    inward = np.int32(depth) - levels
    first, last = int((np.bincount(inward) >= graph.size // LEAF_LEVEL).argmax()), depth - depth // START_SHARE
    if LEAVES_SHARE * first > depth:
        return NO_NODES
    window = where((inward >= first) & (inward <= last))
    paths = _sweeps.Paths(graph.starts, graph.targets, inward, first, last)
    is_thin = paths.saturate(window, graph.thinner_side // (2 * THIN), most_visits)
    return window[paths.sides(window)[0]] if is_thin else NO_NODES


def partitioned(graph: Graph, limits: Limits) -> Indices:
    """The separators that halve a connected graph, and then its largest piece, for as long as they are thin."""
    pieces = [(-graph.size, 0, np.arange(graph.size, dtype=np.int32), graph)]
    border, allowance = NO_NODES, graph.thinner_side // THIN
    for _ in range(MOST_BISECTIONS):
        limits.check()
        *_, nodes, piece = heapq.heappop(pieces)
        separator = _bisector(piece)
        if not 0 < len(separator) <= min(piece.thinner_side // THIN, allowance - len(border)):
            break
        border, halves = np.append(border, nodes[separator]), Components(piece, separator)
        for half in where(halves.sizes >= min(graph.size // MOST_BISECTIONS, halves.sizes.max())).tolist():
            members = nodes[halves.nodes(half)]
            heapq.heappush(pieces, (-len(members), int(members[0]), members, halves.graph(half)))
    return border


def _bisector(graph: Graph) -> Indices:
    """METIS halves the graph with its more numerous side, rows or columns, merged into the other: a far smaller one."""
    sources = np.repeat(np.arange(graph.size, dtype=np.int32), graph.degrees)
    targets = graph.targets[graph.starts[0] : graph.starts[-1]]
    thin = graph.is_row == (2 * np.count_nonzero(graph.is_row) <= graph.size)
    first_neighbours = graph.targets[graph.starts[:-1]]
    merged = ~thin & thin[first_neighbours]
    owners = (np.cumsum(~merged, dtype=np.int32) - 1)[np.where(merged, first_neighbours, np.arange(graph.size))]
    sides = _halves(owners[sources], owners[targets], np.bincount(owners).astype(np.int32))[owners]
    votes = 2 * np.bincount(sources, sides[targets], graph.size) - graph.degrees
    sides = np.where(merged & (votes != 0), votes > 0, sides)
    crossing = sides[sources] & ~sides[targets]
    return _cover(graph, np.array([sources[crossing], targets[crossing]]))


def _halves(sources: Indices, targets: Indices, weights: Indices) -> Mask:
    import pymetis

    apart = sources != targets
    if not apart.any():
        return np.zeros(len(weights), bool)
    edges = sp.csr_array((np.ones(apart.sum(), np.int64), (sources[apart], targets[apart])), (len(weights),) * 2)
    adjacency = pymetis.CSRAdjacency(edges.indptr.astype(np.int64), edges.indices.astype(np.int64))
    options = pymetis.Options(ufactor=IMBALANCE, seed=1, niter=REFINEMENTS)
    return np.asarray(
        pymetis.part_graph(2, adjacency, vweights=weights.astype(np.int64), eweights=edges.data, options=options)[1],
        bool,
    )


def _cover(graph: Graph, edges: Indices) -> Indices:
    """Of each edge's two ends, the one that more of the edges share. In a tie, the one with more entries."""
    merit = np.bincount(edges.ravel(), minlength=graph.size) + graph.degrees / (graph.degrees.max() + 1)
    return np.unique(np.where(merit[edges[0]] >= merit[edges[1]], edges[0], edges[1])).astype(np.int32)

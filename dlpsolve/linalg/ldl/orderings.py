"""Elimination orders. Each lists a pattern's nodes, first pivot first."""

import numpy as np

from dlpsolve.linalg.ldl.kernel import _minimum_fill, _tree
from dlpsolve.linalg.ldl.pattern import Pattern
from dlpsolve.model.arrays import Indices, Vector
from dlpsolve.model.partition import Link, Partition
from dlpsolve.parallel import computed, group, inverse, take, where

DEGREE_CLASSES = 4096  # of a counting sort; a node of higher degree is a border's, whose order does not matter
# Cutting a chain in more than two costs fill, which pays only when there are this many threads.
THREADS_FOR_SEGMENTS = 6
# Random matching and uneven halves find smaller separators in the graphs of LPs, and more passes no smaller ones.
METIS_OPTIONS = {"ctype": 0, "ufactor": 400, "niter": 2}


def part_ranks(partition: Partition, threads: int) -> Indices:
    """Each part's turn: children before their parent's border, and chains from their ends towards their cuts."""
    parents = partition.parents
    child_start, children = group(parents + 1, len(parents) + 1)
    place = np.empty(len(parents))
    place[children] = np.arange(len(parents)) - child_start[parents[children] + 1]
    siblings = np.diff(child_start)[parents + 1]
    link = np.where(parents >= 0, partition.links[parents], Link.INDEPENDENT)
    turn = np.where(link == Link.INDEPENDENT, place, _chain_turn(place, siblings, link == Link.RING, 2))
    if threads >= THREADS_FOR_SEGMENTS and partition.links[0] != Link.INDEPENDENT:
        top = parents == 0
        turn[top] = _chain_turn(place[top], siblings[top], link[top] == Link.RING, threads)
    by_turn = np.argsort(turn, kind="stable").astype(np.int32)
    number = inverse(by_turn)
    renumbered = np.where(parents[by_turn] >= 0, number[parents[by_turn]], -1).astype(np.int32)
    return inverse(by_turn[_tree.postorder(renumbered, np.zeros(len(parents)), int(number[0]))])


def _chain_turn(place: Vector, length: np.ndarray, ring: np.ndarray, segments: int) -> Vector:
    """Segments run towards their cuts, which go last. The last segment of an open chain runs backwards."""
    span = np.maximum(length // segments, 1)
    segment = np.minimum(place // span, segments - 1)
    offset = place - segment * span
    backwards = (segment == segments - 1) & ~ring
    is_cut = (offset == 0) & (ring | (segment > 0))
    return np.where(is_cut, length + place, np.where(backwards, segment * span + length - place, place))


def by_rank_and_degree(pattern: Pattern, ranks: Indices) -> Indices:
    """Part by part, and within one by initial degree. In a small part that is nearly as good as any search."""
    degree = computed(lambda own: np.minimum(own, DEGREE_CLASSES - 1).astype(np.int32), pattern.degree_bounds)
    return group(ranks, int(ranks.max(initial=0)) + 1, group(degree, DEGREE_CLASSES)[1])[1]


def by_turn(pattern: Pattern, turn: Indices) -> Indices:
    """`turn` is by unknown, and -1 at the least."""
    return group(take(turn, pattern.unknowns) + 1, int(turn.max(initial=0)) + 2)[1]


def minimum_fill(pattern: Pattern, ranks: Indices | None = None, by_fill: bool = True) -> Indices | None:
    if pattern.graph is None:
        return None
    start, neighbours, hubs = pattern.graph
    ranks = np.zeros(pattern.nodes, np.int32) if ranks is None else ranks
    order = _minimum_fill.order(start, neighbours, ranks, by_fill)
    return _hubs_last(pattern, order, hubs)


def nested_dissection(pattern: Pattern, seed: int = 0) -> Indices | None:
    import pymetis

    if pattern.graph is None or not len(pattern.graph[1]):
        return None
    start, neighbours, hubs = pattern.graph
    graph = pymetis.CSRAdjacency(start.astype(np.int64), neighbours.astype(np.int64))
    order, _ = pymetis.nested_dissection(graph, options=pymetis.Options(seed=seed, **METIS_OPTIONS))
    return _hubs_last(pattern, np.asarray(order, np.int32), hubs)


def _hubs_last(pattern: Pattern, order: Indices, hubs: np.ndarray) -> Indices:
    return np.append(order[~take(hubs, order)], by_degree(pattern, where(hubs)))


def by_degree(pattern: Pattern, nodes: Indices) -> Indices:
    return nodes[np.argsort(pattern.degree_bounds[nodes], kind="stable")]

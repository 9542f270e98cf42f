"""An order's elimination tree and the column counts of L. Pieces of the order that no edge joins run side by side."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from dlpsolve.linalg.ldl.kernel import _graph
from dlpsolve.linalg.ldl.pattern import Pattern, least_labels
from dlpsolve.model.arrays import Indices
from dlpsolve.parallel import computed, group, in_pieces, inverse, owners, pieces, put, starts_of, take, where


class Order(NamedTuple):
    """A pattern's nodes, first pivot first. It may begin with pieces that meet only the top, which follows them."""

    nodes: Indices
    piece_start: Sequence[int] = (0,)  # the top's last

    @property
    def pieces(self) -> list[slice]:
        return [slice(*ends) for ends in pairwise(self.piece_start)]

    @property
    def top(self) -> slice:
        return slice(self.piece_start[-1], len(self.nodes))


class EliminationTree(NamedTuple):
    """Its nodes are places in the order. The number of nodes stands for none."""

    parent: Indices
    below: Indices  # the number of entries of L below the diagonal
    first: Indices  # by clique: its first member


def elimination_tree(pattern: Pattern, order: Order, most_entries: float) -> EliminationTree | None:
    """Gives None as soon as L is known to have more than `most_entries`."""
    first = least_labels(pattern.start, pattern.member, inverse(order.nodes), pattern.nodes)
    forest = np.empty((3, pattern.nodes), np.int32)
    _graph.plant(forest, order.top)
    if order.pieces:
        entries = _climb_pieces(forest, pattern, order, first, most_entries)
    else:
        entries = _graph.climb_rows(forest, pattern.cliques, first, order.nodes, order.top, most_entries)
    return None if entries > most_entries else EliminationTree(forest[0], forest[1], first)


def _climb_pieces(forest: Indices, pattern: Pattern, order: Order, first: Indices, most_entries: float) -> int:
    """A path to a row of the top climbs through its own piece, and goes on in the top when all pieces are done."""
    row, node = _paths_to_top(pattern, order, first)
    ends = np.array(order.piece_start[1:], np.int32)
    start, path = group(
        computed(lambda own: np.asarray(ends.searchsorted(own, "right"), np.int32), node), len(ends) + 1
    )

    def climb(k: int) -> int:
        own, piece = path[start[k] : start[k + 1]], slice(*order.piece_start[k : k + 2])
        _graph.plant(forest, piece)
        entries = _graph.climb_rows(forest, pattern.cliques, first, order.nodes, piece, most_entries)
        reached = take(node, own)
        entries += _graph.climb_paths(forest, take(row, own), reached, piece.stop, most_entries - entries)
        put(node, own, reached)
        return entries

    entries = sum(in_pieces(climb, range(len(ends))))
    if entries > most_entries:
        return entries
    left = where(computed(np.not_equal, row, node))
    return entries + _graph.climb_paths(
        forest, take(row, left), take(node, left), pattern.nodes, most_entries - entries
    )


def _paths_to_top(pattern: Pattern, order: Order, first: Indices) -> tuple[Indices, Indices]:
    """Each one's row, and the node from which it climbs."""
    (clique_start, clique), top = pattern.cliques, order.nodes[order.top]
    path_start = starts_of(clique_start[top + 1] - clique_start[top])
    row, shift = owners(path_start), clique_start[top] - path_start[:-1]
    node = np.empty_like(row)

    def fill(paths: slice) -> None:
        node[paths] = take(first, take(clique, take(shift, row[paths]) + np.arange(paths.start, paths.stop)))
        row[paths] += order.top.start

    in_pieces(fill, pieces(len(row)))
    return row, node

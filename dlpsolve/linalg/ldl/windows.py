"""Minimum fill on windows of the horizon, side by side.

The rows are in stage order, so a run of them is a window of stages. The nodes that join windows go last, nested: those
between windows 0 and 1, and 2 and 3, before those between 1 and 2.
"""

from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from dlpsolve.linalg.ldl import orderings
from dlpsolve.linalg.ldl.elimination_tree import Order
from dlpsolve.linalg.ldl.kernel import _graph, _minimum_fill
from dlpsolve.linalg.ldl.pattern import Pattern
from dlpsolve.model.arrays import Indices, Mask
from dlpsolve.parallel import computed, group, in_pieces, joined, list_pieces, over, owners, take, where

MOST_JOINING = 0.05  # of the nodes; with more, the rows' order is no horizon
FEW_JOINING = 0.015  # up to here another level of cuts saves about as much fill as it adds, or more
LEAST_WINDOW = 3000  # nodes; a shorter one is ordered in the time that it takes to cut it out
PIECES_PER_THREAD = 2  # at least; one would leave no slack for uneven pieces


class Cut(NamedTuple):
    windows: int
    window: Indices  # by node
    level: Indices  # by node: 0, or the level of the highest cut that it joins across


def cheap_windows(pattern: Pattern) -> int:
    """The most windows, a power of two, that few nodes join."""
    levels = (pattern.nodes // LEAST_WINDOW).bit_length() - 1
    if levels < 1 or (cut := cut_into(pattern, 2**levels)) is None:
        return 1
    joints = take(cut.level, where(computed(lambda own: own > 0, cut.level)))
    joining = np.cumsum(np.bincount(joints, minlength=levels + 1)[:0:-1])
    return 1 << int(np.count_nonzero(joining <= FEW_JOINING * pattern.nodes))


def in_windows(pattern: Pattern, cut: Cut | None, threads: int, by_fill: bool = True) -> Order | None:
    """For several threads the order comes in pieces: runs of 2^levels windows, each with the joints inside it."""
    if cut is None or pattern.graph is None or sum(over(np.count_nonzero, cut.level)) > MOST_JOINING * pattern.nodes:
        return None
    (start, neighbours, hubs), (windows, window, level) = pattern.graph, cut
    highest = (windows - 1).bit_length()
    levels = highest if threads == 1 else max(windows // (PIECES_PER_THREAD * threads), 1).bit_length() - 1
    # A piece has a turn for each window, and then one for each level of joints. The top has the others, then the hubs.
    span, turns, pieces = 1 << levels, (1 << levels) + levels, (windows - 1 >> levels) + 1
    top = pieces * turns

    def turn(window: Indices, level: Indices, is_hub: Mask) -> Indices:
        within = (window >> levels) * turns + np.where(level > 0, span - 1 + level, window & span - 1)
        return np.where(is_hub, np.int32(top + highest + 1), np.where(level > levels, top + level, within))

    first, nodes = group(computed(turn, window, level, hubs), top + highest + 2)

    def order_windows(piece: int) -> None:
        number = np.zeros(pattern.nodes, np.int32)
        for begin, end in pairwise(first[piece * turns : piece * turns + span + 1].tolist()):
            if begin < end:
                nodes[begin:end] = _ordered(start, neighbours, nodes[begin:end], number, by_fill)

    in_pieces(order_windows, range(pieces))
    nodes[first[-2] :] = orderings.by_degree(pattern, nodes[first[-2] :])
    return Order(nodes) if pieces == 1 else Order(nodes, np.unique(first[: top + 1 : turns]).tolist())


def cut_into(pattern: Pattern, windows: int) -> Cut | None:
    if not pattern.shape[0] or pattern.graph is None:
        return None
    rows, (start, neighbours, _) = pattern.shape[0], pattern.graph
    of_rows = owners((-(-rows * np.arange(windows + 1) // windows)).astype(np.int32))
    # A kept column lies with its first neighbour.
    of_columns, is_linked = np.full(len(pattern.kept), windows - 1, np.int32), np.diff(start[rows:]) > 0
    of_columns[is_linked] = of_rows[np.minimum(neighbours[start[rows:-1][is_linked]], rows - 1)]
    window, (count, level) = joined([of_rows, of_columns]), np.empty((2, pattern.nodes), np.int32)
    in_pieces(partial(_graph.count_crossings, start, neighbours, window, count), list_pieces(start))
    in_pieces(partial(_graph.cover_crossings, start, neighbours, window, count, level), list_pieces(start))
    return Cut(windows, window, level)


def _ordered(start: Indices, neighbours: Indices, own: Indices, number: Indices, by_fill: bool) -> Indices:
    """The neighbours outside count in the degrees, and wait."""
    local_start, local_neighbours = _graph.with_halo(start, neighbours, own, number)
    ranks = (np.arange(len(local_start) - 1) >= len(own)).astype(np.int32)
    return take(own, _minimum_fill.order(local_start, local_neighbours, ranks, by_fill)[: len(own)])

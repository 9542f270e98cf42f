"""Minimum fill on windows of the horizon, side by side.

The rows are in stage order, so a run of them is a window of stages. The nodes that join windows go last, nested: those
between windows 0 and 1, and 2 and 3, before those between 1 and 2.
"""

from functools import partial

import numpy as np

from dlpsolve.linalg.ldl import orderings
from dlpsolve.linalg.ldl.kernel import _graph, _minimum_fill
from dlpsolve.linalg.ldl.pattern import Pattern
from dlpsolve.model.arrays import Indices
from dlpsolve.runtime.threads import side_by_side

MOST_JOINING = 0.05  # of the nodes; with more, the rows' order is no horizon


def in_windows(pattern: Pattern, windows: int, threads: int, by_fill: bool = True) -> Indices | None:
    rows = pattern.shape[0]
    if not rows or pattern.graph is None:
        return None
    start, neighbours, hubs = pattern.graph
    # A kept column lies with its first neighbour.
    place = np.arange(pattern.nodes)
    is_linked = np.diff(start[rows:]) > 0
    place[rows:][is_linked] = neighbours[start[rows:-1][is_linked]]
    window = (np.minimum(place, rows - 1) * windows // rows).astype(np.int32)
    turn = np.frexp(_graph.crossings(start, neighbours, window))[1].astype(np.int32)
    if np.count_nonzero(turn) > MOST_JOINING * pattern.nodes:
        return None
    first, nodes = _graph.group(np.where(turn > 0, windows + turn, window), windows + int(turn.max()) + 1)
    inner = [nodes[first[k] : first[k + 1]] for k in range(windows)]
    orders = side_by_side([partial(_ordered, start, neighbours, own, by_fill) for own in inner if len(own)], threads)
    return orderings.hubs_last(pattern, np.concatenate([*orders, nodes[first[windows] :]]), hubs)


def _ordered(start: Indices, neighbours: Indices, own: Indices, by_fill: bool) -> Indices:
    """The neighbours outside count in the degrees, and wait."""
    local_start, local_neighbours = _graph.with_halo(start, neighbours, own)
    ranks = (np.arange(len(local_start) - 1) >= len(own)).astype(np.int32)
    return own[_minimum_fill.order(local_start, local_neighbours, ranks, by_fill)[: len(own)]]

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
FEW_JOINING = 0.015  # up to here another level of cuts saves about as much fill as it adds, or more
LEAST_WINDOW = 3000  # nodes; a shorter one is ordered in the time that it takes to cut it out


def cheap_windows(pattern: Pattern) -> int:
    """The most windows, a power of two, that few nodes join."""
    levels = (pattern.nodes // LEAST_WINDOW).bit_length() - 1
    if levels < 1 or not pattern.shape[0] or pattern.graph is None:
        return 1
    joining = np.cumsum(np.bincount(_cut(pattern, 2**levels)[1], minlength=levels + 1)[:0:-1])
    return 1 << int(np.count_nonzero(joining <= FEW_JOINING * pattern.nodes))


def in_windows(pattern: Pattern, windows: int, threads: int, by_fill: bool = True) -> Indices | None:
    if not pattern.shape[0] or pattern.graph is None:
        return None
    (start, neighbours, hubs), (window, turn) = pattern.graph, _cut(pattern, windows)
    if np.count_nonzero(turn) > MOST_JOINING * pattern.nodes:
        return None
    first, nodes = _graph.group(np.where(turn > 0, windows + turn, window), windows + int(turn.max()) + 1)
    inner = [nodes[first[k] : first[k + 1]] for k in range(windows)]
    orders = side_by_side([partial(_ordered, start, neighbours, own, by_fill) for own in inner if len(own)], threads)
    return orderings.hubs_last(pattern, np.concatenate([*orders, nodes[first[windows] :]]), hubs)


def _cut(pattern: Pattern, windows: int) -> tuple[Indices, Indices]:
    """By node: its window, and 0 or the level of the highest cut that it joins across."""
    assert pattern.graph is not None
    rows, (start, neighbours, _) = pattern.shape[0], pattern.graph
    window = np.empty(pattern.nodes, np.int32)
    window[:rows] = np.repeat(np.arange(windows, dtype=np.int32), np.diff(-(-rows * np.arange(windows + 1) // windows)))
    # A kept column lies with its first neighbour.
    window[rows:], is_linked = windows - 1, np.diff(start[rows:]) > 0
    window[rows:][is_linked] = window[np.minimum(neighbours[start[rows:-1][is_linked]], rows - 1)]
    return window, np.frexp(_graph.crossings(start, neighbours, window))[1].astype(np.int32)


def _ordered(start: Indices, neighbours: Indices, own: Indices, by_fill: bool) -> Indices:
    """The neighbours outside count in the degrees, and wait."""
    local_start, local_neighbours = _graph.with_halo(start, neighbours, own)
    ranks = (np.arange(len(local_start) - 1) >= len(own)).astype(np.int32)
    return own[_minimum_fill.order(local_start, local_neighbours, ranks, by_fill)[: len(own)]]

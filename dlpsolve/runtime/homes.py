"""Which thread a task is at home on, so that its data stays in that core's cache. See parallel/pool.h."""

import heapq
from typing import NamedTuple

import numpy as np

from dlpsolve.model.arrays import Indices, Vector


class Homes(NamedTuple):
    start: Indices  # by thread
    task: Indices


class Ranges(NamedTuple):
    """A vector, cut into ranges that each belong to one thread."""

    start: Indices  # its length last
    home: Indices


def grouped(home: Indices, threads: int) -> Homes:
    task = np.argsort(home, kind="stable").astype(np.int32)
    return Homes(np.searchsorted(home[task], np.arange(threads + 1)).astype(np.int32), task)


def balanced(costs: Vector, threads: int) -> Indices:
    """A home for each task, in the order given: the thread that has least so far."""
    loads, home = [(0.0, thread) for thread in range(threads)], np.empty(len(costs), np.int32)
    for task, cost in enumerate(costs.tolist()):
        load, thread = loads[0]
        home[task] = thread
        heapq.heapreplace(loads, (load + cost, thread))
    return home


def merged(lengths: np.ndarray, home: Indices) -> Ranges:
    """Consecutive pieces as ranges, without the empty ones and with neighbours of one home joined."""
    start, home = (np.cumsum(lengths) - lengths)[lengths > 0], home[lengths > 0]
    is_new = np.diff(home, prepend=-1) != 0
    return Ranges(np.append(start[is_new], lengths.sum()).astype(np.int32), home[is_new])

"""Passes over the tree of fronts. A front eliminates `pivots` nodes and updates `updates` later ones."""

import numpy as np

from libc.stdint cimport int64_t

# The predicted nanoseconds of a front in one iteration, as rough fits to the engine's times.
cdef double FRONT_COST = 400  # to open it and hand it up
cdef double UPDATE_COST = 20  # for each node that it updates: gathers and scatters in the solves
cdef double PAIR_COST = 0.6  # for each pair of those: the extend-add
cdef double FLOP_COST = 0.05  # about half of the processor's peak
cdef double FACTOR_ENTRY_COST = 10  # for an entry of L, which each solve streams twice


cdef inline double front_flops(double pivots, double updates) noexcept nogil:
    return pivots * (pivots * pivots / 3 + pivots * updates + updates * updates)


cdef inline double front_overhead(double updates) noexcept nogil:
    return FRONT_COST + updates * (UPDATE_COST + PAIR_COST * updates)


cdef inline double front_cost(double pivots, double updates) noexcept nogil:
    """Nanoseconds for one factorisation and the four or so solves that follow it."""
    cdef double entries = pivots * (pivots / 2 + updates)
    return front_overhead(updates) + FLOP_COST * front_flops(pivots, updates) + FACTOR_ENTRY_COST * entries


def amalgamate(const int[::1] parent, const int[::1] count, const int[::1] subtree_root, Py_ssize_t shared):
    """Groups the nodes of an elimination tree into fronts, accepting zeros where that is cheaper.

    The last front is the root of all: it holds the last `shared` nodes, and may be empty.
    Nodes with a `subtree_root` form one front with it, which merges with no other.
    Returns each node's front, and each front's last node, pivots, updates and cost.
    """
    cdef int nodes = parent.shape[0], own = nodes - shared, node, above
    cdef int[::1] leader = np.arange(nodes + 1, dtype=np.int32), pivots = np.ones(nodes + 1, np.int32)
    cdef int[::1] lowest = np.arange(nodes + 1, dtype=np.int32)
    cdef double[::1] waste = np.zeros(nodes + 1)
    cdef double saved, wasted
    with nogil:
        leader[own:] = nodes
        pivots[nodes] = shared
        for node in range(own):
            above = parent[node]
            if subtree_root[node] > node:
                leader[node] = subtree_root[node]
                pivots[leader[node]] += 1
            elif subtree_root[node] < 0 and above < own and lowest[above] == above and count[node] == count[above] + 1:
                leader[node], lowest[above] = above, node
                pivots[above] += pivots[node]
        _flatten(leader, own)
        for node in range(own):
            if leader[node] != node or parent[node] >= own or subtree_root[node] >= 0:
                continue
            above = leader[parent[node]]
            saved = front_overhead(count[node])
            wasted = saved + front_cost(pivots[node] + pivots[above], count[above])
            wasted -= front_cost(pivots[node], count[node]) + front_cost(pivots[above], count[above])
            # Counting the zeros that the child already holds stops a band from growing into one dense front.
            if wasted + waste[node] <= saved:
                leader[node] = above
                waste[above] += wasted + waste[node]
                pivots[above] += pivots[node]
    return _fronts(leader, pivots, count)


cdef tuple _fronts(int[::1] leader, const int[::1] pivots, const int[::1] count):
    """A front's number takes the place of each node's leader."""
    cdef int nodes = count.shape[0], node, front = 0
    with nogil:
        for node in range(nodes + 1):
            front += leader[node] == node
    arrays, costs = np.empty((3, front), np.int32), np.empty(front)
    cdef int[::1] last = arrays[0], own = arrays[1], updates = arrays[2]
    cdef double[::1] cost = costs
    with nogil:
        for node in range(nodes, -1, -1):
            if leader[node] != node:
                leader[node] = leader[leader[node]]
                continue
            front -= 1
            leader[node], last[front], own[front] = front, node, pivots[node]
            updates[front] = count[node] if node < nodes else 0
            cost[front] = front_cost(own[front], updates[front])
    return np.asarray(leader)[:nodes], *arrays, costs


cdef void _flatten(int[::1] leader, int count) noexcept nogil:
    cdef int node
    for node in range(count - 1, -1, -1):
        leader[node] = leader[leader[node]]


def subtree_sums(const int[::1] parent, values):
    """Each front's value plus those of its descendants. Children come before their parents."""
    result = np.array(values, np.float64)
    cdef double[::1] total = result
    cdef Py_ssize_t k
    for k in range(parent.shape[0] - 1):
        total[parent[k]] += total[k]
    return result


def postorder(const int[::1] parent, const double[::1] weight, int root):
    """The fronts with every subtree in one run, children first, and the heaviest child before its siblings."""
    cdef int count = parent.shape[0], k, above, at = count, depth = 1
    cdef int[::1] heaviest, child, sibling, stack
    heaviest, child, sibling, stack = np.full((4, count), -1, np.int32)
    result = np.empty(count, np.int32)
    cdef int[::1] order = result
    with nogil:
        for k in range(count):
            above = parent[k]
            if above >= 0 and (heaviest[above] < 0 or weight[k] > weight[heaviest[above]]):
                heaviest[above] = k
        for k in range(count - 1, -1, -1):
            if parent[k] >= 0 and heaviest[parent[k]] != k:
                sibling[k], child[parent[k]] = child[parent[k]], k
        stack[0] = root
        while depth:
            depth, at = depth - 1, at - 1
            above = order[at] = stack[depth]
            k = heaviest[above]
            if k >= 0:
                sibling[k] = child[above]
            while k >= 0:
                stack[depth] = k
                depth, k = depth + 1, sibling[k]
    return result


def inherit(const int[::1] parent, int[::1] label):
    """Gives every front whose label is negative its parent's, in place. Children come before their parents."""
    cdef Py_ssize_t k
    for k in range(parent.shape[0] - 2, -1, -1):
        if label[k] < 0:
            label[k] = label[parent[k]]


def cut(const int[::1] parent, const int[::1] count, weights, double target, int widest):
    """Cuts an elimination tree above each node under which `target` of the weights has gathered.

    A cut waits for the top of a supernode with at most `widest` entries below it. Gives each node's piece, and the
    root's after them. A piece has a higher number than those below it, and those of a chain follow each other.
    """
    cdef int nodes = parent.shape[0], k
    cdef double[::1] gathered = np.append(weights, 0.0)
    result = np.full(nodes + 1, nodes, np.int32)
    cdef int[::1] piece = result
    with nogil:
        for k in range(nodes):
            if gathered[k] >= target and parent[k] < nodes and count[k] <= min(count[parent[k]], widest):
                piece[k] = k
            else:
                gathered[parent[k]] += gathered[k]
        for k in range(nodes - 1, -1, -1):
            if piece[k] != k:
                piece[k] = piece[parent[k]]
    tops = np.flatnonzero(result == np.arange(nodes + 1))
    number = np.empty(nodes + 1, np.int32)
    number[tops] = np.arange(len(tops))
    above = number[result[np.append(parent, nodes)[tops]]]
    above[len(tops) - 1] = -1
    number[tops[postorder(above, np.zeros(len(tops)), len(tops) - 1)]] = np.arange(len(tops))
    return number[result]


def place_fronts(const int[::1] parent, const int64_t[::1] room, const int[::1] task_start):
    """Each front's offset in the workspace, the child that opens it (or -1), and the workspace's size.

    A front lives from the end of its first child to its own hand-up. Fronts of even and odd depth use separate
    stacks, so that a child can be freed under the parent that it has just opened.
    """
    cdef int count = parent.shape[0], task, k, above, end
    arrays = np.zeros(count, np.int64), np.full(count, -1, np.int32)
    cdef int64_t[::1] offset = arrays[0]
    cdef int[::1] opener = arrays[1], side = np.zeros(count, np.int32)
    cdef int64_t[2] top, peak
    cdef int64_t base = 0
    for k in range(count - 2, -1, -1):
        side[k] = 1 - side[parent[k]]
    for task in range(task_start.shape[0] - 1):
        top[0] = top[1] = peak[0] = peak[1] = 0
        end = task_start[task + 1]
        for k in range(task_start[task], end):
            above = parent[k]
            if opener[k] < 0:
                offset[k] = _push(top, peak, side[k], room[k])
            if 0 <= above < end and opener[above] < 0:
                opener[above] = k
                offset[above] = _push(top, peak, side[above], room[above])
            top[side[k]] -= room[k]
        for k in range(task_start[task], end):
            offset[k] += base + side[k] * peak[0]
        base += peak[0] + peak[1]
    return arrays[0], arrays[1], base


cdef inline int64_t _push(int64_t* top, int64_t* peak, int side, int64_t room) noexcept nogil:
    top[side] += room
    peak[side] = max(peak[side], top[side])
    return top[side] - room

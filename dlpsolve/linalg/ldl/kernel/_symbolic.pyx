"""The index lists of the fronts. Nodes are named by their final positions."""

import numpy as np

from libc.stdlib cimport qsort

cdef enum:
    SHORT_LIST = 256  # beyond it, the quadratic count loses to qsort


def gather_cliques(pattern, const int[::1] chosen, const int[::1] position, const int[::1] new_start, int[::1] index,
                   double[::1] new_value, piece):
    """Fills in a piece of the `chosen` cliques as positions and values, each sorted by position."""
    cdef const int[::1] start = pattern.start, member = pattern.member
    cdef const double[::1] value = pattern.value
    cdef Py_ssize_t c, k, at, first = piece.start, end = piece.stop
    cdef double[::1] scattered = np.empty(position.shape[0])
    with nogil:
        for c in range(first, end):
            at = new_start[c] - start[chosen[c]]
            for k in range(start[chosen[c]], start[chosen[c] + 1]):
                index[at + k] = position[member[k]]
                scattered[index[at + k]] = value[k]
            if new_start[c + 1] - new_start[c] > 1:
                _sort(&index[new_start[c]], new_start[c + 1] - new_start[c])
            for k in range(new_start[c], new_start[c + 1]):
                new_value[k] = scattered[index[k]]


def update_lists(const int[::1] pivot_start, const int[::1] child_start, const int[::1] child,
                 const int[::1] entry_start, const int[::1] entry, const int[::1] edge_start, const int[::1] edge,
                 const int[::1] boundary_start, const int[::1] boundary, Py_ssize_t capacity):
    """The later nodes that each front updates, as (start, position, place in the parent's front).

    They are the nodes of its children, eliminated columns (`entry`), edges and batched subtrees, less its own pivots.
    """
    cdef int fronts = pivot_start.shape[0] - 1, nodes = pivot_start[fronts], front, k, j, end, first, size = 0
    arrays = np.zeros(fronts + 1, np.int32), np.empty(capacity + 1, np.int32), np.zeros(capacity + 1, np.int32)
    cdef int[::1] start = arrays[0], index = arrays[1], relative = arrays[2]
    cdef int[::1] seen = np.full(nodes, -1, np.int32), place = np.empty(nodes, np.int32)
    with nogil:
        for front in range(fronts):
            first, end = pivot_start[front], pivot_start[front + 1]
            for k in range(first, end):
                seen[k], place[k] = front, k - first
            for k in range(child_start[front], child_start[front + 1]):
                size = _unite(index, size, index, start[child[k]], start[child[k] + 1], seen, front)
            size = _unite(index, size, entry, entry_start[front], entry_start[front + 1], seen, front)
            size = _unite(index, size, edge, edge_start[front], edge_start[front + 1], seen, front)
            size = _unite(index, size, boundary, boundary_start[front], boundary_start[front + 1], seen, front)
            start[front + 1] = size
            _sort(&index[start[front]], size - start[front])
            for k in range(start[front], size):
                place[index[k]] = end - first + k - start[front]
            for k in range(child_start[front], child_start[front + 1]):
                for j in range(start[child[k]], start[child[k] + 1]):
                    relative[j] = place[index[j]]
    return arrays[0], arrays[1][:size], arrays[2][:size]


def redirect(int[::1] index, int least, const int[::1] alias):
    """Replaces each index from `least` up by its alias, in place."""
    cdef Py_ssize_t k
    with nogil:
        for k in range(index.shape[0]):
            if index[k] >= least:
                index[k] = alias[index[k] - least]


cdef inline int _unite(int[::1] index, int size, const int[::1] source, int begin, int end, int[::1] seen,
                       int front) noexcept nogil:
    cdef int k, node
    for k in range(begin, end):
        node = index[size] = source[k]
        size += seen[node] != front
        seen[node] = front
    return size


cdef int _compare(const void* left, const void* right) noexcept nogil:
    return (<const int*>left)[0] - (<const int*>right)[0]


cdef inline void _sort(int* values, int count) noexcept nogil:
    """Sorts distinct values. Short lists are placed by counting smaller values, which does not branch."""
    cdef int[SHORT_LIST] copy
    cdef int k, j, smaller, disorder = 0
    for k in range(1, count):
        disorder |= values[k] < values[k - 1]
    if not disorder:
        return
    if count > SHORT_LIST:
        qsort(values, count, sizeof(int), _compare)
        return
    for k in range(count):
        copy[k] = values[k]
    for k in range(count):
        smaller = 0
        for j in range(count):
            smaller += copy[j] < copy[k]
        values[smaller] = copy[k]

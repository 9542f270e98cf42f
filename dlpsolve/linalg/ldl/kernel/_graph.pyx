"""Passes over a graph given as cliques: clique c joins the nodes `member[start[c]:start[c + 1]]`.

`cliques` is the transpose, (start, clique), which lists each node's cliques. Most passes take a `piece` of the nodes
or of the cliques, and write only to its entries, so that the pieces can run side by side.
"""

import numpy as np

from libc.stdint cimport int64_t


def copy_columns(matrix, const int[::1] columns, const int[::1] start, int[::1] member, double[::1] value):
    """Column `columns[c]` becomes the clique that begins at `start[c]`."""
    cdef const int[::1] first = matrix.indptr, row = matrix.indices
    cdef const double[::1] entry = matrix.data
    cdef Py_ssize_t c, k, shift
    with nogil:
        for c in range(columns.shape[0]):
            shift = start[c] - first[columns[c]]
            for k in range(first[columns[c]], first[columns[c] + 1]):
                member[k + shift], value[k + shift] = row[k], entry[k]


def copy_edges(matrix, const int[::1] columns, int node, int[::1] member, double[::1] value):
    """Each entry of these columns, which are the nodes from `node` on, becomes a pair."""
    cdef const int[::1] first = matrix.indptr, row = matrix.indices
    cdef const double[::1] entry = matrix.data
    cdef Py_ssize_t c, k, size = 0
    with nogil:
        for c in range(columns.shape[0]):
            for k in range(first[columns[c]], first[columns[c] + 1]):
                member[size], member[size + 1] = row[k], node + c
                value[size] = value[size + 1] = entry[k]
                size += 2


def degree_bounds(const int[::1] start, cliques, int64_t[::1] degree, piece):
    """For each node, its number of neighbours counted once for every clique that they share."""
    cdef const int[::1] clique_start = cliques[0], clique = cliques[1]
    cdef Py_ssize_t node, k, first = piece.start, end = piece.stop
    cdef int64_t total
    with nogil:
        for node in range(first, end):
            total = 0
            for k in range(clique_start[node], clique_start[node + 1]):
                total += start[clique[k] + 1] - start[clique[k]] - 1
            degree[node] = total


def adjacency(const int[::1] start, const int[::1] member, cliques, int[::1] degree, piece, Py_ssize_t capacity):
    """The nodes' neighbours, one list after another, or None if they outgrow `capacity`. Fills in `degree`."""
    cdef const int[::1] clique_start = cliques[0], clique = cliques[1]
    cdef int nodes = degree.shape[0], first = piece.start, end = piece.stop, node, other
    cdef Py_ssize_t c, k, before, size = 0
    result = np.empty(capacity + nodes + 1, np.int32)
    cdef int[::1] neighbours = result, seen = np.zeros(nodes, np.int32)  # by whom, counted from 1
    with nogil:
        for node in range(first, end):
            seen[node], before = node + 1, size
            for c in range(clique_start[node], clique_start[node + 1]):
                for k in range(start[clique[c]], start[clique[c] + 1]):
                    other = member[k]
                    neighbours[size] = other
                    size += seen[other] <= node
                    seen[other] = node + 1
            degree[node] = size - before
            if size > capacity:
                break
    return None if size > capacity else result[:size]


def drop_nodes(int[::1] neighbours, int[::1] degree, is_dropped, piece):
    """Takes their edges out of the piece's lists, in place, and gives what is left."""
    cdef const unsigned char[::1] dropped = is_dropped.view(np.uint8)
    cdef Py_ssize_t node, k, before, at = 0, size = 0, first = piece.start, end = piece.stop
    with nogil:
        for node in range(first, end):
            before = size
            for k in range(at, at if dropped[node] else at + degree[node]):
                neighbours[size] = neighbours[k]
                size += not dropped[neighbours[k]]
            at, degree[node] = at + degree[node], size - before
    return np.asarray(neighbours)[:size]


def count_crossings(const int[::1] start, const int[::1] neighbours, const int[::1] window, int[::1] count, piece):
    """How many of each node's edges lead to another window."""
    cdef int node, k, total, first = piece.start, end = piece.stop
    with nogil:
        for node in range(first, end):
            total = 0
            for k in range(start[node], start[node + 1]):
                total += window[neighbours[k]] != window[node]
            count[node] = total


def cover_crossings(const int[::1] start, const int[::1] neighbours, const int[::1] window, const int[::1] count,
                    int[::1] level, piece):
    """Covers each edge between two windows by the end that has more such edges.

    A node's `level` is the highest bit, from 1, in which its window differs from one across an edge that it covers.
    """
    cdef int node, other, k, bits, first = piece.start, end = piece.stop
    with nogil:
        for node in range(first, end):
            bits = level[node] = 0
            for k in range(start[node], start[node + 1] if count[node] else 0):
                other = neighbours[k]
                if count[node] > count[other] or (count[node] == count[other] and node > other):
                    bits |= window[node] ^ window[other]
            while bits >> level[node]:
                level[node] += 1


def with_halo(const int[::1] start, const int[::1] neighbours, const int[::1] own, int[::1] number):
    """The neighbour lists of the edges that meet `own`. Those nodes are numbered first, and then the others.

    `number` is by node, and zero before and after.
    """
    cdef int count = own.shape[0], nodes = count, k, j, other
    cdef int64_t size = 0
    for k in range(count):
        size += start[own[k] + 1] - start[own[k]]
    starts = np.zeros(count + min(size, start.shape[0]) + 2, np.int32)
    cdef int[::1] first = starts, halo = np.empty(len(starts), np.int32)
    size = 0
    with nogil:
        for k in range(count):
            number[own[k]], first[k + 2] = k + 1, start[own[k] + 1] - start[own[k]]
        for k in range(count):
            for j in range(start[own[k]], start[own[k] + 1]):
                if not number[neighbours[j]]:
                    halo[nodes - count] = neighbours[j]
                    nodes += 1
                    number[neighbours[j]] = nodes
                if number[neighbours[j]] > count:
                    first[number[neighbours[j]] + 1] += 1
        for k in range(2, nodes + 2):
            size += first[k]
            first[k] = size
    result = np.empty(size, np.int32)
    cdef int[::1] lists = result
    with nogil:
        for k in range(count):
            for j in range(start[own[k]], start[own[k] + 1]):
                other = lists[first[k + 1]] = number[neighbours[j]] - 1
                first[k + 1] += 1
                if other >= count:
                    lists[first[other + 1]] = k
                    first[other + 1] += 1
        for k in range(nodes):
            number[own[k] if k < count else halo[k - count]] = 0
    return starts[:nodes + 1], result


def least_labels(const int[::1] start, const int[::1] member, const int[::1] label, int most, int[::1] least, piece):
    """For each list, the least label of its members, and `most` at the most."""
    cdef Py_ssize_t c, k, first = piece.start, end = piece.stop
    cdef int found
    with nogil:
        for c in range(first, end):
            found = most
            for k in range(start[c], start[c + 1]):
                found = min(found, label[member[k]])
            least[c] = found


def clique_sums(pattern, const int[::1] first, const int[::1] order, const int[::1] front_of, int fronts, piece):
    """By front of a piece of the order: the lengths of the cliques that begin in it, summed, and their squares."""
    cdef const int[::1] start = pattern.start, clique_start = pattern.cliques[0], clique = pattern.cliques[1]
    result = np.zeros((2, fronts))
    cdef double[:, ::1] sums = result
    cdef int place, k, lowest = piece.start, end = piece.stop
    cdef double length, lengths, squares
    with nogil:
        for place in range(lowest, end):
            lengths = squares = 0
            for k in range(clique_start[order[place]], clique_start[order[place] + 1]):
                length = (start[clique[k] + 1] - start[clique[k]]) * (first[clique[k]] == place)
                lengths, squares = lengths + length, squares + length * length
            sums[0, front_of[place - lowest]] += lengths
            sums[1, front_of[place - lowest]] += squares
    return result


include "_climb.pxi"

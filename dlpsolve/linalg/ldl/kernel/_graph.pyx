"""Passes over a graph given as cliques: clique c joins the nodes `member[start[c]:start[c + 1]]`."""

import numpy as np

from libc.stdint cimport int64_t


def cliques_and_edges(matrix, const int[::1] eliminated, const int[::1] kept, Py_ssize_t further_edges):
    """(start, member, value): the eliminated columns, then a pair for each entry of a kept one, then room for more."""
    cdef const int[::1] first = matrix.indptr, row = matrix.indices
    cdef const double[::1] entry = matrix.data
    cdef Py_ssize_t edges = 0, rows = matrix.shape[0], c, k, count = 0, size = 0
    for c in range(kept.shape[0]):
        edges += first[kept[c] + 1] - first[kept[c]]
    cdef Py_ssize_t members = matrix.nnz + edges + 2 * further_edges
    arrays = np.zeros(len(eliminated) + edges + further_edges + 1, np.int32), np.empty(members, np.int32)
    values = np.empty(members)
    cdef int[::1] start = arrays[0], member = arrays[1]
    cdef double[::1] value = values
    with nogil:
        for c in range(eliminated.shape[0]):
            for k in range(first[eliminated[c]], first[eliminated[c] + 1]):
                member[size], value[size] = row[k], entry[k]
                size += 1
            start[c + 1] = size
        count = eliminated.shape[0]
        for c in range(edges + further_edges):
            start[count + c + 1] = size + 2 * (c + 1)
        for c in range(kept.shape[0]):
            for k in range(first[kept[c]], first[kept[c] + 1]):
                member[size], member[size + 1] = row[k], rows + c
                value[size] = value[size + 1] = entry[k]
                size += 2
    return *arrays, values


def degree_bounds(const int[::1] start, const int[::1] member, Py_ssize_t nodes):
    """For each node, its number of neighbours counted once for every clique that they share."""
    result = np.zeros(nodes, np.int64)
    cdef int64_t[::1] degree = result
    cdef Py_ssize_t c, k
    with nogil:
        for c in range(start.shape[0] - 1):
            for k in range(start[c], start[c + 1]):
                degree[member[k]] += start[c + 1] - start[c] - 1
    return result


def adjacency(const int[::1] start, const int[::1] member, const int[::1] clique_start, const int[::1] clique,
              Py_ssize_t capacity):
    """The neighbour lists (start, index), or None if they outgrow `capacity`.

    `clique_start` and `clique` are the transpose: each node's cliques.
    """
    cdef Py_ssize_t nodes = clique_start.shape[0] - 1, node, c, k, size = 0
    arrays = np.zeros(nodes + 1, np.int32), np.empty(capacity + nodes + 1, np.int32)
    cdef int[::1] list_start = arrays[0], neighbours = arrays[1]
    cdef int[::1] seen = np.full(nodes, -1, np.int32)
    cdef int other
    with nogil:
        for node in range(nodes):
            seen[node] = node
            for c in range(clique_start[node], clique_start[node + 1]):
                for k in range(start[clique[c]], start[clique[c] + 1]):
                    other = member[k]
                    neighbours[size] = other
                    size += seen[other] < node
                    seen[other] = node
            list_start[node + 1] = size
            if size > capacity:
                break
    return None if size > capacity else (arrays[0], arrays[1][:size])


def drop_nodes(int[::1] start, int[::1] neighbours, const unsigned char[::1] is_dropped):
    """Takes their edges out of the neighbour lists, in place."""
    cdef int node, k, first = 0, size = 0
    with nogil:
        for node in range(is_dropped.shape[0]):
            for k in range(first, first if is_dropped[node] else start[node + 1]):
                neighbours[size] = neighbours[k]
                size += not is_dropped[neighbours[k]]
            first, start[node + 1] = start[node + 1], size


def crossings(const int[::1] start, const int[::1] neighbours, const int[::1] window):
    """Covers each edge between two windows by the end that has more such edges.

    Gives by node the bits in which its window differs from those across the edges that it covers; 0 if it covers none.
    """
    cdef int nodes = window.shape[0], node, other, k
    result = np.zeros(nodes, np.int32)
    cdef int[::1] bits = result, count = np.zeros(nodes, np.int32)
    with nogil:
        for node in range(nodes):
            for k in range(start[node], start[node + 1]):
                count[node] += window[neighbours[k]] != window[node]
        for node in range(nodes):
            for k in range(start[node], start[node + 1] if count[node] else 0):
                other = neighbours[k]
                if count[node] > count[other] or (count[node] == count[other] and node > other):
                    bits[node] |= window[node] ^ window[other]
    return result


def with_halo(const int[::1] start, const int[::1] neighbours, const int[::1] own):
    """The neighbour lists of the edges that meet `own`. Those nodes are numbered first, and then the others."""
    cdef int count = own.shape[0], nodes = count, k, j, other
    cdef int64_t size = 0
    cdef int[::1] number = np.zeros(start.shape[0], np.int32)  # from 1
    cdef int[::1] first = np.zeros(start.shape[0] + 1, np.int32)
    with nogil:
        for k in range(count):
            number[own[k]], first[k + 2] = k + 1, start[own[k] + 1] - start[own[k]]
        for k in range(count):
            for j in range(start[own[k]], start[own[k] + 1]):
                if not number[neighbours[j]]:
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
    return np.asarray(first)[:nodes + 1], result


def first_members(const int[::1] start, const int[::1] member, const int[::1] position):
    """The least position in each clique; the number of nodes for an empty one."""
    result = np.empty(start.shape[0] - 1, np.int32)
    cdef int[::1] first = result
    cdef Py_ssize_t c, k
    cdef int least
    with nogil:
        for c in range(first.shape[0]):
            least = position.shape[0]
            for k in range(start[c], start[c + 1]):
                least = min(least, position[member[k]])
            first[c] = least
    return result


def least_labels(const int[::1] start, const int[::1] member, const int[::1] label, Py_ssize_t nodes, int most):
    """For each node, the least label of its cliques, and `most` at the most."""
    result = np.full(nodes, most, np.int32)
    cdef int[::1] least = result
    cdef Py_ssize_t c, k
    with nogil:
        for c in range(label.shape[0]):
            for k in range(start[c], start[c + 1]):
                least[member[k]] = min(least[member[k]], label[c])
    return result


def group(const int[::1] key, Py_ssize_t groups, const int[::1] items=None):
    """A stable counting sort of `items` (by default all positions) by `key[item]`: (group starts, sorted items)."""
    cdef bint every = items is None
    cdef Py_ssize_t count = key.shape[0] if every else items.shape[0], k
    arrays = np.zeros(groups + 2, np.int32), np.empty(count, np.int32)
    cdef int[::1] start = arrays[0], order = arrays[1]
    cdef int item
    with nogil:
        for k in range(count):
            start[key[k if every else items[k]] + 2] += 1
        for k in range(2, groups + 2):
            start[k] += start[k - 1]
        for k in range(count):
            item = k if every else items[k]
            order[start[key[item] + 1]] = item
            start[key[item] + 1] += 1
    return arrays[0][:groups + 1], arrays[1]


def elimination_tree(const int[::1] start, const int[::1] member, const int[::1] position, const int[::1] first,
                     double most_entries):
    """The parent (the number of nodes for a root) and the count of entries below the diagonal, by position.

    Returns None as soon as the factor is known to have more than `most_entries`.
    """
    cdef Py_ssize_t nodes = position.shape[0], k
    cdef int[::1] star_start, star
    star_start, star = _stars(start, member, position, first)
    arrays = np.full(nodes, nodes, np.int32), np.zeros(nodes, np.int32)
    cdef int[::1] parent = arrays[0], count = arrays[1], seen = np.full(nodes, -1, np.int32)
    cdef int64_t entries = 0
    cdef int row, node
    with nogil:
        for row in range(nodes):
            seen[row] = row
            for k in range(star_start[row], star_start[row + 1]):
                node = star[k]
                while seen[node] != row:
                    seen[node] = row
                    count[node] += 1
                    entries += 1
                    if parent[node] > row:
                        parent[node] = row
                    node = parent[node]
            if entries > most_entries:
                break
    return None if entries > most_entries else arrays


cdef tuple _stars(const int[::1] start, const int[::1] member, const int[::1] position, const int[::1] first):
    """For each position, the first members of its cliques. A clique fills just as the star from its first does."""
    cdef int[::1] star_start = np.zeros(position.shape[0] + 2, np.int32), star = np.empty(member.shape[0], np.int32)
    cdef Py_ssize_t c, k
    cdef int at
    with nogil:
        for k in range(member.shape[0]):
            star_start[position[member[k]] + 2] += 1
        for k in range(2, star_start.shape[0]):
            star_start[k] += star_start[k - 1]
        for c in range(first.shape[0]):
            for k in range(start[c], start[c + 1]):
                at = position[member[k]] + 1
                star[star_start[at]] = first[c]
                star_start[at] += 1
    return star_start, star

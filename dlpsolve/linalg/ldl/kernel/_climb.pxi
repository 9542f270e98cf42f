# The elimination tree and the column counts of L, row by row. Nodes are places in the order.
#
# A clique fills just as the star from its first member does. So row i of L has the nodes on the paths that climb from
# the first members of i's cliques to i.

cdef struct Forest:
    int* parent
    int* count
    int* seen  # the last row whose paths came through a node
    int64_t entries


cdef inline int climb(Forest* forest, int row, int node, int end) noexcept nogil:
    """Gives the node, from `end` on, at which the path is to go on; `row` if it needs to go no further."""
    while node < end and forest.seen[node] != row:
        forest.seen[node] = row
        forest.count[node] += 1
        forest.entries += 1
        if forest.parent[node] > row:
            forest.parent[node] = row
        node = forest.parent[node]
    return node if node >= end else row


cdef Forest forest_of(int[:, ::1] arrays) noexcept:
    return Forest(&arrays[0, 0], &arrays[1, 0], &arrays[2, 0], 0)


def plant(int[:, ::1] forest, piece):
    """`forest` is (parent, count, seen). A root's parent is the number of nodes."""
    cdef int node, first = piece.start, end = piece.stop
    with nogil:
        for node in range(first, end):
            forest[0, node], forest[1, node], forest[2, node] = forest.shape[1], 0, node


def climb_rows(int[:, ::1] forest, cliques, const int[::1] first, const int[::1] order, piece, double most_entries):
    """For the rows of a piece, whose paths lie within it. Gives the entries found, or stops at more than so many."""
    cdef const int[::1] clique_start = cliques[0], clique = cliques[1]
    cdef Forest own = forest_of(forest)
    cdef int row, k, lowest = piece.start, end = piece.stop
    with nogil:
        for row in range(lowest, end):
            for k in range(clique_start[order[row]], clique_start[order[row] + 1]):
                climb(&own, row, first[clique[k]], end)
            if own.entries > most_entries:
                break
    return own.entries


def climb_paths(int[:, ::1] forest, const int[::1] row, int[::1] node, int end, double most_entries):
    """As `climb_rows`, for single paths whose rows ascend. Each `node` moves up as far as `end`."""
    cdef Forest own = forest_of(forest)
    cdef Py_ssize_t k
    with nogil:
        for k in range(row.shape[0]):
            node[k] = climb(&own, row[k], node[k], end)
            if own.entries > most_entries:
                break
    return own.entries

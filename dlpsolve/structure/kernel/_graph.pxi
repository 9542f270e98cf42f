# Sweeps an undirected graph.

cdef extern from *:
    void prefetch "__builtin_prefetch"(const void *address) noexcept nogil

cdef enum:
    UNSEEN = -1
    REMOVED = -2
    LOOKAHEAD = 16  # entries
    BATCH = 1024  # edges


def spread(const int[::1] starts, const int[::1] targets, const int[::1] seeds, int first, int[::1] distances):
    """Breadth-first search from the seeds, which get distance `first`, over the nodes whose distance is -1.

    Fills in `distances` and returns the nodes reached, nearest first, and how many lie at each distance.
    """
    cdef int[::1] queue = np.empty(distances.shape[0] + 1, np.int32), counts = np.empty_like(queue)
    cdef int node, other, k, level_end, head = 0, tail = 0, level = 0
    with nogil:
        for k in range(seeds.shape[0]):
            if distances[seeds[k]] == UNSEEN:
                distances[seeds[k]], queue[tail] = first, seeds[k]
                tail += 1
        while head < tail:
            level_end, counts[level] = tail, tail - head
            level += 1
            while head < level_end:
                node = queue[head]
                head += 1
                for k in range(starts[node], starts[node + 1]):
                    other = targets[k]
                    if distances[other] == UNSEEN:
                        distances[other], queue[tail] = first + level, other
                        tail += 1
    return queue.base[:tail], counts.base[:level]


def degree_counts(const int[::1] degrees, is_row):
    """How many columns, and how many rows, have each degree."""
    cdef const unsigned char[::1] sides = is_row.view(np.uint8)
    cdef int[:, ::1] counts = np.zeros((2, np.max(degrees, initial=0) + 1), np.int32)
    cdef int node
    with nogil:
        for node in range(sides.shape[0]):
            counts[sides[node], degrees[node]] += 1
    return counts.base


def paint(const int[::1] order, const int[::1] firsts, const int[::1] values, int[::1] painted, piece):
    """Gives the nodes `order[firsts[k]:firsts[k + 1]]` the k-th value, as far as they lie in a piece of the order."""
    cdef int k, first = piece.start, end = piece.stop
    cdef int component = np.searchsorted(firsts, np.int32(first), "right") - 1
    with nogil:
        for k in range(first, end):
            component += k == firsts[component + 1]
            painted[order[k]] = values[component]


def scatter(const int[::1] nodes, const int[::1] values, int offset, int[::1] painted):
    """`painted[nodes] = values + offset`, without numpy's 64-bit copy of the nodes."""
    cdef int k
    with nogil:
        for k in range(nodes.shape[0]):
            if k + LOOKAHEAD < nodes.shape[0]:
                prefetch(&painted[nodes[k + LOOKAHEAD]])
            painted[nodes[k]] = values[k] + offset


def relabel(int[::1] labels, const int[::1] table, int count):
    """`labels[:] = table[labels]`. Returns how often each new label, from 0 to `count - 1`, occurs."""
    cdef int[::1] sizes = np.zeros(count, np.int32)
    cdef int k
    with nogil:
        for k in range(labels.shape[0]):
            labels[k] = table[labels[k]]
            sizes[labels[k]] += 1
    return sizes.base

# Builds and sweeps an undirected graph.

cdef extern from *:
    void prefetch "__builtin_prefetch"(const void *address) noexcept nogil

cdef enum:
    UNSEEN = -1
    REMOVED = -2
    LOOKAHEAD = 16  # entries
    BATCH = 1024  # edges


def adjacency(
    int rows, const int[::1] a_starts, const int[::1] a_rows, const int[::1] q_starts, const int[::1] q_rows
):
    """`starts` and `targets` for the rows followed by the columns, from the CSC patterns of A and of Q."""
    cdef int columns = a_starts.shape[0] - 1, entries = a_starts[columns], row, column, k, end = entries
    cdef int[::1] starts = np.zeros(rows + columns + 2, np.int32)
    cdef int[::1] targets = np.empty(2 * entries + q_starts[columns], np.int32)
    with nogil:
        for k in range(entries):
            if k + LOOKAHEAD < entries:
                prefetch(&starts[a_rows[k + LOOKAHEAD] + 2])
            starts[a_rows[k] + 2] += 1
        for row in range(rows):
            starts[row + 2] += starts[row + 1]
        for column in range(columns):
            for k in range(a_starts[column], a_starts[column + 1]):
                if k + 2 * LOOKAHEAD < entries:
                    prefetch(&starts[a_rows[k + 2 * LOOKAHEAD] + 1])
                    prefetch(&targets[starts[a_rows[k + LOOKAHEAD] + 1]])
                row = a_rows[k]
                targets[starts[row + 1]] = rows + column
                starts[row + 1] += 1
                targets[end] = row
                end += 1
            for k in range(q_starts[column], q_starts[column + 1]):
                if q_rows[k] != column:
                    targets[end] = rows + q_rows[k]
                    end += 1
            starts[rows + column + 1] = end
    return starts.base[:rows + columns + 1], targets.base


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


def degree_counts(const int[::1] starts, is_row):
    """How many rows, and how many columns, have each degree."""
    cdef const unsigned char[::1] sides = is_row.view(np.uint8)
    cdef int node, highest = 0
    with nogil:
        for node in range(sides.shape[0]):
            highest = max(highest, starts[node + 1] - starts[node])
    cdef int[:, ::1] counts = np.zeros((2, highest + 1), np.int32)
    with nogil:
        for node in range(sides.shape[0]):
            counts[sides[node], starts[node + 1] - starts[node]] += 1
    return counts.base[1], counts.base[0]


def paint(const int[::1] order, const int[::1] firsts, const int[::1] values, int[::1] painted):
    """Gives the nodes `order[firsts[k]:firsts[k + 1]]` the k-th value."""
    cdef int component, k
    with nogil:
        for component in range(values.shape[0]):
            for k in range(firsts[component], firsts[component + 1]):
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

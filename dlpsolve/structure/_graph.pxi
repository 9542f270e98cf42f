# Builds and sweeps an undirected graph.

cdef extern from *:
    void prefetch "__builtin_prefetch"(const void *address) noexcept nogil

cdef enum:
    UNSEEN = -1
    REMOVED = -2
    LOOKAHEAD = 16


def adjacency(
    int rows, const int[::1] a_starts, const int[::1] a_rows, const int[::1] q_starts, const int[::1] q_rows
):
    """`starts` and `targets` for the rows followed by the columns, from the CSC patterns of A and of Q."""
    cdef int columns = a_starts.shape[0] - 1, entries = a_starts[columns], row, column, k, end = entries
    cdef int[::1] starts = np.zeros(rows + columns + 2, np.int32)
    cdef int[::1] targets = np.empty(2 * entries + q_starts[columns], np.int32)
    with nogil:
        for k in range(entries):
            starts[a_rows[k] + 2] += 1
        for row in range(rows):
            starts[row + 2] += starts[row + 1]
        for column in range(columns):
            for k in range(a_starts[column], a_starts[column + 1]):
                if k + LOOKAHEAD < entries:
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


def split(const int[::1] starts, const int[::1] targets, const int[::1] removed):
    """Copies the graph without the `removed` nodes, one connected component after another, in breadth-first order.

    This is the only sweep that jumps about in memory: in the copy, neighbours have nearby numbers. Returns the
    old number and the level of each new node, each component's first node followed by the node count, and the
    copy's `starts` and `targets`, with targets counted from the first node of their component.
    """
    cdef int size = starts.shape[0] - 1, kept = size - removed.shape[0]
    # A node's new number lies beside its start, so that one cache miss fetches both.
    cdef int[:, ::1] table = np.empty((size + 1, 2), np.int32)
    cdef int[::1] order = np.empty(kept, np.int32), levels = np.empty(kept, np.int32)
    cdef int[::1] firsts = np.empty(kept + 1, np.int32), new_starts = np.zeros(kept + 1, np.int32)
    cdef int[::1] new_targets = np.empty(starts[size] - starts[0], np.int32)
    cdef int root, node, other, number, first, k, head = 0, tail = 0, end = 0, count = 0
    with nogil:
        for node in range(size + 1):
            table[node, 0], table[node, 1] = UNSEEN, starts[node]
        for k in range(removed.shape[0]):
            table[removed[k], 0] = REMOVED
        for root in range(size):
            if table[root, 0] != UNSEEN:
                continue
            first = firsts[count] = tail
            table[root, 0], order[tail], levels[tail] = 0, root, 0
            count += 1
            tail += 1
            while head < tail:
                node = order[head]
                for k in range(table[node, 1], table[node + 1, 1]):
                    other = targets[k]
                    number = table[other, 0]
                    if number == UNSEEN:
                        prefetch(&targets[table[other, 1]])
                        number = table[other, 0] = tail - first
                        order[tail], levels[tail] = other, levels[head] + 1
                        tail += 1
                    new_targets[end] = number
                    end += number != REMOVED
                head += 1
                new_starts[head] = end
        firsts[count] = kept
    return order.base, levels.base, firsts.base[:count + 1], new_starts.base, new_targets.base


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

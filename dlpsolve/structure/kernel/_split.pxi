# Connected components, renumbered for locality.

cdef struct Record:  # a node's new number lies beside its start, so that one cache miss fetches both
    int number
    int start


cdef struct Copy:  # a breadth-first search that renumbers a graph as it goes
    Record *records
    const int *starts
    const int *targets
    const unsigned char *kept  # a bit for each node
    int *order
    int *levels
    int *new_starts
    int *new_targets


def split(const int[::1] starts, const int[::1] targets, const int[::1] removed):
    """Copies the graph without the `removed` nodes, one connected component after another, in breadth-first order.

    This is the only sweep that jumps about in memory: in the copy, neighbours have nearby numbers. Returns the
    old number and the level of each new node, each component's first node followed by the node count, and the
    copy's `starts` and `targets`, with targets counted from the first node of their component.
    """
    cdef int size = starts.shape[0] - 1, left = size - removed.shape[0], node, k, count = 0
    cdef int[:, ::1] records = np.empty((size + 1, 2), np.int32)
    cdef int[::1] order = touched(left + 1, np.int32), levels = touched(left + 1, np.int32)
    cdef int[::1] firsts = np.empty(left + 1, np.int32), new_starts = touched(left + 1, np.int32)
    cdef int[::1] new_targets = touched(starts[size] - starts[0] + 1, np.int32)
    cdef unsigned char[::1] kept = np.full(size // 8 + 1, 255, np.uint8)
    cdef Copy copy = Copy(
        <Record *> &records[0, 0], &starts[0], &targets[0], &kept[0], &order[0], &levels[0], &new_starts[0],
        &new_targets[0],
    )
    with nogil:
        in_ranges(start_records, &copy, 0, size + 1, threads_at_hand())
        for k in range(removed.shape[0]):
            copy.records[removed[k]].number = REMOVED
            kept[removed[k] >> 3] ^= 1 << (removed[k] & 7)
        firsts[0] = new_starts[0] = 0
        for node in range(size):
            if copy.records[node].number == UNSEEN:
                firsts[count + 1] = copy_component(copy, node, firsts[count])
                count += 1
    return order.base[:left], levels.base[:left], firsts.base[:count + 1], new_starts.base, new_targets.base


cdef void start_records(void* context, Py_ssize_t first, Py_ssize_t last) noexcept nogil:
    cdef Copy copy = (<Copy*>context)[0]
    cdef Py_ssize_t node
    for node in range(first, last):
        copy.records[node] = Record(UNSEEN, copy.starts[node])


cdef int copy_component(Copy copy, int root, int first) noexcept nogil:
    """Returns the next free number. Lists are copied in batches and renumbered afterwards, so that misses overlap."""
    cdef int head = first, tail = first + 1, level_end = tail, level = 0, end = copy.new_starts[first]
    cdef int node, other, begin, k
    cdef Record *record
    copy.records[root].number, copy.order[first] = 0, root
    while head < tail:
        if head == level_end:
            level, level_end = level + 1, tail
        begin = end
        while head < level_end and end - begin < BATCH:
            node, copy.levels[head] = copy.order[head], level
            for k in range(copy.records[node].start, copy.records[node + 1].start):
                other = copy.new_targets[end] = copy.targets[k]
                prefetch(&copy.records[other])
                end += copy.kept[other >> 3] >> (other & 7) & 1
            head += 1
            copy.new_starts[head] = end
        for k in range(begin, end):
            record = &copy.records[copy.new_targets[k]]
            if record.number == UNSEEN:
                prefetch(copy.targets + record.start)
                prefetch(copy.targets + record[1].start - 1)
                record.number, copy.order[tail] = tail - first, copy.new_targets[k]
                tail += 1
            copy.new_targets[k] = record.number
    return tail

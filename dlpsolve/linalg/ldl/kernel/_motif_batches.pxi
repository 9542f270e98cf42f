# Deals each task's subtrees into batches, in the order in which its fronts need them.

cdef enum:
    ALIGNMENT = 8  # numbers in a cache line
    SIZE_CLASSES = 32  # powers of two, more than any Schur complement of MOST_BOUNDARY nodes needs


def deal(int64_t[:, ::1] table, const int[::1] motif_of, const int[::1] boundary_start, const int[::1] boundary,
         const int[::1] task_start, int lanes):
    """The table of batches, each task's first batch, each subtree's lane among all, each lane's batch, and the sizes
    that the offsets run to. Offsets of rows count from 0. `task_start` counts subtrees."""
    cdef int subtrees = motif_of.shape[0], tasks = task_start.shape[0] - 1, task, t, motif, size, k, count = 0
    arrays = np.empty((subtrees, sizeof(Batch) // 8), np.int64), np.zeros(tasks + 1, np.int32)
    lanes_of = np.empty((2, subtrees), np.int32)
    cdef int64_t[:, ::1] batches = arrays[0]
    cdef int[::1] batch_start = arrays[1], lane_of = lanes_of[0], batch_of = lanes_of[1]
    cdef int[::1] left, current, leader, free_lanes, next_free = np.empty(subtrees, np.int32)
    left, current, leader, free_lanes = np.zeros((4, table.shape[0]), np.int32)
    cdef int[SIZE_CLASSES] vacated  # batches whose Schur complements have all been used, by size class
    cdef Batch end = Batch(0, 0, 0, 0, 0, 0, 0, 0, 0)
    cdef Batch* batch
    cdef Motif* m
    for task in range(tasks):
        memset(vacated, -1, sizeof(vacated))
        for t in range(task_start[task], task_start[task + 1]):
            left[motif_of[t]] += 1
        for t in range(task_start[task], task_start[task + 1]):
            motif = motif_of[t]
            m = <Motif*>&table[motif, 0]
            if not free_lanes[motif]:
                current[motif], leader[motif], batch = count, t, <Batch*>&batches[count, 0]
                _open(batch, &end, m, motif, min(lanes, 1 << (63 - __builtin_clzll(left[motif]))))
                free_lanes[motif], size, count = batch.width, _size_class(m, batch), count + 1
                if vacated[size] >= 0:
                    batch.schur, vacated[size] = (<Batch*>&batches[vacated[size], 0]).schur, next_free[vacated[size]]
                else:
                    end.schur += <int64_t>1 << size
            batch = <Batch*>&batches[current[motif], 0]
            for k in range(batch.common):
                if boundary[boundary_start[t + 1] - 1 - k] != boundary[boundary_start[leader[motif] + 1] - 1 - k]:
                    batch.common = k
                    break
            lane_of[t] = batch.lane + batch.width - free_lanes[motif]
            batch_of[lane_of[t]] = current[motif]
            left[motif], free_lanes[motif] = left[motif] - 1, free_lanes[motif] - 1
            if not free_lanes[motif]:
                size = _size_class(m, batch)
                next_free[current[motif]], vacated[size] = vacated[size], current[motif]
        batch_start[task + 1] = count
    return arrays[0][:count].copy(), arrays[1], lanes_of[0], lanes_of[1], end


cdef inline int _size_class(const Motif* m, const Batch* batch) noexcept:
    return 64 - __builtin_clzll(max(batch.width * m.boundary * (m.boundary + 1) // 2, ALIGNMENT) - 1)


cdef inline void _open(Batch* batch, Batch* end, const Motif* m, int motif, int width) noexcept:
    end.value, end.factor = (end.value + width - 1) & -width, (end.factor + width - 1) & -width
    batch[0] = end[0]
    batch.motif, batch.width, batch.common = motif, width, m.boundary
    end.column += width * m.columns
    end.row += width * m.pivots
    end.value += width * (m.entries + m.edges)
    end.factor += width * (m.columns + m.below + m.pivots)
    end.lane += width


def interleave(Motifs motifs, pattern, int64_t[:, ::1] batches, const int[::1] lane_of, const int[::1] batch_of,
               int[::1] columns, int[::1] rows, double[::1] values):
    """Fills the last three arguments, lane by lane: the eliminated columns, the pivots and the entries."""
    cdef const int[::1] node_start = motifs.node_start, node = motifs.node, source_start = motifs.source_start
    cdef const int[::1] clique_start = motifs.clique_start, clique = motifs.clique, source = motifs.source
    cdef const int[::1] motif_of = motifs.motif_of, eliminated = pattern.eliminated
    cdef const double[::1] value = pattern.value
    cdef int64_t[:, ::1] table = motifs.table
    cdef int t, k, lane
    cdef Batch* batch
    cdef Motif* m
    with nogil:
        for t in range(lane_of.shape[0]):
            batch = <Batch*>&batches[batch_of[lane_of[t]], 0]
            m, lane = <Motif*>&table[motif_of[t], 0], lane_of[t] - batch.lane
            for k in range(m.columns):
                columns[batch.column + k * batch.width + lane] = eliminated[clique[clique_start[t] + k]]
            for k in range(m.pivots):
                rows[batch.row + k * batch.width + lane] = node[node_start[t] + k]
            for k in range(m.entries + m.edges):
                values[batch.value + k * batch.width + lane] = value[source[source_start[t] + k]]

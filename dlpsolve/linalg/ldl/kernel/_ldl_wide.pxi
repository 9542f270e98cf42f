# Fronts that outgrow the first-level cache. In the top, their columns are shared among the threads, in strips that
# count from column 0, so that each stays with one thread.

cdef enum:
    WIDE = 192  # from this size, packing a panel into tiles repays the copy
    SHARED = 320  # and from this one, the threads repay their hand-overs
    LEAST_DEPTH = 16  # pivots; fewer fit the cache as they lie

cdef struct Panel:
    const DenseKernels* dense
    double* front
    double* packed
    double* tiles
    double* factor  # the front's part of L
    const double* pivot
    int ld, size, first, end, solved  # the pivots are `first` to `end`; the rows up to `solved` go with them

cdef struct Addition:
    const DenseKernels* dense
    double* parent
    const double* child
    const int* place
    int parent_ld, ld, count
    bint fresh


cdef double now() noexcept nogil:
    cdef timespec clock
    clock_gettime(CLOCK_MONOTONIC, &clock)
    return clock.tv_sec + 1e-9 * clock.tv_nsec


cdef bint must_stop(Engine* engine) noexcept nogil:
    if engine.signal[0] or now() > engine.deadline:
        engine.stopped = True
    return engine.stopped


cdef inline void store_rows(double* factor, const double* front, int size, int first, int end, int top,
                            int bottom) noexcept nogil:
    """Copies these rows of columns `first` to `end` into the front's part of L."""
    cdef int64_t k, row
    factor += first * (2 * <int64_t>size - first - 1) // 2
    for k in range(first, min(end, bottom - 1)):
        row = max(top, k + 1)
        memcpy(factor + row - k - 1, front + k * padded(size) + row, (bottom - row) * sizeof(double))
        factor += size - k - 1


cdef void solve_strip(void* context, int strip) noexcept nogil:
    cdef Panel* p = <Panel*>context
    cdef int top = strip * STRIP, bottom = min(top + STRIP, p.ld)
    if bottom > p.end:
        p.dense.solve_rows(p.front, p.ld, p.first, p.end, max(top, p.solved), bottom, p.packed, p.pivot)
        p.dense.pack_rows(p.front, p.ld, p.first, p.end, top, bottom, p.tiles)
    if bottom > p.first:
        store_rows(p.factor, p.front, p.size, p.first, p.end, top, min(bottom, p.size))


cdef void subtract_strip(void* context, int strip) noexcept nogil:
    cdef Panel* p = <Panel*>context
    cdef int first = max(strip * STRIP, p.end), end = min((strip + 1) * STRIP, p.size)
    if first < end:
        p.dense.subtract_tiles(p.front, p.ld, first, end, p.tiles, p.pivot + p.first, p.end - p.first)


cdef void pack_pivot_rows(Panel* p) noexcept nogil:
    """L D within the pivots' own rows, in tiles for `solve_rows`."""
    cdef int i, k
    cdef double* column
    memset(p.packed, 0, padded(p.end - p.first) * MOST_DEPTH * sizeof(double))
    for k in range(p.end - p.first):
        column = p.front + <int64_t>(p.first + k) * p.ld
        for i in range(k + 1, p.end - p.first):
            p.packed[(i & -TILE_COLUMNS) * MOST_DEPTH + TILE_COLUMNS * k + i % TILE_COLUMNS] = (
                column[p.first + i] * p.pivot[p.first + k])


cdef void eliminate_wide(Engine* engine, double* front, int count, int size, Pivots* pivots, double* scratch,
                         double* factor, int threads) noexcept nogil:
    """Panel by panel: the diagonal block on one thread, then the rows below it and the update on all."""
    cdef Panel p = Panel(engine.dense, front, scratch, scratch + MOST_DEPTH * MOST_DEPTH, factor, pivots.pivot,
                         padded(size), size, 0, 0, 0)
    cdef int depth = padded((count - 1) // ((count - 1) // MOST_DEPTH + 1) + 1), strips = (p.ld + STRIP - 1) // STRIP
    threads = threads if size >= SHARED else 1
    while p.first < count and not must_stop(engine):
        p.end = min(p.first + depth, count)
        p.solved = padded(p.end)
        engine.dense.eliminate(front, p.ld, p.solved, p.first, p.end, p.end, pivots)
        pack_pivot_rows(&p)
        run_tasks(solve_strip, &p, strips, threads)
        run_tasks(subtract_strip, &p, strips, threads)
        p.first = p.end


cdef void add_strip(void* context, int strip) noexcept nogil:
    """The child's columns that land in one strip of the parent."""
    cdef Addition* a = <Addition*>context
    cdef int first = columns_before(a, strip * STRIP), end = columns_before(a, (strip + 1) * STRIP)
    a.dense.extend_add(a.parent, a.parent_ld, a.child, a.ld, a.place, a.count, first, end, a.fresh)


cdef inline int columns_before(const Addition* a, int column) noexcept nogil:
    cdef int low = 0, high = a.count, middle
    while low < high:
        middle = (low + high) // 2
        if a.place[middle] < column:
            low = middle + 1
        else:
            high = middle
    return low

# Fronts wide enough for BLAS. In the top, their columns are shared among the threads.

cdef enum:
    WIDE = 320
    STRIP = 96  # columns in one BLAS call
    LEAST_DEPTH = 16  # pivots; with fewer, BLAS spends its time packing

cdef struct Panel:
    const DenseKernels* dense
    double* front
    double* packed
    double* weighted  # L D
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


cdef void solve_strip(void* context, int strip) noexcept nogil:
    cdef Panel* p = <Panel*>context
    cdef int top = p.solved + strip * STRIP
    p.dense.solve_rows(p.front, p.ld, p.first, p.end, top, min(top + STRIP, p.ld), p.packed, p.pivot, p.weighted)


cdef void subtract_strip(void* context, int strip) noexcept nogil:
    cdef Panel* p = <Panel*>context
    cdef int first = p.end + strip * STRIP, columns = min(<int>STRIP, p.size - first), rows = p.size - first
    cdef int depth = p.end - p.first
    cdef double minus_one = -1, one = 1
    dgemm("N", "T", &rows, &columns, &depth, &minus_one, p.front + <int64_t>p.first * p.ld + first, &p.ld,
          p.weighted + first, &p.ld, &one, p.front + <int64_t>first * p.ld + first, &p.ld)


cdef void pack_pivot_rows(Panel* p) noexcept nogil:
    """L D within the rows that are solved: the pivots' own in tiles for `solve_rows`, the others in `weighted`."""
    cdef int i, k
    cdef double* column
    memset(p.packed, 0, padded(p.end - p.first) * MOST_DEPTH * sizeof(double))
    for k in range(p.end - p.first):
        column = p.front + <int64_t>(p.first + k) * p.ld
        for i in range(k + 1, p.end - p.first):
            p.packed[(i & -TILE_COLUMNS) * MOST_DEPTH + TILE_COLUMNS * k + i % TILE_COLUMNS] = (
                column[p.first + i] * p.pivot[p.first + k])
        for i in range(p.end, p.solved):
            p.weighted[<int64_t>k * p.ld + i] = column[i] * p.pivot[p.first + k]


cdef void eliminate_wide(Engine* engine, double* front, int count, int size, Pivots* pivots, double* scratch,
                         int threads) noexcept nogil:
    """Panel by panel: the diagonal block on one thread, then the rows below it and the update on all."""
    cdef Panel p = Panel(engine.dense, front, scratch, scratch + MOST_DEPTH * MOST_DEPTH, pivots.pivot, padded(size),
                         size, 0, 0, 0)
    cdef int depth = padded((count - 1) // ((count - 1) // MOST_DEPTH + 1) + 1)
    while p.first < count and not must_stop(engine):
        p.end = min(p.first + depth, count)
        p.solved = padded(p.end)
        engine.dense.eliminate(front, p.ld, p.solved, p.first, p.end, p.end, pivots)
        pack_pivot_rows(&p)
        run_tasks(solve_strip, &p, (p.ld - p.solved + STRIP - 1) // STRIP, threads)
        run_tasks(subtract_strip, &p, (size - p.end + STRIP - 1) // STRIP, threads)
        p.first = p.end


cdef void add_strip(void* context, int strip) noexcept nogil:
    cdef Addition* a = <Addition*>context
    a.dense.extend_add(a.parent, a.parent_ld, a.child, a.ld, a.place, a.count, strip * STRIP,
                       min((strip + 1) * STRIP, a.count), a.fresh)

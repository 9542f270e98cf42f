# Fronts wide enough for BLAS. In the top, their columns are shared among the threads.

cdef enum:
    WIDE = 320
    STRIP = 96  # columns in one BLAS call
    NARROW_PANEL = 32

cdef struct Product:
    double* front
    const double* panel
    const double* weighted
    int ld, size, first, end, depth

cdef struct Addition:
    const DenseKernels* dense
    double* parent
    const double* child
    const int* place
    int parent_ld, ld, count


cdef double now() noexcept nogil:
    cdef timespec clock
    clock_gettime(CLOCK_MONOTONIC, &clock)
    return clock.tv_sec + 1e-9 * clock.tv_nsec


cdef bint must_stop(Engine* engine) noexcept nogil:
    if engine.signal[0] or now() > engine.deadline:
        engine.stopped = True
    return engine.stopped


cdef void subtract_strip(void* context, int strip) noexcept nogil:
    cdef Product* p = <Product*>context
    cdef int first = p.first + strip * STRIP, columns = min(<int>STRIP, p.end - first), rows = p.size - first
    cdef double minus_one = -1, one = 1
    dgemm("N", "T", &rows, &columns, &p.depth, &minus_one, <double*>p.panel + first, &p.ld,
          <double*>p.weighted + first, &p.ld, &one, p.front + <int64_t>first * p.ld + first, &p.ld)


cdef void apply_panel(double* front, int size, int first, int end, int last_column, const double* pivot,
                      double* scratch, int threads) noexcept nogil:
    """Updates the columns from `end` to `last_column` with the finished columns `first` to `end`."""
    cdef int ld = padded(size), k, i
    cdef Product product = Product(front, front + <int64_t>first * ld, scratch, ld, size, end, last_column, end - first)
    for k in range(end - first):
        for i in range(end, last_column):
            scratch[<int64_t>k * ld + i] = product.panel[<int64_t>k * ld + i] * pivot[first + k]
    run_tasks(subtract_strip, &product, (last_column - end + STRIP - 1) // STRIP, threads)


cdef void eliminate_wide(Engine* engine, double* front, int count, int size, Pivots* pivots, double* scratch,
                         int threads) noexcept nogil:
    cdef int first = 0, end, k, stop
    while first < count and not must_stop(engine):
        end, k = min(first + MOST_DEPTH, count), first
        while k < end:
            stop = min(k + NARROW_PANEL, end)
            engine.dense.eliminate(front, padded(size), k, stop, stop, pivots)
            apply_panel(front, size, k, stop, end, pivots.pivot, scratch, 1)
            k = stop
        apply_panel(front, size, first, end, size, pivots.pivot, scratch, threads)
        first = end


cdef void add_strip(void* context, int strip) noexcept nogil:
    cdef Addition* a = <Addition*>context
    a.dense.extend_add(a.parent, a.parent_ld, a.child, a.ld, a.place, a.count, strip * STRIP,
                       min((strip + 1) * STRIP, a.count))

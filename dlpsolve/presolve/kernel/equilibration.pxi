# The passes that even out a matrix's entries.
#
# A geometric pass divides each column, then each row, by sqrt(least * most) of its scaled entries. A pass of Ruiz's
# method divides by sqrt(most). Zeros are passed over.

cdef extern from *:
    """
    /* Ranges of columns share rows. Whichever thread comes first, the extreme is the same. */
    #define SHARED_EXTREME(name, beats) static inline void name(double* place, double value) { \\
        double seen; \\
        __atomic_load(place, &seen, __ATOMIC_RELAXED); \\
        while (value beats seen && !__atomic_compare_exchange(place, &seen, &value, 1, __ATOMIC_RELAXED, 0)) {} \\
    }
    SHARED_EXTREME(raise_shared, >)
    SHARED_EXTREME(lower_shared, <)
    """
    void raise_shared(double* place, double value) noexcept nogil
    void lower_shared(double* place, double value) noexcept nogil

cdef enum:
    SAMPLE_STEP = 8  # one row in so many is enough for the median spread
    FEWEST_THREADS = 4  # fewer barely make up for the atomic updates of rows that they share
    BATCH = 64  # columns, whose entries are still in the nearest cache when they are read again

cdef double NONE_YET = 1e300  # the least of no entries. It is finite, so that an empty row's spread is 0
cdef double SETTLED = 2  # scales end as powers of two, so a smaller change is not worth another pass

cdef struct RowScale:
    double scale, least, most

cdef struct Pass:
    const int* starts
    const int* indices
    const double* values
    RowScale* rows
    double* column_scale
    double* spreads
    unsigned char* unsettled  # by range of rows
    bint geometric, shared


@cython.final
cdef class Equilibration:
    """Row and column scales, which start at 1."""

    cdef Pass task
    cdef Py_ssize_t row_count, column_count
    cdef int threads
    cdef object matrix, rows, unsettled
    cdef readonly object column_scale
    cdef readonly object spreads  # most / least for a sample of the rows, in the last geometric pass

    def __init__(self, matrix, int threads):
        threads = threads if threads >= FEWEST_THREADS else 1
        self.matrix, self.threads = matrix, threads
        self.row_count, self.column_count = matrix.shape
        self.rows, self.column_scale = np.empty(3 * self.row_count), full(self.column_count, 1)
        self.spreads = np.zeros((self.row_count + SAMPLE_STEP - 1) // SAMPLE_STEP)
        cdef unsigned char[::1] unsettled = np.zeros(self.row_count // RANGE + 1, np.uint8)
        self.unsettled = unsettled.base
        self.task = Pass(
            ints(matrix.indptr), ints(matrix.indices), readable(matrix.data), <RowScale*>numbers(self.rows),
            numbers(self.column_scale), numbers(self.spreads), &unsettled[0], False,
            threads > 1 and self.column_count + matrix.nnz > LIST_WORK,
        )
        with nogil:
            in_ranges(start_rows, &self.task, 0, self.row_count, threads)

    @property
    def row_scale(self):
        return self.rows[::3]

    def improve(self, bint geometric):
        """One pass. Returns whether the row scales have settled."""
        self.task.geometric = geometric
        with nogil:
            in_lists(scale_columns, &self.task, self.task.starts, self.column_count, self.threads)
            in_ranges(scale_rows, &self.task, 0, self.row_count, self.threads)
        return not self.unsettled.any()


cdef void start_rows(void* context, Py_ssize_t first, Py_ssize_t last) noexcept nogil:
    cdef RowScale* rows = (<Pass*>context).rows
    cdef Py_ssize_t i
    for i in range(first, last):
        rows[i] = RowScale(1, NONE_YET, 0)


cdef void scale_columns(void* context, Py_ssize_t first, Py_ssize_t last) noexcept nogil:
    """Sets each column's scale for the present row scales, and gathers the rows' extremes.

    The roots of a batch are taken in a loop of their own, so that no other work waits for them.
    """
    cdef Pass task = (<Pass*>context)[0]
    cdef double least[BATCH]
    cdef double most[BATCH]
    cdef double* scales
    cdef Py_ssize_t j, count
    while first < last:
        count, scales = min(last - first, <Py_ssize_t>BATCH), task.column_scale + first
        for j in range(count):
            find_extremes(&task, first + j, &least[j], &most[j])
        if task.geometric:
            for j in range(count):
                scales[j] = 1 / (sqrt(least[j]) * sqrt(most[j]))
        else:
            for j in range(count):
                scales[j] = sqrt(scales[j] / most[j])
        for j in range(count):
            tell_rows(&task, first + j)
        first += count


cdef inline void find_extremes(const Pass* task, Py_ssize_t j, double* least, double* most) noexcept nogil:
    """Both are 1 for an empty column, whose scale so stays 1."""
    cdef double size, low = NONE_YET, high = 0
    cdef Py_ssize_t k
    for k in range(task.starts[j], task.starts[j + 1]):
        size = fabs(task.values[k]) * task.rows[task.indices[k]].scale
        if size > 0:
            low, high = min(low, size), max(high, size)
    least[0], most[0] = low if high > 0 else 1, high if high > 0 else 1


cdef inline void tell_rows(const Pass* task, Py_ssize_t j) noexcept nogil:
    cdef double size, scale = task.column_scale[j]
    cdef RowScale* row
    cdef Py_ssize_t k
    for k in range(task.starts[j], task.starts[j + 1]):
        row = &task.rows[task.indices[k]]
        size = fabs(task.values[k]) * row.scale * scale
        if not size > 0:
            continue
        if task.shared:
            raise_shared(&row.most, size)
            if task.geometric:
                lower_shared(&row.least, size)
        else:
            row.least, row.most = min(size, row.least), max(size, row.most)


cdef void scale_rows(void* context, Py_ssize_t first, Py_ssize_t last) noexcept nogil:
    cdef Pass task = (<Pass*>context)[0]
    cdef RowScale* row
    cdef double change, least = 1, most = 1
    cdef Py_ssize_t i
    for i in range(first, last):
        row = &task.rows[i]
        if task.geometric and i % SAMPLE_STEP == 0:
            task.spreads[i // SAMPLE_STEP] = row.most / row.least
        if row.most > 0:
            change = sqrt(row.most) * sqrt(row.least) if task.geometric else sqrt(row.most)
            least, most = min(least, change), max(most, change)
            row[0] = RowScale(row.scale / change, NONE_YET, 0)
    task.unsettled[first // RANGE] = not (most < SETTLED and least > 1 / SETTLED)

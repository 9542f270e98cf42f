# Scales as powers of two: rounding to them, counting them, and applying them.

cdef extern from *:
    void add_shared "__sync_fetch_and_add"(int64_t* place, int64_t count) noexcept nogil

cdef enum:
    FRACTION_BITS = 52
    EXPONENT_VALUES = 2048
    BIAS = 1023

cdef union DoubleBits:
    double number
    int64_t bits

cdef struct Census:
    const double* values
    const double* scales
    bint dividing
    double least
    int64_t* counts

cdef struct Rescaling:
    const int* starts
    const int* indices
    double* values
    const double* row_scale
    const double* column_scale


def powers_of_two(const double[:] values, int largest_exponent):
    """The nearest ones, in ratio. A scale that has overflowed or vanished becomes 1."""
    cdef double[::1] powers = np.empty(values.shape[0])
    cdef DoubleBits power
    cdef int64_t exponent
    cdef Py_ssize_t k
    with nogil:
        for k in range(values.shape[0]):
            power.number = values[k] * sqrt(0.5)
            exponent = (power.bits >> FRACTION_BITS) - BIAS + 1 if 0 < power.number < INFINITY else 0
            power.bits = (min(max(exponent, -largest_exponent), largest_exponent) + BIAS) << FRACTION_BITS
            powers[k] = power.number
    return powers.base


def count_exponents(values, scales, bint dividing, double least, int threads):
    """Counts the finite products, or quotients, by their exponent bits, leaving out values up to `least`."""
    cdef int64_t[::1] counts = np.zeros(EXPONENT_VALUES, np.int64)
    cdef Census census = Census(readable(values), readable(scales), dividing, least, &counts[0])
    cdef Py_ssize_t count = len(values)
    with nogil:
        in_ranges(count_range, &census, 0, count, threads)
    return counts.base


cdef void count_range(void* context, Py_ssize_t first, Py_ssize_t last) noexcept nogil:
    cdef Census census = (<Census*>context)[0]
    cdef int counts[EXPONENT_VALUES]
    cdef DoubleBits size
    cdef Py_ssize_t k
    memset(counts, 0, sizeof(counts))
    for k in range(first, last):
        size.number = fabs(census.values[k])
        if census.least < size.number < INFINITY:
            size.number = size.number / census.scales[k] if census.dividing else size.number * census.scales[k]
            counts[size.bits >> FRACTION_BITS] += size.number < INFINITY
    for k in range(EXPONENT_VALUES):
        if counts[k]:
            add_shared(&census.counts[k], counts[k])


def extremes(const double[::1] values):
    """The least and the largest magnitude."""
    cdef double least = INFINITY, most = 0
    cdef Py_ssize_t k
    with nogil:
        for k in range(values.shape[0]):
            least, most = min(least, fabs(values[k])), max(most, fabs(values[k]))
    return least, most


def rescale(matrix, row_scale, column_scale, int threads):
    """Multiplies each entry by its row's and its column's scale, in place."""
    cdef Py_ssize_t count = matrix.shape[1]
    cdef Rescaling task = Rescaling(
        ints(matrix.indptr), ints(matrix.indices), numbers(matrix.data), readable(row_scale), readable(column_scale)
    )
    with nogil:
        in_lists(rescale_range, &task, task.starts, count, threads)


cdef void rescale_range(void* context, Py_ssize_t first, Py_ssize_t last) noexcept nogil:
    cdef Rescaling task = (<Rescaling*>context)[0]
    cdef Py_ssize_t j, k
    cdef double value
    for j in range(first, last):
        for k in range(task.starts[j], task.starts[j + 1]):
            value = task.values[k] * (task.row_scale[task.indices[k]] * task.column_scale[j])
            # A task flushes subnormal numbers to zero, and a matrix may hold no zero.
            task.values[k] = value if value != 0 else copysign(DBL_MIN, value)

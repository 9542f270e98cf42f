# The reduced costs of the reduced model at their places in the original, with which postsolve starts.

cdef struct Expansion:
    const int* positions
    const double* values
    double* whole
    const int* starts
    const int* indices
    const double* entries
    const double* y
    double drop_tolerance


def reduced_costs(matrix, slope, y, double drop_tolerance, positions, Py_ssize_t size, int threads):
    """slope - A'y, expanded, with zero where less than the share `drop_tolerance` of the terms is left."""
    whole = np.zeros(size)
    cdef Py_ssize_t count = len(positions)
    cdef Expansion task = Expansion(
        ints(positions), readable(slope), numbers(whole), ints(matrix.indptr), ints(matrix.indices),
        readable(matrix.data), readable(y), drop_tolerance,
    )
    with nogil:
        in_ranges(price_range, &task, 0, count, threads)
    return whole


cdef void price_range(void* context, Py_ssize_t first, Py_ssize_t last) noexcept nogil:
    cdef Expansion task = (<Expansion*>context)[0]
    cdef double total, size, term
    cdef Py_ssize_t j, e
    for j in range(first, last):
        total, size = task.values[j], fabs(task.values[j])
        for e in range(task.starts[j], task.starts[j + 1]):
            term = task.entries[e] * task.y[task.indices[e]]
            total -= term
            size += fabs(term)
        task.whole[task.positions[j]] = 0.0 if fabs(total) <= task.drop_tolerance * size else total

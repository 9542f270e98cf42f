# Moves vectors and matrices into stage order, and back.

cdef struct Move:
    const int* order
    const double* source
    double* target
    const double* scales
    double factor

cdef struct MatrixMove:
    const int* columns
    const int* row_position
    const int* starts
    const int* indices
    const double* values
    const int* new_starts
    Entries entries, spare


def by_part(const int[::1] parts, int count):
    """A stable counting sort: the order, each item's position in it, and the parts in that order."""
    cdef Py_ssize_t k, place, size = parts.shape[0]
    cdef int[::1] ends = np.zeros(count + 1, np.int32), order = np.empty(size, np.int32)
    cdef int[::1] position = np.empty(size, np.int32), ordered = np.empty(size, np.int32)
    with nogil:
        for k in range(size):
            position[k] = ends[parts[k] + 1]
            ends[parts[k] + 1] += 1
        for k in range(count):
            ends[k + 1] += ends[k]
            for place in range(ends[k], ends[k + 1]):
                ordered[place] = k
        for k in range(size):
            position[k] += ends[parts[k]]
            order[position[k]] = k
    return order.base, position.base, ordered.base


def gathered(values, order, int threads):
    """`values[order]`."""
    result = np.empty(len(order))
    cdef Py_ssize_t count = len(order)
    cdef Move move = Move(ints(order), readable(values), numbers(result), NULL, 1)
    with nogil:
        in_ranges(gather_range, &move, 0, count, threads)
    return result


cdef void gather_range(void* context, Py_ssize_t first, Py_ssize_t last) noexcept nogil:
    cdef Move move = (<Move*>context)[0]
    cdef Py_ssize_t k
    for k in range(first, last):
        move.target[k] = move.source[move.order[k]]


def unscaled(values, scales, double factor, order, int threads):
    """The vector for which `vector[order] == values * scales * factor`."""
    assert len(values) == len(order)
    values, result = np.ascontiguousarray(values, np.float64), np.empty(len(order))
    cdef Py_ssize_t count = len(order)
    cdef Move move = Move(ints(order), readable(values), numbers(result), readable(scales), factor)
    with nogil:
        in_ranges(unscale_range, &move, 0, count, threads)
    return result


cdef void unscale_range(void* context, Py_ssize_t first, Py_ssize_t last) noexcept nogil:
    cdef Move move = (<Move*>context)[0]
    cdef Py_ssize_t k
    for k in range(first, last):
        move.target[move.order[k]] = move.source[k] * move.scales[k] * move.factor


def permuted(matrix, const int[::1] columns, row_position, int threads):
    """The values, indices and starts with column k taken from `columns[k]` and row i moved to `row_position[i]`."""
    cdef Py_ssize_t k, count = columns.shape[0]
    cdef int[::1] new_starts = np.zeros(count + 1, np.int32)
    values, indices = np.empty(matrix.nnz), np.empty(matrix.nnz, np.int32)
    spare_values, spare_indices = np.empty_like(values), np.empty_like(indices)
    cdef MatrixMove move = MatrixMove(
        ints(columns), ints(row_position), ints(matrix.indptr), ints(matrix.indices), readable(matrix.data),
        &new_starts[0], Entries(<int*>ints(indices), numbers(values)),
        Entries(<int*>ints(spare_indices), numbers(spare_values)),
    )
    with nogil:
        for k in range(count):
            new_starts[k + 1] = new_starts[k] + (move.starts[columns[k] + 1] - move.starts[columns[k]])
        in_columns(permute_range, &move, move.new_starts, count, threads)
    return values, indices, new_starts.base


cdef void permute_range(void* context, Py_ssize_t first, Py_ssize_t last) noexcept nogil:
    cdef MatrixMove move = (<MatrixMove*>context)[0]
    cdef Entries column, spare = entries_from(move.spare, move.new_starts[first])
    cdef Py_ssize_t j, k, source, count
    for j in range(first, last):
        column, count = entries_from(move.entries, move.new_starts[j]), move.new_starts[j + 1] - move.new_starts[j]
        source = move.starts[move.columns[j]]
        for k in range(count):
            column.index[k], column.value[k] = move.row_position[move.indices[source + k]], move.values[source + k]
        sort_entries(column, count, spare)

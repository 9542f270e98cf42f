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


def permuted(matrix, columns, row_position, int threads):
    """The values, indices and starts with column k taken from `columns[k]` and row i moved to `row_position[i]`."""
    cdef Py_ssize_t count = len(columns)
    new_starts = starts_of(take(lengths_of(matrix.indptr), columns))
    values, indices = np.empty(matrix.nnz), np.empty(matrix.nnz, np.int32)
    spare_values, spare_indices = np.empty_like(values), np.empty_like(indices)
    cdef MatrixMove move = MatrixMove(
        ints(columns), ints(row_position), ints(matrix.indptr), ints(matrix.indices), readable(matrix.data),
        ints(new_starts), Entries(<int*>ints(indices), numbers(values)),
        Entries(<int*>ints(spare_indices), numbers(spare_values)),
    )
    with nogil:
        in_lists(permute_range, &move, move.new_starts, count, threads)
    return values, indices, new_starts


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

# From a Problem to the arrays of the model that is left.

cdef struct Target:
    Problem* problem
    Line* lines
    const int* kept
    double* lower
    double* upper
    double* costs
    int* starts
    Entries entries, spare


cdef tuple kept_lines(Problem* p, Line* lines, Py_ssize_t count):
    """The positions, lower bounds and upper bounds of the lines that are left."""
    cdef const unsigned char* flags = p.flags + (lines - p.rows)
    cdef Py_ssize_t k, left = 0
    for k in range(count):
        left += not flags[k] & REMOVED
    cdef int[::1] kept = np.empty(left + 1, np.int32)
    lower, upper = np.empty(left), np.empty(left)
    cdef Target target
    target.lines, target.kept, target.lower, target.upper = lines, &kept[0], numbers(lower), numbers(upper)
    with nogil:
        left = 0
        for k in range(count):
            kept[left] = k
            left += not flags[k] & REMOVED
        in_ranges(unload_bounds, &target, 0, left, p.threads)
    return kept.base[:left], lower, upper


cdef void unload_bounds(void* context, Py_ssize_t first, Py_ssize_t last) noexcept nogil:
    cdef Target target = (<Target*>context)[0]
    cdef const double* bound
    cdef Py_ssize_t k
    for k in range(first, last):
        bound = target.lines[target.kept[k]].bound
        target.lower[k], target.upper[k] = bound[LOWER] + 0.0, bound[UPPER] + 0.0  # which turns -0.0 into 0.0


cdef tuple kept_matrix(Problem* p, const int[::1] rows, const int[::1] columns):
    """The costs, and the values, row indices and column starts of the matrix. No rule may be applied afterwards."""
    cdef Py_ssize_t k, count = columns.shape[0]
    cdef int[::1] starts = np.zeros(count + 1, np.int32)
    with nogil:
        for k in range(count):
            starts[k + 1] = starts[k] + p.columns[columns[k]].count
        for k in range(rows.shape[0]):
            p.hashes[rows[k]] = k  # now the row's new number
    costs, values, indices = np.empty(count), np.empty(starts[count]), np.empty(starts[count], np.int32)
    spare_values, spare_indices = np.empty_like(values), np.empty_like(indices)
    cdef Target target
    target.problem, target.kept, target.costs, target.starts = p, ints(columns), numbers(costs), &starts[0]
    target.entries = Entries(<int*>ints(indices), numbers(values))
    target.spare = Entries(<int*>ints(spare_indices), numbers(spare_values))
    with nogil:
        in_lists(unload_columns, &target, target.starts, count, p.threads)
    return costs, values, indices, starts.base


cdef void unload_columns(void* context, Py_ssize_t first, Py_ssize_t last) noexcept nogil:
    cdef Target target = (<Target*>context)[0]
    cdef const Problem* p = target.problem
    cdef Entries entries, spare = entries_from(target.spare, target.starts[first])
    cdef const Line* column
    cdef Py_ssize_t k
    cdef int e, count
    for k in range(first, last):
        column, entries, count = &p.columns[target.kept[k]], entries_from(target.entries, target.starts[k]), 0
        for e in column.slots[:column.used_slots]:
            if p.entries[e].row != DELETED:
                entries.index[count], entries.value[count] = p.hashes[p.entries[e].row], p.entries[e].value
                count += 1
        sort_entries(entries, count, spare)
        target.costs[k] = p.column_data[target.kept[k]].cost

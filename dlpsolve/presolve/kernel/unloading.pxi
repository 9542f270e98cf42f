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
    cdef unsigned char[::1] flags = <unsigned char[:count + 1]>(p.flags + (lines - p.rows))
    kept = where(computed(are_left, np.asarray(flags[:count])))
    cdef Py_ssize_t left = len(kept)
    lower, upper = np.empty(left), np.empty(left)
    cdef Target target
    target.lines, target.kept, target.lower, target.upper = lines, ints(kept), numbers(lower), numbers(upper)
    with nogil:
        in_ranges(unload_bounds, &target, 0, left, p.threads)
    return kept, lower, upper


def are_left(flags):
    return flags & <int>REMOVED == 0


cdef void unload_bounds(void* context, Py_ssize_t first, Py_ssize_t last) noexcept nogil:
    cdef Target target = (<Target*>context)[0]
    cdef const double* bound
    cdef Py_ssize_t k
    for k in range(first, last):
        bound = target.lines[target.kept[k]].bound
        target.lower[k], target.upper[k] = bound[LOWER] + 0.0, bound[UPPER] + 0.0  # which turns -0.0 into 0.0


cdef tuple kept_matrix(Problem* p, rows, columns):
    """The values, row indices and column starts of the matrix. No rule may be applied afterwards."""
    cdef Py_ssize_t count = len(columns), row_count = len(rows)
    lengths = np.empty(count, np.int32)
    cdef Target target, by_row
    target.problem, target.kept, target.starts = p, ints(columns), <int*>ints(lengths)
    by_row.problem, by_row.kept = p, ints(rows)
    with nogil:
        in_ranges(unload_lengths, &target, 0, count, p.threads)
        in_ranges(renumber_rows, &by_row, 0, row_count, p.threads)
    starts = starts_of(lengths)
    values, indices = np.empty(starts[count]), np.empty(starts[count], np.int32)
    spare_values, spare_indices = np.empty_like(values), np.empty_like(indices)
    target.starts = <int*>ints(starts)
    target.entries = Entries(<int*>ints(indices), numbers(values))
    target.spare = Entries(<int*>ints(spare_indices), numbers(spare_values))
    with nogil:
        in_lists(unload_columns, &target, target.starts, count, p.threads)
    return values, indices, starts


cdef void unload_lengths(void* context, Py_ssize_t first, Py_ssize_t last) noexcept nogil:
    cdef Target target = (<Target*>context)[0]
    cdef Py_ssize_t k
    for k in range(first, last):
        target.starts[k] = target.problem.columns[target.kept[k]].count


cdef void renumber_rows(void* context, Py_ssize_t first, Py_ssize_t last) noexcept nogil:
    """A row's new number takes the place of its hash."""
    cdef Target target = (<Target*>context)[0]
    cdef Py_ssize_t k
    for k in range(first, last):
        target.problem.hashes[target.kept[k]] = k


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


cdef all_costs(Problem* p):
    costs = np.empty(p.column_count)
    cdef Target target
    target.problem, target.costs = p, numbers(costs)
    with nogil:
        in_ranges(unload_costs, &target, 0, p.column_count, p.threads)
    return costs


cdef void unload_costs(void* context, Py_ssize_t first, Py_ssize_t last) noexcept nogil:
    cdef Target target = (<Target*>context)[0]
    cdef Py_ssize_t j
    for j in range(first, last):
        target.costs[j] = target.problem.column_data[j].cost

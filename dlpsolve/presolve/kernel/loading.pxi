# Between a Model's arrays and a Problem.

cdef int allocate(Problem* p, int rows, int columns, Py_ssize_t nonzeros) except -1 nogil:
    p.row_count, p.column_count, p.conflict_row, p.smallest = rows, columns, -1, INFINITY
    p.rows = <Line*>zeroed(<size_t>rows + columns, sizeof(Line))
    p.columns = p.rows + rows
    p.queue = <int*>zeroed(<size_t>rows + columns, sizeof(int))
    p.row_data = <RowData*>zeroed(rows, sizeof(RowData))
    p.column_data = <ColumnData*>zeroed(columns, sizeof(ColumnData))
    reserve(<void**>&p.entries, &p.entry_capacity, nonzeros + 1, sizeof(Entry))
    reserve(<void**>&p.slots, &p.slot_capacity, 2 * nonzeros + 1, sizeof(int))
    p.entry_count, p.slot_count, p.lines_waiting = nonzeros, 2 * nonzeros, True
    return 0


cdef void deallocate(Problem* p) noexcept nogil:
    free(p.rows)
    free(p.queue)
    free(p.row_data)
    free(p.column_data)
    free(p.entries)
    free(p.slots)
    free(p.table)
    free(p.parts)


cdef void load_lines(Line* lines, const double[::1] lower, const double[::1] upper,
                     const int[::1] parts) noexcept nogil:
    cdef int k
    for k in range(lower.shape[0]):
        lines[k].bound[LOWER], lines[k].bound[UPPER], lines[k].part, lines[k].stale = lower[k], upper[k], parts[k], True


cdef void load_columns(Problem* p, const int[::1] starts, const int[::1] indices, const double[::1] values,
                       const double[::1] costs) noexcept nogil:
    cdef Line* column
    cdef int j, e
    for j in range(p.column_count):
        column = &p.columns[j]
        column.first_slot = starts[j]
        column.count = column.used_slots = column.slots = starts[j + 1] - starts[j]
        p.column_data[j] = ColumnData(costs[j], fabs(costs[j]), 1.0)
        for e in range(starts[j], starts[j + 1]):
            p.entries[e], p.slots[e] = Entry(indices[e], j, values[e]), e
            p.rows[indices[e]].count += 1
            p.smallest = min(p.smallest, fabs(values[e]))
            add_term(&p.row_data[indices[e]].activity, values[e], column.bound)


cdef void index_rows(Problem* p) noexcept nogil:
    cdef Line* row
    cdef const Activity* activity
    cdef int i, e, first = p.entry_count
    for i in range(p.row_count):
        row, activity = &p.rows[i], &p.row_data[i].activity
        row.first_slot, row.slots = first, row.count
        row.unit = min(activity.largest, 1.0) if row.count else 1.0
        row.stale = is_reducible(activity, row.bound, row.count)
        first += row.count
    for e in range(p.entry_count):
        row = &p.rows[p.entries[e].row]
        p.slots[row.first_slot + row.used_slots] = e
        row.used_slots += 1


cdef tuple kept_lines(const Line* lines, int count):
    """The positions, lower bounds and upper bounds of the lines that are left."""
    cdef int k, kept = 0
    for k in range(count):
        kept += not lines[k].removed
    arrays = np.empty(kept, np.int32), np.empty(kept), np.empty(kept)
    cdef int[::1] positions = arrays[0]
    cdef double[::1] lower = arrays[1], upper = arrays[2]
    kept = 0
    for k in range(count):
        if not lines[k].removed:
            # Adding zero turns -0.0 into 0.0.
            positions[kept], lower[kept], upper[kept] = k, lines[k].bound[LOWER] + 0.0, lines[k].bound[UPPER] + 0.0
            kept += 1
    return arrays


cdef tuple kept_matrix(Problem* p, const int[::1] rows, const int[::1] columns):
    """The costs, and the values, row indices (in no order) and column starts of the matrix."""
    cdef int k, e, nonzeros = 0
    for k in range(columns.shape[0]):
        nonzeros += p.columns[columns[k]].count
    count = columns.shape[0]
    arrays = np.empty(count), np.empty(nonzeros), np.empty(nonzeros, np.int32), np.zeros(count + 1, np.int32)
    cdef double[::1] costs = arrays[0], values = arrays[1]
    cdef int[::1] indices = arrays[2], starts = arrays[3], renumbered = np.empty(p.row_count, np.int32)
    with nogil:
        for k in range(rows.shape[0]):
            renumbered[rows[k]] = k
        nonzeros = 0
        for k in range(columns.shape[0]):
            for e in live(p, &p.columns[columns[k]])[:p.columns[columns[k]].count]:
                indices[nonzeros], values[nonzeros] = renumbered[p.entries[e].row], p.entries[e].value
                nonzeros += 1
            costs[k], starts[k + 1] = p.column_data[columns[k]].cost, nonzeros
    return arrays

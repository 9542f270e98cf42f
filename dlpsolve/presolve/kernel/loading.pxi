# From a Model's arrays to a Problem.

cdef enum:
    SPARE_SHARE = 4  # room for one more entry in so many, which the substitutions of most models do not outgrow

cdef struct Source:
    Problem* problem
    const int* starts
    const int* indices
    const double* values
    const double* costs
    const double* lower
    const double* upper
    const double* row_lower
    const double* row_upper
    int* column_slots
    int* row_slots
    const int* row_starts  # in `row_slots`
    const int* activity_places  # by row: how many before it are not TINY


cdef int allocate(Source* source, Py_ssize_t rows, Py_ssize_t columns, Py_ssize_t nonzeros) except -1 nogil:
    cdef Problem* p = source.problem
    p.row_count, p.column_count, p.line_count, p.infeasible_row = rows, columns, rows + columns, -1
    # One block, so that even a modest model gets huge pages. What is touched least comes last.
    cdef size_t by_line = sizeof(Line) + 2 + 2 * sizeof(int), by_row = sizeof(RowData) + sizeof(Activity)
    cdef size_t size = p.line_count * by_line + rows * by_row + columns * sizeof(ColumnData)
    add_chunk(&p.arena, size + 2 * nonzeros * sizeof(int) + FIRST_CHUNK)
    p.rows = <Line*>take(&p.arena, p.line_count * sizeof(Line))
    p.columns = p.rows + rows
    p.flags = <unsigned char*>take(&p.arena, p.line_count)
    p.chosen = <unsigned char*>take(&p.arena, p.line_count)
    p.hashes = <unsigned int*>take(&p.arena, p.line_count * sizeof(int))
    p.row_data = <RowData*>take(&p.arena, rows * sizeof(RowData))
    p.column_data = <ColumnData*>take(&p.arena, columns * sizeof(ColumnData))
    source.column_slots, source.row_slots = new_slots(p, nonzeros), new_slots(p, nonzeros)
    p.queue = <unsigned int*>take(&p.arena, (p.line_count + 1) * sizeof(int))
    p.activities = <Activity*>take(&p.arena, (rows + 1) * sizeof(Activity))
    p.entry_count = nonzeros
    p.entry_capacity = min(nonzeros + nonzeros // SPARE_SHARE, max(p.most_entries, nonzeros))
    p.entries = <Entry*>allocated(p.entry_capacity, sizeof(Entry))
    memset(p.flags, QUEUED | CHANGED, p.line_count)
    return 0


cdef void deallocate(Problem* p) noexcept nogil:
    free_arena(&p.arena)
    free(p.entries)
    free(p.table)
    free(p.parts)


cdef int load(Problem* p, model) except -1:
    cdef Source source = Source(
        p, ints(model.A.indptr), ints(model.A.indices), readable(model.A.data), readable(model.c),
        readable(model.lower), readable(model.upper), readable(model.row_lower), readable(model.row_upper),
        NULL, NULL, NULL, NULL,
    )
    cdef int j
    allocate(&source, model.shape[0], model.shape[1], model.A.nnz)
    cdef int[::1] row_slots = <int[:p.entry_count + 1]>source.row_slots
    row_starts = group(model.A.indices, p.row_count, out=row_slots[:p.entry_count])[0]
    places = starts_of(computed(are_not_tiny, row_starts[:p.row_count], row_starts[1:]))
    source.row_starts, source.activity_places, p.activity_count = ints(row_starts), ints(places), places[p.row_count]
    p.smallest = min(over(least_magnitude, model.A.data))
    with nogil:
        in_lists(load_columns, &source, source.starts, p.column_count, p.threads)
        in_ranges(load_rows, &source, 0, p.row_count, p.threads)
    if model.Q is not None:
        for j in np.flatnonzero(np.diff(model.Q.indptr)):
            set_flags(p, &p.columns[j], QUADRATIC)
    return 0


def are_not_tiny(starts, ends):
    return (ends - starts > TINY).astype(np.int32)


def least_magnitude(values):
    return np.abs(values).min(initial=INFINITY)


cdef void load_columns(void* context, Py_ssize_t first, Py_ssize_t last) noexcept nogil:
    cdef Source source = (<Source*>context)[0]
    cdef Entry* entries = source.problem.entries
    cdef Line* column
    cdef int j, e
    for j in range(first, last):
        column = &source.problem.columns[j]
        column.bound[LOWER], column.bound[UPPER] = source.lower[j], source.upper[j]
        column.slots = source.column_slots + source.starts[j]
        column.count = column.used_slots = source.starts[j + 1] - source.starts[j]
        source.problem.column_data[j] = ColumnData(source.costs[j], magnitude(fabs(source.costs[j])), 1)
        for e in range(source.starts[j], source.starts[j + 1]):
            entries[e], source.column_slots[e] = Entry(source.indices[e], j, source.values[e]), e


cdef void load_rows(void* context, Py_ssize_t first, Py_ssize_t last) noexcept nogil:
    cdef Source source = (<Source*>context)[0]
    cdef Line* row
    cdef RowData* data
    cdef double largest
    cdef int i, e, begin
    for i in range(first, last):
        row, data, begin = &source.problem.rows[i], &source.problem.row_data[i], source.row_starts[i]
        row.bound[LOWER], row.bound[UPPER] = source.row_lower[i], source.row_upper[i]
        row.slots = source.row_slots + begin
        row.count = row.used_slots = source.row_starts[i + 1] - begin
        source.problem.chosen[i], largest = row.count == 1, row.count == 0
        for e in row.slots[:row.count]:
            largest = max(largest, fabs(source.values[e]))
            if largest >= 1:
                break
        data.shifted[LOWER] = data.shifted[UPPER] = 0
        data.unit, data.activity = min(largest, 1.0), source.activity_places[i] + 1 if row.count > TINY else 0

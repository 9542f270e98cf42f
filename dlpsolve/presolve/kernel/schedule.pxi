# Which rule looks at which line, and when.

cdef void enqueue_waiting(Problem* p) noexcept nogil:
    """Starts a round, in which the long lines that have changed get their turn."""
    cdef Line* line
    cdef int k
    if not p.lines_waiting:
        return
    for k in range(p.row_count + p.column_count):
        line = &p.rows[k]
        if line.stale and not (line.queued or line.removed):
            enqueue(p, line)
    p.lines_waiting = False


cdef int examine_queued(Problem* p, int most) except -1 nogil:
    """Applies the quick rules to the lines in the queue, and to those that this changes in turn."""
    cdef Line* line
    while most and p.queue_length and p.conflict_row < 0:
        line, most = dequeue(p), most - 1
        if line.removed:
            continue
        if line < p.columns:
            examine_row(p, line - p.rows)
        else:
            examine_column(p, line - p.columns)
    return 0


cdef int examine_row(Problem* p, int i) except -1 nogil:
    measure(p, i)
    if reduce_redundant_row(p, i) or reduce_forcing_row(p, i):
        return 0
    if p.rows[i].count == 1:
        reduce_singleton_row(p, i)
    elif p.rows[i].count == 2 and is_fixed(&p.rows[i]):
        reduce_doubleton_equation(p, i)
    return 0


cdef int examine_column(Problem* p, int j) except -1 nogil:
    cdef Line* column = &p.columns[j]
    if column.moved:
        touch_crossing(p, column)
    column.stale = column.moved = False
    if column.curved:
        return 0
    if is_fixed(column):
        fix_column(p, j, LOWER)
    elif column.count == 0:
        reduce_empty_column(p, j)
    elif not reduce_unopposed_column(p, j) and column.count == 1:
        reduce_singleton_column(p, j)
    return 0


cdef int reduce_singleton_column(Problem* p, int j) except -1 nogil:
    return reduce_slack_singleton(p, j) if p.column_data[j].cost == 0 else reduce_free_singleton(p, j)


cdef int sweep_singleton_columns(Problem* p) except -1 nogil:
    """A singleton can become removable through a change elsewhere in its row, of which it does not hear."""
    cdef int j
    for j in range(p.column_count):
        if p.columns[j].count == 1:
            examine_column(p, j)
    return 0

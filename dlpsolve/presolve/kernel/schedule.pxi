# Which rule looks at which line, and when.

cdef int start(Problem* p) except -1 nogil:
    """Fills the queue. Until a line is screened it counts as queued, so that no change brings it up twice.

    Rows that are bounds, and the fixed columns, go first, since they change most activities.
    """
    cdef Py_ssize_t k
    remove_bound_rows(p)
    for k in range(p.row_count):
        if not p.flags[k] & REMOVED and p.rows[k].count <= 1 and p.infeasible_row < 0:
            examine_row(p, k)
    for k in range(p.column_count):
        if is_fixed(&p.columns[k]) and not has(p, &p.columns[k], REMOVED | QUADRATIC) and p.infeasible_row < 0:
            fix_column(p, k, LOWER)
    screen(p, p.rows, p.row_count, is_promising_row, NULL)
    screen(p, p.columns, p.column_count, is_promising_column, NULL)
    for k in range(p.line_count):
        if p.chosen[k]:
            enqueue(p, &p.rows[k])
    return 0


cdef int is_promising_row(Problem* p, Line* row, const void* unused) noexcept nogil:
    cdef Activity spare
    clear_flags(p, row, QUEUED)
    if row.count <= 1 + is_fixed(row):
        return True
    cdef const Activity* activity = measure(p, row - p.rows, &spare)
    update_hash(p, row, NULL)  # while its entries are in the cache
    return has_needless_bound(row, activity) or side_without_room(p, row - p.rows, activity) != NO_SIDE


cdef int is_promising_column(Problem* p, Line* column, const void* unused) noexcept nogil:
    """Every stored activity has just been measured, or is STALE."""
    clear_flags(p, column, QUEUED | STALE | MOVED)
    if has(p, column, QUADRATIC):
        return False
    return column.count == 0 or unopposed_side(p, column) != NO_SIDE or is_removable_singleton(p, column)


cdef inline bint is_removable_singleton(Problem* p, Line* column) noexcept nogil:
    return column.count == 1 and (
        p.column_data[column - p.columns].cost == 0 or active_side(p, p.entries[live(p, column)[0]]) != NO_SIDE
    )


cdef void enqueue_waiting(Problem* p) noexcept nogil:
    """Starts a round, in which the long lines that have changed get their turn."""
    cdef const unsigned char* flags = p.flags
    cdef Py_ssize_t k
    if not p.lines_waiting:
        return
    for k in range(p.line_count):
        if flags[k] & (STALE | QUEUED | REMOVED) == STALE:
            enqueue(p, &p.rows[k])
    p.lines_waiting = False


cdef int examine_queued(Problem* p, int most) except -1 nogil:
    """Applies the quick rules to the lines in the queue, and to those that this changes in turn."""
    cdef Line* line
    while most and p.queue_length and p.infeasible_row < 0:
        line, most = dequeue(p), most - 1
        if has(p, line, REMOVED):
            continue
        if line < p.columns:
            examine_row(p, line - p.rows)
        else:
            examine_column(p, line - p.columns)
    return 0


cdef int examine_row(Problem* p, int i) except -1 nogil:
    cdef Activity spare
    cdef const Activity* activity = measure(p, i, &spare)
    if reduce_redundant_row(p, i, activity) or reduce_forcing_row(p, i, activity):
        return 0
    if p.rows[i].count == 1:
        reduce_singleton_row(p, i)
    elif p.rows[i].count == 2 and is_fixed(&p.rows[i]):
        reduce_doubleton_equation(p, i)
    return 0


cdef int examine_column(Problem* p, int j) except -1 nogil:
    cdef Line* column = &p.columns[j]
    if has(p, column, MOVED):
        touch_crossing(p, column)
    clear_flags(p, column, STALE | MOVED)
    if has(p, column, QUADRATIC):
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


cdef int substitute_columns(Problem* p) except -1 nogil:
    """With the singletons first: one can become removable by a change in its row, of which it does not hear."""
    cdef bint is_worth_it = is_common(p, p.columns, p.column_count, would_be_substituted, NULL, TRIAL_LINES)
    cdef Test test = may_be_eliminated if is_worth_it else may_go_as_singleton
    cdef const unsigned char* chosen = screen(p, p.columns, p.column_count, test, NULL)
    cdef unsigned char* flags = p.flags
    cdef Py_ssize_t k
    for k in range(p.line_count if is_worth_it else 0):
        flags[k] &= ~UNTRIED
    for k in range(p.column_count):
        if chosen[k] and p.columns[k].count == 1:
            examine_column(p, k)
    for k in range(p.column_count if is_worth_it else 0):
        if chosen[k] or has(p, &p.columns[k], UNTRIED):
            reduce_by_substitution(p, &p.columns[k])
    return 0


cdef int may_go_as_singleton(Problem* p, Line* column, const void* unused) noexcept nogil:
    """Worth seeking however rare, since it may take a dense row with it."""
    return column.count == 1 and may_be_eliminated(p, column, NULL)


cdef int may_be_eliminated(Problem* p, Line* column, const void* unused) noexcept nogil:
    cdef Entry pivot
    if column.count > SHORT or not is_near_change(p, column):
        return False
    return is_removable_singleton(p, column) or is_substitutable(p, column, &pivot)


cdef inline bint is_near_change(Problem* p, Line* column) noexcept nogil:
    cdef int e
    if has(p, column, UNTRIED):
        return True
    for e in live(p, column)[:column.count]:
        if p.flags[p.entries[e].row] & UNTRIED:
            return True
    return False

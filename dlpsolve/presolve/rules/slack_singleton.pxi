# A column with one entry and no cost is a slack: its range widens the row's bounds.
#
# A slack with a cost stays. Removing it saves a method nothing, and would spread a large penalty over the row.

cdef int reduce_slack_singleton(Problem* p, int j) except -1 nogil:
    cdef Line* column = &p.columns[j]
    cdef Entry entry = p.entries[live(p, column)[0]]
    cdef Line* row = &p.rows[entry.row]
    if not is_measured(p, entry.row):
        return 0
    cdef Step* step = new_step(p.tape, undo_slack_singleton, entry.row, j)
    cdef int side
    step.coefficient, step.row_terms = entry.value, record(p, row, j)
    step.bound, step.partner_bound = column.bound, row.bound
    for side in range(2):
        shift_bound(p, entry.row, side, entry.value * column.bound[facing(1 - side, entry.value)])
    remove(p, column)
    if is_free(row.bound):
        remove(p, row)
    touch_crossing(p, row)
    return 0


cdef void undo_slack_singleton(const Step* step, const Term* terms, Solution* s) noexcept nogil:
    cdef double size, others = -remainder(0, terms, step.row_terms, s.x, &size)
    s.z[step.column] = -step.coefficient * s.y[step.row]
    share(step, s, others, size, step.coefficient, &s.row_state[step.row], s.y[step.row])

# A column with one entry and no cost is a slack: its range widens the row's bounds.
#
# A slack with a cost stays. Removing it saves a method nothing, and would spread a large penalty over the row.

cdef struct SlackSingleton:  # followed by the row's other terms
    Sharing sharing
    double coefficient
    int row, terms


cdef int reduce_slack_singleton(Problem* p, int j) except -1 nogil:
    cdef Line* column = &p.columns[j]
    cdef Entry entry = p.entries[live(p, column)[0]]
    cdef Line* row = &p.rows[entry.row]
    if is_waiting(p, entry.row):
        return 0
    assume(p, j, NO_SIDE, 0)
    cdef SlackSingleton* step = <SlackSingleton*>push(
        p.steps, postsolve_slack_singleton, sizeof(SlackSingleton), row.count - 1
    )
    cdef int side
    step.row, step.coefficient, step.terms = entry.row, entry.value, copy_terms(p, row, j, <Term*>(step + 1))
    step.sharing.column, step.sharing.bound, step.sharing.partner_bound = j, column.bound, row.bound
    for side in range(2):
        shift_bound(p, entry.row, side, entry.value * column.bound[facing(1 - side, entry.value)])
    remove(p, column)
    if is_free(row.bound):
        remove(p, row)
    touch_crossing(p, row)
    return 0


cdef void postsolve_slack_singleton(const void* record, Solution* s) noexcept nogil:
    cdef const SlackSingleton* step = <const SlackSingleton*>record
    cdef const Term* terms = <const Term*>(step + 1)
    cdef double size, others = -remainder(0, terms, step.terms, s.x, &size)
    s.z[step.sharing.column] = -step.coefficient * s.y[step.row]
    share(&step.sharing, s, others, size, step.coefficient, &s.row_state[step.row], s.y[step.row])

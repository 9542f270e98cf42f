# A row with one entry becomes bounds on its column.

cdef int reduce_singleton_row(Problem* p, int i) except -1 nogil:
    cdef Line* row = &p.rows[i]
    cdef Entry entry = p.entries[live(p, row)[0]]
    cdef double bound[2]
    cdef int side
    for side in range(2):
        bound[facing(side, entry.value)] = row.bound[side] / entry.value
        if finite(row.bound[side]) and too_large(row.bound[side] / entry.value):
            return 0
    cdef Step* step = new_step(p.tape, undo_singleton_row, i, entry.column)
    step.coefficient = entry.value
    remove(p, row)
    tighten(p, &p.columns[entry.column], bound, step)
    return 0


cdef void undo_singleton_row(const Step* step, const Term* terms, Solution* s) noexcept nogil:
    """The reduced cost of a bound that came from the row is the row's multiplier."""
    cdef int side = release(step, s, &s.column_state[step.column], s.z[step.column])
    if side != NO_SIDE:
        s.y[step.row], s.z[step.column] = s.z[step.column] / step.coefficient, 0
        s.row_state[step.row] = state_at(facing(side, step.coefficient))

# A row with one entry becomes bounds on its column.

cdef struct SingletonRow:
    double coefficient
    int row, column
    Tightening tightening


cdef int reduce_singleton_row(Problem* p, int i) except -1 nogil:
    cdef Line* row = &p.rows[i]
    cdef Entry entry = p.entries[live(p, row)[0]]
    cdef double bound[2]
    cdef int side
    for side in range(2):
        bound[facing(side, entry.value)] = row.bound[side] / entry.value
        if finite(row.bound[side]) and too_large(row.bound[side] / entry.value):
            return 0
    cdef SingletonRow* step = <SingletonRow*>push(p.steps, postsolve_singleton_row, sizeof(SingletonRow), 0)
    step.row, step.column, step.coefficient = i, entry.column, entry.value
    remove(p, row)
    step.tightening = tighten(p, &p.columns[entry.column], bound)
    return 0


cdef void postsolve_singleton_row(const void* record, Solution* s) noexcept nogil:
    """The reduced cost of a bound that came from the row is the row's multiplier."""
    cdef const SingletonRow* step = <const SingletonRow*>record
    cdef int side = release(step.tightening, s, &s.column_state[step.column], s.z[step.column])
    if side != NO_SIDE:
        s.y[step.row], s.z[step.column] = s.z[step.column] / step.coefficient, 0
        s.row_state[step.row] = state_at(facing(side, step.coefficient))

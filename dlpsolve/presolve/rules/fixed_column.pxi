# A column whose value is known moves into the row bounds and the offset. Other rules end in this one.

cdef int fix_column(Problem* p, int j, int side) except -1 nogil:
    """Removes column j at one of its bounds, or at zero for NO_SIDE."""
    cdef Line* column = &p.columns[j]
    cdef double value = value_at(column.bound, side)
    cdef Step* step = new_step(p.tape, undo_fixed_column, -1, j)
    cdef int e
    step.side, step.fixed, step.value, step.cost = side, is_fixed(column), value, p.column_data[j].cost
    step.column_terms = record(p, column, -1)
    for e in live(p, column)[:column.count]:
        shift_row(p, p.entries[e].row, p.entries[e].value * value)
    p.offset += step.cost * value
    remove(p, column)
    return 0


cdef void undo_fixed_column(const Step* step, const Term* terms, Solution* s) noexcept nogil:
    cdef int j = step.column
    cdef double size
    s.x[j] = step.value * s.bound_weight
    s.z[j] = remainder(step.cost * s.cost_weight, terms, step.column_terms, s.y, &size)
    s.column_state[j] = state_at(side_of(s.z[j]) if step.fixed else step.side)

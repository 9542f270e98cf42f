# A column whose value is known moves into the row bounds and the offset. Other rules end in this one.

cdef struct FixedColumn:  # followed by the column's terms
    double value
    int column, terms
    signed char side
    char fixed  # by its own bounds


cdef int fix_column(Problem* p, int j, int side) except -1 nogil:
    """Removes column j at one of its bounds, or at zero for NO_SIDE."""
    cdef Line* column = &p.columns[j]
    cdef FixedColumn* step = <FixedColumn*>push(p.steps, postsolve_fixed_column, sizeof(FixedColumn), column.count)
    cdef int e
    step.column, step.side, step.fixed = j, side, is_fixed(column)
    step.value = value_at(column.bound, side)
    step.terms = copy_terms(p, column, -1, <Term*>(step + 1))
    for e in live(p, column)[:column.count]:
        shift_row(p, p.entries[e].row, p.entries[e].value * step.value)
    p.offset += p.column_data[j].cost * step.value
    remove(p, column)
    return 0


cdef inline int fix_by_cost(Problem* p, int j, int side) except -1 nogil:
    """Where the sign of its own cost sends it."""
    assume(p, j, side, 0)
    return fix_column(p, j, side)


cdef void postsolve_fixed_column(const void* record, Solution* s) noexcept nogil:
    cdef const FixedColumn* step = <const FixedColumn*>record
    cdef int j = step.column
    cdef double size
    s.x[j] = step.value * s.bound_weight
    s.z[j] = remainder(s.costs[j] * s.cost_weight, <const Term*>(step + 1), step.terms, s.y, &size)
    s.column_state[j] = state_at(side_of(s.z[j]) if step.fixed else step.side)

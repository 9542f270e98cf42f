# A column with one entry and needless bounds fixes its row's multiplier at cost / coefficient. The sign tells which
# bound of the row is active, so the row is an equation, and goes with the column.

cdef int reduce_free_singleton(Problem* p, int j) except -1 nogil:
    cdef Entry pivot = p.entries[live(p, &p.columns[j])[0]]
    cdef Line* row = &p.rows[pivot.row]
    cdef double multiplier = p.column_data[j].cost / pivot.value
    cdef int side = side_of(multiplier)
    if not (finite(row.bound[side]) and is_stable(p, pivot) and is_implied_free(p, &p.columns[j])):
        return False
    if not is_fixed(row):
        new_step(p.tape, undo_equation, pivot.row, -1).side = side
        row.bound[1 - side] = row.bound[side]
    substitute(p, pivot)
    return True


cdef void undo_equation(const Step* step, const Term* terms, Solution* s) noexcept nogil:
    s.row_state[step.row] = state_at(step.side)

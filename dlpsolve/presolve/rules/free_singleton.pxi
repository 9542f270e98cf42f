# A column with one entry and needless bounds fixes its row's multiplier at cost / coefficient. The sign tells which
# bound of the row is active, so the row is an equation, and goes with the column.

cdef struct MadeEquation:
    int row, side


cdef inline int active_side(Problem* p, Entry pivot) noexcept nogil:
    """NO_SIDE if the rule does not apply."""
    cdef int side = side_of(p.column_data[pivot.column].cost / pivot.value)
    if finite(p.rows[pivot.row].bound[side]) and is_implied_free(p, &p.columns[pivot.column]) and is_stable(p, pivot):
        return side
    return NO_SIDE


cdef int reduce_free_singleton(Problem* p, int j) except -1 nogil:
    cdef Entry pivot = p.entries[live(p, &p.columns[j])[0]]
    cdef Line* row = &p.rows[pivot.row]
    cdef int side = active_side(p, pivot)
    cdef MadeEquation* step
    if side == NO_SIDE:
        return False
    if not is_fixed(row):
        assume(p, j, facing(side, pivot.value), 0)
        step = <MadeEquation*>push(p.steps, postsolve_made_equation, sizeof(MadeEquation), 0)
        step.row, step.side = pivot.row, side
        row.bound[1 - side] = row.bound[side]
    substitute(p, pivot)
    return True


cdef void postsolve_made_equation(const void* record, Solution* s) noexcept nogil:
    cdef const MadeEquation* step = <const MadeEquation*>record
    s.row_state[step.row] = state_at(step.side)

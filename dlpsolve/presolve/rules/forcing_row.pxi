# A row that can only just meet a bound fixes all its columns. One that clearly cannot proves infeasibility.

# A shortfall, relative to the row's numbers. Between these two the row is left for the method to judge.
cdef double HARMLESS_SHORTFALL = 1e-12  # what rounding leaves of a long sum
cdef double CLEAR_SHORTFALL = 1e-6  # well above the usual tolerance, so that the proof passes the check

cdef struct ForcingRow:  # followed by the row's terms
    int row, side, terms


cdef inline double size_at(const Problem* p, int i, const Activity* activity, int side) noexcept nogil:
    return activity.size[1 - side] + p.row_data[i].shifted[side] + fabs(p.rows[i].bound[side])


cdef inline int side_without_room(const Problem* p, int i, const Activity* activity) noexcept nogil:
    cdef double spare
    cdef int side
    for side in range(2):
        spare = room(activity, p.rows[i].bound[side], side)
        if finite(spare) and spare <= min(SUM_ERROR * size_at(p, i, activity, side), LARGEST_SUM_ERROR):
            return side
    return NO_SIDE


cdef inline int reduce_forcing_row(Problem* p, int i, const Activity* activity) except -1 nogil:
    """Returns whether the row has no room, so that no other rule may use it."""
    cdef int side = side_without_room(p, i, activity)
    if side == NO_SIDE:
        return False
    cdef double shortfall = -room(activity, p.rows[i].bound[side], side)
    cdef double size = p.row_data[i].unit + size_at(p, i, activity, side)
    if shortfall <= HARMLESS_SHORTFALL * size:
        force_row(p, i, side)
    elif shortfall > CLEAR_SHORTFALL * size:
        p.infeasible_row, p.infeasible_side = i, side
    return True


cdef int force_row(Problem* p, int i, int side) except -1 nogil:
    cdef Line* row = &p.rows[i]
    cdef ForcingRow* step = <ForcingRow*>push(p.steps, postsolve_forcing_row, sizeof(ForcingRow), row.count)
    cdef Term* terms = <Term*>(step + 1)
    cdef Line* column
    cdef int k, column_side
    step.row, step.side, step.terms = i, side, copy_terms(p, row, -1, terms)
    remove(p, row)
    for k in range(step.terms):
        column, column_side = &p.columns[terms[k].index], facing(1 - side, terms[k].value)
        column.bound[1 - column_side] = column.bound[column_side]
        set_flags(p, column, MOVED)
        if not has(p, column, QUADRATIC):
            fix_column(p, terms[k].index, column_side)
    return 0


cdef void postsolve_forcing_row(const void* record, Solution* s) noexcept nogil:
    """The multiplier is the smallest that gives each column's reduced cost the sign of its bound."""
    cdef const ForcingRow* step = <const ForcingRow*>record
    cdef const Term* terms = <const Term*>(step + 1)
    cdef double multiplier = 0, needed
    cdef int k, j, binding = -1
    for k in range(step.terms):
        needed = s.z[terms[k].index] / terms[k].value
        if inward(step.side) * (needed - multiplier) > 0:
            multiplier, binding = needed, terms[k].index
    for k in range(step.terms):
        j = terms[k].index
        s.z[j] = unless_cancelled(s.z[j] - terms[k].value * multiplier, fabs(s.z[j]))
        s.column_state[j] = state_at(facing(1 - step.side, terms[k].value))
    if binding >= 0:
        s.y[step.row], s.row_state[step.row], s.column_state[binding] = multiplier, state_at(step.side), BASIC

# A row that can only just meet a bound fixes all its columns. One that clearly cannot proves infeasibility.

# A shortfall, relative to the row's numbers. Between these two the row is left for the method to judge.
cdef double HARMLESS_SHORTFALL = 1e-12
cdef double CLEAR_SHORTFALL = 1e-6


cdef int reduce_forcing_row(Problem* p, int i) except -1 nogil:
    """Returns whether the row has no room, so that no other rule may use it."""
    cdef const RowData* data = &p.row_data[i]
    cdef double bound, spare, size
    cdef int side
    for side in range(2):
        bound = p.rows[i].bound[side]
        spare = room(&data.activity, bound, side)
        size = data.activity.size[1 - side] + data.shifted[side] + fabs(bound)
        if not finite(spare) or spare > min(ROUNDING * size, LARGEST_ROUNDING):
            continue
        if -spare <= HARMLESS_SHORTFALL * (p.rows[i].unit + size):
            force_row(p, i, side)
        elif -spare > CLEAR_SHORTFALL * (p.rows[i].unit + size):
            p.conflict_row, p.conflict_side = i, side
        return True
    return False


cdef int force_row(Problem* p, int i, int side) except -1 nogil:
    cdef Line* row = &p.rows[i]
    cdef Step* step = new_step(p.tape, undo_forcing_row, i, -1)
    cdef Line* column
    cdef Term term
    cdef int k, column_side, first = step.first_term
    step.side, step.row_terms = side, record(p, row, -1)
    remove(p, row)
    for k in range(first, p.tape.term_count):
        term = p.tape.terms[k]
        column, column_side = &p.columns[term.index], facing(1 - side, term.value)
        column.bound[1 - column_side], column.moved = column.bound[column_side], True
        if not column.curved:
            fix_column(p, term.index, column_side)
    return 0


cdef void undo_forcing_row(const Step* step, const Term* terms, Solution* s) noexcept nogil:
    """The multiplier is the smallest that gives each column's reduced cost the sign of its bound."""
    cdef double multiplier = 0, needed
    cdef int k, j, binding = -1
    for k in range(step.row_terms):
        needed = s.z[terms[k].index] / terms[k].value
        if inward(step.side) * (needed - multiplier) > 0:
            multiplier, binding = needed, terms[k].index
    for k in range(step.row_terms):
        j = terms[k].index
        s.z[j] = without_dust(s.z[j] - terms[k].value * multiplier, fabs(s.z[j]))
        s.column_state[j] = state_at(facing(1 - step.side, terms[k].value))
    if binding >= 0:
        s.y[step.row], s.row_state[step.row], s.column_state[binding] = multiplier, state_at(step.side), BASIC

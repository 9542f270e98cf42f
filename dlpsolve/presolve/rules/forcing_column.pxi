# A column without cost that can go on for ever in a direction that helps all its rows makes those rows needless.

cdef int reduce_forcing_column(Problem* p, int j, int side) except -1 nogil:
    """`side` is the column's infinite bound."""
    cdef Line* column = &p.columns[j]
    cdef Step* step
    cdef Entry entry
    cdef int e
    for e in live(p, column)[:column.count]:
        entry = p.entries[e]
        if not is_free(p.rows[entry.row].bound):
            step = new_step(p.tape, undo_forced_away_row, entry.row, j)
            step.side, step.coefficient = facing(1 - side, entry.value), entry.value
            step.bound, step.row_terms = p.rows[entry.row].bound, record(p, &p.rows[entry.row], j)
        remove(p, &p.rows[entry.row])
    fix_column(p, j, resting_side(column.bound))
    return 0


cdef void undo_forced_away_row(const Step* step, const Term* terms, Solution* s) noexcept nogil:
    """The column moves on until this row holds too. The row that moves it last is the nonbasic one."""
    cdef double size, rest = remainder(step.bound[step.side] * s.bound_weight, terms, step.row_terms, s.x, &size)
    if inward(step.side) * (rest - step.coefficient * s.x[step.column]) <= 0:
        return
    if s.column_state[step.column] == BASIC:
        s.row_state[s.binding_row] = BASIC
    s.x[step.column], s.column_state[step.column] = rest / step.coefficient, BASIC
    s.binding_row, s.row_state[step.row] = step.row, state_at(step.side)

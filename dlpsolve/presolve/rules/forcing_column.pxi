# A column without cost that can go on for ever in a direction that helps all its rows makes those rows needless.

cdef struct ForcedAwayRow:  # followed by the row's other terms
    double coefficient, bound
    int row, column, side, terms


cdef int reduce_forcing_column(Problem* p, int j, int side) except -1 nogil:
    """`side` is the column's infinite bound."""
    cdef Line* column = &p.columns[j]
    cdef ForcedAwayRow* step
    cdef Line* row
    cdef Entry entry
    cdef int e
    assume(p, j, NO_SIDE, 0)
    for e in live(p, column)[:column.count]:
        entry = p.entries[e]
        row = &p.rows[entry.row]
        if not is_free(row.bound):
            step = <ForcedAwayRow*>push(p.steps, postsolve_forced_away_row, sizeof(ForcedAwayRow), row.count - 1)
            step.row, step.column, step.coefficient = entry.row, j, entry.value
            step.side = facing(1 - side, entry.value)
            step.bound, step.terms = row.bound[step.side], copy_terms(p, row, j, <Term*>(step + 1))
        remove(p, row)
    fix_column(p, j, resting_side(column.bound))
    return 0


cdef void postsolve_forced_away_row(const void* record, Solution* s) noexcept nogil:
    """The column moves on until this row holds too. The row that moves it last is the nonbasic one."""
    cdef const ForcedAwayRow* step = <const ForcedAwayRow*>record
    cdef const Term* terms = <const Term*>(step + 1)
    cdef double size, rest = remainder(step.bound * s.bound_weight, terms, step.terms, s.x, &size)
    if inward(step.side) * (rest - step.coefficient * s.x[step.column]) <= 0:
        return
    if s.column_state[step.column] == BASIC:
        s.row_state[s.binding_row] = BASIC
    s.x[step.column], s.column_state[step.column] = rest / step.coefficient, BASIC
    s.binding_row, s.row_state[step.row] = step.row, state_at(step.side)

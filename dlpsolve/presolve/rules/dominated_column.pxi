# A column whose reduced cost has one sign for all feasible multipliers rests at that bound. The postsolve is that of a
# fixed column.

cdef struct Witnesses:
    # By side, the singleton column's entry that bounds a row's multiplier, counted from 1; or 0.
    int entry[2]


cdef inline int unopposed_side(Problem* p, Line* column) noexcept nogil:
    """The quick case: neither the cost nor any row objects to the column moving towards this side."""
    cdef double cost = p.column_data[column - p.columns].cost
    cdef int side, e
    for side in range(2):
        if inward(side) * cost < 0:
            continue
        for e in live(p, column)[:column.count]:
            if finite(p.rows[p.entries[e].row].bound[facing(side, p.entries[e].value)]):
                break
        else:
            return side if finite(column.bound[side]) or cost == 0 else NO_SIDE
    return NO_SIDE


cdef inline int reduce_unopposed_column(Problem* p, int j) except -1 nogil:
    cdef int side = unopposed_side(p, &p.columns[j])
    if side == NO_SIDE:
        return False
    if finite(p.columns[j].bound[side]):
        fix_by_cost(p, j, side)
    else:
        reduce_forcing_column(p, j, side)
    return True


cdef int fix_dominated_columns(Problem* p) except -1 nogil:
    cdef Witnesses* witnesses = <Witnesses*>zeroed(p.row_count, sizeof(Witnesses))
    cdef const unsigned char* sides = NULL
    cdef int j
    if find_witnesses(p, witnesses) and is_common(p, p.columns, p.column_count, dominated_side, witnesses, TRIAL_LINES):
        sides = screen(p, p.columns, p.column_count, dominated_side, witnesses)
    try:
        for j in range(p.column_count if sides != NULL else 0):
            if sides[j]:
                assume_dominated(p, witnesses, j, sides[j] - 1)
                fix_column(p, j, sides[j] - 1)
    finally:
        free(witnesses)
    return 0


cdef inline int assume_dominated(Problem* p, const Witnesses* witnesses, int j, int side) except -1 nogil:
    cdef Premise* premise = assume(p, j, side, p.columns[j].count)
    cdef const Entry* entry
    cdef int e, witness
    for e in live(p, &p.columns[j])[:p.columns[j].count]:
        entry = &p.entries[e]
        witness = witnesses[entry.row].entry[facing(1 - side, entry.value)] - 1
        if witness >= 0:
            add_term(premise, p.entries[witness].column, entry.value / p.entries[witness].value)
    return 0


cdef inline double multiplier_bound(const Problem* p, const Witnesses* witnesses, int i, int side) noexcept nogil:
    """An infinite bound signs a multiplier: a row's own, or through a singleton column's reduced cost, its row's."""
    cdef int e = witnesses[i].entry[side] - 1
    if e >= 0:
        return p.column_data[p.entries[e].column].cost / p.entries[e].value
    return -inward(side) * INFINITY if finite(p.rows[i].bound[1 - side]) else 0.0


cdef int is_witness(Problem* p, Line* column, const void* unused) noexcept nogil:
    return column.count == 1 and not has(p, column, QUADRATIC) and not (
        finite(column.bound[LOWER]) and finite(column.bound[UPPER])
    )


cdef bint find_witnesses(Problem* p, Witnesses* witnesses) noexcept nogil:
    """Returns whether any column tells more than the rows do."""
    cdef const unsigned char* chosen = screen(p, p.columns, p.column_count, is_witness, NULL)
    cdef bint found = False
    cdef double limit
    cdef int i, j, e, side, end
    for j in range(p.column_count):
        if not chosen[j]:
            continue
        e = live(p, &p.columns[j])[0]
        i, limit = p.entries[e].row, p.column_data[j].cost / p.entries[e].value
        for side in range(2):
            end = facing(side, p.entries[e].value)
            if finite(p.columns[j].bound[side]):
                continue
            if inward(end) * (limit - multiplier_bound(p, witnesses, i, end)) > 0:
                witnesses[i].entry[end], found = e + 1, True
    return found


cdef int dominated_side(Problem* p, Line* column, const void* witnesses) noexcept nogil:
    """The side plus one, or 0."""
    cdef int side
    for side in range(2):
        if finite(column.bound[side]) and is_dominated(p, <const Witnesses*>witnesses, column, side):
            return side + 1
    return 0


cdef inline bint is_dominated(Problem* p, const Witnesses* witnesses, Line* column, int side) noexcept nogil:
    cdef double worst = p.column_data[column - p.columns].cost, size = fabs(worst), term
    cdef const Entry* entry
    cdef int e
    if has(p, column, QUADRATIC):
        return False
    for e in live(p, column)[:column.count]:
        entry = &p.entries[e]
        term = entry.value * multiplier_bound(p, witnesses, entry.row, facing(1 - side, entry.value))
        # A witness must stay, or the method's multipliers need not obey its bound.
        if not finite(term) or e + 1 in (witnesses[entry.row].entry[LOWER], witnesses[entry.row].entry[UPPER]):
            return False
        worst -= term
        size += fabs(term)
    return nonnegative(inward(side) * worst, size)

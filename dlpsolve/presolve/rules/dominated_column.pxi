# A column whose reduced cost has one sign for all feasible multipliers rests at that bound. The undo is that of a
# fixed column.

cdef struct MultiplierRange:
    double bound[2]
    int witness[2]  # the column that gave the bound, or -1


cdef int reduce_unopposed_column(Problem* p, int j) except -1 nogil:
    """The quick case: neither the cost nor any row objects to the column moving towards one side."""
    cdef Line* column = &p.columns[j]
    cdef double cost = p.column_data[j].cost
    cdef int side, e
    for side in range(2):
        if inward(side) * cost < 0:
            continue
        for e in live(p, column)[:column.count]:
            if finite(p.rows[p.entries[e].row].bound[facing(side, p.entries[e].value)]):
                break
        else:
            if finite(column.bound[side]):
                fix_column(p, j, side)
            elif cost == 0:
                reduce_forcing_column(p, j, side)
            return column.removed
    return False


cdef int fix_dominated_columns(Problem* p) except -1 nogil:
    cdef MultiplierRange* ranges = <MultiplierRange*>zeroed(p.row_count, sizeof(MultiplierRange))
    cdef int j, side
    try:
        if not bound_multipliers(p, ranges):
            return 0
        for j in range(p.column_count):
            for side in range(2):
                if is_dominated(p, ranges, j, side):
                    fix_column(p, j, side)
    finally:
        free(ranges)
    return 0


cdef bint bound_multipliers(Problem* p, MultiplierRange* ranges) noexcept nogil:
    """An infinite bound signs a multiplier: a row's own, or through a singleton column's reduced cost, its row's.

    Returns whether any column told more than the rows do.
    """
    cdef bint found = False
    cdef Entry entry
    cdef double limit
    cdef int i, j, side, end
    for i in range(p.row_count):
        for side in range(2):
            ranges[i].bound[side] = -inward(side) * INFINITY if finite(p.rows[i].bound[1 - side]) else 0.0
            ranges[i].witness[side] = -1
    for j in range(p.column_count):
        if p.columns[j].count != 1 or p.columns[j].curved:
            continue
        entry = p.entries[live(p, &p.columns[j])[0]]
        limit = p.column_data[j].cost / entry.value
        for side in range(2):
            end = facing(side, entry.value)
            if not finite(p.columns[j].bound[side]) and inward(end) * (limit - ranges[entry.row].bound[end]) > 0:
                ranges[entry.row].bound[end], ranges[entry.row].witness[end], found = limit, j, True
    return found


cdef inline bint is_dominated(Problem* p, const MultiplierRange* ranges, int j, int side) noexcept nogil:
    cdef Line* column = &p.columns[j]
    cdef double worst = p.column_data[j].cost, size = fabs(worst), term
    cdef const MultiplierRange* multiplier
    cdef int e
    if column.removed or column.curved or not finite(column.bound[side]):
        return False
    for e in live(p, column)[:column.count]:
        multiplier = &ranges[p.entries[e].row]
        term = p.entries[e].value * multiplier.bound[facing(1 - side, p.entries[e].value)]
        # A witness must stay, or the method's multipliers need not obey its bound.
        if not finite(term) or multiplier.witness[LOWER] == j or multiplier.witness[UPPER] == j:
            return False
        worst -= term
        size += fabs(term)
    return nonnegative(inward(side) * worst, size)

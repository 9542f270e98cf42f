# Two columns that are multiples of each other become one if their costs are too. Otherwise the dearer rests at a
# bound, provided that the cheaper can take over without limit.

cdef struct ParallelColumns:
    Sharing sharing
    double ratio
    int kept


cdef int merge_columns(Problem* p, int kept, int j, double ratio) except -1 nogil:
    cdef double cost = p.column_data[j].cost
    cdef double excess = unless_cancelled(cost - ratio * p.column_data[kept].cost, fabs(cost))
    if is_fixed(&p.columns[j]) or is_fixed(&p.columns[kept]):
        return 0
    if excess == 0:
        return add_columns(p, kept, j, ratio)
    # Moving j towards `side` and `kept` towards `opposite` leaves the rows as they are, and lowers the cost.
    cdef int side = side_of(excess), opposite = facing(1 - side, ratio)
    cdef bint j_stops = finite(p.columns[j].bound[side]), kept_stops = finite(p.columns[kept].bound[opposite])
    if j_stops == kept_stops:
        return 0
    add_term(assume(p, j, side, 1), kept, ratio)
    return fix_column(p, j, side) if j_stops else fix_column(p, kept, opposite)


cdef int add_columns(Problem* p, int kept, int j, double ratio) except -1 nogil:
    """Column `kept` comes to stand for x[kept] + ratio * x[j]."""
    cdef Line* column = &p.columns[j]
    cdef Line* partner = &p.columns[kept]
    cdef double bound[2]
    cdef int side
    for side in range(2):
        bound[side] = partner.bound[side] + ratio * column.bound[facing(side, ratio)]
        if finite(bound[side]) and too_large(bound[side]):
            return 0
    # A free sum may be nonbasic at zero, which must then be a resting place of both.
    if is_free(bound) and not (rests_at_zero(column) and rests_at_zero(partner)):
        return 0
    add_term(assume(p, j, NO_SIDE, 1), kept, ratio)
    cdef ParallelColumns* step = <ParallelColumns*>push(p.steps, postsolve_parallel_columns, sizeof(ParallelColumns), 0)
    step.kept, step.ratio = kept, ratio
    step.sharing.column, step.sharing.bound, step.sharing.partner_bound = j, column.bound, partner.bound
    partner.bound = bound
    inherit_amplification(p, kept, j, 1 / ratio)
    remove(p, column)
    touch(p, partner)
    return 0


cdef inline bint rests_at_zero(const Line* column) noexcept nogil:
    return value_at(column.bound, resting_side(column.bound)) == 0


cdef void postsolve_parallel_columns(const void* record, Solution* s) noexcept nogil:
    cdef const ParallelColumns* step = <const ParallelColumns*>record
    cdef int kept = step.kept
    s.z[step.sharing.column] = step.ratio * s.z[kept]
    s.x[kept] = share(&step.sharing, s, s.x[kept], fabs(s.x[kept]), -step.ratio, &s.column_state[kept], s.z[kept])
    if s.column_state[kept] == AT_ZERO:
        s.column_state[kept] = state_at(resting_side(step.sharing.partner_bound))

# What a row's terms can sum to within their columns' bounds, and what follows from it.

cdef inline void add_term(Activity* activity, double coefficient, const double* bound) noexcept nogil:
    cdef double term
    cdef int side
    for side in range(2):
        term = coefficient * bound[side ^ (coefficient < 0)]
        activity.infinite[side] += not finite(term)
        term = term if finite(term) else 0.0
        activity.extreme[side] += term
        activity.size[side] += fabs(term)
    activity.largest = max(activity.largest, fabs(coefficient))


cdef void measure(Problem* p, int i) noexcept nogil:
    cdef Activity activity
    cdef int e
    memset(&activity, 0, sizeof(Activity))
    for e in live(p, &p.rows[i])[:p.rows[i].count]:
        add_term(&activity, p.entries[e].value, p.columns[p.entries[e].column].bound)
    p.row_data[i].activity = activity
    p.rows[i].stale = False


cdef inline bint is_measured(Problem* p, int i) noexcept nogil:
    """Brings a short row's activity up to date. A long one that has changed must wait for the next round."""
    if p.rows[i].stale and p.rows[i].count <= SHORT:
        measure(p, i)
    return not p.rows[i].stale


cdef inline bint always_meets(const Activity* activity, double bound, int side) noexcept nogil:
    if not finite(bound):
        return True
    return not activity.infinite[side] and nonnegative(
        inward(side) * (activity.extreme[side] - bound), activity.size[side] + fabs(bound)
    )


cdef inline double room(const Activity* activity, double bound, int side) noexcept nogil:
    """How far inside a bound the row can get. It is negative if the bound cannot be met."""
    return INFINITY if activity.infinite[1 - side] else inward(side) * (activity.extreme[1 - side] - bound)


cdef inline bint is_reducible(const Activity* activity, const double* bound, int count) noexcept nogil:
    """Whether a row is worth showing to the quick rules."""
    cdef int side
    for side in range(2):
        if finite(bound[side]) and room(activity, bound[side], side) <= DUST * activity.size[1 - side]:
            return True
    return count <= 1 + (bound[LOWER] == bound[UPPER]) or (
        always_meets(activity, bound[LOWER], LOWER) and always_meets(activity, bound[UPPER], UPPER)
    )


cdef inline bint implies(const Activity* activity, const double* row_bound, double coefficient, const double* bound,
                         int side) noexcept nogil:
    """Whether a row and the bounds of its other columns keep a column within one of its own finite bounds."""
    cdef int row_side = facing(side, coefficient)
    cdef double own = coefficient * bound[1 - side], limit = coefficient * bound[side]
    if not finite(row_bound[row_side]) or activity.infinite[1 - row_side] > (not finite(own)):
        return False
    cdef double others = activity.extreme[1 - row_side] - (own if finite(own) else 0.0)
    return nonnegative(
        inward(row_side) * (row_bound[row_side] - others - limit),
        activity.size[1 - row_side] + fabs(row_bound[row_side]) + fabs(limit),
    )


cdef bint is_implied_free(Problem* p, Line* column) noexcept nogil:
    """Whether the rows make both of a column's bounds needless."""
    cdef const Entry* entry
    cdef int side, e
    if column.moved:
        return False
    for side in range(2):
        if not finite(column.bound[side]):
            continue
        for e in live(p, column)[:column.count]:
            entry = &p.entries[e]
            if is_measured(p, entry.row) and implies(
                &p.row_data[entry.row].activity, p.rows[entry.row].bound, entry.value, column.bound, side
            ):
                break
        else:
            return False
    return True

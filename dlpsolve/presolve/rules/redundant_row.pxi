# A row bound that the column bounds already enforce is dropped, and a row with no bound left is removed. That covers
# empty and free rows. Such a row is basic with a zero multiplier, so there is no step to postsolve.

cdef inline bint has_needless_bound(const Line* row, const Activity* activity) noexcept nogil:
    cdef int side
    for side in range(2):
        if finite(row.bound[side]) and always_meets(activity, row.bound[side], side):
            return True
    return is_free(row.bound)


cdef inline bint reduce_redundant_row(Problem* p, int i, const Activity* activity) noexcept nogil:
    cdef Line* row = &p.rows[i]
    cdef bint needless[2]
    cdef int side
    for side in range(2):
        needless[side] = always_meets(activity, row.bound[side], side)
    if needless[LOWER] and needless[UPPER]:
        remove(p, row)
        return True
    for side in range(2):
        # An equation is worth more whole: it needs no slack, and can eliminate a column.
        if needless[side] and finite(row.bound[side]) and not is_fixed(row):
            row.bound[side] = -inward(side) * INFINITY
            touch_crossing(p, row)
    return False

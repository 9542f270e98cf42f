# Ranging at an optimal basis. Each variable has four numbers in `ranges`: the least and the greatest change of its
# cost, written for a basic column, and of its value, written for a nonbasic row, that keep the basis optimal.

cdef double LEAST_RANGING_RATE = 1e-11  # a smaller entry is the rounding of a zero


cdef int range_next(Tableau t) except -1 nogil:
    """Visits the positions in the basis, and then the rows."""
    cdef int j, columns = t.variables - t.rows
    if t.cursor == 2 * t.rows:
        return FINISHED
    if t.cursor < t.rows:
        j = t.basis[t.cursor]
        if j < columns:
            form_row(t, t.cursor)
            t.ranges[RANGE_ENDS * <long> j] = -longest_dual_step(t, -1)
            t.ranges[RANGE_ENDS * <long> j + 1] = longest_dual_step(t, 1)
    else:
        j = columns + t.cursor - t.rows
        if t.state[j] != BASIC:
            t.factors.ftran_column(j, t.column)
            t.ranges[RANGE_ENDS * <long> j + 2] = -longest_primal_step(t, -1)
            t.ranges[RANGE_ENDS * <long> j + 3] = longest_primal_step(t, 1)
    t.cursor += 1
    return GOING


cdef double longest_dual_step(Tableau t, double direction) noexcept nogil:
    cdef int k
    cdef double longest = INFINITY
    for k in range(collect_candidates(t, direction, LEAST_RANGING_RATE)):
        longest = min(longest, max(t.candidates[k].slack, 0.0) / t.candidates[k].rate)
    return longest


cdef double longest_primal_step(Tableau t, double direction) noexcept nogil:
    cdef int k, p
    cdef double rate, longest = INFINITY
    for k in range(t.column.count):
        p = t.column.index[k]
        rate = -direction * t.column.value[p]
        if fabs(rate) > LEAST_RANGING_RATE:
            longest = min(longest, max(room_to_move(&t.basic[p], rate), 0.0) / fabs(rate))
    return longest

# The primal ratio test, by Harris's two passes.

cdef double LEAST_ROOM = 0.01  # tolerances; a variable that is beyond even those still allows a step


cdef struct PrimalChoice:
    int position  # -1 when no basic variable blocks
    double step  # never negative
    bint to_upper


cdef inline double room_to_move(Basic* basic, double rate) noexcept nogil:
    return basic.upper - basic.value if rate > 0 else basic.value - basic.lower


cdef PrimalChoice primal_ratio_test(Tableau t, double direction, double longest, double least) noexcept nogil:
    """For a move of at most `longest` by the variable whose column is `column`."""
    cdef int k, p
    cdef double rate, room, largest = least, bound = longest
    cdef PrimalChoice choice = PrimalChoice(-1, longest, False)
    for k in range(t.column.count):
        p = t.column.index[k]
        rate = -direction * t.column.value[p]
        room = max(room_to_move(&t.basic[p], rate) + t.primal_tolerance, LEAST_ROOM * t.primal_tolerance)
        if room < bound * fabs(rate) and fabs(rate) > least:
            bound = room / fabs(rate)
    t.own_work += CHOICE_WORK * t.column.count
    if bound >= longest:
        return choice
    for k in range(t.column.count):
        p = t.column.index[k]
        rate = -direction * t.column.value[p]
        room = room_to_move(&t.basic[p], rate)
        if fabs(rate) > largest and room <= bound * fabs(rate):
            largest = fabs(rate)
            choice = PrimalChoice(p, max(room, 0.0) / largest, rate > 0)
    return choice

# The postsolve that slack singletons and parallel columns have in common.

cdef struct Sharing:
    double bound[2]
    double partner_bound[2]
    int column


cdef double share(const Sharing* step, Solution* s, double total, double size, double ratio,
                  signed char* partner_state, double multiplier) noexcept nogil:
    """Gives the step's column a value x for which its partner, total + ratio * x, is within bounds. Returns the latter.

    The partner has stood for both, with the given state and multiplier. At most one of the two ends up basic.
    """
    cdef double bound[2]
    cdef double partner_bound[2]
    weigh_bounds(s, step.bound, bound)
    weigh_bounds(s, step.partner_bound, partner_bound)
    cdef int j = step.column, held = pressed_side(s, partner_state[0], multiplier, False) if s.has_basis else NO_SIDE
    cdef int side = resting_side(step.bound) if held == NO_SIDE else facing(1 - held, ratio)
    s.x[j], s.column_state[j] = value_at(bound, side), state_at(side)
    cdef double wanted = total + ratio * s.x[j]
    cdef double partner = snapped(wanted, size + fabs(ratio * s.x[j]), partner_bound)
    if held != NO_SIDE:
        return partner_bound[held]
    if fabs(partner - wanted) > DROP_TOLERANCE * (size + fabs(ratio * s.x[j])):
        size += fabs(partner)
        s.x[j] = snapped(unless_cancelled(partner - total, size) / ratio, size / fabs(ratio), bound)
        s.column_state[j], partner_state[0] = BASIC, state_at(LOWER if partner > wanted else UPPER)
    return partner

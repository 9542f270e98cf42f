# The choices of the simplex method: what enters, what leaves, and how many pieces of the value function are passed.


cdef struct Move:
    int column, sign  # a nonbasic variable and its direction
    double length
    int blocker  # the slot of the variable that ends the move, or NONE

cdef struct Effort:
    int64_t moves_left  # in this block; none left means cycling
    int64_t stalled  # moves in a row without progress
    uint64_t random
    int64_t work  # entries touched since the last poll
    void *poll  # a Poll


cdef inline double jitter(Tableau *t, Effort *effort) noexcept nogil:
    """A factor on every preference: 1 until the block stalls, then random, which breaks any cycle."""
    if effort.stalled <= t.rows + t.columns:
        return 1
    effort.random = effort.random * RANDOM_MULTIPLIER + RANDOM_INCREMENT
    cdef double uniform = ((effort.random >> (64 - RANDOM_BITS)) + 1) / <double> (1 << RANDOM_BITS)
    return uniform * uniform


cdef inline bint at_bound(Variable *v, int sign) noexcept nogil:
    return v.value >= v.upper if sign > 0 else v.value <= v.lower


cdef inline double cost_of_moving(Tableau *t, int column, int sign) noexcept nogil:
    """For each unit of a nonbasic variable in one direction; infinite where a bound forbids it."""
    cdef Variable *v = t.slots + column
    if not at_bound(v, sign):
        return sign * v.reduced
    if column == t.inlet and 0 <= t.piece + sign < t.function.count:
        return sign * price_with(v, t.function.pieces[t.piece + sign].slope)
    return INFINITY


cdef inline Move best_entering(Tableau *t, Effort *effort) noexcept nogil:
    cdef Move move = Move(NONE, 0, INFINITY, NONE)
    cdef int j, sign
    cdef double gain, best = 0
    for j in range(t.columns):
        sign = 1 if t.slots[j].reduced < 0 else -1
        gain = -cost_of_moving(t, j, sign) * t.slots[j].unit * jitter(t, effort)
        if gain > best:
            best, move.column, move.sign = gain, j, sign
    return move


cdef inline double bound_ahead(Tableau *t, Variable *v, double rate) noexcept nogil:
    if t.repairing and v.cost != 0:
        if v.cost * rate > 0:
            return rate * INFINITY
        rate = -rate
    return v.upper if rate > 0 else v.lower


cdef inline void stop_at_bounds(Tableau *t, Effort *effort, Move *move) noexcept nogil:
    """The primal ratio test, over all basic variables but the inlet. Of tied rows the largest pivot wins."""
    cdef int i
    cdef double rate, room, size, best = INFINITY
    cdef Variable *v
    for i in range(t.columns, t.columns + t.rows):
        rate = entry(t, i, move.column) * move.sign
        if rate == 0 or i == t.inlet:
            continue
        v = t.slots + i
        room = max((bound_ahead(t, v, rate) - v.value) / rate, 0.0)
        if room <= move.length * (1 + TIE):
            size = fabs(rate) * v.weight * jitter(t, effort)
            if room < move.length * (1 - TIE) or size > best:
                move.length, move.blocker, best = room, i, size


cdef inline Move dual_ratio_test(Tableau *t, Effort *effort, int slot, int sign) noexcept nogil:
    """The nonbasic variable that moves a basic one in direction `sign` at the least cost.

    The move's `length` is that cost, for each unit of the basic variable.
    """
    cdef Move move = Move(NONE, 0, INFINITY, slot)
    cdef int j, direction
    cdef double rate, ratio, size, best = INFINITY
    for j in range(t.columns):
        rate = entry(t, slot, j) * sign
        if rate == 0 or j == t.outlet:
            continue
        direction = 1 if rate > 0 else -1
        ratio = max(cost_of_moving(t, j, direction), 0.0) / fabs(rate)
        if ratio <= move.length * (1 + TIE):
            size = fabs(rate) * t.slots[j].unit * jitter(t, effort)
            if ratio < move.length * (1 - TIE) or size > best:
                move.column, move.sign, move.length, best = j, direction, ratio, size
    return move


cdef inline bint reaches_knot(Tableau *t, Move *move, double rate) noexcept nogil:
    cdef Variable *inlet = t.slots + t.inlet
    return ((inlet.upper if rate > 0 else inlet.lower) - inlet.value) / rate < move.length


cdef inline void pass_breakpoints(
    Tableau *t, Move *move, double allowance, double far_enough, bint finite, Pool *trail
) noexcept nogil:
    """Takes the inlet across knots without a pivot, and shortens the move to the first that it may not cross.

    That is the end of its domain, a knot where its slope has grown by more than `allowance`, one that is `far_enough`
    along the move, or with `finite` the start of an endless piece. `trail`, if any, gets the pieces left behind.
    """
    cdef Variable *mover = t.slots + move.column
    cdef double carried = response(t, t.inlet, move.column)
    cdef int sign = 1 if carried * move.sign > 0 else -1, ahead = sign > 0, piece = t.piece
    cdef int last = t.function.count - 1 if ahead else 0
    cdef Piece *pieces = t.function.pieces
    cdef double start = t.slots[t.inlet].value, first_slope = pieces[piece].slope
    cdef double distance, inverse = move.sign / carried
    while True:
        distance = max((pieces[piece + ahead].knot - start) * inverse, 0.0)
        if distance >= move.length:
            break
        if (
            piece == last
            or fabs(pieces[piece + sign].slope - first_slope) > allowance
            or distance >= far_enough
            or finite and isinf(pieces[piece + sign + ahead].knot)
        ):
            move.length, move.blocker = distance, t.inlet
            break
        if trail != NULL and distance > 0:
            push(trail, mover.value + move.sign * distance, price_with(mover, pieces[piece].slope * carried))
        piece += sign
    set_piece(t, piece)

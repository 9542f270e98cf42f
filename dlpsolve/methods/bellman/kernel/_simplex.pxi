# The three things done with a block: find a feasible point, find the best one, and follow it as the outlet moves.


@cython.final
cdef class Poll:
    cdef object ask
    cdef object raised  # such as KeyboardInterrupt, kept until the sweep has returned

    cdef int reraise(self) except -1:
        if self.raised is not None:
            raise self.raised
        return 0


cdef bint asked_to_stop(Effort *effort) noexcept with gil:
    cdef Poll poll = <Poll> effort.poll
    effort.work = 0
    try:
        return poll.ask()
    except BaseException as error:
        poll.raised = error
        return True


cdef inline Ending account(Tableau *t, Effort *effort, bint progress) noexcept nogil:
    effort.stalled = 0 if progress else effort.stalled + 1
    effort.moves_left -= 1
    effort.work += <int64_t> t.rows * t.columns + MOVE_WORK
    if effort.work > POLL_WORK and asked_to_stop(effort):
        return STOPPED
    return DONE if effort.moves_left > 0 else CYCLING


cdef inline bint penalise(Tableau *t) noexcept nogil:
    """Prices the violated bounds; false if there are none."""
    cdef int k
    cdef bint violated = False
    cdef Variable *v
    for k in range(t.columns + t.rows):
        v = t.slots + k
        v.cost = v.weight * ((v.value > v.upper) - (v.value < v.lower)) if k >= t.columns else 0
        violated |= v.cost != 0
    return violated


cdef inline void land(Tableau *t, Move *move) noexcept nogil:
    """Puts the blocker exactly on the bound that it met. One already past it stays, so that no step is backwards."""
    cdef Variable *v = t.slots + move.blocker
    if move.length > 0:
        v.value = bound_ahead(t, v, response(t, move.blocker, move.column) * move.sign)


cdef inline void ratio_test(Tableau *t, Effort *effort, Move *move) noexcept nogil:
    """Finds how far an entering variable gains."""
    cdef Variable *v = t.slots + move.column
    cdef double carried = response(t, t.inlet, move.column)
    if move.column != t.inlet:
        move.length, move.blocker = fabs((v.upper if move.sign > 0 else v.lower) - v.value), move.column
    stop_at_bounds(t, effort, move)
    if carried != 0:
        pass_breakpoints(t, move, fabs(v.reduced / carried), INFINITY, True, NULL)


cdef Ending optimise(Tableau *t, Effort *effort, Move *ray) noexcept nogil:
    """The primal simplex method. `ray` gets an endless move; without it, such a move is known to be rounding."""
    cdef Move move
    cdef Variable *v
    cdef Ending ending = DONE
    cdef int piece
    price(t)
    while ending == DONE:
        move = best_entering(t, effort)
        if move.column == NONE:
            break
        v = t.slots + move.column
        if at_bound(v, move.sign):
            set_piece(t, t.piece + move.sign)
            price(t)
        piece = t.piece
        ratio_test(t, effort, &move)
        if move.length < INFINITY:
            land(t, &move)
            if move.blocker != move.column:
                pivot(t, move.blocker, move.column)
            evaluate(t)
            if t.repairing and not penalise(t):
                break
            if move.blocker != move.column or t.piece != piece or t.repairing:
                price(t)
        elif ray != NULL and fabs(v.reduced) > TRUE_RAY * v.terms:
            ray[0] = move
            return UNBOUNDED
        else:
            v.reduced = 0
        ending = account(t, effort, 0 < move.length < INFINITY)
    return ending


cdef bint nearly_feasible(Tableau *t) noexcept nogil:
    cdef int i
    cdef Variable *v
    for i in range(t.columns, t.columns + t.rows):
        v = t.slots + i
        if max(v.lower - v.value, v.value - v.upper) > FEASIBLE * (fabs(v.value) + min(v.unit, 1.0)):
            return False
    return True


cdef Ending make_feasible(Tableau *t, Effort *effort) noexcept nogil:
    """Ends with the true costs in place; or if infeasible, with the prices of the violations and no inlet."""
    cdef int k, inlet = t.inlet
    cdef Ending ending
    evaluate(t)
    if penalise(t):
        t.inlet, t.repairing = NONE, True
        ending = optimise(t, effort, NULL)
        t.repairing = False
        if ending != DONE:
            return ending
        if not nearly_feasible(t):
            return INFEASIBLE
    for k in range(t.columns + t.rows):
        t.slots[k].cost = t.slots[k].own_cost
        if t.slots[k].origin == inlet:
            t.inlet = k
            set_piece(t, piece_at(t.function, t.slots[k].value))
    return DONE


cdef inline void hold_outlet(Tableau *t) noexcept nogil:
    """Fixes the outlet where it stands, and makes it nonbasic unless nothing can move it."""
    cdef int j, column = 0
    cdef double size, best = 0
    if t.outlet >= t.columns:
        for j in range(t.columns):
            size = fabs(entry(t, t.outlet, j)) * t.slots[j].unit
            if size > best:
                best, column = size, j
        if best > 0:
            pivot(t, t.outlet, column)
    t.slots[t.outlet].lower = t.slots[t.outlet].upper = t.slots[t.outlet].value


cdef inline bint exchange(Tableau *t, Effort *effort, int slot, int sign) noexcept nogil:
    """A dual simplex pivot, on a basic variable that needs support in direction `sign`; false if there is none."""
    cdef Move move = dual_ratio_test(t, effort, slot, sign)
    if move.column == NONE:
        return False
    if at_bound(t.slots + move.column, move.sign):
        set_piece(t, t.piece + move.sign)
    pivot(t, slot, move.column)
    evaluate(t)
    price(t)
    return True


cdef inline Move stride(Tableau *t, Effort *effort, int sign, double left, double slack, Pool *trail) noexcept nogil:
    """Moves the outlet as far as the basis stays optimal, and by `left` at most."""
    cdef Move move = Move(t.outlet, sign, left, NONE)
    cdef Variable *outlet = t.slots + t.outlet
    cdef double allowance, carried = response(t, t.inlet, t.outlet)
    cdef int piece = t.piece
    stop_at_bounds(t, effort, &move)
    if carried != 0 and reaches_knot(t, &move, carried * sign):
        allowance = dual_ratio_test(t, effort, t.inlet, -1 if carried * sign > 0 else 1).length
        pass_breakpoints(t, &move, allowance, left - slack, False, trail)
        if t.piece != piece:
            price(t)
    outlet.value += sign * move.length
    return move


cdef Ending walk(Tableau *t, Effort *effort, double target, double slack, Pool *trail) noexcept nogil:
    """Keeps the block optimal while the outlet goes to within `slack` of `target`, or as far as is feasible.

    `trail`, if any, gets the far end and the slope of each linear piece of the block's optimum.
    """
    cdef int sign = 1 if target > t.slots[t.outlet].value else -1
    cdef Ending ending = DONE
    cdef Variable *outlet
    cdef Move move
    if t.outlet >= t.columns and not exchange(t, effort, t.outlet, sign):
        return DONE
    outlet = t.slots + t.outlet
    while ending == DONE:
        move = stride(t, effort, sign, sign * (target - outlet.value), slack, trail)
        if move.blocker == NONE:
            outlet.value = target
        if trail != NULL and move.length > 0:
            push(trail, outlet.value, outlet.reduced)
        if move.blocker == NONE or sign * (target - outlet.value) <= slack:
            break
        land(t, &move)
        if not exchange(t, effort, move.blocker, -1 if entry(t, move.blocker, t.outlet) * sign > 0 else 1):
            break
        ending = account(t, effort, move.length > 0)
    return ending

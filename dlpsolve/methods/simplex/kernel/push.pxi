# Crossover (Megiddo; Bixby and Saltzman). `value` and `reduced` hold a complementary optimal pair that is not yet
# basic: a basic variable may have a reduced cost, and a nonbasic one, in the state AT_ZERO, may lie between its bounds.
# Each push removes one such exception and keeps the pair optimal.

cdef double LEAST_PUSH_PIVOT = 1e-5  # a smaller rate is let pass: pivots mend that error sooner than a near singularity


cdef int dual_push(Tableau t) except -1 nogil:
    """Moves the duals until the next basic variable has no reduced cost, or another variable can take its place."""
    while t.cursor < t.rows and t.prices[t.basis[t.cursor]].reduced == 0:
        t.cursor += 1
    if t.cursor == t.rows:
        return FINISHED
    cdef int p = t.cursor, leaving = t.basis[p], entering
    cdef double move = t.prices[leaving].reduced, direction = copysign(1, move), unused = 0
    form_row(t, p)
    cdef int count = collect_candidates(t, direction, LEAST_PUSH_PIVOT)
    cdef double bound = harris_bound(t, 0, count)
    if bound >= fabs(move):
        move_duals(t, move)
        t.prices[leaving].reduced = 0
        return GOING
    entering = t.candidates[largest_rate(t, 0, pass_candidates(t, 0, count, bound, &unused))].variable
    t.factors.ftran_pivot(entering, p, t.column)
    if pivots_disagree(t, p, entering):
        t.cursor += not t.factors.updates
        return refactor(t)
    move = direction * max(0.0, direction * t.prices[entering].reduced / t.column.value[p])
    move_duals(t, move)
    t.prices[leaving].reduced -= move
    rest_at(t, leaving, direction < 0 and t.upper[leaving] < INFINITY)
    exchange(t, p, entering)
    return refactor(t) if t.factors.needs_refactor() else GOING


cdef int primal_push(Tableau t) except -1 nogil:
    """Moves the next variable that is off its bounds to the nearer one (zero if it has none), or into the basis."""
    while t.cursor < t.variables and t.state[t.cursor] != AT_ZERO:
        t.cursor += 1
    if t.cursor == t.variables:
        return FINISHED
    cdef int j = t.cursor
    cdef bint is_free = t.lower[j] == -INFINITY and t.upper[j] == INFINITY
    cdef bint to_upper = t.upper[j] - t.value[j] < t.value[j] - t.lower[j]
    cdef double move = (0 if is_free else t.upper[j] if to_upper else t.lower[j]) - t.value[j]
    t.cursor += 1
    t.factors.ftran_column(j, t.column)
    cdef PrimalChoice choice = primal_ratio_test(t, copysign(1, move), fabs(move), LEAST_PUSH_PIVOT)
    move = copysign(choice.step, move)
    move_basics(t, move)
    t.value[j] += move
    if choice.position < 0:
        if not is_free:
            rest_at(t, j, to_upper)
        return GOING
    rest_at(t, t.basis[choice.position], choice.to_upper)
    exchange(t, choice.position, j)
    return refactor(t) if t.factors.needs_refactor() else GOING

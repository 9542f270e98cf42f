# The primal simplex method, with Devex pricing (Harris).
#
# In phase one a variable that violates a bound has that bound on its other side, and a cost of 1 or -1 that drives it
# there. It gets its own bounds back when it arrives, and so leaves the basis.

cdef enum:
    BAD_WEIGHTS = 3  # overestimates that the reference framework survives
cdef double DEVEX_ERROR = 9  # a weight that is three times too large, squared
cdef double BOUND_PERTURBATION = 10  # tolerances, so that Harris's test does not take the new room for none


cdef inline void rate_column(Tableau t, int j) noexcept nogil:
    cdef double gain = dual_infeasibility(t, j)
    t.ranking.rate(j, gain * gain / t.devex[j] if gain > t.dual_tolerance else 0)


cdef void rate_columns(Tableau t) noexcept nogil:
    cdef int j
    t.ranking.reset(t.variables)
    for j in range(t.variables):
        if is_priced(t, j):
            rate_column(t, j)


cdef void reset_devex(Tableau t) noexcept nogil:
    cdef int j
    for j in range(t.variables):
        t.devex[j], t.in_reference[j] = 1, t.state[j] != BASIC
    t.bad_weights = 0
    t.own_work += CHOICE_WORK * t.variables


cdef inline void widen(Tableau t, int p, double below, double above) noexcept nogil:
    cdef int j = t.basis[p]
    t.basic[p].lower = t.lower[j] = t.lower[j] - below
    t.basic[p].upper = t.upper[j] = t.upper[j] + above


cdef void prepare_primal(Tableau t) noexcept nogil:
    """Moves the bounds that rounding has broken."""
    cdef int p
    cdef Basic* basic
    for p in range(t.rows):
        basic = &t.basic[p]
        if basic.value < basic.lower - t.primal_tolerance:
            widen(t, p, basic.lower - basic.value + t.primal_tolerance * random_share(t), 0)
        elif basic.value > basic.upper + t.primal_tolerance:
            widen(t, p, 0, basic.value - basic.upper + t.primal_tolerance * random_share(t))
    rate_columns(t)


cdef int rebuild_primal(Tableau t) except -1 nogil:
    refactor(t)
    compute_values(t, 0)
    compute_duals(t, 0)
    prepare_primal(t)
    return GOING


cdef void perturb_bounds(Tableau t) noexcept nogil:
    cdef int p
    cdef double amount
    cdef Basic* basic
    for p in range(t.rows):
        basic = &t.basic[p]
        amount = BOUND_PERTURBATION * t.primal_tolerance * (1 + fabs(basic.value)) * random_share(t)
        if basic.lower < basic.upper:
            widen(t, p, amount * (basic.value - basic.lower < amount), amount * (basic.upper - basic.value < amount))
    t.stalled = 0


cdef void update_devex(Tableau t, int p, int entering) noexcept nogil:
    cdef int k, j
    cdef double entry, weight = t.in_reference[entering]
    for k in range(t.column.count):
        entry = t.column.value[t.column.index[k]]
        weight += t.in_reference[t.basis[t.column.index[k]]] * entry * entry
    t.bad_weights += t.devex[entering] > DEVEX_ERROR * max(weight, 1.0)
    weight /= t.column.value[p] * t.column.value[p]
    for k in range(t.row.count):
        j = t.row.variable[k]
        t.devex[j] = max(t.devex[j], weight * t.row.entry[k] * t.row.entry[k])
        rate_column(t, j)
    t.devex[t.basis[p]] = max(weight, 1.0)
    t.own_work += CHOICE_WORK * t.row.count


cdef int primal_step(Tableau t) except -1 nogil:
    cdef int j = t.ranking.best()
    if j < 0:
        return FINISHED
    t.direction = 1 if t.prices[j].reduced < 0 else -1
    t.factors.ftran_column(j, t.column)
    cdef double longest = t.upper[j] - t.value[j] if t.direction > 0 else t.value[j] - t.lower[j]
    cdef PrimalChoice choice = primal_ratio_test(t, t.direction, longest, least_rate(t))
    if choice.position >= 0:
        form_row(t, choice.position)
        if not pivots_disagree(t, choice.position, j):
            return primal_pivot(t, j, choice)
    elif longest < INFINITY:
        move_basics(t, t.direction * longest)
        rest_at(t, j, t.direction > 0)
        rate_column(t, j)
        return GOING
    if t.factors.updates:
        return rebuild_primal(t)
    t.ranking.rate(j, 0)
    t.entering = j
    return NO_LEAVING


cdef void leave_at_value(Tableau t, int j, double value, bint to_upper) noexcept nogil:
    """The bound moves to the variable, which Harris's test may have left just beyond it."""
    if t.loop == PRIMAL_PHASE_ONE and t.cost[j] != 0:
        t.lower[j], t.upper[j], to_upper = t.true_lower[j], t.true_upper[j], t.cost[j] > 0
        t.prices[j].reduced -= t.cost[j]
        t.cost[j] = 0
    if t.true_lower[j] == t.true_upper[j]:
        t.lower[j] = t.upper[j] = value
    elif to_upper:
        t.upper[j] = value
    else:
        t.lower[j] = value
    rest_at(t, j, to_upper)


cdef int primal_pivot(Tableau t, int entering, PrimalChoice choice) except -1 nogil:
    cdef int p = choice.position, leaving = t.basis[p]
    cdef double dual_move = t.prices[entering].reduced / t.column.value[p]
    t.stalled = t.stalled + 1 if choice.step < STALL_STEP * t.primal_tolerance else 0
    move_basics(t, t.direction * choice.step)
    t.value[entering] += t.direction * choice.step
    move_duals(t, dual_move)
    t.prices[leaving].reduced = -dual_move
    update_devex(t, p, entering)
    leave_at_value(t, leaving, t.basic[p].value, choice.to_upper)
    exchange(t, p, entering)
    spoil_weights(t)
    t.ranking.rate(entering, 0)
    if is_priced(t, leaving):
        rate_column(t, leaving)
    if t.stalled > STALL:
        perturb_bounds(t)
    if t.bad_weights > BAD_WEIGHTS:
        reset_devex(t)
        rate_columns(t)
    return rebuild_primal(t) if t.factors.needs_refactor() else GOING

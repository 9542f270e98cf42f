# The dual simplex method, with steepest-edge pricing (Forrest and Goldfarb).
#
# Only the first `cursor` positions may leave, and `stride` more are let in whenever those are feasible. Positions start
# in stage order, so this solves ever longer horizons, and the pivots stay in a few neighbouring local bases.

cdef double LEAST_WEIGHT = 1e-4


cdef inline void rate_row(Tableau t, int p) noexcept nogil:
    cdef Basic* basic = &t.basic[p]
    cdef double outside = max(basic.lower - basic.value, basic.value - basic.upper)
    outside = outside if outside > t.primal_tolerance else 0
    t.ranking.rate(p, outside * outside / basic.weight)


cdef inline void shift_cost(Tableau t, int j, double reduced) noexcept nogil:
    t.cost[j] += reduced - t.reduced[j]
    t.reduced[j] = reduced


cdef inline double feasible_side(Tableau t, int j) noexcept nogil:
    return 0 if t.state[j] == AT_ZERO else 1 if t.state[j] == AT_LOWER else -1


cdef int prepare_dual(Tableau t) except -1 nogil:
    """Makes the reduced costs feasible, by flips where a variable has two bounds and by shifts of cost elsewhere."""
    cdef int j, p
    for j in range(t.variables):
        if is_priced(t, j) and dual_infeasibility(t, j) > t.dual_tolerance:
            if t.upper[j] - t.lower[j] < INFINITY:
                rest_at(t, j, t.reduced[j] < 0)
            else:
                shift_cost(t, j, feasible_side(t, j) * t.dual_tolerance * random_share(t))
    compute_values(t, False)
    t.ranking.reset(t.rows)
    for p in range(t.rows):
        rate_row(t, p)
    return 0


cdef int rebuild_dual(Tableau t) except -1 nogil:
    refactor(t)
    compute_duals(t, False)
    prepare_dual(t)
    return GOING


cdef void perturb_ties(Tableau t) noexcept nogil:
    cdef int j
    for j in range(t.variables):
        if is_priced(t, j) and fabs(t.reduced[j]) <= t.dual_tolerance:
            shift_cost(t, j, feasible_side(t, j) * 5 * t.dual_tolerance * (1 + fabs(t.cost[j])) * random_share(t))
    t.stalled = 0


cdef bint confirm_weight(Tableau t, int p) noexcept nogil:
    """Sets the weight from `inverse_row`. A row whose weight was far too low must compete again."""
    cdef int k
    cdef double weight = 0, believed = t.basic[p].weight
    for k in range(t.inverse_row.count):
        weight += t.inverse_row.value[t.inverse_row.index[k]] * t.inverse_row.value[t.inverse_row.index[k]]
    t.basic[p].weight = max(weight, LEAST_WEIGHT)
    rate_row(t, p)
    return not believed < 0.25 * weight


cdef int flip_bounds(Tableau t, int count) except -1 nogil:
    cdef int k, j, at, i, p
    cdef double change
    cdef double* total = t.load_vector.value
    for k in range(count):
        j = t.candidates[k].variable
        change = t.value[j]
        rest_at(t, j, t.state[j] == AT_LOWER)
        change = t.value[j] - change
        for at in range(t.column_start[j], t.column_start[j + 1]):
            i = t.column_rows[at]
            t.load_vector.index[t.load_vector.count] = i
            t.load_vector.count += total[i] == 0
            total[i] = (total[i] + change * t.column_values[at]) + 1e-100
    t.bases.solve(t.load_vector, t.flipped)
    t.load_vector.clear()
    for k in range(t.flipped.count):
        p = t.flipped.index[k]
        t.basic[p].value = t.basic[p].value - t.flipped.value[p]
        rate_row(t, p)
    return 0


cdef void move_and_reweigh(Tableau t, int leaving, double step) noexcept nogil:
    cdef int k, p
    cdef double pivot = t.column.value[leaving], entry
    cdef double weight = t.basic[leaving].weight / (pivot * pivot), cross = -2 / pivot
    cdef Basic* basic = t.basic
    for k in range(t.column.count):
        p = t.column.index[k]
        entry = t.column.value[p]
        basic[p].value -= step * entry
        basic[p].weight = max(LEAST_WEIGHT, basic[p].weight + entry * (weight * entry + cross * t.edge.value[p]))
        rate_row(t, p)
    basic[leaving].weight = max(LEAST_WEIGHT, weight)
    t.work += 4 * t.column.count


cdef int dual_step(Tableau t) except -1 nogil:
    t.ranking.open_only(t.cursor)
    cdef int p = t.ranking.best()
    if p < 0 and t.cursor < t.rows:
        t.cursor += t.stride
        t.work += t.ranking.open_groups
        return GOING
    if p < 0:
        return FINISHED
    t.bases.solve_row(p, t.inverse_row)
    if not confirm_weight(t, p):
        return GOING
    cdef Basic* leaving = &t.basic[p]
    cdef bint above = leaving.value > leaving.upper
    cdef double bound = leaving.upper if above else leaving.lower
    t.direction = 1 if above else -1
    t.work += t.priced.multiply(t.inverse_row, t.row)
    cdef DualChoice choice = dual_ratio_test(t, t.direction, fabs(leaving.value - bound))
    if choice.variable >= 0:
        t.bases.solve_column(choice.variable, t.column)
        if not pivots_disagree(t, p, choice.variable):
            return dual_pivot(t, p, choice, above)
    if t.bases.updates:
        return rebuild_dual(t)
    t.ranking.rate(p, 0)
    t.leaving = t.basis[p]
    return NO_ENTERING


cdef int dual_pivot(Tableau t, int p, DualChoice choice, bint above) except -1 nogil:
    cdef int entering = choice.variable, leaving = t.basis[p]
    if t.direction * t.reduced[entering] * t.row.value[entering] < 0:
        shift_cost(t, entering, 0)
    cdef double dual_move = t.reduced[entering] / t.row.value[entering]
    t.stalled = t.stalled + 1 if fabs(t.reduced[entering]) < 1e-3 * t.dual_tolerance else 0
    move_duals(t, dual_move)
    t.reduced[leaving] = -dual_move
    t.bases.solve(t.inverse_row, t.edge)
    if choice.flips:
        flip_bounds(t, choice.flips)
    rest_at(t, leaving, above)
    cdef double primal_move = (t.basic[p].value - t.value[leaving]) / t.column.value[p]
    move_and_reweigh(t, p, primal_move)
    t.value[entering] += primal_move
    exchange(t, p, entering)
    rate_row(t, p)
    if t.stalled > STALL + t.rows // 16:
        perturb_ties(t)
    return rebuild_dual(t) if t.bases.is_stale() else GOING

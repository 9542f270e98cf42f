# The dual simplex method, with steepest-edge pricing (Forrest and Goldfarb).
#
# With rho_i the row i of B^-1, the leaving position p has the greatest infeasibility^2 / w, where w_i = |rho_i|^2 is
# estimated in weights.pxi. A pivot also costs time in proportion to the nonzeros of rho_p, so long rows are made to
# wait: the short ones often make them feasible.

cdef double SMOOTHING = 0.005  # of the running means of a pivot's cost
cdef double SHORT_ROW = 30  # nonzeros, which never wait for fewer
cdef double LONG_ROW = 0.1  # of the size of the rows that take most of the time: all longer ones then wait alike
cdef double MOST_SCATTER = log(10) ** 2  # where guesses at a size err tenfold, they only tell short rows from long
cdef double DENSITY_PRICE = 50  # from a density of a fiftieth, waiting soon fades out
cdef double TIE_PERTURBATION = 5  # tolerances: enough to part ties, and little to take out again
cdef int ROWS_A_STALL = 16  # a large model makes long runs of degenerate pivots without cycling
cdef double STILL_LISTED = 1e-100  # keeps a sum from being exactly zero, so that its row is listed once


cdef inline void rate_row(Tableau t, int p) noexcept nogil:
    """The weight gives a guess at the row's nonzeros, which `size` keeps from being far too high."""
    cdef Basic* basic = &t.basic[p]
    cdef double outside = max(basic.lower - basic.value, basic.value - basic.upper)
    cdef double size = min(basic.size, t.pivot_cost.size_a_weight * basic.weight, t.pivot_cost.long_size)
    outside = outside if outside > t.primal_tolerance else 0
    t.ranking.rate(p, outside * outside / (basic.weight * (t.pivot_cost.fixed + size)))


cdef void observe_pivot(PivotCost* cost, Basic leaving, long row_work, long column_work) noexcept nogil:
    cdef double error
    cost.size += SMOOTHING * (leaving.size - cost.size)
    cost.size_squared += SMOOTHING * (<double> leaving.size * leaving.size - cost.size_squared)
    cost.row_work += SMOOTHING * (row_work - cost.row_work)
    cost.column_work += SMOOTHING * (column_work + STEP_WORK - cost.column_work)
    if leaving.size > cost.size and leaving.weight < INFINITY:
        error = log(leaving.size / leaving.weight) - cost.log_size_a_weight
        cost.log_size_a_weight += SMOOTHING * error
        cost.scatter += SMOOTHING * (error * error - cost.scatter)


cdef void adopt_pivot_cost(PivotCost* cost, int rows) noexcept nogil:
    """Waiting takes more pivots. That pays where the rows are the cost, and only while they can be kept sparse."""
    cdef double odds = cost.column_work / cost.row_work
    cost.fixed = max(cost.size * odds, SHORT_ROW) * (1 + DENSITY_PRICE * odds * cost.size / max(rows, 1)) ** 2
    cost.long_size = LONG_ROW * cost.size_squared / cost.size if cost.scatter > MOST_SCATTER else rows
    cost.size_a_weight = exp(cost.log_size_a_weight)


cdef inline void shift_cost(Tableau t, int j, double reduced) noexcept nogil:
    t.cost[j] += reduced - t.prices[j].reduced
    t.prices[j].reduced = reduced


cdef inline double feasible_side(Tableau t, int j) noexcept nogil:
    return 0 if t.state[j] == AT_ZERO else 1 if t.state[j] == AT_LOWER else -1


cdef int prepare_dual(Tableau t) except -1 nogil:
    """Makes the reduced costs feasible, by flips where a variable has two bounds and by shifts of cost elsewhere."""
    cdef int j, p
    for j in range(t.variables):
        if is_priced(t, j) and dual_infeasibility(t, j) > t.dual_tolerance:
            if t.upper[j] - t.lower[j] < INFINITY:
                rest_at(t, j, t.prices[j].reduced < 0)
            else:
                shift_cost(t, j, feasible_side(t, j) * t.dual_tolerance * random_share(t))
    compute_values(t, 0)
    prepare_weights(t)
    adopt_pivot_cost(&t.pivot_cost, t.rows)
    t.ranking.reset(t.rows)
    for p in range(t.rows):
        rate_row(t, p)
    return 0


cdef int rebuild_dual(Tableau t) except -1 nogil:
    cdef bint screens = t.screen.credit > WORTH_SCREENING * <long> t.column_start[t.variables]
    refactor(t)
    if screens:
        memset(t.screen.asleep, False, t.variables)
    compute_duals(t, 0)
    prepare_dual(t)
    if screens:
        screen_variables(t)
    return GOING


cdef void perturb_ties(Tableau t) noexcept nogil:
    cdef int j
    cdef double size
    for j in range(t.variables):
        if is_priced(t, j) and fabs(t.prices[j].reduced) <= t.dual_tolerance:
            size = TIE_PERTURBATION * t.dual_tolerance * (1 + fabs(t.cost[j])) * random_share(t)
            shift_cost(t, j, feasible_side(t, j) * size)
    t.stalled = 0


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
            total[i] = (total[i] + change * t.column_values[at]) + STILL_LISTED
    t.factors.ftran(t.load_vector, t.flipped)
    t.load_vector.clear()
    for k in range(t.flipped.count):
        p = t.flipped.index[k]
        t.basic[p].value = t.basic[p].value - t.flipped.value[p]
        rate_row(t, p)
    return 0


cdef int dual_step(Tableau t) except -1 nogil:
    cdef int p = t.ranking.best()
    if p < 0:
        return FINISHED
    cdef long began = total_work(t), priced
    t.factors.btran_row(p, t.inverse_row)
    if not confirm_weight(t, p):
        return GOING
    cdef Basic* leaving = &t.basic[p]
    cdef Basic chosen
    cdef bint above = leaving.value > leaving.upper
    cdef double bound = leaving.upper if above else leaving.lower
    t.direction = 1 if above else -1
    cdef long pricing = t.priced.multiply(t.inverse_row, t.prices, &t.row)
    t.own_work += pricing
    t.screen.credit += pricing - LINE_WORK * t.inverse_row.count
    cdef DualChoice choice = dual_ratio_test(t, t.direction, fabs(leaving.value - bound))
    while t.screen.is_on and wake_for_step(t, choice.step):
        choice = dual_ratio_test(t, t.direction, fabs(leaving.value - bound))
    if choice.variable >= 0:
        priced, chosen = total_work(t), leaving[0]
        t.factors.ftran_column(choice.variable, t.column)
        if not pivots_disagree(t, p, choice.variable):
            dual_pivot(t, p, choice, above)
            observe_pivot(&t.pivot_cost, chosen, priced - began, total_work(t) - priced)
            return rebuild_dual(t) if t.factors.needs_refactor() else GOING
    if t.factors.updates:
        return rebuild_dual(t)
    t.ranking.rate(p, 0)
    t.leaving = t.basis[p]
    return NO_ENTERING


cdef int dual_pivot(Tableau t, int p, DualChoice choice, bint above) except -1 nogil:
    cdef int entering = choice.variable, leaving = t.basis[p]
    if t.direction * t.prices[entering].reduced * t.column.value[p] < 0:
        shift_cost(t, entering, 0)
    cdef double dual_move = t.prices[entering].reduced / t.column.value[p]
    t.stalled = t.stalled + 1 if fabs(t.prices[entering].reduced) < STALL_STEP * t.dual_tolerance else 0
    move_duals(t, dual_move)
    if t.screen.is_on:
        record_drift(t, dual_move)
    t.prices[leaving].reduced = -dual_move
    if choice.flips:
        flip_bounds(t, choice.flips)
    rest_at(t, leaving, above)
    cdef double primal_move = (t.basic[p].value - t.value[leaving]) / t.column.value[p]
    move_and_reweigh(t, p, primal_move)
    t.value[entering] += primal_move
    exchange(t, p, entering)
    rate_row(t, p)
    if t.stalled > STALL + t.rows // ROWS_A_STALL:
        perturb_ties(t)
    return 0

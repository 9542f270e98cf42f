# What every loop shares: factoring, the values that follow from a basis, and the exchange of two variables.

cdef double LEAST_RESIDUAL = 1e-200  # scaling a smaller one could overflow
cdef double UPDATED_AGREEMENT = 1e-7  # between a pivot's two values, beyond which the basis is factored again
cdef double FRESH_AGREEMENT = 1e-3  # fresh factors cannot be bettered, so they may err more
cdef double FRESH_RATE = 1e-9  # the least entry that a ratio test heeds
cdef double UPDATED_RATE = 1e-7  # the same once updates have added their noise
cdef enum:
    FRESH_UPDATES = 10  # so few add no noise to speak of


cdef inline double least_rate(Tableau t) noexcept nogil:
    return FRESH_RATE if t.factors.updates < FRESH_UPDATES else UPDATED_RATE


cdef inline uint64_t random_bits(Tableau t) noexcept nogil:
    """Knuth's 64-bit linear congruential generator, with his multiplier and increment."""
    t.seed = t.seed * 6364136223846793005ULL + 1442695040888963407ULL
    return t.seed


cdef inline double random_share(Tableau t) noexcept nogil:
    """Between 1 and 2."""
    return 1 + ldexp(random_bits(t), -64)


cdef inline bint is_priced(Tableau t, int j) noexcept nogil:
    return t.state[j] != BASIC and t.lower[j] < t.upper[j]


cdef inline double dual_infeasibility(Tableau t, int j) noexcept nogil:
    """Of a priced variable; negative when it is feasible."""
    if t.state[j] == AT_ZERO:
        return fabs(t.prices[j].reduced)
    return t.prices[j].reduced if t.state[j] == AT_UPPER else -t.prices[j].reduced


cdef inline void start_pricing(Tableau t, int j) noexcept nogil:
    cdef int at
    for at in range(t.column_start[j], t.column_start[j + 1]):
        t.priced.add(t.column_rows[at], j, t.column_values[at])


cdef void choose_priced(Tableau t) noexcept nogil:
    cdef int j
    t.priced.clear()
    for j in range(t.variables):
        if is_priced(t, j):
            start_pricing(t, j)


cdef inline void read_basic(Tableau t, int p) noexcept nogil:
    cdef int j = t.basis[p]
    t.basic[p].value, t.basic[p].lower, t.basic[p].upper = t.value[j], t.lower[j], t.upper[j]


cdef void read_basics(Tableau t) noexcept nogil:
    cdef int p
    for p in range(t.rows):
        read_basic(t, p)


cdef void write_basics(Tableau t) noexcept nogil:
    cdef int p
    for p in range(t.rows):
        t.value[t.basis[p]] = t.basic[p].value


cdef inline void rest_at(Tableau t, int j, bint upper) noexcept nogil:
    t.state[j] = AT_UPPER if upper else AT_LOWER
    t.value[j] = t.upper[j] if upper else t.lower[j]


cdef int install_basis(Tableau t, double least_pivot) except -1 nogil:
    cdef int k, count = 0
    for k in range(t.variables):
        t.basis[count] = k
        count += t.state[k] == BASIC
    cdef int changed = t.factors.factor(t.basis, count, least_pivot)
    adopt_basis(t)
    return changed


cdef void adopt_basis(Tableau t) noexcept nogil:
    """After the factorisation chose the basis. A variable that it dropped keeps its value, off its bounds."""
    cdef int j, p
    for j in range(t.variables):
        if t.state[j] == BASIC:
            t.state[j] = AT_ZERO
    for p in range(t.rows):
        t.state[t.basis[p]] = BASIC
    reset_weights(t)
    read_basics(t)


cdef int refactor(Tableau t) except -1 nogil:
    """Repairs a basis that has become singular. In a push, what the repair drops stays where it is."""
    cdef int j
    write_basics(t)
    if not t.factors.factor(t.basis, t.rows, LEAST_PIVOT):
        return 0
    t.repairs += 1
    wake_all(t)
    t.factors.pivot_more_strictly()
    adopt_basis(t)
    for j in range(0 if t.loop == DUAL_PUSH or t.loop == PRIMAL_PUSH else t.variables):
        if t.state[j] == AT_ZERO and (t.lower[j] > -INFINITY or t.upper[j] < INFINITY):
            rest_at(t, j, t.lower[j] == -INFINITY or t.upper[j] - t.value[j] < t.value[j] - t.lower[j])
        elif t.state[j] == AT_ZERO:
            t.value[j] = 0
    choose_priced(t)
    return 0


cdef inline double column_dot(Tableau t, int j, const double* multipliers) noexcept nogil:
    cdef int at
    cdef double total = 0
    for at in range(t.column_start[j], t.column_start[j + 1]):
        total += t.column_values[at] * multipliers[t.column_rows[at]]
    return total


cdef double normalise(SparseVector residual) noexcept nogil:
    """Scales it by a power of two to a largest entry near 1, since a solve drops what is tiny. Returns the unit."""
    cdef int k, exponent
    cdef double largest = 0
    for k in range(residual.count):
        largest = max(largest, fabs(residual.value[residual.index[k]]))
    if not LEAST_RESIDUAL < largest < 1:
        return 1
    frexp(largest, &exponent)
    for k in range(residual.count):
        residual.value[residual.index[k]] = ldexp(residual.value[residual.index[k]], -exponent)
    return ldexp(1, exponent)


cdef int compute_values(Tableau t, int refinements) except -1 nogil:
    """v_B = -B^-1 N v_N. The first refinement leaves exact zeros alone, and any later one reaches the last bit."""
    cdef int j, p, at, done
    cdef double unit
    cdef double* residual = t.load_vector.value
    for p in range(t.rows):
        t.value[t.basis[p]] = 0
    for done in range(1 + refinements):
        if done > 1:
            accurate_residual(t, residual)
        else:
            for j in range(t.variables):
                if t.value[j] != 0:
                    for at in range(t.column_start[j], t.column_start[j + 1]):
                        residual[t.column_rows[at]] -= t.value[j] * t.column_values[at]
        t.load_vector.find_nonzeros()
        unit = normalise(t.load_vector) if done > 1 else 1
        t.factors.ftran(t.load_vector, t.dense)
        t.load_vector.clear()
        for p in range(t.rows):
            t.value[t.basis[p]] += unit * t.dense.value[p]
    read_basics(t)
    return 0


cdef void accurate_residual(Tableau t, double* residual) noexcept nogil:
    """A refinement would spread the rounding of a long row over rows whose own terms are small."""
    cdef int i, j, at
    memset(t.row_sums, 0, t.rows * sizeof(long double))
    for j in range(t.variables):
        for at in range(t.column_start[j], t.column_start[j + 1]):
            t.row_sums[t.column_rows[at]] -= <long double> t.value[j] * t.column_values[at]
    for i in range(t.rows):
        residual[i] = <double> t.row_sums[i]


cdef int compute_duals(Tableau t, int refinements) except -1 nogil:
    """y = B^-T c_B, refined in the same way, and the reduced costs of the variables that are awake."""
    cdef int i, j, p, done
    cdef double unit
    memset(t.duals, 0, t.rows * sizeof(double))
    for done in range(1 + refinements):
        for p in range(t.rows):
            t.load_vector.value[p] = accurate_reduced_cost(t, t.basis[p]) if done else t.cost[t.basis[p]]
        t.load_vector.find_nonzeros()
        unit = normalise(t.load_vector) if done > 1 else 1
        t.factors.btran(t.load_vector, t.dense)
        t.load_vector.clear()
        for i in range(t.rows):
            t.duals[i] += unit * t.dense.value[i]
    for j in range(t.variables):
        if not t.screen.asleep[j]:
            t.prices[j].reduced = 0 if t.state[j] == BASIC else t.cost[j] - column_dot(t, j, t.duals)
    return 0


cdef inline double accurate_reduced_cost(Tableau t, int j) noexcept nogil:
    """The sum over a border column has thousands of terms, whose rounding the refinement would take for an error."""
    cdef int at
    cdef long double total = t.cost[j]
    for at in range(t.column_start[j], t.column_start[j + 1]):
        total -= <long double> t.column_values[at] * t.duals[t.column_rows[at]]
    return <double> total


cdef inline int form_row(Tableau t, int p) except -1 nogil:
    t.factors.btran_row(p, t.inverse_row)
    t.own_work += t.priced.multiply(t.inverse_row, t.prices, &t.row)
    return 0


cdef inline bint pivots_disagree(Tableau t, int p, int entering) noexcept nogil:
    """The pivot is known from its row and from its column."""
    cdef double by_column = t.column.value[p], by_row = column_dot(t, entering, t.inverse_row.value)
    cdef double agreement = UPDATED_AGREEMENT if t.factors.updates else FRESH_AGREEMENT
    return not fabs(by_column - by_row) <= agreement * fabs(by_column)


cdef inline void move_duals(Tableau t, double step) noexcept nogil:
    cdef long k
    cdef const int* index = t.row.variable
    cdef const double* entry = t.row.entry
    cdef Price* prices = t.prices
    if step != 0:
        for k in range(t.row.count):
            prices[index[k]].reduced -= step * entry[k]


cdef inline void move_basics(Tableau t, double step) noexcept nogil:
    """For this change of the variable whose column is `column`."""
    cdef int k, p
    cdef Basic* basic = t.basic
    for k in range(t.column.count):
        p = t.column.index[k]
        basic[p].value -= step * t.column.value[p]


cdef int exchange(Tableau t, int p, int entering) except -1 nogil:
    """The caller has set the leaving variable's state and value, and the entering one's value."""
    cdef int at
    t.entering, t.leaving = entering, t.basis[p]
    for at in range(t.column_start[entering], t.column_start[entering + 1]):
        t.priced.remove(t.column_rows[at], entering)
    if is_priced(t, t.leaving):
        start_pricing(t, t.leaving)
    t.basis[p], t.state[entering], t.prices[entering].reduced = entering, BASIC, 0
    read_basic(t, p)
    t.factors.update(p)
    t.touched = t.factors.touched
    t.pivots += 1
    return 0

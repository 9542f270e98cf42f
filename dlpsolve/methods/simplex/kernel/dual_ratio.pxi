# The dual ratio test: Harris's two passes, with long steps past variables that can flip to their other bound.

cdef double STEP_GROWTH = 8  # few passes, and few candidates beyond those that are needed
cdef double ROUNDING_UP = 1 + 1e-12  # so that the candidate which gave the bound is within it
cdef double SOUND_PIVOT = 0.1  # of the largest so far; a longer step is not worth a smaller one


cdef struct DualChoice:
    int variable  # -1 for none
    int flips  # the first so many candidates flip
    double step  # of the duals, along the row of the inverse


cdef int collect_candidates(Tableau t, double direction, double least) noexcept nogil:
    """The variables whose reduced costs limit `reduced -= direction * step * row`. Returns their number."""
    cdef double[4] sides = [0, direction, -direction, 0]
    cdef const int* index = t.row.variable
    cdef const double* entry = t.row.entry
    cdef const int8_t* state = t.state
    cdef const Price* prices = t.prices
    cdef Candidate* candidates = t.candidates
    cdef long k, j, count = 0
    cdef double rate
    for k in range(t.row.count):
        j = index[k]
        rate = fabs(entry[k]) if state[j] == AT_ZERO else sides[state[j]] * entry[k]
        candidates[count].variable = j
        candidates[count].rate = rate
        candidates[count].slack = prices[j].reduced * copysign(1, direction * entry[k])
        count += rate > least
    return count


cdef inline double harris_bound(Tableau t, int first, int end) noexcept nogil:
    """The longest step that keeps these candidates feasible within the tolerance."""
    cdef int k
    cdef double slack, bound = INFINITY
    for k in range(first, end):
        slack = max(t.candidates[k].slack, 0.0) + t.dual_tolerance
        if slack < bound * t.candidates[k].rate:
            bound = slack / t.candidates[k].rate
    return bound


cdef inline int pass_candidates(Tableau t, int first, int end, double step, double* slope) noexcept nogil:
    """Moves those that the step reaches to the front, and takes their flips from the slope. Returns where they end."""
    cdef int k
    cdef Candidate candidate
    for k in range(first, end):
        candidate = t.candidates[k]
        if candidate.slack <= step * candidate.rate:
            t.candidates[k] = t.candidates[first]
            t.candidates[first] = candidate
            first += 1
            slope[0] -= candidate.rate * (t.upper[candidate.variable] - t.lower[candidate.variable])
    return first


cdef inline int largest_rate(Tableau t, int first, int end) noexcept nogil:
    cdef int k, best = first
    for k in range(first + 1, end):
        if t.candidates[k].rate > t.candidates[best].rate:
            best = k
    return best


cdef int shortlist(Tableau t, int count, double step, double slope) noexcept nogil:
    """Narrows the candidates to those within a few times the longest useful step."""
    cdef int kept = 0
    while slope > 0 and kept < count and step < INFINITY:
        kept = pass_candidates(t, kept, count, step, &slope)
        step *= STEP_GROWTH
    return kept


cdef DualChoice dual_ratio_test(Tableau t, double direction, double infeasibility) noexcept nogil:
    """Passes groups of near ties while the dual objective still rises, and pivots in the last with a sound pivot."""
    cdef int count = collect_candidates(t, direction, least_rate(t))
    cdef int best, end, first = 0
    cdef double step, largest = 0, slope = infeasibility
    cdef DualChoice choice = DualChoice(-1, 0, INFINITY)
    t.own_work += t.row.count + CHOICE_WORK * count
    count = shortlist(t, count, harris_bound(t, 0, count), slope)
    while slope > 0 and first < count:
        end = pass_candidates(t, first, count, harris_bound(t, first, count) * ROUNDING_UP, &slope)
        if end == first:
            break
        best = largest_rate(t, first, end)
        largest = max(largest, t.candidates[best].rate)
        if t.candidates[best].rate >= min(SOUND_PIVOT * largest, 1.0):
            step = max(t.candidates[best].slack, 0.0) / t.candidates[best].rate
            choice = DualChoice(t.candidates[best].variable, first, step)
        first = end
    return choice

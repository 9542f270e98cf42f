# Screening: dual pivots leave out the variables whose reduced costs are too far from zero to matter yet.
#
# Let u be the drift of the duals since the last screening, and s_j the dual slack that variable j had then. Its
# slack is now at least s_j - sum_i |a_ij| |u_i|, so it cannot enter the basis while each of its rows has
#
#     |u_i| <= s_j / |a_j|_1,       its margin.
#
# Until then it sleeps: it is not priced, and its reduced cost is stale. A step that would take a row beyond the least
# margin of its sleepers wakes them first, so every pivot is one that pricing them all would have allowed.

cdef double WAKING_AHEAD = 2  # times the drift, so that a row is searched only each time that its drift doubles
cdef double LEAST_MARGIN = 10  # dual tolerances; a variable that is nearer is a tie, which the ratio test should see
cdef enum:
    WORTH_SCREENING = 4  # passes over the matrix that pricing must cost first; screening takes two
    WAKING_WORK = 12  # for each entry of a column, which misses the cache in several arrays
    WAKING_DEBT = 2  # times that work, which pricing must cost besides: what woke will mostly wake again


cdef struct Sleeper:
    int variable
    float margin


cdef struct Watch:
    double drift
    float margin  # the least of its sleepers'
    int end  # of its sleepers, which start where its priced entries do, and include some that other rows have woken


@cython.final
cdef class Screen:
    cdef list arrays
    cdef Watch* watch
    cdef Sleeper* sleepers
    cdef int8_t* asleep
    cdef bint is_on
    cdef long credit  # the work of pricing since the last screening, less that of waking

    def __init__(self, matrix):
        self.arrays = []
        self.watch = <Watch*> held(self.arrays, np.zeros(matrix.shape[0] * sizeof(Watch), np.uint8))
        self.sleepers = <Sleeper*> held(self.arrays, np.empty(matrix.nnz * sizeof(Sleeper), np.uint8))
        self.asleep = <int8_t*> held(self.arrays, np.zeros(matrix.shape[1], np.int8))


cdef void screen_variables(Tableau t) noexcept nogil:
    """Chooses the sleepers. All must be awake, with their reduced costs up to date."""
    cdef Watch* watch = t.screen.watch
    cdef int i, j, at
    cdef double norm, margin
    for i in range(t.rows):
        watch[i] = Watch(0, INFINITY, t.priced.extent[i].start)
    t.screen.is_on, t.screen.credit = True, 0
    t.screenings += 1
    t.priced.clear()
    for j in range(t.variables):
        if not is_priced(t, j):
            continue
        norm = 0
        for at in range(t.column_start[j], t.column_start[j + 1]):
            norm += fabs(t.column_values[at])
        margin = -dual_infeasibility(t, j) / norm
        if not margin > LEAST_MARGIN * t.dual_tolerance:
            start_pricing(t, j)
            continue
        t.screen.asleep[j] = True
        for at in range(t.column_start[j], t.column_start[j + 1]):
            i = t.column_rows[at]
            t.screen.sleepers[watch[i].end] = Sleeper(j, margin)
            watch[i].end += 1
            watch[i].margin = min(watch[i].margin, <float> margin)
    t.own_work += 2 * <long> t.column_start[t.variables]


cdef inline void catch_up(Tableau t, int j) noexcept nogil:
    cdef int at
    for at in range(t.column_start[j], t.column_start[j + 1]):
        t.prices[j].reduced -= t.column_values[at] * t.screen.watch[t.column_rows[at]].drift
    t.screen.asleep[j] = False


cdef void wake_all(Tableau t) noexcept nogil:
    cdef int j
    if t.screen.is_on:
        for j in range(t.variables):
            if t.screen.asleep[j]:
                catch_up(t, j)
        t.screen.is_on = False
        choose_priced(t)


cdef bint wake_for_step(Tableau t, double step) noexcept nogil:
    """Wakes the sleepers that this dual step may reach, and adds them to the row. Returns whether it does reach one.

    The step shrinks to each one that it reaches, so the caller must then find the step again, and ask again.
    """
    cdef const Watch* watch = t.screen.watch
    cdef const double* rho = t.inverse_row.value
    cdef long k, i
    cdef double drift, shorter = step
    for k in range(t.inverse_row.count):
        i = t.inverse_row.index[k]
        drift = fabs(watch[i].drift + t.direction * shorter * rho[i])
        if drift > watch[i].margin:
            shorter = wake_row(t, i, WAKING_AHEAD * drift, shorter)
    t.own_work += t.inverse_row.count
    return shorter < step


cdef double wake_row(Tableau t, int i, double drift, double step) noexcept nogil:
    """Wakes the row's sleepers whose margins are within this drift. Returns the part of the step that they allow."""
    cdef Sleeper* sleepers = t.screen.sleepers
    cdef Watch* watch = &t.screen.watch[i]
    cdef int at, j, kept = t.priced.extent[i].start
    cdef double entry, rate, slack
    watch.margin = INFINITY
    t.own_work += watch.end - kept
    for at in range(kept, watch.end):
        j = sleepers[at].variable
        if sleepers[at].margin > drift:
            watch.margin = min(watch.margin, sleepers[at].margin)
            sleepers[kept] = sleepers[at]
            kept += 1
        elif t.screen.asleep[j]:
            catch_up(t, j)
            start_pricing(t, j)
            t.own_work += WAKING_WORK * (t.column_start[j + 1] - t.column_start[j])
            t.screen.credit -= WAKING_DEBT * WAKING_WORK * (t.column_start[j + 1] - t.column_start[j])
            entry = column_dot(t, j, t.inverse_row.value)
            if fabs(entry) > DROP_TOLERANCE:
                t.row.variable[t.row.count], t.row.entry[t.row.count] = j, entry
                t.row.count += 1
                rate, slack = t.direction * feasible_side(t, j) * entry, max(-dual_infeasibility(t, j), 0.0)
                if slack < step * rate:
                    step = slack / rate
    watch.end = kept
    return step


cdef void record_drift(Tableau t, double move) noexcept nogil:
    cdef Watch* watch = t.screen.watch
    cdef long k, i
    for k in range(t.inverse_row.count):
        i = t.inverse_row.index[k]
        watch[i].drift += move * t.inverse_row.value[i]

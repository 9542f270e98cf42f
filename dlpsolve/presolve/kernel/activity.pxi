# What a row's terms can sum to within their columns' bounds, and what follows from it.

cdef extern from *:
    """
    /* Both sides at once, in the two lanes of a vector. */
    typedef double Pair __attribute__((vector_size(16)));
    typedef long long PairMask __attribute__((vector_size(16)));
    typedef struct { Pair extreme, size; PairMask infinite; } Sums;
    static inline void add_to_sums(Sums* sums, double coefficient, const double* bound) {
        Pair term = coefficient * (Pair){bound[coefficient < 0], bound[!(coefficient < 0)]};
        PairMask size = (PairMask)term & INT64_MAX, is_finite = (Pair)size < (double)INFINITY;
        sums->extreme += (Pair)((PairMask)term & is_finite);
        sums->size += (Pair)(size & is_finite);
        sums->infinite += 1 + is_finite; /* true is -1 */
    }
    """
    ctypedef struct Sums:
        double extreme[2]
        double size[2]
        long long infinite[2]
    void add_to_sums(Sums* sums, double coefficient, const double* bound) noexcept nogil


cdef inline void copy_sums(const Sums* sums, Activity* activity) noexcept nogil:
    cdef int side
    for side in range(2):
        activity.extreme[side], activity.size[side] = sums.extreme[side], sums.size[side]
        activity.infinite[side] = sums.infinite[side]


cdef inline void store_activity_of(Problem* p, int i) noexcept nogil:
    """From now on. The row must be STALE, or about to be."""
    if not p.row_data[i].activity:
        p.activity_count += 1
        p.row_data[i].activity = p.activity_count


cdef inline Activity* stored_activity(const Problem* p, int i) noexcept nogil:
    return &p.activities[p.row_data[i].activity]


cdef inline void sum_terms(const Problem* p, const Line* row, Activity* activity) noexcept nogil:
    cdef Sums sums
    cdef int e
    memset(&sums, 0, sizeof(Sums))
    for e in row.slots[:row.used_slots]:
        if p.entries[e].row != DELETED:
            add_to_sums(&sums, p.entries[e].value, p.columns[p.entries[e].column].bound)
    copy_sums(&sums, activity)


cdef inline double largest_entry(const Problem* p, const Line* row) noexcept nogil:
    cdef double largest = 0
    cdef int e
    for e in row.slots[:row.used_slots]:
        if p.entries[e].row != DELETED:
            largest = max(largest, fabs(p.entries[e].value))
    return largest


cdef inline const Activity* measure(Problem* p, int i, Activity* spare) noexcept nogil:
    """The activity of row i, brought up to date where it is stored, or else in `spare`."""
    cdef Activity* activity = stored_activity(p, i) if p.row_data[i].activity else spare
    live(p, &p.rows[i])
    sum_terms(p, &p.rows[i], activity)
    if p.rows[i].count > SHORT:
        activity.largest = largest_entry(p, &p.rows[i])
    clear_flags(p, &p.rows[i], STALE)
    return activity


cdef inline bint is_waiting(const Problem* p, int i) noexcept nogil:
    """Whether row i is long and has changed, so that it must wait for the next round."""
    return p.flags[i] & STALE != 0 and p.rows[i].count > SHORT


cdef inline const Activity* activity_of(Problem* p, int i, Activity* spare) noexcept nogil:
    """Of a row that is not waiting."""
    if p.row_data[i].activity and not p.flags[i] & STALE:
        return stored_activity(p, i)
    if not p.screening:
        return measure(p, i, spare)
    sum_terms(p, &p.rows[i], spare)
    return spare


cdef inline bint always_meets(const Activity* activity, double bound, int side) noexcept nogil:
    if not finite(bound):
        return True
    return not activity.infinite[side] and nonnegative(
        inward(side) * (activity.extreme[side] - bound), activity.size[side] + fabs(bound)
    )


cdef inline double room(const Activity* activity, double bound, int side) noexcept nogil:
    """How far inside a bound the row can get. It is negative if the bound cannot be met."""
    return INFINITY if activity.infinite[1 - side] else inward(side) * (activity.extreme[1 - side] - bound)


cdef inline bint implies(const Activity* activity, const double* row_bound, double coefficient, const double* bound,
                         int side) noexcept nogil:
    """Whether a row and the bounds of its other columns keep a column within one of its own finite bounds."""
    cdef int row_side = facing(side, coefficient)
    cdef double own = coefficient * bound[1 - side], limit = coefficient * bound[side]
    if not finite(row_bound[row_side]) or activity.infinite[1 - row_side] > (not finite(own)):
        return False
    cdef double others = activity.extreme[1 - row_side] - (own if finite(own) else 0.0)
    return nonnegative(
        inward(row_side) * (row_bound[row_side] - others - limit),
        activity.size[1 - row_side] + fabs(row_bound[row_side]) + fabs(limit),
    )


cdef bint is_implied_free(Problem* p, Line* column) noexcept nogil:
    """Whether the rows make both of a column's bounds needless."""
    if has(p, column, MOVED):
        return False
    return is_implied(p, column, LOWER) and is_implied(p, column, UPPER)


cdef inline bint is_implied(Problem* p, Line* column, int side) noexcept nogil:
    cdef const Entry* entry
    cdef const double* row_bound
    cdef Activity spare
    cdef int e
    if not finite(column.bound[side]):
        return True
    for e in live(p, column)[:column.count]:
        entry = &p.entries[e]
        row_bound = p.rows[entry.row].bound
        if finite(row_bound[facing(side, entry.value)]) and not is_waiting(p, entry.row):
            if implies(activity_of(p, entry.row, &spare), row_bound, entry.value, column.bound, side):
                return True
    return False

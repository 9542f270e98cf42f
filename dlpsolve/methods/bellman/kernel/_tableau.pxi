# One block's LP as a dense tableau: basic = entries @ nonbasic. It starts as activities = A @ columns.
#
# Two variables are special. The inlet is the number received from the block before, and also pays that block's value
# function; its bounds are the ends of the current piece. The outlet is the number passed on.
#
# The model is not scaled, so no test uses an absolute tolerance. Instead a sum that cancels to rounding is set to
# exactly zero, or exactly to a bound, and every later test is exact. Values and prices are recomputed after each
# move, so a huge bound or cost leaves no error behind once it is out of play.


cdef enum:
    NONE = -1

cdef struct Variable:
    double value, lower, upper  # a nonbasic value may lie between the bounds
    double cost  # in the current phase
    double own_cost
    double unit, weight  # a change that moves the block's rows about as much as any other; 1 / unit
    double linear  # a nonbasic variable's reduced cost without the value function
    double terms  # the magnitudes summed in `linear`
    double reduced
    int origin  # its slot before any pivot

cdef struct Tableau:
    int rows, columns
    double *entries  # row by row
    Variable *slots  # `columns` nonbasic variables, then `rows` basic ones
    int inlet, outlet  # slots, or NONE
    Function function
    int piece
    bint repairing  # the costs are those of the bound violations


cdef inline double entry(Tableau *t, int slot, int column) noexcept nogil:
    return t.entries[<int64_t> (slot - t.columns) * t.columns + column]


cdef inline double response(Tableau *t, int slot, int column) noexcept nogil:
    """The change of any variable for each unit of a nonbasic one."""
    return entry(t, slot, column) if slot >= t.columns else slot == column


cdef inline double flushed(double total, double terms) noexcept nogil:
    return total if fabs(total) > PRICE_NOISE * terms else 0


cdef inline double price_with(Variable *v, double carried) noexcept nogil:
    """The reduced cost when the value function adds `carried` to it."""
    return flushed(v.linear + carried, v.terms + fabs(carried))


cdef inline void set_piece(Tableau *t, int piece) noexcept nogil:
    t.piece = piece
    t.slots[t.inlet].lower = t.function.pieces[piece].knot
    t.slots[t.inlet].upper = t.function.pieces[piece + 1].knot


cdef void measure(Tableau *t) noexcept nogil:
    """Sets the units, by one pass of equilibration."""
    cdef int i, j, n = t.columns
    cdef double largest
    for i in range(n, n + t.rows):
        largest = 0
        for j in range(n):
            largest = max(largest, fabs(entry(t, i, j)))
        t.slots[i].unit = largest if largest else 1
        t.slots[i].weight = 1 / t.slots[i].unit
    for j in range(n):
        largest = 0
        for i in range(n, n + t.rows):
            largest = max(largest, fabs(entry(t, i, j)) * t.slots[i].weight)
        t.slots[j].weight = largest if largest else 1
        t.slots[j].unit = 1 / t.slots[j].weight


cdef inline void evaluate(Tableau *t) noexcept nogil:
    """Sets the basic values from the nonbasic ones."""
    cdef int i, j, n = t.columns
    cdef double term, total, terms
    cdef Variable *v
    for i in range(n, n + t.rows):
        total = terms = 0
        for j in range(n):
            term = entry(t, i, j) * t.slots[j].value
            total += term
            terms += fabs(term)
        v = t.slots + i
        terms *= VALUE_NOISE
        total = total if fabs(total) > terms else 0
        total = total if fabs(total - v.upper) > terms else v.upper
        v.value = total if fabs(total - v.lower) > terms else v.lower


cdef inline void price(Tableau *t) noexcept nogil:
    """Sets the reduced costs."""
    cdef int i, j, n = t.columns
    cdef double term, total, terms, slope = t.function.pieces[t.piece].slope if t.inlet != NONE else 0
    cdef Variable *v
    for j in range(n):
        v = t.slots + j
        total, terms = v.cost, fabs(v.cost)
        for i in range(n, n + t.rows):
            term = entry(t, i, j) * t.slots[i].cost
            total += term
            terms += fabs(term)
        v.linear, v.terms = total, terms
        v.reduced = price_with(v, slope * response(t, t.inlet, j))


cdef inline void subtract(Tableau *t, double *row, double *pivot_row, double factor, double unit) noexcept nogil:
    cdef int j
    cdef double old, new, noise
    for j in range(t.columns):
        old = fabs(row[j])
        new = row[j] + factor * pivot_row[j]
        noise = VALUE_NOISE * old + min(SUSPECT * old, NEGLIGIBLE * unit * t.slots[j].weight)
        row[j] = new if fabs(new) > noise else 0


cdef void pivot(Tableau *t, int slot, int column) noexcept nogil:
    """Exchanges a basic and a nonbasic variable."""
    cdef int i, j, n = t.columns
    cdef double *pivot_row = t.entries + <int64_t> (slot - n) * n
    cdef double *row
    cdef double factor, inverse = 1 / pivot_row[column]
    t.slots[slot], t.slots[column] = t.slots[column], t.slots[slot]
    t.inlet = slot if t.inlet == column else column if t.inlet == slot else t.inlet
    t.outlet = slot if t.outlet == column else column if t.outlet == slot else t.outlet
    for j in range(n):
        pivot_row[j] *= -inverse
    pivot_row[column] = inverse
    for i in range(t.rows):
        row = t.entries + <int64_t> i * n
        factor = row[column]
        if factor != 0 and row != pivot_row:
            subtract(t, row, pivot_row, factor, t.slots[n + i].unit)
            row[column] = factor * inverse


cdef inline void copy_tableau(Tableau *target, Tableau *source) noexcept nogil:
    cdef double *entries = target.entries
    cdef Variable *slots = target.slots
    memcpy(entries, source.entries, sizeof(double) * source.rows * source.columns)
    memcpy(slots, source.slots, sizeof(Variable) * (source.rows + source.columns))
    target[0] = source[0]
    target.entries, target.slots = entries, slots

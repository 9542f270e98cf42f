# The dual steepest-edge weights w_i = |rho_i|^2, where rho_i is the row i of B^-1, kept by random projection.
#
# With a matrix G of random signs, the *sketch* z_i = rho_i G has a mean square s_i whose expected value is w_i
# (Johnson and Lindenstrauss). A pivot at position p on the column alpha changes it just as it changes the row,
#
#     z_i -= (alpha_i / alpha_p) z_p,      z_p /= alpha_p
#
# so it needs none of the solves B^-1 rho_p of Forrest and Goldfarb's exact recurrence, which are a pivot's densest.
# The sketches of two rows err alike as far as the rows are parallel, and w_p is known exactly. So the new weight is
#
#     w = s (1 + cos^2(z, z_i) (w_i / s_i - 1) + cos^2(z, z_p) (w_p / s_p - 1))
#
# for the new z and s, with the two squared cosines scaled down to a sum of at most 1.

cdef extern from "sketch.h" nogil:
    enum: SKETCH
    double add_sketch(float* sketch, const float* other, float multiple)

cdef double LEAST_WEIGHT = 1e-4  # a sketch can cancel to nothing
cdef double MOST_WEIGHT = 1e300  # a row of infinite weight would never be chosen
cdef double MOST_SKETCHED = 2.0 ** 100  # near the end of single precision; beyond it Devex's rule gives the weight
cdef double SKETCH_ERROR = 8  # a sketch is not off by such a factor by chance, but through rounding
cdef double WEIGHT_ERROR = 0.25  # a weight that was below this share of the truth may have won unfairly
cdef double NEGLIGIBLE_CHANGE = 1e-4  # of a weight; hundreds of them add up to less than the error of a sketch
cdef enum:
    CACHE_LINE = 64  # bytes, to which the sketches are aligned
    SKETCH_WORK = 5  # of changing a sketch, which fills two cache lines, and its weight
    MOVE_WORK = 2  # of moving a basic variable and rating it
    SIGN_WORK = 8  # of a draw, for each number, before one has been counted
    DRAW_INTERVAL = 30  # times the work of a draw, after which the next removes the rounding of single precision
    FIRST_DRAW = 2  # the same where the sketches are not of this basis; a start that needs few pivots draws none


cdef inline float* sketch_of(Tableau t, long p) noexcept nogil:
    return t.sketches + p * SKETCH


cdef inline void prefetch_sketch(Tableau t, long p) noexcept nogil:
    prefetch(sketch_of(t, p))
    prefetch(sketch_of(t, p) + SKETCH // 2)


cdef inline double bounded_weight(double weight) noexcept nogil:
    return max(weight, LEAST_WEIGHT) if weight < MOST_WEIGHT else MOST_WEIGHT


cdef inline double bounded_square(double mean_square) noexcept nogil:
    return max(mean_square, LEAST_WEIGHT) if mean_square < MOST_SKETCHED else MOST_SKETCHED


cdef inline float random_sign(uint64_t bits, int k) noexcept nogil:
    """From the upper half of the bits, which is the random one."""
    return 1 - 2 * <int> ((bits >> (63 - k)) & 1)


cdef void reset_weights(Tableau t) noexcept nogil:
    """As if B were the identity, which is exact for the basis of logicals."""
    cdef int p
    cdef bint is_exact = True
    for p in range(t.rows):
        t.basic[p].weight = t.basic[p].sketched = t.basic[p].size = 1
        is_exact &= t.basis[p] >= t.variables - t.rows
    t.has_sketches, t.last_draw, t.draw_work = False, total_work(t), SKETCH * SIGN_WORK * <long> t.rows
    t.next_draw = total_work(t) + (DRAW_INTERVAL if is_exact else FIRST_DRAW) * t.draw_work


cdef int prepare_weights(Tableau t) except -1 nogil:
    """Sketches are left until dual pivots need them, since they take more memory than the rest of a row."""
    cdef int k, p
    cdef uint64_t bits
    if total_work(t) >= t.next_draw:
        draw_sketches(t)
    elif not t.has_sketches:
        for p in range(t.rows):
            bits = random_bits(t)
            for k in range(SKETCH):
                sketch_of(t, p)[k] = random_sign(bits, k)
    t.has_sketches = True
    return 0


cdef inline void spoil_weights(Tableau t) noexcept nogil:
    """After a pivot that left the sketches as they were."""
    t.next_draw = min(t.next_draw, total_work(t) + FIRST_DRAW * t.draw_work)


cdef int draw_sketches(Tableau t) except -1 nogil:
    """Solves B Z = G for a new G. An old weight that is near the new estimate is a second one, and is averaged in."""
    cdef int k, i, p
    cdef long began = total_work(t)
    cdef double old, new
    for k in range(SKETCH):
        for i in range(t.rows):
            t.load_vector.value[i] = random_sign(random_bits(t), 0)
        t.load_vector.find_nonzeros()
        t.factors.ftran(t.load_vector, t.dense)
        for p in range(t.rows):
            sketch_of(t, p)[k] = t.dense.value[p]
    t.load_vector.clear()
    for p in range(t.rows):
        old, new = t.basic[p].weight, bounded_square(add_sketch(sketch_of(t, p), sketch_of(t, p), 0))
        if new == MOST_SKETCHED:
            t.basic[p].weight = max(old, new)
        else:
            t.basic[p].weight = sqrt(old * new) if WEIGHT_ERROR * max(old, new) < min(old, new) else new
        t.basic[p].sketched = new
    t.own_work += SKETCH * <long> t.rows
    t.draw_work = total_work(t) - began
    t.last_draw = total_work(t)
    t.next_draw = total_work(t) + DRAW_INTERVAL * t.draw_work
    return 0


cdef bint confirm_weight(Tableau t, int p) noexcept nogil:
    """Sets the weight from `inverse_row`. A row whose weight was far too low must compete again."""
    cdef int k
    cdef double weight = 0, believed = t.basic[p].weight
    for k in range(t.inverse_row.count):
        weight += t.inverse_row.value[t.inverse_row.index[k]] * t.inverse_row.value[t.inverse_row.index[k]]
    t.basic[p].weight = bounded_weight(weight)
    t.basic[p].size = t.inverse_row.count
    if t.basic[p].sketched > SKETCH_ERROR * t.basic[p].weight:
        t.next_draw = min(t.next_draw, t.last_draw + FIRST_DRAW * t.draw_work)
    rate_row(t, p)
    return not believed < WEIGHT_ERROR * t.basic[p].weight


cdef void move_and_reweigh(Tableau t, int leaving, double step) noexcept nogil:
    """A free variable never leaves the basis, and needs no weight."""
    cdef long k, p, count = 0
    cdef int* changed = t.reweighed
    cdef Basic* basic = t.basic
    cdef double entry, least = NEGLIGIBLE_CHANGE * t.column.value[leaving] ** 2 / basic[leaving].weight
    cdef bint is_bounded
    cdef float size = t.inverse_row.count, rows = t.rows
    for k in range(t.column.count):
        p = t.column.index[k]
        entry = t.column.value[p]
        basic[p].value -= step * entry
        basic[p].size = min(basic[p].size + size, rows)
        changed[count] = p
        is_bounded = (basic[p].lower > -INFINITY) | (basic[p].upper < INFINITY)
        count += is_bounded & (entry * entry > least * basic[p].weight)
    reweigh(t, leaving, count)
    for k in range(t.column.count):
        rate_row(t, t.column.index[k])
    t.own_work += MOVE_WORK * t.column.count + SKETCH_WORK * count


cdef void reweigh(Tableau t, int leaving, long count) noexcept nogil:
    """The cosines come from the sides of the triangle z_i, (alpha_i / alpha_p) z_p, z, whose squares are a, b and c."""
    cdef long k, p
    cdef const int* index = t.reweighed
    cdef Basic* basic = t.basic
    cdef double entry, a, b, c, by_own, by_leaving, total, correction, pivot = t.column.value[leaving]
    cdef double weight = basic[leaving].weight / (pivot * pivot), sketched = basic[leaving].sketched / (pivot * pivot)
    cdef double error = basic[leaving].weight / basic[leaving].sketched - 1
    cdef float* scaled = sketch_of(t, t.rows)
    for k in range(min(AHEAD, count)):
        prefetch_sketch(t, index[k])
    for k in range(SKETCH):
        scaled[k] = sketch_of(t, leaving)[k] / pivot
    for k in range(count):
        prefetch_sketch(t, index[min(k + AHEAD, count - 1)])
        p = index[k]
        entry = t.column.value[p]
        a, b = basic[p].sketched, entry * entry * sketched
        c = bounded_square(add_sketch(sketch_of(t, p), scaled, -entry))
        by_own, by_leaving = (c + a - b) * (c + a - b) * b, (c + b - a) * (c + b - a) * a
        total = max(4 * a * b * c, by_own + by_leaving)
        correction = (by_own * (basic[p].weight - a) + by_leaving * error * a) / (total * a)
        if c < MOST_SKETCHED:
            basic[p].weight = bounded_weight(c + c * correction)
        else:
            basic[p].weight = bounded_weight(max(basic[p].weight, entry * entry * weight))
        basic[p].sketched = c
    memcpy(sketch_of(t, leaving), scaled, SKETCH * sizeof(float))
    basic[leaving].weight, basic[leaving].sketched = bounded_weight(weight), bounded_square(sketched)

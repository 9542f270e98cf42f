# Convex piecewise-linear functions of one number, stored one after another in a pool that grows.


cdef struct Piece:
    double knot
    double slope  # from this knot to the next

cdef struct Function:
    Piece *pieces  # count + 1 of them: the last holds only the right end. Both ends may be infinite, or equal.
    int count

cdef struct Pool:
    Piece *pieces
    int64_t size, capacity
    bint exhausted  # memory ran out, and a piece was lost


cdef bint reserve(Pool *pool, int64_t more) noexcept nogil:
    if pool.size + more <= pool.capacity:
        return True
    cdef int64_t capacity = 2 * (pool.size + more)
    cdef Piece *pieces = <Piece *> realloc(pool.pieces, capacity * sizeof(Piece))
    if pieces == NULL:
        pool.exhausted = True
        return False
    pool.pieces, pool.capacity = pieces, capacity
    return True


cdef inline void push(Pool *pool, double knot, double slope) noexcept nogil:
    if pool.size < pool.capacity or reserve(pool, 1):
        pool.pieces[pool.size] = Piece(knot, slope)
        pool.size += 1


cdef inline int piece_at(Function f, double z) noexcept nogil:
    cdef int low = 0, high = f.count - 1, middle
    while low < high:
        middle = (low + high + 1) // 2
        if f.pieces[middle].knot <= z:
            low = middle
        else:
            high = middle - 1
    return low


cdef inline double rise(Function f, double start, double end) noexcept nogil:
    """f(end) - f(start)."""
    cdef double low = min(start, end), high = max(start, end), total = 0
    cdef int k = piece_at(f, low)
    while k < f.count - 1 and f.pieces[k + 1].knot < high:
        total += f.pieces[k].slope * (f.pieces[k + 1].knot - low)
        k += 1
        low = f.pieces[k].knot
    total += f.pieces[k].slope * (high - low)
    return total if start <= end else -total


cdef inline bint coincide(double left, double right, double unit) noexcept nogil:
    return right - left <= MERGE * (min(fabs(left), fabs(right)) + unit)


cdef inline Piece *extend(Piece *first, Piece *last, double end, double slope, double unit) noexcept nogil:
    """Continues the function from `first` to `last` up to `end`, merging what it can. Returns the new last."""
    if end <= -ENDLESS or last.knot == INFINITY:
        return last
    if end >= ENDLESS:
        end = INFINITY
    if last == first + 1 and coincide(first.knot, last.knot, unit):
        first.slope = slope
    elif last == first or not (slope - (last - 1).slope <= MERGE * fabs(slope) or coincide(last.knot, end, unit)):
        last.slope = slope
        last += 1
    last[0] = Piece(end, 0)
    return last


cdef void join(Pool *pool, Pool *left, double middle, Pool *right, double unit) noexcept nogil:
    """Appends the function that two walks from `middle` found. Each lists (far end, slope) as it met them."""
    if not reserve(pool, left.size + right.size + 2):
        return
    cdef Piece *first = pool.pieces + pool.size
    cdef Piece *last = first
    cdef double start = left.pieces[left.size - 1].knot if left.size else middle
    cdef int64_t k
    first[0] = Piece(start if start > -ENDLESS else -INFINITY, 0)
    for k in range(left.size - 1, -1, -1):
        last = extend(first, last, left.pieces[k - 1].knot if k else middle, left.pieces[k].slope, unit)
    for k in range(right.size):
        last = extend(first, last, right.pieces[k].knot, right.pieces[k].slope, unit)
    if last == first:
        last += 1
        last[0] = first[0]
    pool.size += last + 1 - first


cdef int tabulate(Function f, double anchor, double level, double *rows) noexcept nogil:
    """Writes rows of knot, value and slope, and returns their number: at most `f.count + 2`.

    Values are summed outwards from the anchor, so that a huge knot costs the others no digits.
    """
    cdef int k, count, home = piece_at(f, anchor)
    cdef double start = f.pieces[0].knot, end = f.pieces[f.count].knot
    cdef Piece[3] line
    if f.count == 1 and isinf(start) and isinf(end):
        # A whole line has no breakpoint, so the anchor stands for one.
        line[0], line[1], line[2] = f.pieces[0], Piece(anchor, f.pieces[0].slope), f.pieces[1]
        return tabulate(Function(&line[0], 2), anchor, level, rows)
    count = f.count + (start < end)
    for k in range(count):
        rows[3 * k], rows[3 * k + 2] = f.pieces[k].knot, f.pieces[k].slope if k < count - 1 else NAN
    cdef double z = anchor, value = level
    for k in range(home + 1, count):
        value += gain(f.pieces[k - 1].slope, f.pieces[k].knot - z)
        z, rows[3 * k + 1] = f.pieces[k].knot, value
    z, value = anchor, level
    for k in range(home, -1, -1):
        value += gain(f.pieces[k].slope, f.pieces[k].knot - z)
        z, rows[3 * k + 1] = f.pieces[k].knot, value
    return count


cdef inline double gain(double slope, double length) noexcept nogil:
    return slope * length if slope != 0 else 0

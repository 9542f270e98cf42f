# The null vectors of a stage, and the etas made of them. One that is full enough is held dense: its list has every
# slot from the stage's first on, in order, so that the loops here need not read the indices.

cdef extern from "dense.h" nogil:
    void dense_subtract(double* x, const double* v, double multiple, long count)
    double dense_dot(const double* x, const double* v, long count)

cdef enum:
    DENSE_GAIN = 5  # dense entries that cost as much as one sparse entry


cdef inline int cost_of(Lists lists, int k) noexcept nogil:
    return lists.span[k].count // DENSE_GAIN if lists.span[k].first_dense else lists.span[k].count


cdef inline void subtract_vector(LocalBases b, Lists lists, int k, double multiple) noexcept nogil:
    cdef Span span = lists.span[k]
    cdef int word, first = span.first_dense - 1, end = first + span.count
    if not span.first_dense:
        subtract(b, lists, k, multiple)
        return
    dense_subtract(b.vector.x + first, lists.value + span.start, multiple, span.count)
    for word in range(first >> 6, end >> 6):
        b.vector.marks[word] = ~(<uint64_t> 0)
    b.vector.marks[end >> 6] = b.vector.marks[end >> 6] | (bit(end) - 1)
    b.work += span.count // DENSE_GAIN + 4


cdef inline double dot_vector(LocalBases b, Lists lists, int k) noexcept nogil:
    cdef Span span = lists.span[k]
    b.work += cost_of(lists, k) + 3
    if span.first_dense:
        return dense_dot(b.vector.x + span.first_dense - 1, lists.value + span.start, span.count)
    return dot(lists, k, b.vector.x)


cdef inline int pad_vector(Lists lists, int k, Stage* stage) except -1 nogil:
    """Lengthens a dense vector to the stage's present slots."""
    cdef int slot, length = stage.free - stage.first
    if length > lists.span[k].room:
        move_list(lists, k, length + length // 2)
    for slot in range(stage.first + lists.span[k].count, stage.free):
        push(lists, k, slot, 0)
    lists.span[k].first_dense = stage.first + 1
    return 0


cdef int store_vector(Lists target, int k, Lists source, int j, Stage* stage, bint dense) except -1 nogil:
    """target[k] = source[j], which may be the same list; dense if asked, or if that is cheaper."""
    cdef Span span = source.span[j]
    cdef int at, length = stage.free - stage.first
    if not dense and span.count * DENSE_GAIN < length + 16:
        return copy_list(target, k, source, j)
    open_list(target, k, length + length // 4)
    pad_vector(target, k, stage)
    cdef double* values = target.value + target.span[k].start
    for at in range(span.start, span.start + span.count):
        values[source.index[at] - stage.first] = source.value[at]
    return 0


cdef int subtract_eta(LocalBases b, Stage* stage, int slot, int eta, double multiple) except -1 nogil:
    """The carried vector of a slot loses a multiple of an eta's vector."""
    cdef Span span = b.eta_columns.span[eta]
    cdef int at
    if not (span.first_dense or b.carried.span[slot].first_dense):
        accumulate(b.image, b.carried, slot, 1)
        accumulate(b.image, b.eta_columns, eta, -multiple)
        b.work += 2 * b.image.count
        return drain(b.image, b.carried, slot)
    if not b.carried.span[slot].first_dense:
        store_vector(b.carried, slot, b.carried, slot, stage, True)
    pad_vector(b.carried, slot, stage)
    cdef double* values = b.carried.value + b.carried.span[slot].start
    b.work += cost_of(b.eta_columns, eta) + 8
    if span.first_dense:
        dense_subtract(values, b.eta_columns.value + span.start, multiple, span.count)
    else:
        for at in range(span.start, span.start + span.count):
            values[b.eta_columns.index[at] - stage.first] -= multiple * b.eta_columns.value[at]
    return 0

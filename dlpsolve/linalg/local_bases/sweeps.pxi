# Triangular sweeps on the work vector `x`, which is indexed by slot. One bit a slot marks where x may be nonzero, so
# a sweep costs its arithmetic plus one test for 64 slots, and visits the nonzeros in pivot order with no search.

@cython.final
cdef class WorkVector:
    """Zero between solves."""

    cdef double* x
    cdef uint64_t* marks
    cdef bint dense  # this solve tests every slot
    cdef long swept  # rows, by this solve

    def __dealloc__(self):
        free(self.x)
        free(self.marks)

    cdef int make_room(self, int slots) except -1 nogil:
        resize(&self.x, slots, sizeof(double))
        return resize(&self.marks, words(slots), sizeof(uint64_t))


cdef inline void add_at(LocalBases b, int slot, double value) noexcept nogil:
    b.vector.x[slot] = b.vector.x[slot] + value
    mark(b.vector.marks, slot)


cdef inline void subtract(LocalBases b, Lists lists, int k, double multiple) noexcept nogil:
    """x -= multiple * lists[k]"""
    cdef const int* index = lists.index + lists.span[k].start
    cdef const double* value = lists.value + lists.span[k].start
    cdef double* x = b.vector.x
    cdef uint64_t* marks = b.vector.marks
    cdef int at, count = lists.span[k].count
    for at in range(count):
        x[index[at]] -= multiple * value[at]
        marks[index[at] >> 6] |= bit(index[at])
    b.work += count + 3


cdef inline void settle(LocalBases b, Lists lists, const double* scale, int slot) noexcept nogil:
    cdef double value = b.vector.x[slot] * scale[slot] if scale else b.vector.x[slot]
    if fabs(value) > DROP_TOLERANCE:
        b.vector.x[slot] = value
        subtract(b, lists, slot, value)
    else:
        b.vector.x[slot] = 0
        unmark(b.vector.marks, slot)


cdef inline void sweep_up(LocalBases b, Stage* stage, Lists lists, const double* scale) noexcept nogil:
    """Solves with a lower triangle held by columns. `scale` is its inverse diagonal, or NULL for ones."""
    cdef int word, slot
    cdef uint64_t pending
    if b.vector.dense and not is_small(b, stage):
        sweep_all(b, lists, scale, stage.first, stage.free, 1)
        return
    for word in range(stage.first >> 6, words(stage.free)):
        pending = b.vector.marks[word]
        while pending:
            slot = 64 * word + lowest_bit(pending)
            settle(b, lists, scale, slot)
            pending = b.vector.marks[word] & -(bit(slot) << 1)


cdef inline void sweep_down(LocalBases b, Stage* stage, Lists lists, const double* scale) noexcept nogil:
    """The same for an upper triangle."""
    cdef int word, slot
    cdef uint64_t pending
    if b.vector.dense and not is_small(b, stage):
        sweep_all(b, lists, scale, stage.free - 1, stage.first - 1, -1)
        return
    for word in reversed(range(stage.first >> 6, words(stage.free))):
        pending = b.vector.marks[word]
        while pending:
            slot = 64 * word + highest_bit(pending)
            settle(b, lists, scale, slot)
            pending = b.vector.marks[word] & (bit(slot) - 1)


cdef inline void sweep_all(LocalBases b, Lists lists, const double* scale, int slot, int stop, int step) noexcept nogil:
    """For a vector so full that testing every slot costs less than marking every entry."""
    cdef const int* index = lists.index
    cdef const double* entry = lists.value
    cdef double* x = b.vector.x
    cdef double value
    cdef long at, work = 0
    while slot != stop:
        if x[slot] != 0:
            value = x[slot] * scale[slot] if scale else x[slot]
            if fabs(value) > DROP_TOLERANCE:
                x[slot] = value
                mark(b.vector.marks, slot)
                for at in range(lists.span[slot].start, end_of(lists, slot)):
                    x[index[at]] -= value * entry[at]
                work += lists.span[slot].count + 3
            else:
                x[slot] = 0
        slot += step
    b.work += work


cdef int record(LocalBases b, Stage* stage, Lists lists, int k, bint clear) except -1 nogil:
    """Appends the stage's part of x to lists[k], in slot order."""
    cdef int word, slot
    cdef uint64_t pending
    for word in range(stage.first >> 6, words(stage.free)):
        pending = b.vector.marks[word]
        if pending and lists.span[k].count + 64 > lists.span[k].room:
            move_list(lists, k, 2 * lists.span[k].count + 64)
        while pending:
            slot = 64 * word + lowest_bit(pending)
            pending &= pending - 1
            if fabs(b.vector.x[slot]) > DROP_TOLERANCE:
                push(lists, k, slot, b.vector.x[slot])
            if clear:
                b.vector.x[slot] = 0
        if clear:
            b.vector.marks[word] = 0
    return 0

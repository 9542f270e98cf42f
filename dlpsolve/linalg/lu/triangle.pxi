# One triangular factor, by columns or by rows, and the sweeps that solve with it.
#
# A sweep works on a dense vector x with one bit a slot that marks where x may be nonzero. It costs its arithmetic and
# one test for 512 slots, and meets the nonzeros in pivot order with no search.

cdef enum:
    SLOT_WORK = 4  # a visit to a slot, in entries: it ends in a branch that the processor cannot predict
    LONG_LINE = 16  # such lines mostly meet slots that are marked, and each write of a mark would wait for the last


cdef packed struct Entry:
    double value
    int slot


cdef struct Line:
    int start
    int count
    double inverse_pivot  # in U; 0 for a slot whose variable has left


cdef struct Marked:
    double* x
    uint64_t* marks


@cython.final
cdef class Triangle:
    """The line of a slot is defined only where its bit in `has_line` is set."""

    cdef list arrays
    cdef Line* lines
    cdef int* room
    cdef uint64_t* has_line
    cdef Entry* entries
    cdef long used, size
    cdef int words

    def __init__(self, int slots):
        self.arrays, self.words = [], words(slots)
        self.lines = <Line*> held(self.arrays, np.empty(slots * sizeof(Line), np.uint8))
        self.room = <int*> held(self.arrays, np.empty(slots, np.int32))
        self.has_line = new_marks(self.arrays, slots)

    def __dealloc__(self):
        free(self.entries)

    cdef void clear(self) noexcept nogil:
        memset(self.has_line, 0, self.words * sizeof(uint64_t))
        self.used = 0

    cdef inline Entry* open(self, int slot, int room) except NULL nogil:
        """Gives the slot an empty line at the end of the pool."""
        if self.used + room >= self.size:
            self.size = pool_room(self.used + room)
            resize(&self.entries, self.size, sizeof(Entry))
        self.has_line[slot >> 6] |= bit(slot)
        self.lines[slot].start, self.lines[slot].count, self.room[slot] = self.used, 0, room
        self.used += room
        return self.entries + self.lines[slot].start

    cdef inline void push(self, int slot, int other, double value) noexcept nogil:
        """Adds to a line that is known to have room."""
        cdef Line* line = &self.lines[slot]
        self.entries[line.start + line.count].value = value
        self.entries[line.start + line.count].slot = other
        line.count += 1

    cdef inline int append(self, int slot, int other, double value) except -1 nogil:
        cdef Line old
        cdef Entry* moved
        if not self.has_line[slot >> 6] & bit(slot):
            self.open(slot, LEAST_ROOM)
        elif self.lines[slot].count == self.room[slot]:
            old = self.lines[slot]
            moved = self.open(slot, 2 * old.count + 2)
            memcpy(moved, self.entries + old.start, old.count * sizeof(Entry))
            self.lines[slot].count = old.count
        self.push(slot, other, value)
        return 0

    cdef inline void remove(self, int slot, int other) noexcept nogil:
        cdef Entry* entries = self.entries + self.lines[slot].start
        cdef int at, count = self.lines[slot].count
        for at in range(count):
            if entries[at].slot == other:
                entries[at] = entries[count - 1]
                self.lines[slot].count -= 1
                return

    cdef int transpose(self, Triangle source, int first, int end) except -1 nogil:
        """Of a source with no gaps in its pool, whose lines and entries lie in the slots first..end."""
        cdef long slot, at
        cdef Line line
        self.clear()
        memset(self.room + first, 0, (end - first) * sizeof(int))
        for at in range(source.used):
            self.room[source.entries[at].slot] += 1
        for slot in range(first, end):
            self.open(slot, self.room[slot])
        for slot in range(first, end):
            line = source.lines[slot]
            self.lines[slot].inverse_pivot = line.inverse_pivot
            for at in range(line.start, line.start + line.count):
                self.push(source.entries[at].slot, slot, source.entries[at].value)
        return 0

    cdef void forget_empty_lines(self, int first, int end) noexcept nogil:
        cdef int slot
        for slot in range(first, end):
            self.has_line[slot >> 6] &= ~(<uint64_t> (self.lines[slot].count == 0) << (slot & 63))


cdef inline void add_at(Marked v, long slot, double value) noexcept nogil:
    v.x[slot] += value
    v.marks[slot >> 6] |= bit(slot)


cdef inline long subtract_line(Marked v, const Line* lines, const Entry* entries, long slot, double by) noexcept nogil:
    """x -= by * line. Returns the work."""
    cdef long at, other, count = lines[slot].count
    cdef double old
    entries += lines[slot].start
    if count >= LONG_LINE:
        for at in range(count):
            other = entries[at].slot
            old = v.x[other]
            v.x[other] = old - by * entries[at].value
            if old == 0:
                v.marks[other >> 6] |= bit(other)
        return count + SLOT_WORK
    for at in range(count):
        other = entries[at].slot
        prefetch(lines + other)
        v.x[other] -= by * entries[at].value
        v.marks[other >> 6] |= bit(other)
    return count + SLOT_WORK


cdef long sweep_up(Marked v, Triangle unit, int first, int end) noexcept nogil:
    """Solves with a lower triangle of unit diagonal, whose lines lie in the slots first..end. Returns the work."""
    cdef const Line* lines = unit.lines
    cdef const Entry* entries = unit.entries
    cdef long slot, work = 0, word = next_word(v.marks, first >> 6, words(end))
    cdef uint64_t pending
    while word < words(end):
        pending = v.marks[word] & unit.has_line[word]
        while pending:
            slot = 64 * word + lowest_bit(pending)
            if fabs(v.x[slot]) > DROP_TOLERANCE:
                work += subtract_line(v, lines, entries, slot, v.x[slot])
            pending = v.marks[word] & unit.has_line[word] & -(bit(slot) << 1)
        word = next_word(v.marks, word + 1, words(end))
    return work


cdef long sweep_down(Marked v, Triangle unit, int first, int end) noexcept nogil:
    """The same for an upper triangle."""
    cdef const Line* lines = unit.lines
    cdef const Entry* entries = unit.entries
    cdef long slot, work = 0, word = previous_word(v.marks, words(end) - 1, first >> 6)
    cdef uint64_t pending
    while word >= first >> 6:
        pending = v.marks[word] & unit.has_line[word]
        while pending:
            slot = 64 * word + highest_bit(pending)
            if fabs(v.x[slot]) > DROP_TOLERANCE:
                work += subtract_line(v, lines, entries, slot, v.x[slot])
            pending = v.marks[word] & unit.has_line[word] & (bit(slot) - 1)
        word = previous_word(v.marks, word - 1, first >> 6)
    return work


cdef long drain(Marked v, int end, const int* places, double sign, SparseVector result) noexcept nogil:
    """Moves sign * x, up to the slot `end`, to its places in the result. What has none goes to the place -1."""
    cdef double* values = result.value
    cdef int* listed = result.index
    cdef long slot, place, count = result.count, work = 0, word = next_word(v.marks, 0, words(end))
    cdef uint64_t pending
    while word < words(end):
        pending = v.marks[word]
        v.marks[word] = 0
        while pending:
            slot = 64 * word + lowest_bit(pending)
            pending &= pending - 1
            place = places[slot] | -<long> (fabs(v.x[slot]) <= DROP_TOLERANCE)
            values[place], listed[count], v.x[slot] = sign * v.x[slot], place, 0
            count += place >= 0
            work += 1
        word = next_word(v.marks, word + 1, words(end))
    result.count = count
    return work


cdef void erase(Marked v, int end) noexcept nogil:
    cdef long word = next_word(v.marks, 0, words(end))
    cdef uint64_t pending
    while word < words(end):
        pending = v.marks[word]
        v.marks[word] = 0
        while pending:
            v.x[64 * word + lowest_bit(pending)] = 0
            pending &= pending - 1
        word = next_word(v.marks, word + 1, words(end))

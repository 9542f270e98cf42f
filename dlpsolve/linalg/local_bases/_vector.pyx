"""The vector that a solve works on, indexed by slot, and zero between solves.

One bit a slot marks where it may be nonzero. So a sweep costs its arithmetic and one test for 64 slots, meets the
nonzeros in pivot order with no search, and skips the stages where the vector is zero.
"""

cimport cython
from libc.math cimport fabs
from libc.stdint cimport uint64_t
from libc.stdlib cimport free
from libc.string cimport memset

from dlpsolve.linalg.local_bases._slots cimport Slots, Stage
from dlpsolve.linalg.lu._lists cimport DROP_TOLERANCE, Lists, SparseVector, append, dot, end_of, resize
from dlpsolve.linalg.lu.marks cimport bit, highest_bit, lowest_bit, words

cdef enum:
    LIST_WORK = 3  # of finding a list, in entries


@cython.final
cdef class WorkVector:
    def __init__(self, Slots slots):
        self.slots = slots

    def __dealloc__(self):
        free(self.x)
        free(self.marks)

    cdef int add_stage(self, Stage* stage) except -1 nogil:
        if stage.end > self.room:
            resize(&self.x, self.slots.room, sizeof(double))
            resize(&self.marks, words(self.slots.room), sizeof(uint64_t))
            self.room = self.slots.room
        memset(self.x + stage.first, 0, (stage.end - stage.first) * sizeof(double))
        memset(self.marks + words(stage.first), 0, words(stage.end - stage.first) * sizeof(uint64_t))
        return 0

    cdef Stage* next_stage(self, Stage* stage) noexcept nogil:
        """The nearest later stage with a mark, or NULL. After NULL, the first."""
        cdef int word
        for word in range(words(stage.end) if stage else 0, words(self.slots.count)):
            if self.marks[word]:
                return self.slots.stage_at(64 * word)
        self.work += words(self.slots.count)
        return NULL

    cdef Stage* previous_stage(self, Stage* stage) noexcept nogil:
        cdef int word
        for word in reversed(range(words(stage.first if stage else self.slots.count))):
            if self.marks[word]:
                return self.slots.stage_at(64 * word)
        return NULL

    cdef void add_at(self, int slot, double value) noexcept nogil:
        self.x[slot] += value
        self.marks[slot >> 6] |= bit(slot)

    cdef void subtract(self, Lists lists, int k, double multiple) noexcept nogil:
        """x -= multiple * lists[k]"""
        cdef int at
        for at in range(lists.span[k].start, end_of(lists, k)):
            self.add_at(lists.index[at], -multiple * lists.value[at])
        self.work += lists.span[k].count + LIST_WORK

    cdef double times(self, Lists lists, int k) noexcept nogil:
        self.work += lists.span[k].count + LIST_WORK
        return dot(lists, k, self.x)

    cdef void scatter(self, Lists lists, int k, double multiple) noexcept nogil:
        """x = multiple * lists[k] at its entries, with no marks: for `times`, until a multiple of 0 takes it out."""
        cdef int at
        for at in range(lists.span[k].start, end_of(lists, k)):
            self.x[lists.index[at]] = multiple * lists.value[at] if multiple else 0

    cdef void pass_on(self, Stage* stage, Lists lists, double sign) noexcept nogil:
        """x += sign * x[s] * lists[s] for each slot s of the stage. The lists lie in other stages."""
        cdef int word, slot
        cdef uint64_t pending
        for word in range(stage.first >> 6, words(stage.free)):
            pending = self.marks[word]
            while pending:
                slot = 64 * word + lowest_bit(pending)
                pending &= pending - 1
                if lists.span[slot].count and fabs(self.x[slot]) > DROP_TOLERANCE:
                    self.subtract(lists, slot, -sign * self.x[slot])

    cdef void sweep_up(self, Stage* stage, Lists triangle, const double* scale) noexcept nogil:
        """Solves with a lower triangle held by columns. `scale` is its inverse diagonal, or NULL for ones."""
        cdef int word, slot
        cdef uint64_t pending
        for word in range(stage.first >> 6, words(stage.free)):
            pending = self.marks[word]
            while pending:
                slot = 64 * word + lowest_bit(pending)
                substitute(self, triangle, scale, slot)
                pending = self.marks[word] & -(bit(slot) << 1)

    cdef void sweep_down(self, Stage* stage, Lists triangle, const double* scale) noexcept nogil:
        """The same for an upper triangle."""
        cdef int word, slot
        cdef uint64_t pending
        for word in reversed(range(stage.first >> 6, words(stage.free))):
            pending = self.marks[word]
            while pending:
                slot = 64 * word + highest_bit(pending)
                substitute(self, triangle, scale, slot)
                pending = self.marks[word] & (bit(slot) - 1)

    cdef int record(self, Stage* stage, Lists lists, int k) except -1 nogil:
        """Appends the stage's part of x to lists[k], in slot order."""
        cdef int word, slot
        cdef uint64_t pending
        for word in range(stage.first >> 6, words(stage.free)):
            pending = self.marks[word]
            while pending:
                slot = 64 * word + lowest_bit(pending)
                pending &= pending - 1
                if fabs(self.x[slot]) > DROP_TOLERANCE:
                    append(lists, k, slot, self.x[slot])
        return 0

    cdef void collect(self, Stage* stage, const int* places, SparseVector result) noexcept nogil:
        """Moves the stage's part of x to its places in the result, but for the slots whose place is -1."""
        cdef int word, slot
        cdef uint64_t pending
        for word in range(stage.first >> 6, words(stage.free)):
            pending, self.marks[word] = self.marks[word], 0
            while pending:
                slot = 64 * word + lowest_bit(pending)
                pending &= pending - 1
                if places != NULL and places[slot] >= 0 and fabs(self.x[slot]) > DROP_TOLERANCE:
                    result.value[places[slot]], result.index[result.count] = self.x[slot], places[slot]
                    result.count += 1
                self.x[slot] = 0

    cdef void erase(self, Stage* stage) noexcept nogil:
        self.collect(stage, NULL, None)


cdef inline void substitute(WorkVector vector, Lists triangle, const double* scale, int slot) noexcept nogil:
    cdef double value = vector.x[slot] * scale[slot] if scale else vector.x[slot]
    if fabs(value) > DROP_TOLERANCE:
        vector.x[slot] = value
        vector.subtract(triangle, slot, value)
    else:
        vector.x[slot] = 0
        vector.marks[slot >> 6] &= ~bit(slot)

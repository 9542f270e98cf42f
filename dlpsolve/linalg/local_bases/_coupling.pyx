"""What ties the stages together: the members' tails in later rows, and the columns that are carried on.

With Bhat0(t) the tails of the local basis and Bhat1(t) those of the other members, a carried column stands for one of
the null vectors [-Phi(t); I] of its stage's rows, and its entries are that vector's image (part II, section 2):

    B1(t) = Bhat1(t) - Bhat0(t) Phi(t)
"""

cimport cython
from libc.math cimport fabs

from dlpsolve.linalg.local_bases._slots cimport Slots, Stage
from dlpsolve.linalg.local_bases._vector cimport WorkVector
from dlpsolve.linalg.lu._lists cimport (
    DROP_TOLERANCE, Lists, SparseVector, accumulate, add_lists, append, copy_list, drain, end_of, find, lengthen, take,
    transpose,
)


@cython.final
cdef class Coupling:
    def __init__(self, Slots slots, WorkVector vector, int rows):
        self.slots, self.vector, self.total = slots, vector, SparseVector(rows)
        self.tails, self.tail_rows, self.null_vectors, self.carried_out = Lists(), Lists(), Lists(), Lists()
        add_lists(self.carried_out, 0, slots.stage_count)

    cdef int add_stage(self, Stage* stage) except -1 nogil:
        if stage.end > self.total.size:
            lengthen(self.total, self.slots.room)
        add_lists(self.tails, stage.first, stage.end)
        add_lists(self.null_vectors, stage.first, stage.end)
        return add_lists(self.carried_out, stage.number, stage.number + 1)

    cdef int store_rows(self) except -1 nogil:
        """Ends a factorisation, during which the tails knew their rows by number, since these had no slots yet."""
        cdef int at
        for at in range(self.tails.used):
            self.tails.index[at] = self.slots.row_slot[self.tails.index[at]]
        add_lists(self.tail_rows, 0, self.slots.count)
        return transpose(self.tail_rows, 0, self.slots.count, self.tails, self.slots.count, 0)

    cdef int add_tail_entry(self, int member, int row_slot, double value) except -1 nogil:
        append(self.tails, member, row_slot, value)
        return append(self.tail_rows, row_slot, member, value)

    cdef int image(self, Lists vectors, int k, Lists result, int j) except -1 nogil:
        """result[j] = Bhat(t) vectors[k], which for a null vector is its column of B1(t)."""
        cdef int at
        for at in range(vectors.span[k].start, end_of(vectors, k)):
            accumulate(self.total, self.tails, vectors.index[at], vectors.value[at])
        return drain(self.total, result, j)

    cdef int carry(self, Stage* stage, int slot, Lists vectors, int k) except -1 nogil:
        """Makes a slot of the parent stand for the stage's null vector vectors[k]."""
        copy_list(self.null_vectors, slot, vectors, k)
        return append(self.carried_out, stage.number, slot, 0)

    cdef void stop_carrying(self, Stage* stage, int slot) noexcept nogil:
        """The stage no longer carries this column out, for it has joined the local basis."""
        take(self.carried_out, stage.number, find(self.carried_out, stage.number, slot))
        self.null_vectors.span[slot].count = 0

    cdef int subtract(self, int slot, Lists vectors, int k, double multiple) except -1 nogil:
        """The null vector of a slot loses a multiple of vectors[k]."""
        accumulate(self.total, self.null_vectors, slot, 1)
        accumulate(self.total, vectors, k, -multiple)
        self.vector.work += 2 * self.total.count
        return drain(self.total, self.null_vectors, slot)

    cdef int phi_row(self, Stage* stage, Lists result) except -1 nogil:
        """result[0] = w' [-Phi(t); I] by the carried columns' slots, where w is the work vector."""
        cdef int at, slot
        cdef double entry
        add_lists(result, 0, 1)
        for at in range(self.carried_out.span[stage.number].start, end_of(self.carried_out, stage.number)):
            slot = self.carried_out.index[at]
            entry = self.vector.times(self.null_vectors, slot)
            if fabs(entry) > DROP_TOLERANCE:
                append(result, 0, slot, entry)
        return 0

    cdef void price_carried(self, Stage* stage) noexcept nogil:
        """Each column that the stage carries out gets the cost of the members that it stands for."""
        cdef int at, slot
        cdef double cost
        for at in range(self.carried_out.span[stage.number].start, end_of(self.carried_out, stage.number)):
            slot = self.carried_out.index[at]
            cost = self.vector.times(self.null_vectors, slot)
            if fabs(cost) > DROP_TOLERANCE:
                self.vector.add_at(slot, cost)

    cdef long entries(self) noexcept nogil:
        return self.tails.used + self.null_vectors.used

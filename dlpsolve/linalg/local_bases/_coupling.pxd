cimport cython

from dlpsolve.linalg.local_bases._slots cimport Slots, Stage
from dlpsolve.linalg.local_bases._vector cimport WorkVector
from dlpsolve.linalg.lu._lists cimport Lists, SparseVector


@cython.final
cdef class Coupling:
    cdef Slots slots
    cdef WorkVector vector
    cdef Lists tails, tail_rows  # Bhat(t): by member, and by the slot of the later row
    cdef Lists null_vectors  # by the slot of a carried column: the members of an earlier stage that it stands for
    cdef Lists carried_out  # by stage: the slots, in its parent, of the columns that it carries out
    cdef SparseVector total

    cdef int add_stage(self, Stage* stage) except -1 nogil
    cdef int store_rows(self) except -1 nogil
    cdef int add_tail_entry(self, int member, int row_slot, double value) except -1 nogil
    cdef int image(self, Lists vectors, int k, Lists result, int j) except -1 nogil
    cdef int carry(self, Stage* stage, int slot, Lists vectors, int k) except -1 nogil
    cdef void stop_carrying(self, Stage* stage, int slot) noexcept nogil
    cdef int subtract(self, int slot, Lists vectors, int k, double multiple) except -1 nogil
    cdef int phi_row(self, Stage* stage, Lists result) except -1 nogil
    cdef void price_carried(self, Stage* stage) noexcept nogil
    cdef long entries(self) noexcept nogil

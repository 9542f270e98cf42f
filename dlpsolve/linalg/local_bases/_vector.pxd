cimport cython
from libc.stdint cimport uint64_t

from dlpsolve.linalg.local_bases._slots cimport Slots, Stage
from dlpsolve.linalg.lu._lists cimport Lists, SparseVector


@cython.final
cdef class WorkVector:
    cdef Slots slots
    cdef double* x
    cdef uint64_t* marks
    cdef int room
    cdef long work

    cdef int add_stage(self, Stage* stage) except -1 nogil
    cdef Stage* next_stage(self, Stage* stage) noexcept nogil
    cdef Stage* previous_stage(self, Stage* stage) noexcept nogil
    cdef void add_at(self, int slot, double value) noexcept nogil
    cdef void subtract(self, Lists lists, int k, double multiple) noexcept nogil
    cdef double times(self, Lists lists, int k) noexcept nogil
    cdef void scatter(self, Lists lists, int k, double multiple) noexcept nogil
    cdef void pass_on(self, Stage* stage, Lists lists, double sign) noexcept nogil
    cdef void sweep_up(self, Stage* stage, Lists triangle, const double* scale) noexcept nogil
    cdef void sweep_down(self, Stage* stage, Lists triangle, const double* scale) noexcept nogil
    cdef int record(self, Stage* stage, Lists lists, int k) except -1 nogil
    cdef void collect(self, Stage* stage, const int* places, SparseVector result) noexcept nogil
    cdef void erase(self, Stage* stage) noexcept nogil

cimport cython

from dlpsolve.linalg.local_bases._slots cimport Stage
from dlpsolve.linalg.local_bases._vector cimport WorkVector
from dlpsolve.linalg.lu._elimination cimport Elimination
from dlpsolve.linalg.lu._lists cimport Lists


@cython.final
cdef class LocalFactors:
    cdef list arrays
    cdef WorkVector vector
    cdef Lists lower, lower_rows, upper, upper_rows  # by slot
    cdef double* inverse_pivot  # 0 for a member that is not in the local basis
    cdef int room
    cdef Lists eta_z, eta_w  # those of a stage are numbered from its first slot
    cdef int* etas  # by stage
    cdef Lists spike, pivot_row  # the half-solved vectors that Forrest and Tomlin's update needs
    cdef long added_entries, eta_work
    cdef bint full  # a stage has no room for another eta

    cdef int store(self, Stage* stage, Elimination e) except -1 nogil
    cdef int store_rows(self, int slots) except -1 nogil
    cdef int ftran(self, Stage* stage, bint keep_spike) except -1 nogil
    cdef int btran(self, Stage* stage, bint keep_row) except -1 nogil
    cdef int null_vector(self, Stage* stage, int member, Lists result, int k) except -1 nogil
    cdef int forrest_tomlin(self, Stage* stage, int leaving, int entering, bint has_row) except -1 nogil
    cdef int append_eta(self, Stage* stage, Lists w, Lists vectors, int k, double pivot) except -1 nogil
    cdef long entries(self) noexcept nogil

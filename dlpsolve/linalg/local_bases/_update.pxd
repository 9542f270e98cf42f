cimport cython

from dlpsolve.linalg.local_bases._coupling cimport Coupling
from dlpsolve.linalg.local_bases._local cimport LocalFactors
from dlpsolve.linalg.local_bases._slots cimport Slots
from dlpsolve.linalg.local_bases._vector cimport WorkVector
from dlpsolve.linalg.lu._factors cimport BasisFactors
from dlpsolve.linalg.lu._lists cimport Lists


@cython.final
cdef class Update:
    cdef Slots slots
    cdef WorkVector vector
    cdef LocalFactors local
    cdef Coupling coupling
    cdef int entering  # the variable of the last `ftran_column`
    cdef Lists forward  # the forward sweep of that solve
    cdef int leaving  # the position of the last `btran_row`, or -1
    cdef Lists restriction  # w
    cdef Lists candidate  # the entering column's null vector, and its image
    cdef Lists phi_row  # w'z of the carried columns: the pivot row of Phi
    cdef double candidate_phi  # and of the candidate
    cdef bint unstable

    cdef int run(self, BasisFactors b, int position) except -1 nogil

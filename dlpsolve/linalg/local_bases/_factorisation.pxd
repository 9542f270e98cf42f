cimport cython

from dlpsolve.linalg.local_bases._coupling cimport Coupling
from dlpsolve.linalg.local_bases._local cimport LocalFactors
from dlpsolve.linalg.local_bases._slots cimport Slots
from dlpsolve.linalg.local_bases._vector cimport WorkVector
from dlpsolve.linalg.lu._factors cimport BasisFactors
from dlpsolve.linalg.lu._lists cimport Lists


cdef struct Carried:
    int position  # in the basis, of the member that it was
    int source  # the stage that carries it out


@cython.final
cdef class Factorisation:
    cdef Slots slots
    cdef WorkVector vector
    cdef LocalFactors local
    cdef Coupling coupling
    cdef int pieces, count  # of border columns, and of the basic variables
    cdef Lists members  # by stage: a position in the basis, or -1 - w for the carried column w
    cdef Lists tails  # of the present stage's members
    cdef Carried* carried
    cdef int carried_count, carried_room
    cdef Lists null_vectors, images  # of the carried columns
    cdef list arrays
    cdef int* image_place  # by row; -1 outside `drop_dependent_images`

    cdef int run(self, BasisFactors b, const int* basis, int count, bint selecting) except -1 nogil

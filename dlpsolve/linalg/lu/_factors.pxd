from dlpsolve.linalg.lu._elimination cimport Elimination
from dlpsolve.linalg.lu._lists cimport SparseVector


cdef class BasisFactors:
    cdef list arrays
    cdef const int* column_start
    cdef const int* column_rows
    cdef const double* column_values
    cdef int rows, variables
    cdef Elimination elimination
    cdef int* rejected  # positions whose columns depend on others
    cdef int* uncovered  # rows with no pivot
    cdef int rejected_count, uncovered_count
    cdef bint unstable, full  # an update lost accuracy, or used the last room
    cdef long factor_work
    cdef double wasted_work  # what the solves since the last factorisation would have saved with new factors
    cdef readonly long work
    cdef readonly int updates, factorisations
    cdef readonly int touched  # local bases, by the last update

    cdef int factor(self, int* basis, int count, double least_pivot) except -1 nogil
    cdef int try_factor(self, const int* basis, int count, bint selecting) except -1 nogil
    cdef int ftran(self, SparseVector rows, SparseVector result) except -1 nogil
    cdef int ftran_column(self, int variable, SparseVector result) except -1 nogil
    cdef int ftran_pivot(self, int variable, int position, SparseVector result) except -1 nogil
    cdef int btran(self, SparseVector positions, SparseVector result) except -1 nogil
    cdef int btran_row(self, int position, SparseVector result) except -1 nogil
    cdef int update(self, int position) except -1 nogil
    cdef bint needs_refactor(self) noexcept nogil
    cdef void pivot_more_strictly(self) noexcept nogil

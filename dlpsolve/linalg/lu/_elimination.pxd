cimport cython

from dlpsolve.linalg.lu._lists cimport Lists


@cython.final
cdef class Buckets:
    cdef int* first
    cdef int* following
    cdef int* previous
    cdef int largest


@cython.final
cdef class LongRows:
    cdef int count
    cdef int* row
    cdef double* entries  # `count` for each column

    cdef int take_from(self, Lists rows, const int* order, int row_count, int columns, int size) except -1 nogil
    cdef inline double* of_column(self, long column) noexcept nogil
    cdef inline bint meets(self, int column) noexcept nogil
    cdef inline void eliminate(self, int column, double pivot, Lists upper, Lists lower, int order) noexcept nogil
    cdef int give_back(self, int k, Lists rows, const int* column_order, int columns) except -1 nogil


@cython.final
cdef class Elimination:
    cdef Lists columns, rows, pattern, lower, upper
    cdef Buckets row_buckets, column_buckets
    cdef LongRows long_rows
    cdef int row_count, column_count, rank, size
    cdef double threshold, least_pivot
    cdef long work
    cdef int* weight
    cdef int* forced_row
    cdef int* row_order
    cdef int* column_order
    cdef int* row_left
    cdef int* column_left
    cdef int* stack
    cdef int* seen
    cdef double* pivots
    cdef double* row_largest
    cdef double* pivot_row


cdef int begin_matrix(Elimination e, int rows, int columns) except -1 nogil
cdef int eliminate(Elimination e, bint forced) except -1 nogil

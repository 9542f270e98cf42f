cimport cython
from libc.stdint cimport uint64_t


cdef struct Span:
    int start
    int count
    int room
    int first_dense  # 1 + the first index of a list that has every index in order from there; else 0


cdef struct Stage:
    int parent  # takes the columns that this stage carries out; -1 for none
    int first_row  # in the list of rows by stage
    int rows
    int first  # its slots are first..end, and those from `fresh` on came after the last factorisation
    int fresh
    int free
    int end
    int etas
    int first_carried
    int first_operation
    int end_operation
    int first_own  # during a factorisation: the chains of its own columns, and of those that wait for it
    int first_waiting


cdef struct Operation:
    int target
    int source
    double value


cdef struct Waiting:
    int position
    int source
    int following


cdef inline void* held(list owner, array) except? NULL:
    """The data of a contiguous numpy array, which lives as long as the list."""
    owner.append(array)
    return <void*> <size_t> array.ctypes.data


@cython.final
cdef class SparseVector:
    cdef double* store
    cdef double* value
    cdef int* index
    cdef int count
    cdef int size
    cdef double fill

    cdef void clear(self) noexcept nogil
    cdef void find_nonzeros(self) noexcept nogil


@cython.final
cdef class Lists:
    cdef Span* span
    cdef int* index
    cdef double* value
    cdef int span_room, used, room


@cython.final
cdef class Buckets:
    cdef int* first
    cdef int* following
    cdef int* previous
    cdef int largest


@cython.final
cdef class Elimination:
    cdef Lists columns, rows, pattern, lower, upper
    cdef Buckets row_buckets, column_buckets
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


@cython.final
cdef class LocalBases:
    cdef list arrays
    cdef const int* home
    cdef const int* row_stage
    cdef int* row_place
    cdef int* rows_by_stage
    cdef const int* column_start
    cdef const int* column_rows
    cdef const double* column_values
    cdef int* row_slot
    cdef int* position_slot
    cdef int* next_own
    cdef int* sources
    cdef int* rejected
    cdef int* uncovered
    cdef int rows, variables, pieces, stage_count, slots, slot_room, rejected_count, uncovered_count
    cdef Stage* stages
    cdef int* word_stage  # for each 64 slots
    cdef int* slot_position  # in the basis; -1 for a carried column, a piece of a border column, or one that has left
    cdef int* slot_row  # that the slot pivots on; -1 for none, and for a row that ties pieces of a border column
    cdef int* next_carried  # the next slot that is carried out of the same stage, or -1
    cdef Waiting* waiting
    cdef Operation* operations
    cdef int waiting_count, waiting_room, operation_count, operation_room, demand
    cdef double* inverse_pivot
    cdef double* x
    cdef uint64_t* marks
    cdef uint64_t* has_tail
    cdef uint64_t* is_carried
    cdef uint64_t* in_tails
    cdef Lists lower, lower_rows, upper, upper_rows, tails, tail_rows, carried, eta_columns, eta_rows
    cdef Lists spike, pivot_row, forward, restriction, felt, candidate, images, null_vectors, local_tails
    cdef SparseVector image
    cdef Elimination elimination
    cdef int entering, leaving
    cdef bint dense, worn, full
    cdef long factor_work, factor_entries, added_entries, swept
    cdef double wasted_work, candidate_felt
    cdef readonly long work
    cdef readonly int updates, touched, factorisations

    cdef int factor(self, int* basis, int count, double least_pivot) except -1 nogil
    cdef int solve(self, SparseVector rows, SparseVector result) except -1 nogil
    cdef int solve_column(self, int variable, SparseVector result) except -1 nogil
    cdef int solve_transposed(self, SparseVector positions, SparseVector result) except -1 nogil
    cdef int solve_row(self, int position, SparseVector result) except -1 nogil
    cdef int replace(self, int position) except -1 nogil
    cdef bint is_stale(self) noexcept nogil
    cdef void pivot_more_strictly(self) noexcept nogil

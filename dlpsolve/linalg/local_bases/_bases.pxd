cimport cython
from libc.stdint cimport uint64_t

from dlpsolve.linalg.lu._factors cimport BasisFactors
from dlpsolve.linalg.lu._lists cimport Lists, SparseVector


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


@cython.final
cdef class LocalBases(BasisFactors):
    cdef const int* home
    cdef const int* row_stage
    cdef int* row_place
    cdef int* rows_by_stage
    cdef int* row_slot
    cdef int* position_slot
    cdef int* next_own
    cdef int* sources
    cdef int pieces, stage_count, slots, slot_room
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
    cdef Lists spike, pivot_row, forward, restriction, phi_row, candidate, images, null_vectors, local_tails
    cdef SparseVector image
    cdef int entering, leaving
    cdef bint dense
    cdef long factor_entries, added_entries, swept
    cdef double candidate_phi

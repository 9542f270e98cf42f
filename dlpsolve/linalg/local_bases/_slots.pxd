cimport cython


cdef struct Stage:
    int number
    int parent  # takes the columns that this stage carries out; -1 for none
    int first_row  # in `rows_by_stage`
    int rows
    int first  # its slots are first..end; those from `fresh` to `free` came after the last factorisation
    int fresh
    int free
    int end


@cython.final
cdef class Slots:
    cdef list arrays
    cdef Stage* stages
    cdef int stage_count, count, room
    cdef int demand  # for spare slots, in the stages that were last laid out
    cdef bint full  # a stage has used its last spare slot
    # By column, by row and by position in the basis:
    cdef const int* home
    cdef const int* row_stage
    cdef int* row_place  # within its stage
    cdef int* rows_by_stage
    cdef int* row_slot
    cdef int* position_slot
    # By slot:
    cdef int* word_stage  # for each 64
    cdef int* position  # -1 for a carried column, a piece of a border column, or one that has left
    cdef int* row  # that the slot pivots on; -1 for none, and for a row that ties pieces of a border column

    cdef void clear(self) noexcept nogil
    cdef int allot(self, Stage* stage, int members) except -1 nogil
    cdef int new_slot(self, Stage* stage) noexcept nogil
    cdef void place(self, int position, int slot) noexcept nogil
    cdef Stage* stage_at(self, int slot) noexcept nogil

"""One sparse LU of the whole basis, for solves whose cost follows their nonzeros (Hall and McKinnon's hypersparsity).

    R_k ... R_1 L^-1 P B Q = U

Rows and columns are both numbered by their pivot's *slot*:

    0 .. logicals        the basic logicals, whose columns of U are -1 on the diagonal
      .. nucleus         column singletons, whose columns of U are those of B
      .. rows            what is left, by Markowitz's rule. Only these slots have columns in L
      .. slots           one for each update, with its row eta R (Forrest and Tomlin)

Every factor is held by columns and by rows, so that both ftran and btran skip the zeros of their vector.
"""

import numpy as np

cimport cython
from libc.math cimport fabs
from libc.stdint cimport uint64_t
from libc.stdlib cimport free
from libc.string cimport memcpy, memset

from dlpsolve.linalg.lu._elimination cimport Elimination, begin_matrix, eliminate
from dlpsolve.linalg.lu._factors cimport BasisFactors
from dlpsolve.linalg.lu._lists cimport (
    DROP_TOLERANCE, LEAST_ROOM, SparseVector, end_of, held, open_list, pool_room, push, resize,
)
from dlpsolve.linalg.lu.marks cimport (
    STRIDE, bit, highest_bit, lowest_bit, new_marks, next_word, prefetch, previous_word, words,
)

cdef enum:
    LEAST_UPDATES = 128  # there is room for so many, and for one more every ROWS_AN_UPDATE rows
    ROWS_AN_UPDATE = 8  # so many pivots cost far more than the factorisation that running out of room forces

include "triangle.pxi"


@cython.final
cdef class SparseLU(BasisFactors):
    """BasisFactors says what each method does."""

    cdef int logicals, nucleus, slots, slot_room
    cdef int* row_slot
    cdef int* slot_row  # -1 for an update's slot
    cdef int* position_slot
    cdef int* slot_position  # -1 once the variable has left
    cdef Triangle lower, lower_rows, etas, eta_rows, upper, upper_rows
    cdef Marked vector
    cdef int* stack
    cdef int* column_left
    cdef int* row_start
    cdef int* row_positions
    cdef Entry* spike  # R L^-1 a, of the entering column
    cdef Entry* pivot_row  # U^-T e, of the position `leaving`
    cdef int spike_count, pivot_row_count, leaving

    def __init__(self, matrix):
        super().__init__(matrix)
        self.slot_room = room = self.rows + LEAST_UPDATES + self.rows // ROWS_AN_UPDATE
        self.lower, self.lower_rows, self.etas, self.eta_rows = [Triangle(room) for _ in range(4)]
        self.upper, self.upper_rows = Triangle(room), Triangle(room)
        self.row_slot, self.slot_row = self.integers(self.rows), self.integers(room)
        self.position_slot, self.slot_position = self.integers(self.variables), self.integers(room)
        self.stack, self.column_left = self.integers(max(room, self.variables) + 1), self.integers(self.variables)
        self.row_start, self.row_positions = self.integers(self.rows + 2), self.integers(matrix.nnz)
        self.vector = Marked(<double*> held(self.arrays, np.zeros(room)), new_marks(self.arrays, room))
        self.spike = <Entry*> held(self.arrays, np.empty(room * sizeof(Entry), np.uint8))
        self.pivot_row = <Entry*> held(self.arrays, np.empty(room * sizeof(Entry), np.uint8))
        self.touched = 1

    cdef int* integers(self, count) except? NULL:
        return <int*> held(self.arrays, np.empty(count, np.int32))

    cdef int try_factor(self, const int* basis, int count, bint selecting) except -1 nogil:
        order_logicals(self, basis, count)
        order_column_singletons(self, basis, count)
        eliminate_nucleus(self, basis, count)
        if not (selecting or self.rejected_count or self.uncovered_count):
            store_factors(self, basis)
        self.leaving = -1
        return 0

    cdef int ftran(self, SparseVector rows, SparseVector result) except -1 nogil:
        load(self, rows, self.row_slot)
        solve_lower(self)
        solve_upper(self, result)
        return 0

    cdef int ftran_column(self, int variable, SparseVector result) except -1 nogil:
        form_spike(self, variable)
        solve_upper(self, result)
        return 0

    cdef int ftran_pivot(self, int variable, int position, SparseVector result) except -1 nogil:
        """e' U^-1 spike, from the half-solved row."""
        cdef int k
        form_spike(self, variable)
        result.clear()
        result.index[0], result.count = position, 1
        for k in range(self.pivot_row_count):
            result.value[position] += self.pivot_row[k].value * self.vector.x[self.pivot_row[k].slot]
        erase(self.vector, self.slots)
        return 0

    cdef int btran(self, SparseVector positions, SparseVector result) except -1 nogil:
        load(self, positions, self.position_slot)
        solve_upper_transposed(self)
        solve_lower_transposed(self, result)
        self.leaving = -1
        return 0

    cdef int btran_row(self, int position, SparseVector result) except -1 nogil:
        add_at(self.vector, self.position_slot[position], 1)
        solve_upper_transposed(self)
        solve_lower_transposed(self, result)
        self.leaving = position
        return 0

    cdef int update(self, int position) except -1 nogil:
        if self.leaving != position:
            add_at(self.vector, self.position_slot[position], 1)
            solve_upper_transposed(self)
            erase(self.vector, self.slots)
        forrest_tomlin(self, position)
        self.updates += 1
        self.leaving = -1
        return 0

include "factor.pxi"
include "solve.pxi"
include "update.pxi"

"""A simplex basis held as one local basis a stage (Propoi and Krivonozhko, parts II and III).

A column belongs to the first stage whose rows it meets, and its entries in later rows are its tail. The members of a
stage are its own basic columns and those carried into it. As many members as the stage has rows form its local basis,
a sparse LU. Each other member gives a null vector of the stage's rows, and is carried to the parent stage as the
combined tail of that vector. Every member has a slot, and the slots of a stage are consecutive.
"""

import numpy as np

cimport cython
from libc.limits cimport INT_MAX
from libc.math cimport fabs
from libc.stdint cimport uint64_t
from libc.stdlib cimport free
from libc.string cimport memset

from dlpsolve.linalg.lu._elimination cimport Elimination, begin_matrix, eliminate
from dlpsolve.linalg.lu._factors cimport BasisFactors
from dlpsolve.linalg.lu._lists cimport (
    DROP_TOLERANCE, Lists, Span, SparseVector, accumulate, add_lists, append, close_list, copy_list, dot, drain, end_of,
    held, largest_entry, lengthen, move_list, open_list, push, resize, transpose,
)
from dlpsolve.linalg.lu.marks cimport bit, highest_bit, lowest_bit, words

cdef double DENSE_WORK = 6  # operations a row, from which a solve tests every slot

include "slots.pxi"
include "sweeps.pxi"
include "small_stages.pxi"
include "null_vectors.pxi"
include "factor.pxi"
include "carry.pxi"
include "solve.pxi"
include "update.pxi"
include "interchange.pxi"


@cython.final
cdef class LocalBases(BasisFactors):
    """BasisFactors says what each method does."""

    cdef const int* home  # the stage of each column
    cdef const int* row_stage
    cdef int* row_place  # within its stage
    cdef int* rows_by_stage
    cdef int* row_slot
    cdef int* position_slot
    cdef int pieces, stage_count
    cdef Stage* stages
    cdef Lists lower, lower_rows, upper, upper_rows, tails, tail_rows, carried, eta_columns, eta_rows  # by slot
    cdef long factor_entries, added_entries
    cdef SparseVector image
    cdef Slots slots
    cdef WorkVector vector
    cdef Runs runs
    cdef Members members
    cdef Carrying carrying
    cdef Pivot pivot

    def __init__(self, staging):
        super().__init__(staging.matrix)
        arrays, self.pieces = self.arrays, staging.pieces
        all_rows, columns = staging.matrix.shape
        self.rows, self.variables = all_rows - self.pieces, columns - self.pieces
        self.home, self.row_stage = <int*> held(arrays, staging.homes), <int*> held(arrays, staging.row_stages)
        self.row_slot, self.position_slot = integers(arrays, all_rows), integers(arrays, all_rows)
        self.lower, self.lower_rows, self.upper, self.upper_rows = Lists(), Lists(), Lists(), Lists()
        self.tails, self.tail_rows, self.carried, self.eta_columns, self.eta_rows = [Lists() for _ in range(5)]
        self.image, self.slots, self.vector, self.runs = SparseVector(all_rows), Slots(), WorkVector(), Runs()
        self.members, self.carrying, self.pivot = Members(columns), Carrying(), Pivot()
        lay_out_stages(self, staging)

    def __dealloc__(self):
        free(self.stages)

    cdef int try_factor(self, const int* basis, int count, bint selecting) except -1 nogil:
        factor_stages(self, basis, count, selecting)
        self.factor_entries = self.lower.used + self.upper.used + self.tails.used + self.rows + 1
        self.work += self.elimination.work + 4 * self.factor_entries + 4 * self.slots.count
        self.added_entries, self.pivot.leaving = 0, -1
        return 0

    cdef int ftran(self, SparseVector rows, SparseVector result) except -1 nogil:
        cdef long k, work = begin_solve(self, result)
        for k in range(rows.count):
            add_at(self, self.row_slot[rows.index[k]], rows.value[rows.index[k]])
        solve_forward(self, False)
        solve_backward(self, result)
        end_solve(self, result, work)
        return 0

    cdef int ftran_column(self, int variable, SparseVector result) except -1 nogil:
        cdef long at, work = begin_solve(self, result)
        self.pivot.entering = variable
        add_lists(self.pivot.spike, 0, 1)
        add_lists(self.pivot.forward, 0, 1)
        for at in range(self.column_start[variable], self.column_start[variable + 1]):
            add_at(self, self.row_slot[self.column_rows[at]], self.column_values[at])
        solve_forward(self, True)
        solve_backward(self, result)
        end_solve(self, result, work)
        return 0

    cdef int btran(self, SparseVector positions, SparseVector result) except -1 nogil:
        cdef long k, work = begin_solve(self, result)
        for k in range(positions.count):
            add_at(self, self.position_slot[positions.index[k]], positions.value[positions.index[k]])
        price_carried(self)
        solve_multipliers(self, result, NULL)
        end_solve(self, result, work)
        return 0

    cdef int btran_row(self, int position, SparseVector result) except -1 nogil:
        cdef long work = begin_solve(self, result)
        self.pivot.leaving = position
        add_lists(self.pivot.row, 0, 1)
        add_at(self, self.position_slot[position], 1)
        price_carried(self)
        solve_multipliers(self, result, stage_at(self, self.position_slot[position]))
        end_solve(self, result, work)
        return 0

    cdef int update(self, int position) except -1 nogil:
        update_stages(self, position)
        self.updates += 1
        self.pivot.leaving = -1
        return 0

    def carried_counts(self):
        """For each stage, the number of columns that it carries out."""
        counts = np.zeros(self.stage_count, np.int32)
        for t in range(self.stage_count):
            slot = self.stages[t].first_carried
            while slot >= 0:
                counts[t] += 1
                slot = self.slots.next_carried[slot]
        return counts

    def memory(self):
        """The bytes that the factors occupy."""
        cdef Lists lists
        cdef size_t total = self.slots.count * (3 * sizeof(int) + 2 * sizeof(double))
        total += self.runs.count * sizeof(Operation)
        for lists in (self.lower, self.lower_rows, self.upper, self.upper_rows, self.tails, self.tail_rows,
                      self.carried, self.eta_columns, self.eta_rows):
            total += self.slots.count * sizeof(Span) + lists.used * (sizeof(int) + sizeof(double))
        return total


cdef int* integers(list owner, count) except? NULL:
    return <int*> held(owner, np.empty(count, np.int32))


cdef lay_out_stages(LocalBases b, staging):
    cdef int t, i, first_row = 0, all_rows = b.rows + b.pieces
    cdef const int* parents = <int*> held(b.arrays, staging.parents)
    b.stage_count = len(staging.parents)
    b.row_place, b.rows_by_stage = integers(b.arrays, all_rows), integers(b.arrays, all_rows)
    resize(&b.stages, b.stage_count, sizeof(Stage))
    memset(b.stages, 0, b.stage_count * sizeof(Stage))
    for i in range(all_rows):
        b.row_place[i] = b.stages[b.row_stage[i]].rows
        b.stages[b.row_stage[i]].rows += 1
    for t in range(b.stage_count):
        b.stages[t].parent, b.stages[t].first_row, b.stages[t].first_carried = parents[t], first_row, -1
        first_row += b.stages[t].rows
    for i in range(all_rows):
        b.rows_by_stage[b.stages[b.row_stage[i]].first_row + b.row_place[i]] = i

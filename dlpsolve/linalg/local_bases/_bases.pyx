"""A simplex basis held as one local basis a stage (Propoi and Krivonozhko, parts II and III).

A column belongs to the first stage whose rows it meets, and its entries in later rows are its tail. The members of a
stage are its own basic columns and those carried into it. As many members as the stage has rows form its local basis,
a sparse LU. Each other member gives a null vector of the stage's rows, and is carried to the parent stage as the
combined tail of that vector. Every member has a slot, and the slots of a stage are consecutive.
"""

import numpy as np

cimport cython
from libc.limits cimport INT_MAX
from libc.math cimport INFINITY, fabs
from libc.stdint cimport uint64_t
from libc.stdlib cimport free, realloc
from libc.string cimport memcpy, memset

cdef extern from *:
    const double TINY "1e-14"  # an entry this small is dropped

cdef double DENSE_WORK = 6  # operations a row, from which a solve tests every slot
cdef enum:
    REPAIRS = 6

include "lists.pxi"
include "elimination.pxi"
include "markowitz.pxi"
include "sweeps.pxi"
include "slots.pxi"
include "small_stages.pxi"
include "null_vectors.pxi"
include "factor.pxi"
include "carry.pxi"
include "solve.pxi"
include "update.pxi"
include "interchange.pxi"


@cython.final
cdef class LocalBases:
    """The factors of a basis of `[A, -I]`. Vectors are indexed by row, or by position in the basis."""

    def __init__(self, staging):
        matrix, arrays = staging.matrix, []
        all_rows, columns = matrix.shape
        self.arrays, self.pieces = arrays, staging.pieces
        self.rows, self.variables = all_rows - self.pieces, columns - self.pieces
        self.column_start, self.column_rows = <int*> held(arrays, matrix.indptr), <int*> held(arrays, matrix.indices)
        self.column_values = <double*> held(arrays, matrix.data)
        self.home, self.row_stage = <int*> held(arrays, staging.homes), <int*> held(arrays, staging.row_stages)
        self.row_slot, self.position_slot = integers(self, all_rows), integers(self, all_rows)
        self.next_own, self.sources = integers(self, columns), integers(self, columns)
        self.rejected, self.uncovered = integers(self, columns), integers(self, all_rows)
        self.lower, self.lower_rows, self.upper, self.upper_rows = Lists(), Lists(), Lists(), Lists()
        self.tails, self.tail_rows, self.carried, self.eta_columns, self.eta_rows = [Lists() for _ in range(5)]
        self.spike, self.pivot_row, self.forward, self.restriction, self.felt = [Lists() for _ in range(5)]
        self.candidate, self.images, self.null_vectors, self.local_tails = [Lists() for _ in range(4)]
        self.image, self.elimination = SparseVector(all_rows), Elimination()
        lay_out_stages(self, staging)

    def __dealloc__(self):
        free(self.stages)
        free(self.word_stage)
        free(self.slot_position)
        free(self.slot_row)
        free(self.next_carried)
        free(self.in_tails)
        free(self.waiting)
        free(self.inverse_pivot)
        free(self.x)
        free(self.marks)
        free(self.has_tail)
        free(self.is_carried)
        free(self.operations)

    cdef int factor(self, int* basis, int count, double least_pivot) except -1 nogil:
        """Factors the `count` variables in `basis`, which has room for every variable, and returns whether it changed.

        Variables that depend on others, to within `least_pivot`, are dropped, and logicals make up the number.
        """
        cdef int k, attempt = 0
        cdef long work_before = self.work
        self.elimination.least_pivot = least_pivot
        if count == self.rows:
            factor_stages(self, basis, count, False)
        while count != self.rows or self.rejected_count or self.uncovered_count:
            attempt += 1
            if attempt <= REPAIRS:
                self.elimination.least_pivot = least_pivot * 10.0 ** attempt
                factor_stages(self, basis, count, True)
                swap_in_logicals(self, basis, count)
            else:
                for k in range(self.rows):
                    basis[k] = self.variables - self.rows + k
            count, self.elimination.least_pivot = self.rows, min(least_pivot, 1e-11)
            factor_stages(self, basis, count, False)
        self.factor_entries = self.lower.used + self.upper.used + self.tails.used + self.rows + 1
        self.work += self.elimination.work + 4 * self.factor_entries + 4 * self.slots
        self.factor_work = self.work - work_before + 2 * self.column_start[self.variables]
        self.added_entries = self.updates = self.worn = self.full = 0
        self.wasted_work, self.leaving = 0, -1
        self.factorisations += 1
        return attempt > 0

    cdef int solve(self, SparseVector rows, SparseVector result) except -1 nogil:
        """result = B^-1 rows"""
        cdef long k, work = begin_solve(self, result)
        for k in range(rows.count):
            add_at(self, self.row_slot[rows.index[k]], rows.value[rows.index[k]])
        solve_forward(self, False)
        solve_backward(self, result)
        end_solve(self, result, work)
        return 0

    cdef int solve_column(self, int variable, SparseVector result) except -1 nogil:
        """The same for a variable's column. This variable is the one that `replace` brings in."""
        cdef long at, work = begin_solve(self, result)
        self.entering = variable
        add_lists(self.spike, 0, 1)
        add_lists(self.forward, 0, 1)
        for at in range(self.column_start[variable], self.column_start[variable + 1]):
            add_at(self, self.row_slot[self.column_rows[at]], self.column_values[at])
        solve_forward(self, True)
        solve_backward(self, result)
        end_solve(self, result, work)
        return 0

    cdef int solve_transposed(self, SparseVector positions, SparseVector result) except -1 nogil:
        """result = B^-T positions"""
        cdef long k, work = begin_solve(self, result)
        for k in range(positions.count):
            add_at(self, self.position_slot[positions.index[k]], positions.value[positions.index[k]])
        price_carried(self)
        solve_multipliers(self, result, NULL)
        end_solve(self, result, work)
        return 0

    cdef int solve_row(self, int position, SparseVector result) except -1 nogil:
        """One row of B^-1."""
        cdef long work = begin_solve(self, result)
        self.leaving = position
        add_lists(self.pivot_row, 0, 1)
        add_at(self, self.position_slot[position], 1)
        price_carried(self)
        solve_multipliers(self, result, stage_at(self, self.position_slot[position]))
        end_solve(self, result, work)
        return 0

    cdef int replace(self, int position) except -1 nogil:
        """Puts the variable of the last `solve_column` at a position. If `is_stale` then holds, `factor` is due."""
        update_stages(self, position)
        self.updates += 1
        self.leaving = -1
        return 0

    cdef bint is_stale(self) noexcept nogil:
        return self.worn or self.full or self.wasted_work > self.factor_work

    cdef void pivot_more_strictly(self) noexcept nogil:
        self.elimination.threshold = min(0.9, 2 * self.elimination.threshold)

    def carried_counts(self):
        """For each stage, the number of columns that it carries out."""
        counts = np.zeros(self.stage_count, np.int32)
        for t in range(self.stage_count):
            slot = self.stages[t].first_carried
            while slot >= 0:
                counts[t] += 1
                slot = self.next_carried[slot]
        return counts

    def memory(self):
        """The bytes that the factors occupy."""
        cdef Lists lists
        cdef size_t total = self.slots * (3 * sizeof(int) + 2 * sizeof(double))
        total += self.operation_count * sizeof(Operation)
        for lists in (self.lower, self.lower_rows, self.upper, self.upper_rows, self.tails, self.tail_rows,
                      self.carried, self.eta_columns, self.eta_rows):
            total += self.slots * sizeof(Span) + lists.used * (sizeof(int) + sizeof(double))
        return total


cdef int* integers(LocalBases b, count) except? NULL:
    return <int*> held(b.arrays, np.empty(count, np.int32))


cdef lay_out_stages(LocalBases b, staging):
    cdef int t, i, first_row = 0, all_rows = b.rows + b.pieces
    cdef const int* parents = <int*> held(b.arrays, staging.parents)
    b.stage_count, b.row_place, b.rows_by_stage = len(staging.parents), integers(b, all_rows), integers(b, all_rows)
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

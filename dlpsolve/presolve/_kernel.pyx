"""The presolve rules and their undo, compiled as one module.

The model is a minimisation in canonical form without crossed bounds, and is never changed. Each file under rules/
holds one rule and its undo; kernel/ holds what they share.
"""

cimport cython
from libc.limits cimport INT_MAX
from libc.math cimport INFINITY, fabs
from libc.stdint cimport uint64_t
from libc.stdlib cimport abs, calloc, free, realloc
from libc.string cimport memcpy, memset

import numpy as np

include "kernel/numerics.pxi"
include "kernel/memory.pxi"
include "kernel/parts.pxi"
include "kernel/tape.pxi"
include "kernel/share.pxi"
include "kernel/problem.pxi"
include "kernel/lookup.pxi"
include "kernel/edits.pxi"
include "kernel/activity.pxi"
include "kernel/parallel.pxi"
include "kernel/loading.pxi"
include "kernel/survey.pxi"
include "rules/fixed_column.pxi"
include "rules/empty_column.pxi"
include "rules/redundant_row.pxi"
include "rules/forcing_row.pxi"
include "rules/singleton_row.pxi"
include "rules/substitution.pxi"
include "rules/doubleton_equation.pxi"
include "rules/free_singleton.pxi"
include "rules/slack_singleton.pxi"
include "rules/forcing_column.pxi"
include "rules/dominated_column.pxi"
include "rules/parallel_rows.pxi"
include "rules/parallel_columns.pxi"
include "kernel/schedule.pxi"


@cython.final
cdef class History:
    """The steps that a Reducer took. It outlives the Reducer, whose memory is far larger."""

    cdef Tape tape

    def __dealloc__(self):
        free(self.tape.steps)
        free(self.tape.terms)

    def undo(self, double[::1] x, double[::1] y, double[::1] z, signed char[::1] column_states,
             signed char[::1] row_states, *, bint has_basis, bint with_bounds, bint with_costs):
        """Completes a solution in place. The arrays have the original's sizes, and zeros for what was removed."""
        cdef Solution s
        if len(x):
            s.x, s.z, s.column_state = &x[0], &z[0], &column_states[0]
        if len(y):
            s.y, s.row_state = &y[0], &row_states[0]
        s.has_basis, s.bound_weight, s.cost_weight = has_basis, with_bounds, with_costs
        with nogil:
            rewind(&self.tape, &s)


@cython.final
cdef class Reducer:
    """A working copy of a model, and the passes that shrink it."""

    cdef Problem problem
    cdef readonly History history

    def __cinit__(self, model, partition, bint single_links):
        cdef Problem* p = &self.problem
        cdef int j
        self.history = History()
        p.tape, p.single_links, p.offset = &self.history.tape, single_links, model.offset
        p.parts = new_parts(partition.parents, partition.links)
        allocate(p, model.shape[0], model.shape[1], model.A.nnz)
        load_lines(p.rows, model.row_lower, model.row_upper, partition.row_parts)
        load_lines(p.columns, model.lower, model.upper, partition.column_parts)
        load_columns(p, model.A.indptr, model.A.indices, model.A.data, model.c)
        index_rows(p)
        if model.Q is not None:
            for j in np.flatnonzero(np.diff(model.Q.indptr)):
                p.columns[j].curved = True

    def __dealloc__(self):
        deallocate(&self.problem)

    @property
    def removed(self):
        """The number of rows and columns removed so far."""
        return self.problem.removed_lines

    @property
    def conflict(self):
        """A row that cannot be met and the sign of its multiplier, or None."""
        cdef const Problem* p = &self.problem
        return None if p.conflict_row < 0 else (p.conflict_row, inward(p.conflict_side))

    @property
    def busy(self):
        """Whether the quick rules have lines to examine. No pass may run until they have none."""
        return self.problem.queue_length > 0 and self.problem.conflict_row < 0

    def start_round(self):
        with nogil:
            enqueue_waiting(&self.problem)

    def examine(self, int most_lines):
        with nogil:
            examine_queued(&self.problem, most_lines)

    def substitute_columns(self):
        with nogil:
            sweep_singleton_columns(&self.problem)
            substitute_columns(&self.problem)

    def fix_dominated_columns(self):
        with nogil:
            fix_dominated_columns(&self.problem)

    def merge_parallel_rows(self):
        with nogil:
            merge_parallel(&self.problem, self.problem.rows, self.problem.row_count, merge_rows)

    def merge_parallel_columns(self):
        with nogil:
            merge_parallel(&self.problem, self.problem.columns, self.problem.column_count, merge_columns)

    def rows(self):
        return kept_lines(self.problem.rows, self.problem.row_count)

    def columns(self):
        return kept_lines(self.problem.columns, self.problem.column_count)

    def matrix(self, rows, columns):
        return kept_matrix(&self.problem, rows, columns)

    @property
    def offset(self):
        return self.problem.offset


def reduced_costs(model, const double[::1] slope, const double[::1] y, double dust):
    """slope - A'y, with zero where less than the share `dust` of the terms is left."""
    cdef const int[::1] starts = model.A.indptr, indices = model.A.indices
    cdef const double[::1] values = model.A.data
    result = np.empty(slope.shape[0])
    cdef double[::1] z = result
    cdef double total, size
    cdef int j, e
    with nogil:
        for j in range(slope.shape[0]):
            total, size = slope[j], fabs(slope[j])
            for e in range(starts[j], starts[j + 1]):
                total -= values[e] * y[indices[e]]
                size += fabs(values[e] * y[indices[e]])
            z[j] = 0.0 if fabs(total) <= dust * size else total
    return result

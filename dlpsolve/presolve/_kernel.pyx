"""The presolve rules and their postsolve, compiled as one module.

The model is a minimisation in canonical form without crossed bounds, and is never changed. Each file under rules/
holds one rule and its postsolve; kernel/ holds what they share.
"""

cimport cython
from libc.float cimport FLT_MAX
from libc.math cimport INFINITY, fabs
from libc.stdint cimport uint64_t
from libc.stdlib cimport abs, calloc, free, malloc, realloc
from libc.string cimport memcpy, memset

from dlpsolve.parallel._pointers cimport floats, ints, numbers, readable
from dlpsolve.parallel._pool cimport LIST_WORK, in_lists, in_ranges, run_tasks, threads_at_hand

import numpy as np

from dlpsolve.parallel import computed, group, over, starts_of, where

include "kernel/sorting.pxi"
include "kernel/numerics.pxi"
include "kernel/memory.pxi"
include "kernel/parts.pxi"
include "kernel/postsolve_stack.pxi"
include "kernel/share.pxi"
include "kernel/expansion.pxi"
include "kernel/problem.pxi"
include "kernel/premises.pxi"
include "kernel/screening.pxi"
include "kernel/lookup.pxi"
include "kernel/activity.pxi"
include "kernel/edits.pxi"
include "kernel/parallel.pxi"
include "kernel/loading.pxi"
include "kernel/unloading.pxi"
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
include "rules/dominated_row.pxi"
include "rules/parallel_rows.pxi"
include "rules/parallel_columns.pxi"
include "kernel/bound_rows.pxi"
include "kernel/schedule.pxi"
include "kernel/recosting.pxi"


@cython.final
cdef class Reducer:
    """A working copy of a model, and the passes that shrink it."""

    cdef Problem problem
    cdef object find_partition, partition
    cdef readonly PostsolveStack stack

    def __cinit__(self, model, find_partition, int threads, int most_entries):
        """`find_partition` gives the partition and whether it has single links, when a rule first needs them.

        No substitution is made that could bring the entries ever stored above `most_entries`.
        """
        cdef Problem* p = &self.problem
        self.stack, self.find_partition = PostsolveStack(), find_partition
        p.reducer, p.steps, p.offset = <void*>self, &self.stack.steps, model.offset
        p.threads, p.most_entries = threads, most_entries
        load(p, model)

    def __dealloc__(self):
        deallocate(&self.problem)

    @property
    def removed(self):
        """The number of rows and columns removed so far."""
        return self.problem.removed_lines

    @property
    def infeasibility(self):
        """A row that cannot be met and the sign of its multiplier, or None."""
        cdef const Problem* p = &self.problem
        return None if p.infeasible_row < 0 else (p.infeasible_row, inward(p.infeasible_side))

    @property
    def busy(self):
        """Whether the quick rules have lines to examine. No pass may run until they have none."""
        return self.problem.queue_length > 0 and self.problem.infeasible_row < 0

    def start(self):
        with nogil:
            start(&self.problem)

    def start_round(self):
        with nogil:
            enqueue_waiting(&self.problem)

    def examine(self, int most_lines):
        with nogil:
            examine_queued(&self.problem, most_lines)

    def substitute_columns(self):
        with nogil:
            substitute_columns(&self.problem)

    def fix_dominated_columns(self):
        with nogil:
            fix_dominated_columns(&self.problem)

    def remove_dominated_rows(self):
        with nogil:
            remove_dominated_rows(&self.problem)

    def merge_parallel_rows(self):
        with nogil:
            merge_parallel(&self.problem, self.problem.rows, self.problem.row_count, merge_rows)

    def merge_parallel_columns(self):
        with nogil:
            merge_parallel(&self.problem, self.problem.columns, self.problem.column_count, merge_columns)

    def rows(self):
        return kept_lines(&self.problem, self.problem.rows, self.problem.row_count)

    def columns(self):
        return kept_lines(&self.problem, self.problem.columns, self.problem.column_count)

    def matrix(self, rows, columns):
        return kept_matrix(&self.problem, rows, columns)

    def costs(self):
        """Of every column: when it was removed, or now."""
        return all_costs(&self.problem)

    @property
    def offset(self):
        return self.problem.offset


cdef int await_partition(Problem* p) except -1 with gil:
    cdef Reducer reducer = <Reducer>p.reducer
    reducer.partition, p.single_links = reducer.find_partition()
    p.row_parts, p.column_parts = ints(reducer.partition.row_parts), ints(reducer.partition.column_parts)
    p.parts = new_parts(reducer.partition.parents, reducer.partition.links)
    return 0

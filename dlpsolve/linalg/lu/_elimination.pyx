"""Sparse Gaussian elimination of a rectangular matrix, which picks a set of independent columns as it goes.

In: `columns`, and for each a `weight`, positive if it has entries below the matrix, in later stages. A pivot on
such a column spreads those entries, so it must pass the threshold test even when it is alone in its column.
Out: `rank` pivots; the order of each row and column among them, or -1; and for pivot k its value, its multipliers
by row in lower[k], and the rest of its row by column in upper[k].
"""

cimport cython
from libc.math cimport INFINITY, fabs
from libc.stdlib cimport free
from libc.string cimport memset

from dlpsolve.linalg.lu._lists cimport (
    DROP_TOLERANCE, Lists, add_lists, append, copy_list, end_of, find, largest_entry, open_list, push, resize, roomy,
    take, transpose,
)

cdef double PIVOT_THRESHOLD = 0.1  # the usual balance of growth against fill
cdef enum:
    SETUP_ENTRY_WORK = 4  # operations: an entry is counted, transposed, and met by each search for singletons
    SETUP_ROW_WORK = 16  # a row has a list or a count in about as many arrays

include "long_rows.pxi"
include "markowitz.pxi"


@cython.final
cdef class Elimination:
    def __init__(self):
        self.columns, self.rows, self.pattern, self.lower, self.upper = [Lists() for _ in range(5)]
        self.row_buckets, self.column_buckets, self.long_rows = Buckets(), Buckets(), LongRows()
        self.threshold = PIVOT_THRESHOLD

    def __dealloc__(self):
        free(self.weight)
        free(self.pivots)


cdef int begin_matrix(Elimination e, int rows, int columns) except -1 nogil:
    cdef size_t size = max(rows, columns) + 1
    if size > <size_t> e.size:
        size = roomy(size)
        resize(&e.weight, 8 * size, sizeof(int))
        resize(&e.pivots, 3 * size, sizeof(double))
        e.forced_row, e.row_order, e.column_order = e.weight + size, e.weight + 2 * size, e.weight + 3 * size
        e.row_left, e.column_left = e.weight + 4 * size, e.weight + 5 * size
        e.stack, e.seen = e.weight + 6 * size, e.weight + 7 * size
        e.row_largest, e.pivot_row = e.pivots + size, e.pivots + 2 * size
        e.size = size
    e.row_count, e.column_count, e.rank = rows, columns, 0
    return add_lists(e.columns, 0, columns)


cdef int eliminate(Elimination e, bint forced) except -1 nogil:
    """With `forced`, each column that has a `forced_row` pivots there before any other pivot is chosen."""
    cdef int i, j
    add_lists(e.rows, 0, e.row_count)
    add_lists(e.lower, 0, e.row_count)
    add_lists(e.upper, 0, e.row_count)
    transpose(e.rows, 0, e.row_count, e.columns, e.column_count, 0)
    for i in range(e.row_count):
        e.row_order[i], e.row_left[i] = -1, e.rows.span[i].count
    for j in range(e.column_count):
        e.column_order[j], e.column_left[j] = -1, e.columns.span[j].count
    e.work += SETUP_ENTRY_WORK * e.columns.used + SETUP_ROW_WORK * e.row_count
    if not forced:
        take_column_singletons(e)
        take_row_singletons(e)
    if e.rank < e.row_count:
        eliminate_nucleus(e, forced)
    return 0


cdef inline void record_pivot(Elimination e, int row, int column, double value) noexcept nogil:
    e.row_order[row] = e.column_order[column] = e.rank
    e.pivots[e.rank] = value
    e.rank += 1


cdef inline int only_entry_left(Lists lists, int k, const int* order) noexcept nogil:
    cdef int at = lists.span[k].start
    while order[lists.index[at]] >= 0:
        at += 1
    return at


cdef int take_column_singletons(Elimination e) except -1 nogil:
    cdef int row, column, j, at, k, taken = 0, found = 0
    for j in range(e.column_count):
        e.stack[found] = j
        found += e.column_left[j] == 1 and e.weight[j] == 0
    while taken < found:
        column = e.stack[taken]
        taken += 1
        if e.column_left[column] != 1:
            continue
        at = only_entry_left(e.columns, column, e.row_order)
        if fabs(e.columns.value[at]) < e.least_pivot:
            continue
        row, k = e.columns.index[at], e.rank
        record_pivot(e, row, column, e.columns.value[at])
        open_list(e.upper, k, e.rows.span[row].count - 1)
        for at in range(e.rows.span[row].start, end_of(e.rows, row)):
            j = e.rows.index[at]
            if j != column:
                push(e.upper, k, j, e.rows.value[at])
                e.column_left[j] -= 1
                e.stack[found] = j
                found += e.column_left[j] == 1 and e.weight[j] == 0
    return 0


cdef int take_row_singletons(Elimination e) except -1 nogil:
    cdef int row, column, i, at, k, taken = 0, found = 0
    for i in range(e.row_count):
        e.stack[found] = i
        found += e.row_left[i] == 1 and e.row_order[i] < 0
    while taken < found:
        row = e.stack[taken]
        taken += 1
        if e.row_left[row] != 1:
            continue
        at = only_entry_left(e.rows, row, e.column_order)
        if fabs(e.rows.value[at]) < e.least_pivot:
            continue
        column, k = e.rows.index[at], e.rank
        record_pivot(e, row, column, e.rows.value[at])
        open_list(e.lower, k, e.column_left[column] - 1)
        for at in range(e.columns.span[column].start, end_of(e.columns, column)):
            i = e.columns.index[at]
            if e.row_order[i] < 0:
                push(e.lower, k, i, e.columns.value[at] / e.pivots[k])
                e.row_left[i] -= 1
                e.stack[found] = i
                found += e.row_left[i] == 1
    return 0

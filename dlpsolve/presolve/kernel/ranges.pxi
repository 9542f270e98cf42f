# Shares a loop among the threads. The ranges, and so the results, do not depend on how many there are.

from dlpsolve.runtime._pool cimport run_tasks


cdef enum:
    RANGE = 8192  # rows or columns: some hundred microseconds of work, far more than handing it over takes

ctypedef void (*RangeTask)(void* context, Py_ssize_t first, Py_ssize_t last) noexcept nogil

cdef struct Ranges:
    RangeTask task
    void* context
    Py_ssize_t first, last


cdef void run_range(void* context, int number) noexcept nogil:
    cdef Ranges* ranges = <Ranges*>context
    cdef Py_ssize_t first = ranges.first + <Py_ssize_t>number * RANGE
    ranges.task(ranges.context, first, min(first + RANGE, ranges.last))


cdef void in_ranges(RangeTask task, void* context, Py_ssize_t first, Py_ssize_t last, int threads) noexcept nogil:
    cdef Ranges ranges = Ranges(task, context, first, last)
    run_tasks(run_range, &ranges, (last - first + RANGE - 1) // RANGE, threads)

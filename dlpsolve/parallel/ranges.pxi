# Shares a loop among the threads. The ranges, and so the results, do not depend on how many there are.

cdef struct Ranges:
    RangeTask task
    void* context
    Py_ssize_t first, last
    const int* starts  # of the lists, if the ranges are of equal work and not of equal length
    int count, threads, each


cdef void in_ranges(RangeTask task, void* context, Py_ssize_t first, Py_ssize_t last, int threads) noexcept nogil:
    run_ranges(Ranges(task, context, first, last, NULL, (last - first + RANGE - 1) // RANGE, threads, 0))


cdef void in_lists(RangeTask task, void* context, const int* starts, Py_ssize_t count, int threads) noexcept nogil:
    """For lists such as columns, of which a border's few may hold most of the entries."""
    cdef int ranges = (count + starts[count] + LIST_WORK - 1) // LIST_WORK
    run_ranges(Ranges(task, context, 0, count, starts, ranges, threads, 0))


cdef void run_ranges(Ranges ranges) noexcept nogil:
    ranges.threads = max(min(ranges.threads, ranges.count), 1)
    ranges.each = (ranges.count + ranges.threads - 1) // ranges.threads
    run_tasks(run_range, &ranges, ranges.each * ranges.threads, ranges.threads)


cdef void run_range(void* context, int task) noexcept nogil:
    """The pool deals tasks out in turn. A thread's ranges follow each other, so it meets the same stages each time."""
    cdef Ranges* ranges = <Ranges*>context
    cdef Py_ssize_t number = task % ranges.threads * ranges.each + task // ranges.threads
    if number < ranges.count:
        ranges.task(ranges.context, range_start(ranges, number), range_start(ranges, number + 1))


cdef Py_ssize_t range_start(const Ranges* ranges, Py_ssize_t number) noexcept nogil:
    if ranges.starts == NULL:
        return min(ranges.first + number * RANGE, ranges.last)
    cdef Py_ssize_t low = 0, high = ranges.last, middle
    while low < high:
        middle = (low + high) // 2
        if middle + ranges.starts[middle] < number * LIST_WORK:
            low = middle + 1
        else:
            high = middle
    return low

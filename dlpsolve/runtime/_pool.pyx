"""The one thread pool that every kernel shares."""

from time import perf_counter

cdef extern from "pool.h" nogil:
    void pool_start()
    void pool_run(Task task, void* context, int count, int threads, const int* home_start, const int* task_at)

pool_start()

cdef object observer = None
cdef bint is_observed = False


def observe(function):
    """Until it is given None, tasks that could share threads run in turn, and `function` hears their seconds.

    It also hears when the first began, so that it can leave out what the observing has cost.
    """
    global observer, is_observed
    observer, is_observed = function, function is not None


cdef void run_tasks(Task task, void* context, int count, int threads) noexcept nogil:
    """Runs tasks 0 to count - 1 on at most `threads` threads, with subnormal numbers flushed to zero."""
    run_at_home(task, context, count, threads, NULL, NULL)


cdef void run_at_home(Task task, void* context, int count, int threads, const int* start, const int* at) noexcept nogil:
    """As `run_tasks`. Thread t is home to the tasks at[start[t]:start[t + 1]]; see homes.py."""
    if is_observed and min(count, threads) > 1:
        with gil:
            _run_observed(task, context, count)
    else:
        pool_run(task, context, count, threads, start, at)


cdef struct Single:
    Task task
    void* context
    int number


cdef void _run_single(void* single, int _unused) noexcept nogil:
    (<Single*>single).task((<Single*>single).context, (<Single*>single).number)


cdef void _run_observed(Task task, void* context, int count) noexcept:
    cdef Single single = Single(task, context, 0)
    seconds, first = [], perf_counter()
    for single.number in range(count):
        began = perf_counter()
        pool_run(_run_single, &single, 1, 1, NULL, NULL)
        seconds.append(perf_counter() - began)
    observer(seconds, first)

"""The one thread pool that every kernel shares."""

from time import perf_counter

cdef extern from "pool.h" nogil:
    int pool_at_hand
    bint pool_is_in_task
    void pool_start()
    void pool_run(Task task, void* context, int count, int threads, const int* home_start, const int* task_at)
    unsigned flush_subnormals()
    void restore_subnormals(unsigned mode)

cdef extern from "Python.h" nogil:
    void* PyGILState_GetThisThreadState()
    int PyGILState_Ensure()

pool_start()

cdef object observer = None
cdef bint is_observed = False


def observe(function):
    """Until it is given None, tasks that could share threads run in turn, and `function` hears their seconds.

    They come as a list for each home thread. It also hears when the observing began, so that it can leave out what
    that has cost, and whether the tasks were Python's.
    """
    global observer, is_observed
    observer, is_observed = function, function is not None


cpdef int threads_at_hand() noexcept nogil:
    """For the passes of the calling thread. A task has only its own."""
    return 1 if pool_is_in_task else pool_at_hand


def set_threads_at_hand(int threads):
    global pool_at_hand
    pool_at_hand = threads


cdef void run_tasks(Task task, void* context, int count, int threads) noexcept nogil:
    """Runs tasks 0 to count - 1 on at most `threads` threads, with subnormal numbers flushed to zero."""
    run_at_home(task, context, count, threads, NULL, NULL)


cdef void run_at_home(Task task, void* context, int count, int threads, const int* start, const int* at) noexcept nogil:
    """As `run_tasks`. Thread t is home to the tasks at[start[t]:start[t + 1]]; see runtime/homes.py."""
    if is_observed and min(count, threads) > 1 and not pool_is_in_task:
        with gil:
            _run_observed(task, context, count, threads, start, at)
    else:
        pool_run(task, context, count, threads, start, at)


include "ranges.pxi"


cdef struct Calls:
    void* call
    unsigned mode  # the caller's, for subnormal numbers


def run_calls(call, int count):
    """Runs `call(k)` for each k below `count` on the threads at hand. It must raise nothing."""
    cdef Calls calls = Calls(<void*>call, flush_subnormals())
    restore_subnormals(calls.mode)
    with nogil:
        run_tasks(_run_call, &calls, count, threads_at_hand())


cdef void _run_call(void* calls, int number) noexcept nogil:
    cdef unsigned flushed = flush_subnormals()
    restore_subnormals((<Calls*>calls).mode)
    cdef bint is_new = PyGILState_GetThisThreadState() == NULL
    with gil:
        if is_new:
            PyGILState_Ensure()  # never released, so that the worker keeps its state: making one takes 30 microseconds
        (<object>(<Calls*>calls).call)(number)
    restore_subnormals(flushed)


cdef struct Single:
    Task task
    void* context
    int number


cdef void _run_single(void* single, int _unused) noexcept nogil:
    (<Single*>single).task((<Single*>single).context, (<Single*>single).number)


cdef void _run_observed(Task task, void* context, int count, int threads, const int* start, const int* at) noexcept:
    global pool_is_in_task
    cdef Single single = Single(task, context, 0)
    seconds, first, pool_is_in_task = [], perf_counter(), True
    for single.number in range(count):
        began = perf_counter()
        pool_run(_run_single, &single, 1, 1, NULL, NULL)
        seconds.append(perf_counter() - began)
    pool_is_in_task = False
    if start == NULL:
        homes = [seconds[thread::threads] for thread in range(threads)]
    else:
        homes = [[seconds[at[k]] for k in range(start[thread], start[thread + 1])] for thread in range(threads)]
    observer(homes, first, task == _run_call)

"""The one thread pool that every kernel shares."""

cdef extern from "pool.h" nogil:
    void pool_start()
    void pool_run(Task task, void* context, int count, int threads)

pool_start()


cdef void run_tasks(Task task, void* context, int count, int threads) noexcept nogil:
    """Runs tasks 0 to count - 1 on at most `threads` threads, with subnormal numbers flushed to zero."""
    pool_run(task, context, count, threads)

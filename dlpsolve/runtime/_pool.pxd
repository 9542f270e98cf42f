ctypedef void (*Task)(void* context, int task) noexcept nogil

cdef void run_tasks(Task task, void* context, int count, int threads) noexcept nogil

ctypedef void (*Task)(void* context, int task) noexcept nogil

cdef void run_tasks(Task task, void* context, int count, int threads) noexcept nogil
cdef void run_at_home(Task task, void* context, int count, int threads, const int* start, const int* at) noexcept nogil

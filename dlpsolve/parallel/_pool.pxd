cdef enum:
    RANGE = 8192  # rows or columns: some hundred microseconds of work, far more than handing it over takes
    LIST_WORK = 4 * RANGE  # lists and their entries, which take about as long

ctypedef void (*Task)(void* context, int task) noexcept nogil
ctypedef void (*RangeTask)(void* context, Py_ssize_t first, Py_ssize_t last) noexcept nogil

cpdef int threads_at_hand() noexcept nogil
cdef void run_tasks(Task task, void* context, int count, int threads) noexcept nogil
cdef void run_at_home(Task task, void* context, int count, int threads, const int* start, const int* at) noexcept nogil
cdef void in_ranges(RangeTask task, void* context, Py_ssize_t first, Py_ssize_t last, int threads) noexcept nogil
cdef void in_lists(RangeTask task, void* context, const int* starts, Py_ssize_t count, int threads) noexcept nogil

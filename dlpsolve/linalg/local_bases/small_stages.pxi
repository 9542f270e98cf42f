# A small local basis is also kept as one run of operations `x[target] -= value * x[source]`. When the vector is full,
# that run is several times faster than a sweep, whose columns are too short for the processor to predict their ends.
# The run cannot be updated, so a small stage takes every pivot as an eta.

cdef enum:
    MOST_SMALL_ROWS = 192
    ROWS_A_MARK = 16  # with more nonzeros than this gives, the run is used


cdef struct Operation:
    int target
    int source
    double value


@cython.final
cdef class Runs:
    cdef Operation* operations
    cdef int count, room

    def __dealloc__(self):
        free(self.operations)


cdef inline bint is_small(LocalBases b, Stage* stage) noexcept nogil:
    return b.stage_count > 1 and stage.rows <= MOST_SMALL_ROWS


cdef int store_operations(LocalBases b, Stage* stage) except -1 nogil:
    """L forward, then U backward with its columns scaled to a unit diagonal."""
    cdef int at, slot, count = b.runs.count, most = count + b.elimination.lower.used + b.elimination.upper.used
    cdef double value
    if most > b.runs.room:
        b.runs.room = most + most // 2
        resize(&b.runs.operations, b.runs.room, sizeof(Operation))
    for slot in range(stage.first, stage.free):
        for at in range(b.lower.span[slot].start, end_of(b.lower, slot)):
            b.runs.operations[count] = Operation(b.lower.index[at], slot, b.lower.value[at])
            count += 1
    for slot in reversed(range(stage.first, stage.first + b.elimination.rank)):
        for at in range(b.upper.span[slot].start, end_of(b.upper, slot)):
            value = b.upper.value[at] * b.slots.inverse_pivot[slot]
            b.runs.operations[count] = Operation(b.upper.index[at], slot, value)
            count += 1
    stage.first_operation, stage.end_operation, b.runs.count = b.runs.count, count, count
    return 0


cdef inline bint suits_run(LocalBases b, Stage* stage) noexcept nogil:
    cdef int word, wanted = 2 + stage.rows // ROWS_A_MARK
    cdef uint64_t pending
    if not is_small(b, stage):
        return False
    for word in range(stage.first >> 6, words(stage.free)):
        pending = b.vector.marks[word]
        while pending and wanted:
            pending &= pending - 1
            wanted -= 1
    return not wanted


cdef void run_operations(LocalBases b, Stage* stage) noexcept nogil:
    cdef double* x = b.vector.x
    cdef const Operation* operations = b.runs.operations
    cdef long k
    for k in range(stage.first_operation, stage.end_operation):
        x[operations[k].target] -= operations[k].value * x[operations[k].source]
    scale_by_pivots(b, stage)
    mark_nonzeros(b, stage)


cdef void run_operations_transposed(LocalBases b, Stage* stage) noexcept nogil:
    cdef double* x = b.vector.x
    cdef const Operation* operations = b.runs.operations
    cdef long k
    scale_by_pivots(b, stage)
    for k in reversed(range(stage.first_operation, stage.end_operation)):
        x[operations[k].source] -= operations[k].value * x[operations[k].target]
    mark_nonzeros(b, stage)


cdef inline void scale_by_pivots(LocalBases b, Stage* stage) noexcept nogil:
    cdef double* x = b.vector.x
    cdef const double* scale = b.slots.inverse_pivot
    cdef long slot
    for slot in range(stage.first, stage.free):
        x[slot] *= scale[slot]
    b.work += (stage.end_operation - stage.first_operation + stage.rows) // 2


cdef inline void mark_nonzeros(LocalBases b, Stage* stage) noexcept nogil:
    cdef const double* x = b.vector.x
    cdef long word, slot
    cdef uint64_t marks
    for word in range(stage.first >> 6, words(stage.free)):
        marks = 0
        for slot in reversed(range(64 * word, min(64 * word + 64, stage.first + stage.rows))):
            marks = 2 * marks + (fabs(x[slot]) > 0)
        b.vector.marks[word] = marks

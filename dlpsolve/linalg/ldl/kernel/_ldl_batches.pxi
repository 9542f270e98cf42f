# The batches' share of each operation. Their subtrees are leaves, so they go first upwards and last downwards.

cdef _attach_batches(Engine* engine, given):
    """Returns the arrays that it allocates."""
    cdef const int64_t[:, ::1] motif = given.motif, batch = given.batch
    cdef const uint16_t[::1] program = given.program
    factor, schur = aligned_zeros(given.factor_size), aligned_zeros(given.schur_size)
    engine.batches = Batches(<const Motif*>&motif[0, 0], <const Batch*>&batch[0, 0], &program[0], numbers(given.value),
                             numbers(factor), numbers(schur), ints(given.lane_boundary), ints(given.slot))
    engine.batch_start, engine.subtree_start = ints(given.batch_start), ints(given.subtree_start)
    engine.lane_of, engine.batch_of = ints(given.lane_of), ints(given.batch_of)
    return factor, schur


cdef inline void assemble_subtrees(Engine* engine, int front, int task, double* matrix, int64_t ld) noexcept nogil:
    """A batch is factored when its first lane is needed, so its Schur complements are used while still in cache."""
    if engine.batch_start == NULL:
        return
    cdef const Batch* batch
    cdef int subtree, lane
    for subtree in range(engine.subtree_start[front], engine.subtree_start[front + 1]):
        batch = engine.batches.batch + engine.batch_of[engine.lane_of[subtree]]
        lane = engine.lane_of[subtree] - batch.lane
        if lane == 0:
            engine.repaired[task] += batch_kernels(batch.width).factor(
                &engine.batches, batch, engine.source, PivotRule(engine.shift, engine.floor, engine.repair),
                engine.other_work, engine.scratch + task * engine.scratch_size)
        if lane == 0 and engine.target != NULL:
            batch_kernels(batch.width).forward(
                &engine.batches, batch, engine.target, engine.work, engine.scratch + task * engine.scratch_size)
        add_lane(&engine.batches, batch, lane, engine.place, matrix, ld)


cdef void forward_batches(Engine* engine, int task) noexcept nogil:
    if engine.batch_start == NULL:
        return
    cdef int k
    for k in range(engine.batch_start[task], engine.batch_start[task + 1]):
        batch_kernels(engine.batches.batch[k].width).forward(
            &engine.batches, engine.batches.batch + k, engine.target, engine.work,
            engine.scratch + task * engine.scratch_size)


cdef void backward_batches(Engine* engine, int task) noexcept nogil:
    if engine.batch_start == NULL:
        return
    cdef int k
    for k in range(engine.batch_start[task + 1] - 1, engine.batch_start[task] - 1, -1):
        batch_kernels(engine.batches.batch[k].width).backward(
            &engine.batches, engine.batches.batch + k, engine.target, engine.work,
            engine.scratch + task * engine.scratch_size)


cdef void multiply_batches(Engine* engine, int task) noexcept nogil:
    if engine.batch_start == NULL:
        return
    cdef int k
    for k in range(engine.batch_start[task], engine.batch_start[task + 1]):
        batch_kernels(engine.batches.batch[k].width).multiply(
            &engine.batches, engine.batches.batch + k, engine.source, engine.target, engine.work, engine.other_work,
            engine.scratch + task * engine.scratch_size)

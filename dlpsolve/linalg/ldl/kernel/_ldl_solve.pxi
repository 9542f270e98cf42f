# Solves, in place on `engine.target`, and products from `engine.source` to `engine.target`.

cdef void forward_task(Engine* engine, int task) noexcept nogil:
    cdef int front, first = engine.tree.task_start[task]
    open_slots(engine.tree, task, engine.work)
    forward_batches(engine, task)
    forward_columns(engine, first, engine.tree.task_start[task + 1])
    for front in range(first, below_root(engine.tree, task)):
        forward_front(engine, task, front)


cdef inline void forward_columns(Engine* engine, int first, int end) noexcept nogil:
    """The eliminated columns of these fronts."""
    cdef Fronts* tree = engine.tree
    cdef int column, k
    cdef double scaled
    cdef double* work = engine.work
    for column in range(tree.column_start[first], tree.column_start[end]):
        scaled = tree.theta[column] * engine.target[tree.column[column]]
        for k in range(tree.entry_start[column], tree.entry_start[column + 1]):
            work[tree.entry_slot[k]] += tree.entry_value[k] * scaled


cdef inline void forward_front(Engine* engine, int task, int front) noexcept nogil:
    cdef Fronts* tree = engine.tree
    cdef double* local = engine.scratch + task * engine.scratch_size
    cdef int first = tree.pivot_start[front], count = pivots_of(tree, front), size = size_of(tree, front), k
    cdef const int* updated = tree.update_slot + tree.update_start[front]
    cdef const double* panel = panel_to_read(engine, task, front, True)
    cdef double* work = engine.work
    cdef double value
    if count == 1:
        value = work[first] + engine.target[tree.unknown[first]]
        work[first] = value / tree.pivot[first]
        for k in range(size - 1):
            work[updated[k]] -= panel[k] * value
        return
    for k in range(count):
        local[k] = work[first + k] + engine.target[tree.unknown[first + k]]
    memset(local + count, 0, (size - count + 4) * sizeof(double))
    engine.dense.forward(panel, count, size, local)
    for k in range(count):
        work[first + k] = local[k] / tree.pivot[first + k]
    for k in range(size - count):
        work[updated[k]] += local[count + k]


cdef void backward_task(Engine* engine, int task) noexcept nogil:
    """The last task begins by ending the forward pass."""
    cdef Fronts* tree = engine.tree
    cdef int front, column, k, first = tree.task_start[task], end = tree.task_start[task + 1]
    cdef double* work = engine.work
    cdef double total
    if task == tree.tasks:
        forward_front(engine, task, tree.fronts - 1)
    for k in range(tree.copy_start[task], tree.copy_start[task + 1]):
        work[k] = work[tree.position[k]]
    for front in range(end - 1, first - 1, -1):
        backward_front(engine, task, front, engine.scratch + task * engine.scratch_size)
    for column in range(tree.column_start[first], tree.column_start[end]):
        total = 0
        for k in range(tree.entry_start[column], tree.entry_start[column + 1]):
            total += tree.entry_value[k] * work[tree.entry_slot[k]]
        engine.target[tree.column[column]] = tree.theta[column] * (total - engine.target[tree.column[column]])
    backward_batches(engine, task)


cdef inline void backward_front(Engine* engine, int task, int front, double* local) noexcept nogil:
    cdef Fronts* tree = engine.tree
    cdef int first = tree.pivot_start[front], count = pivots_of(tree, front), size = size_of(tree, front), k
    cdef const int* updated = tree.update_slot + tree.update_start[front]
    cdef const double* panel = panel_to_read(engine, task, front, False)
    cdef double* work = engine.work
    cdef double value
    if count == 1:
        value = work[first]
        for k in range(size - 1):
            value -= panel[k] * work[updated[k]]
        work[first] = engine.target[tree.unknown[first]] = value
        return
    for k in range(count):
        local[k] = work[first + k]
    for k in range(size - count):
        local[count + k] = work[updated[k]]
    memset(local + size, 0, 4 * sizeof(double))
    engine.dense.backward(panel, count, size, local)
    for k in range(count):
        work[first + k] = engine.target[tree.unknown[first + k]] = local[k]


cdef void multiply_task(Engine* engine, int task) noexcept nogil:
    open_slots(engine.tree, task, engine.other_work)
    multiply_entries(engine, task)
    if task < engine.tree.tasks:
        write_products(engine, task)


cdef void multiply_entries(Engine* engine, int task) noexcept nogil:
    cdef Fronts* tree = engine.tree
    cdef int first = tree.task_start[task], end = tree.task_start[task + 1], column, k
    cdef double* given = engine.work
    cdef double* sums = engine.other_work
    cdef double total, value
    for k in range(tree.pivot_start[first], tree.pivot_start[end]):
        given[k] = engine.source[tree.unknown[k]]
    for k in range(tree.copy_start[task], tree.copy_start[task + 1]):
        given[k] = engine.source[tree.unknown[k]]
    multiply_batches(engine, task)
    for column in range(tree.column_start[first], tree.column_start[end]):
        total, value = 0, engine.source[tree.column[column]]
        for k in range(tree.entry_start[column], tree.entry_start[column + 1]):
            total += tree.entry_value[k] * given[tree.entry_slot[k]]
            sums[tree.entry_slot[k]] += tree.entry_value[k] * value
        engine.target[tree.column[column]] = total
    for k in range(tree.edge_start[first], tree.edge_start[end]):
        sums[tree.edge_pivot[k]] += tree.edge_value[k] * given[tree.edge_slot[k]]
        sums[tree.edge_slot[k]] += tree.edge_value[k] * given[tree.edge_pivot[k]]


cdef void write_products(Engine* engine, int task) noexcept nogil:
    cdef Fronts* tree = engine.tree
    cdef int k
    for k in range(tree.pivot_start[tree.task_start[task]], tree.pivot_start[tree.task_start[task + 1]]):
        engine.target[tree.unknown[k]] = engine.other_work[k]

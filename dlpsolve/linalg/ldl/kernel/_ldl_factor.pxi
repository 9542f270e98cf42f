# The factorisation: a front assembles its columns of K, eliminates its pivots, and hands up the Schur complement.
# `engine.other_work` gathers the magnitude of the terms of each diagonal entry.
# With an `engine.target`, the forward solve follows each step at once, while its part of L is in cache.

cdef enum:
    BATCH = 32  # long columns that are assembled by one dense product
    LONG = 10  # entries from which a column is long,
    SPARSITY = 4  # if the front has at most so many times as many rows
    FRONTS_PER_POLL = 1024  # of the clock, which costs as much as a small front


cdef void factor_task(Engine* engine, int task) noexcept nogil:
    """The last task ends with the root assembled but for its diagonal."""
    cdef Fronts* tree = engine.tree
    cdef int front, child, k = tree.child_start[task], threads = engine.threads if task == tree.tasks else 1
    open_slots(tree, task, engine.other_work)
    open_slots(tree, task, engine.work)
    for front in range(tree.task_start[task], tree.task_start[task + 1]):
        if engine.stopped or (front % FRONTS_PER_POLL == 0 and must_stop(engine)):
            return
        assemble(engine, front, task)
        while k < tree.child_start[task + 1]:
            child = tree.task_start[tree.child[k] + 1] - 1
            if tree.parent[child] != front:
                break
            hand_up(engine, child, threads)
            k += 1
        if front == tree.fronts - 1:
            return
        eliminate(engine, front, task, threads)
        if engine.target != NULL:
            forward_front(engine, task, front)
        if tree.parent[front] < tree.task_start[task + 1]:
            hand_up(engine, front, threads)
    finish_writing(engine, task)


cdef void factor_root(Engine* engine, int task) noexcept nogil:
    if not engine.stopped:
        eliminate(engine, engine.tree.fronts - 1, task, engine.threads)
        finish_writing(engine, task)


cdef void assemble(Engine* engine, int front, int task) noexcept nogil:
    cdef Fronts* tree = engine.tree
    cdef int first = tree.pivot_start[front], count = pivots_of(tree, front), size = size_of(tree, front), k
    cdef int64_t ld = padded(size)
    cdef double* matrix = engine.workspace + tree.workspace_start[front]
    cdef const int* updated = tree.update_slot + tree.update_start[front]
    if tree.opener[front] < 0:
        engine.dense.clear(matrix, ld, 0, size)
    for k in range(count):
        engine.place[first + k] = k
    for k in range(count, size):
        engine.place[updated[k - count]] = k
    for k in range(tree.edge_start[front], tree.edge_start[front + 1]):
        matrix[(tree.edge_pivot[k] - first) * ld + engine.place[tree.edge_slot[k]]] += tree.edge_value[k]
    assemble_columns(engine, front, matrix, size, engine.scratch + task * engine.scratch_size)
    if engine.target != NULL:
        forward_columns(engine, front, front + 1)
    assemble_subtrees(engine, front, task, matrix, ld)


cdef inline void assemble_columns(Engine* engine, int front, double* matrix, int size, double* batch) noexcept nogil:
    """Adds theta a a' for each eliminated column a of the front."""
    cdef Fronts* tree = engine.tree
    cdef int ld = padded(size), column, length, a, b, waiting = 0
    cdef const int* place = engine.place
    cdef const int* slot
    cdef const double* value
    cdef double* target
    cdef double theta, scaled
    cdef double[BATCH] weight
    for column in range(tree.column_start[front], tree.column_start[front + 1]):
        theta = tree.theta[column] = 1 / engine.source[tree.column[column]]
        slot, value = tree.entry_slot + tree.entry_start[column], tree.entry_value + tree.entry_start[column]
        length = tree.entry_start[column + 1] - tree.entry_start[column]
        if length < LONG or SPARSITY * length < size:
            for a in range(length):
                scaled, target = theta * value[a], matrix + <int64_t>place[slot[a]] * ld
                engine.other_work[slot[a]] += scaled * value[a]
                for b in range(a, length):
                    target[place[slot[b]]] += scaled * value[b]
            continue
        target, weight[waiting] = batch + waiting * ld, -theta
        memset(target, 0, ld * sizeof(double))
        for a in range(length):
            target[place[slot[a]]] = value[a]
            engine.other_work[slot[a]] += theta * value[a] * value[a]
        waiting += 1
        if waiting == BATCH:
            engine.dense.subtract_product(matrix, ld, ld, 0, size, batch, weight, waiting)
            waiting = 0
    if waiting:
        engine.dense.subtract_product(matrix, ld, ld, 0, size, batch, weight, waiting)


cdef void eliminate(Engine* engine, int front, int task, int threads) noexcept nogil:
    cdef Fronts* tree = engine.tree
    cdef int first = tree.pivot_start[front], count = pivots_of(tree, front), size = size_of(tree, front), k = 0
    cdef int ld = padded(size)
    cdef double* matrix = engine.workspace + tree.workspace_start[front]
    cdef Pivots pivots
    pivots.magnitude, pivots.pivot = engine.other_work + first, tree.pivot + first
    pivots.floor, pivots.repair, pivots.repaired = engine.floor, engine.repair, 0
    cdef double* factor = panel_to_write(engine, task, front)
    add_diagonal(engine, matrix, ld, first, count)
    if size >= WIDE and count >= LEAST_DEPTH:
        eliminate_wide(engine, matrix, count, size, &pivots, engine.scratch + task * engine.scratch_size, factor,
                       threads)
    else:
        while k < count:
            engine.dense.eliminate(matrix, ld, ld, k, min(k + MOST_DEPTH // 2, count), size, &pivots)
            k += MOST_DEPTH // 2
        store_rows(factor, matrix, size, 0, count, 0, size)
    if pivots.repaired:
        engine.repaired[task] += pivots.repaired


cdef inline void add_diagonal(Engine* engine, double* matrix, int64_t ld, int first, int count) noexcept nogil:
    cdef int k, unknown
    cdef double sign, own, magnitude
    for k in range(count):
        unknown = engine.tree.unknown[first + k]
        sign, own = -1 if unknown < engine.tree.columns else 1, engine.source[unknown]
        magnitude = own + max(engine.other_work[first + k], fabs(matrix[k * ld + k]))
        matrix[k * ld + k] += sign * (own + engine.shift * magnitude)
        engine.other_work[first + k] = sign * magnitude


cdef void hand_up(Engine* engine, int front, int threads) noexcept nogil:
    cdef Fronts* tree = engine.tree
    cdef int parent = tree.parent[front], count = pivots_of(tree, front), size = size_of(tree, front)
    cdef Addition a = Addition(
        engine.dense,
        engine.workspace + tree.workspace_start[parent],
        engine.workspace + tree.workspace_start[front] + count * (<int64_t>padded(size) + 1),
        tree.update_place + tree.update_start[front],
        padded(size_of(tree, parent)),
        padded(size),
        size - count,
        tree.opener[parent] == front,
    )
    if a.fresh:
        engine.dense.clear(a.parent, a.parent_ld, a.place[a.count - 1] + 1 if a.count else 0, size_of(tree, parent))
    if a.count >= SHARED and threads > 1:
        run_tasks(add_strip, &a, (a.parent_ld + STRIP - 1) // STRIP, threads)
    else:
        engine.dense.extend_add(a.parent, a.parent_ld, a.child, a.ld, a.place, a.count, 0, a.count, a.fresh)

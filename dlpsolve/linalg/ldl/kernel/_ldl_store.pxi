# Access to a front's panel of L. On disk, a task's panels stream through its window in the order in which it runs.

cdef inline double* panel_to_write(Engine* engine, int task, int front) noexcept nogil:
    cdef const int64_t* start = engine.tree.panel_start
    if engine.windows == NULL:
        return engine.tree.factor + start[front]
    cdef Window* window = engine.windows + task
    if front == engine.tree.task_start[task]:
        window.first = start[front]
    elif start[front + 1] - window.first > window.capacity:
        transfer(engine, window, True)
        window.first = start[front]
    window.end = start[front + 1]
    return window.values + (start[front] - window.first)


cdef inline void finish_writing(Engine* engine, int task) noexcept nogil:
    if engine.windows != NULL:
        transfer(engine, engine.windows + task, True)


cdef inline const double* panel_to_read(Engine* engine, int task, int front, bint forwards) noexcept nogil:
    cdef const int64_t* start = engine.tree.panel_start
    if engine.windows == NULL:
        return engine.tree.factor + start[front]
    cdef Window* window = engine.windows + task
    if start[front] < window.first or start[front + 1] > window.end:
        if forwards:
            window.first = start[front]
            window.end = min(window.first + window.capacity, start[engine.tree.task_start[task + 1]])
        else:
            window.end = start[front + 1]
            window.first = max(window.end - window.capacity, start[engine.tree.task_start[task]])
        transfer(engine, window, False)
    return window.values + (start[front] - window.first)


cdef void transfer(Engine* engine, Window* window, bint writing) noexcept nogil:
    cdef char* data = <char*>window.values
    cdef int64_t offset = 8 * window.first, end = 8 * window.end, moved
    while offset < end:
        if writing:
            moved = pwrite(engine.descriptor, data, end - offset, offset)
        else:
            moved = pread(engine.descriptor, data, end - offset, offset)
        if moved > 0:
            data, offset = data + moved, offset + moved
        elif moved == 0 or errno != EINTR:
            engine.error_number, engine.stopped = errno if moved else EIO, True
            return

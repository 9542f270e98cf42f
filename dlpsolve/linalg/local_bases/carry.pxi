# The columns that a factorisation carries from one stage to its parent.

cdef int carry_out(LocalBases b, int t) except -1 nogil:
    cdef Stage* stage = &b.stages[t]
    cdef int j, w, slot, first = b.waiting_count
    for j in range(b.elimination.column_count):
        slot = b.elimination.column_order[j]
        if slot >= stage.first + b.elimination.rank:
            w = b.sources[j]
            add_waiting(b, t, slot, w if w >= 0 else b.waiting[-1 - w].position)
    if b.waiting_count > first + 1:
        drop_dependent_images(b, first)
    for w in range(first, b.waiting_count):
        if b.images.span[w].count:
            b.waiting[w].following = b.stages[stage.parent].first_waiting
            b.stages[stage.parent].first_waiting = w
        else:
            b.rejected[b.rejected_count] = b.waiting[w].position
            b.rejected_count += 1
    return 0


cdef int add_waiting(LocalBases b, int t, int slot, int position) except -1 nogil:
    cdef int at, w = b.waiting_count
    if w == b.waiting_room:
        b.waiting_room = 2 * w + 16
        resize(&b.waiting, b.waiting_room, sizeof(Waiting))
    b.waiting[w] = Waiting(position, t, -1)
    b.waiting_count += 1
    add_lists(b.null_vectors, w, w + 1)
    add_lists(b.images, w, w + 1)
    if b.stages[t].parent < 0:
        return 0
    subtract(b, b.upper, slot, 1)
    b.upper.span[slot].count = 0
    sweep_down(b, &b.stages[t], b.upper, b.inverse_pivot)
    add_at(b, slot, 1)
    open_list(b.null_vectors, w, b.stages[t].free - b.stages[t].first + 64)
    record(b, &b.stages[t], b.null_vectors, w, True)
    close_list(b.null_vectors, w)
    for at in range(b.null_vectors.span[w].start, end_of(b.null_vectors, w)):
        accumulate(b.image, b.tails, b.null_vectors.index[at], b.null_vectors.value[at])
    return drain(b.image, b.images, w)


cdef int drop_dependent_images(LocalBases b, int first) except -1 nogil:
    """Where more columns wait than they meet rows, empties the images of those that depend on the others.

    Only a singular basis has any, and carrying them to the end would take time quadratic in the horizon.
    """
    cdef int j, at, row, rows = 0
    cdef double* place = b.image.value  # 1 + a row's number among those that the images meet
    for j in range(first, b.waiting_count):
        for at in range(b.images.span[j].start, end_of(b.images, j)):
            row = b.images.index[at]
            if place[row] == 0:
                b.image.index[rows] = row
                rows += 1
                place[row] = rows
    b.image.count = rows
    if b.waiting_count - first <= rows or not rows:
        b.image.clear()
        return 0
    begin_matrix(b.elimination, rows, b.waiting_count - first)
    for j in range(first, b.waiting_count):
        b.elimination.weight[j - first] = 0
        open_list(b.elimination.columns, j - first, b.images.span[j].count)
        for at in range(b.images.span[j].start, end_of(b.images, j)):
            push(b.elimination.columns, j - first, <int> place[b.images.index[at]] - 1, b.images.value[at])
    b.image.clear()
    eliminate(b.elimination, False)
    for j in range(first, b.waiting_count):
        if b.elimination.column_order[j - first] < 0:
            b.images.span[j].count = 0
    return 0

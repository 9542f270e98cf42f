# The columns that a factorisation carries from one stage to its parent. With Dhat0 the local basis, Dhat1 the other
# members, and Bhat0 and Bhat1 their tails (the paper's part II, section 2):
#
#     Phi = Dhat0^-1 Dhat1,      null vectors = [-Phi; I],      images = B1 = Bhat1 - Bhat0 Phi

cdef struct Waiting:
    int position  # in the basis
    int source  # the stage that carries it out
    int following  # the next that waits for the same stage, or -1


@cython.final
cdef class Carrying:
    """The columns that wait for a later stage."""

    cdef Waiting* waiting
    cdef int count, room
    cdef Lists null_vectors, images

    def __init__(self):
        self.null_vectors, self.images = Lists(), Lists()

    def __dealloc__(self):
        free(self.waiting)


cdef int carry_out(LocalBases b, int t) except -1 nogil:
    cdef Stage* stage = &b.stages[t]
    cdef int j, w, slot, first = b.carrying.count
    for j in range(b.elimination.column_count):
        slot = b.elimination.column_order[j]
        if slot >= stage.first + b.elimination.rank:
            w = b.members.sources[j]
            add_waiting(b, t, slot, w if w >= 0 else b.carrying.waiting[-1 - w].position)
    if b.carrying.count > first + 1:
        drop_dependent_images(b, first)
    for w in range(first, b.carrying.count):
        if b.carrying.images.span[w].count:
            b.carrying.waiting[w].following = b.stages[stage.parent].first_waiting
            b.stages[stage.parent].first_waiting = w
        else:
            b.rejected[b.rejected_count] = b.carrying.waiting[w].position
            b.rejected_count += 1
    return 0


cdef int add_waiting(LocalBases b, int t, int slot, int position) except -1 nogil:
    cdef int at, w = b.carrying.count
    if w == b.carrying.room:
        b.carrying.room = 2 * w + 16
        resize(&b.carrying.waiting, b.carrying.room, sizeof(Waiting))
    b.carrying.waiting[w] = Waiting(position, t, -1)
    b.carrying.count += 1
    add_lists(b.carrying.null_vectors, w, w + 1)
    add_lists(b.carrying.images, w, w + 1)
    if b.stages[t].parent < 0:
        return 0
    subtract(b, b.upper, slot, 1)
    b.upper.span[slot].count = 0
    sweep_down(b, &b.stages[t], b.upper, b.slots.inverse_pivot)
    add_at(b, slot, 1)
    open_list(b.carrying.null_vectors, w, b.stages[t].free - b.stages[t].first + 64)
    record(b, &b.stages[t], b.carrying.null_vectors, w, True)
    close_list(b.carrying.null_vectors, w)
    for at in range(b.carrying.null_vectors.span[w].start, end_of(b.carrying.null_vectors, w)):
        accumulate(b.image, b.tails, b.carrying.null_vectors.index[at], b.carrying.null_vectors.value[at])
    return drain(b.image, b.carrying.images, w)


cdef int drop_dependent_images(LocalBases b, int first) except -1 nogil:
    """Where more columns wait than they meet rows, empties the images of those that depend on the others.

    Only a singular basis has any, and carrying them to the end would take time quadratic in the horizon.
    """
    cdef int j, at, row, rows = 0
    cdef double* place = b.image.value  # 1 + a row's number among those that the images meet
    for j in range(first, b.carrying.count):
        for at in range(b.carrying.images.span[j].start, end_of(b.carrying.images, j)):
            row = b.carrying.images.index[at]
            if place[row] == 0:
                b.image.index[rows] = row
                rows += 1
                place[row] = rows
    b.image.count = rows
    if b.carrying.count - first <= rows or not rows:
        b.image.clear()
        return 0
    begin_matrix(b.elimination, rows, b.carrying.count - first)
    for j in range(first, b.carrying.count):
        b.elimination.weight[j - first] = 0
        open_list(b.elimination.columns, j - first, b.carrying.images.span[j].count)
        for at in range(b.carrying.images.span[j].start, end_of(b.carrying.images, j)):
            row = <int> place[b.carrying.images.index[at]] - 1
            push(b.elimination.columns, j - first, row, b.carrying.images.value[at])
    b.image.clear()
    eliminate(b.elimination, False)
    for j in range(first, b.carrying.count):
        if b.elimination.column_order[j - first] < 0:
            b.carrying.images.span[j].count = 0
    return 0

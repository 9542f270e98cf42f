# How one stage meets a restriction w'x = 0; update.pxi has the whole picture.

cdef double LEAST_SHARE = 0.1  # of the largest w'z, for a null vector to be taken in


cdef int measure_restriction(LocalBases b, Stage* stage, bint with_candidate) except -1 nogil:
    """`felt` gets w'z for each null vector z that the stage carries out, by its slot in the parent."""
    cdef int at, slot = stage.first_carried
    cdef double amount
    add_lists(b.felt, 0, 1)
    for at in range(b.restriction.span[0].start, end_of(b.restriction, 0)):
        b.x[b.restriction.index[at]] = b.restriction.value[at]
    while slot >= 0:
        amount = dot_vector(b, b.carried, slot)
        if fabs(amount) > TINY:
            append(b.felt, 0, slot, amount)
        slot = b.next_carried[slot]
    b.candidate_felt = dot(b.candidate, 0, b.x) if with_candidate else 0
    for at in range(b.restriction.span[0].start, end_of(b.restriction, 0)):
        b.x[b.restriction.index[at]] = 0
    return 0


cdef int choose_felt(LocalBases b, int entering) noexcept nogil:
    """The place in `felt` of the entering column if it will do, and else of the shortest null vector that will."""
    cdef int at, length, chosen = -1, shortest = INT_MAX
    cdef double least = LEAST_SHARE * largest_entry(b.felt, 0)
    for at in range(b.felt.span[0].start, end_of(b.felt, 0)):
        length = 0 if b.felt.index[at] == entering else b.carried.span[b.felt.index[at]].count
        if fabs(b.felt.value[at]) < least or length > shortest:
            continue
        if length < shortest or fabs(b.felt.value[at]) > fabs(b.felt.value[chosen]):
            chosen, shortest = at, length
    return chosen


cdef int interchange(LocalBases b, Stage* stage, int entering) except -1 nogil:
    """Takes in a carried column that feels the restriction, and leaves the restriction for the parent."""
    if fabs(b.candidate_felt) > TINY:
        append(b.felt, 0, entering, b.candidate_felt)
    cdef int at = choose_felt(b, entering)
    if at < 0:
        b.worn = True
        return 0
    cdef int chosen = b.felt.index[at]
    cdef double pivot = b.felt.value[at]
    take_in(b, stage, b.carried, chosen, pivot)
    unlink_carried(b, stage, chosen)
    add_lists(b.restriction, 0, 1)
    for at in range(b.felt.span[0].start, end_of(b.felt, 0)):
        append(b.restriction, 0, b.felt.index[at], b.felt.value[at] / pivot)
    return 0


cdef int take_in(LocalBases b, Stage* stage, Lists vectors, int k, double pivot) except -1 nogil:
    """Adds the eta of the null vector vectors[k], whose w'z is `pivot`, and clears w from the others."""
    cdef int at, slot, eta = stage.first + stage.etas
    cdef double* values
    if not fabs(pivot) > TINY:
        b.worn = True
        return 0
    stage.etas += 1
    b.full |= eta + 1 == stage.end
    copy_list(b.eta_rows, eta, b.restriction, 0)
    store_vector(b.eta_columns, eta, vectors, k, stage, False)
    values = b.eta_columns.value + b.eta_columns.span[eta].start
    for at in range(b.eta_columns.span[eta].count):
        values[at] /= pivot
    for at in range(b.felt.span[0].start, end_of(b.felt, 0)):
        slot = b.felt.index[at]
        if not (vectors is b.carried and slot == k):
            subtract_eta(b, stage, slot, eta, b.felt.value[at])
    return 0


cdef void unlink_carried(LocalBases b, Stage* stage, int slot) noexcept nogil:
    cdef int* link = &stage.first_carried
    while link[0] != slot:
        link = &b.next_carried[link[0]]
    link[0] = b.next_carried[slot]
    b.is_carried[slot >> 6] &= ~bit(slot)

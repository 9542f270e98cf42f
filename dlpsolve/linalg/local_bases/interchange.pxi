# How one stage meets a restriction w'x = 0; update.pxi has the whole picture.

cdef double LEAST_SHARE = 0.1  # of the largest w'z, for a null vector to be taken in


cdef int measure_restriction(LocalBases b, Stage* stage, bint with_candidate) except -1 nogil:
    """`phi_row` gets w'z for each null vector z that the stage carries out, by its slot in the parent."""
    cdef int at, slot = stage.first_carried
    cdef double amount
    add_lists(b.pivot.phi_row, 0, 1)
    for at in range(b.pivot.restriction.span[0].start, end_of(b.pivot.restriction, 0)):
        b.vector.x[b.pivot.restriction.index[at]] = b.pivot.restriction.value[at]
    while slot >= 0:
        amount = dot_vector(b, b.carried, slot)
        if fabs(amount) > DROP_TOLERANCE:
            append(b.pivot.phi_row, 0, slot, amount)
        slot = b.slots.next_carried[slot]
    b.pivot.candidate_phi = dot(b.pivot.candidate, 0, b.vector.x) if with_candidate else 0
    for at in range(b.pivot.restriction.span[0].start, end_of(b.pivot.restriction, 0)):
        b.vector.x[b.pivot.restriction.index[at]] = 0
    return 0


cdef int choose_interchange(LocalBases b, int entering) noexcept nogil:
    """The place in `phi_row` of the entering column if it will do, and else of the shortest null vector that will."""
    cdef int at, length, chosen = -1, shortest = INT_MAX
    cdef double least = LEAST_SHARE * largest_entry(b.pivot.phi_row, 0)
    for at in range(b.pivot.phi_row.span[0].start, end_of(b.pivot.phi_row, 0)):
        length = 0 if b.pivot.phi_row.index[at] == entering else b.carried.span[b.pivot.phi_row.index[at]].count
        if fabs(b.pivot.phi_row.value[at]) < least or length > shortest:
            continue
        if length < shortest or fabs(b.pivot.phi_row.value[at]) > fabs(b.pivot.phi_row.value[chosen]):
            chosen, shortest = at, length
    return chosen


cdef int interchange(LocalBases b, Stage* stage, int entering) except -1 nogil:
    """Takes in a carried column whose entry in `phi_row` is not zero, and leaves the restriction for the parent."""
    if fabs(b.pivot.candidate_phi) > DROP_TOLERANCE:
        append(b.pivot.phi_row, 0, entering, b.pivot.candidate_phi)
    cdef int at = choose_interchange(b, entering)
    if at < 0:
        b.unstable = True
        return 0
    cdef int chosen = b.pivot.phi_row.index[at]
    cdef double pivot = b.pivot.phi_row.value[at]
    append_eta(b, stage, b.carried, chosen, pivot)
    unlink_carried(b, stage, chosen)
    add_lists(b.pivot.restriction, 0, 1)
    for at in range(b.pivot.phi_row.span[0].start, end_of(b.pivot.phi_row, 0)):
        append(b.pivot.restriction, 0, b.pivot.phi_row.index[at], b.pivot.phi_row.value[at] / pivot)
    return 0


cdef int append_eta(LocalBases b, Stage* stage, Lists vectors, int k, double pivot) except -1 nogil:
    """Adds the eta of the null vector vectors[k], whose w'z is `pivot`, and clears w from the others."""
    cdef int at, slot, eta = stage.first + stage.etas
    cdef double* values
    if not fabs(pivot) > DROP_TOLERANCE:
        b.unstable = True
        return 0
    stage.etas += 1
    b.full |= eta + 1 == stage.end
    copy_list(b.eta_rows, eta, b.pivot.restriction, 0)
    store_vector(b.eta_columns, eta, vectors, k, stage, False)
    values = b.eta_columns.value + b.eta_columns.span[eta].start
    for at in range(b.eta_columns.span[eta].count):
        values[at] /= pivot
    for at in range(b.pivot.phi_row.span[0].start, end_of(b.pivot.phi_row, 0)):
        slot = b.pivot.phi_row.index[at]
        if not (vectors is b.carried and slot == k):
            subtract_eta(b, stage, slot, eta, b.pivot.phi_row.value[at])
    return 0


cdef void unlink_carried(LocalBases b, Stage* stage, int slot) noexcept nogil:
    cdef int* link = &stage.first_carried
    while link[0] != slot:
        link = &b.slots.next_carried[link[0]]
    link[0] = b.slots.next_carried[slot]
    unmark(b.slots.is_carried, slot)

# A pivot. The entering column is carried forward, and the leaving one becomes a restriction w'x = 0 on the columns of
# its stage. A stage meets a restriction by taking in one of the null vectors that it carries out, z, with the eta
# x -= z w'x / w'z. Its other null vectors lose their multiple of z, which is a restriction on the parent's columns.
# This ends at the first stage where only the entering column feels the restriction (Theorem 6.1), or where that
# column meets no later row. When that is the stage of both variables, the update is Forrest and Tomlin's.

cdef double GROWTH_LIMIT = 1e5  # of a carried column; beyond it the local bases are chosen again


cdef int update_stages(LocalBases b, int position) except -1 nogil:
    cdef int leaving = b.position_slot[position], out = b.word_stage[leaving >> 6], at = b.home[b.entering], cursor = 0
    cdef int entering = add_own_member(b, &b.stages[at], position)
    b.slot_position[leaving] = -1
    b.touched = 1
    if at == out and takes_spikes(b, &b.stages[at]) and not is_carried_on(b, &b.stages[at], leaving):
        return forrest_tomlin(b, &b.stages[at], leaving, entering, position)
    add_lists(b.restriction, 0, 1)
    append(b.restriction, 0, leaving, 1)
    while at >= 0 and out >= 0 and not b.unstable:
        if at <= out:
            cursor = form_candidate(b, &b.stages[at], entering, cursor)
        if at >= out:
            measure_restriction(b, &b.stages[out], at == out)
        if at == out and not (b.candidate.span[1].count and b.phi_row.span[0].count):
            return append_eta(b, &b.stages[out], b.candidate, 0, b.candidate_phi)
        if at <= out:
            entering = carry_candidate(b, &b.stages[at])
        if at >= out and not b.unstable:
            interchange(b, &b.stages[out], entering if at == out else -1)
        at, out = b.stages[at].parent if at <= out else at, b.stages[out].parent if at >= out else out
        b.touched += 1
    b.unstable = True
    return 0


cdef inline int add_tail_entry(LocalBases b, int slot, int row_slot, double value) except -1 nogil:
    b.has_tail[slot >> 6] |= bit(slot)
    b.in_tails[row_slot >> 6] |= bit(row_slot)
    append(b.tails, slot, row_slot, value)
    return append(b.tail_rows, row_slot, slot, value)


cdef int add_own_member(LocalBases b, Stage* stage, int position) except -1 nogil:
    cdef int at, slot = new_slot(b, stage)
    for at in range(b.column_start[b.entering], b.column_start[b.entering + 1]):
        if b.row_slot[b.column_rows[at]] >= stage.end:
            add_tail_entry(b, slot, b.row_slot[b.column_rows[at]], b.column_values[at])
    b.slot_position[slot] = position
    b.position_slot[position] = slot
    return slot


cdef bint is_carried_on(LocalBases b, Stage* stage, int member) noexcept nogil:
    """Whether the member's row of Phi is not zero."""
    cdef int at, slot = stage.first_carried
    while slot >= 0:
        for at in range(b.carried.span[slot].start, end_of(b.carried, slot)):
            if b.carried.index[at] == member and b.carried.value[at] != 0:
                return True
        slot = b.next_carried[slot]
    return False


cdef int forrest_tomlin(LocalBases b, Stage* stage, int leaving, int entering, int position) except -1 nogil:
    """The row that cancels the leaving pivot's extends L by one slot, and the spike extends U."""
    cdef int at, slot
    cdef double value, pivot = 0, old_pivot = 1 / b.inverse_pivot[leaving]
    if b.leaving != position:
        add_lists(b.pivot_row, 0, 1)
        add_at(b, leaving, 1)
        sweep_up(b, stage, b.upper_rows, b.inverse_pivot)
        record(b, stage, b.pivot_row, 0, True)
    open_list(b.lower_rows, entering, b.pivot_row.span[0].count)
    for at in range(b.pivot_row.span[0].start, end_of(b.pivot_row, 0)):
        slot, value = b.pivot_row.index[at], b.pivot_row.value[at] * old_pivot
        b.x[slot] = value
        push(b.lower_rows, entering, slot, -value)
        append(b.lower, slot, entering, -value)
    pivot = dot(b.spike, 0, b.x)
    for at in range(b.pivot_row.span[0].start, end_of(b.pivot_row, 0)):
        b.x[b.pivot_row.index[at]] = 0
    b.inverse_pivot[leaving] = 0
    open_list(b.upper, entering, b.spike.span[0].count)
    for at in range(b.spike.span[0].start, end_of(b.spike, 0)):
        slot = b.spike.index[at]
        if b.inverse_pivot[slot] != 0:
            push(b.upper, entering, slot, b.spike.value[at])
            append(b.upper_rows, slot, entering, b.spike.value[at])
    b.inverse_pivot[entering] = 1 / pivot
    b.unstable |= not fabs(pivot) > DROP_TOLERANCE
    b.added_entries += b.upper.span[entering].count + b.lower_rows.span[entering].count + 2
    return 0


cdef int form_candidate(LocalBases b, Stage* stage, int entering, int cursor) except -1 nogil:
    """The entering column's null vector in this stage as list 0, and its image as list 1.

    The forward sweep of its solve is read from `cursor` on; returns where the next stage's part begins.
    """
    cdef int at, slot, count = b.forward.span[0].count
    cdef const int* slots = b.forward.index + b.forward.span[0].start
    add_lists(b.candidate, 0, 2)
    open_list(b.candidate, 0, stage.free - stage.first)
    push(b.candidate, 0, entering, 1)
    while cursor < count and slots[cursor] < stage.end:
        if slots[cursor] >= stage.first:
            push(b.candidate, 0, slots[cursor], -b.forward.value[b.forward.span[0].start + cursor])
        cursor += 1
    for at in range(b.candidate.span[0].count):
        slot = b.candidate.index[at]
        if b.has_tail[slot >> 6] & bit(slot):
            accumulate(b.image, b.tails, slot, b.candidate.value[at])
    drain(b.image, b.candidate, 1)
    return cursor


cdef int carry_candidate(LocalBases b, Stage* stage) except -2 nogil:
    """Makes the candidate a carried column of the parent, and returns its slot there."""
    if stage.parent < 0:
        b.unstable = True
        return -1
    cdef Stage* parent = &b.stages[stage.parent]
    cdef int at, slot = new_slot(b, parent)
    add_carried(b, stage, slot, b.candidate, 0)
    for at in range(b.candidate.span[1].start, end_of(b.candidate, 1)):
        if b.candidate.index[at] >= parent.end:
            add_tail_entry(b, slot, b.candidate.index[at], b.candidate.value[at])
    b.unstable |= not largest_entry(b.candidate, 1) < GROWTH_LIMIT
    return slot

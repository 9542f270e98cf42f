# A pivot. The entering column is carried forward, and the leaving one becomes a restriction w'x = 0 on the columns of
# its stage. A stage meets a restriction by taking in one of the null vectors that it carries out, z, with the eta
# x -= z w'x / w'z. Its other null vectors lose their multiple of z, which is a restriction on the parent's columns.
# This ends at the first stage where w'z is zero for all but the entering column (Theorem 6.1), or where that
# column meets no later row. When that is the stage of both variables, the update is Forrest and Tomlin's.

cdef double GROWTH_LIMIT = 1e5  # of a carried column; beyond it the local bases are chosen again


@cython.final
cdef class Pivot:
    cdef int entering, leaving  # the variable of the last `ftran_column`, and the position of the last `btran_row`
    cdef Lists spike, row, forward  # what those solves kept
    cdef Lists restriction  # w
    cdef Lists candidate  # the entering column's null vector, and its image
    cdef Lists phi_row  # w'z of the carried columns: the pivot row of Phi
    cdef double candidate_phi  # and of the candidate

    def __init__(self):
        self.spike, self.row, self.forward, self.restriction, self.candidate, self.phi_row = [Lists() for _ in range(6)]


cdef inline bint phi_row_vanishes(LocalBases b) noexcept nogil:
    """Theorem 6.1: no carried column depends on the leaving one, so the later local bases stay as they are."""
    return not b.pivot.phi_row.span[0].count


cdef inline bint candidate_ends_here(LocalBases b) noexcept nogil:
    """Combined with the local basis, the entering column meets no later row."""
    return not b.pivot.candidate.span[1].count


cdef int update_stages(LocalBases b, int position) except -1 nogil:
    """`at` is the stage that the entering column has reached, and `out` the one that holds the restriction."""
    cdef int leaving = b.position_slot[position], out = b.slots.word_stage[leaving >> 6]
    cdef int at = b.home[b.pivot.entering], cursor = 0
    cdef int entering = add_own_member(b, &b.stages[at], position)
    b.slots.position[leaving] = -1
    b.touched = 1
    if at == out and takes_spikes(b, &b.stages[at]) and not is_carried_on(b, &b.stages[at], leaving):
        return forrest_tomlin(b, &b.stages[at], leaving, entering, position)
    add_lists(b.pivot.restriction, 0, 1)
    append(b.pivot.restriction, 0, leaving, 1)
    while at >= 0 and out >= 0 and not b.unstable:
        if at <= out:
            cursor = form_candidate(b, &b.stages[at], entering, cursor)
        if at >= out:
            measure_restriction(b, &b.stages[out], at == out)
        if at == out and (phi_row_vanishes(b) or candidate_ends_here(b)):
            return append_eta(b, &b.stages[out], b.pivot.candidate, 0, b.pivot.candidate_phi)
        if at <= out:
            entering = carry_candidate(b, &b.stages[at])
        if at >= out and not b.unstable:
            interchange(b, &b.stages[out], entering if at == out else -1)
        at, out = b.stages[at].parent if at <= out else at, b.stages[out].parent if at >= out else out
        b.touched += 1
    b.unstable = True
    return 0


cdef inline int add_tail_entry(LocalBases b, int slot, int row_slot, double value) except -1 nogil:
    mark(b.slots.has_tail, slot)
    mark(b.slots.in_tails, row_slot)
    append(b.tails, slot, row_slot, value)
    return append(b.tail_rows, row_slot, slot, value)


cdef int add_own_member(LocalBases b, Stage* stage, int position) except -1 nogil:
    cdef int at, slot = new_slot(b, stage)
    for at in range(b.column_start[b.pivot.entering], b.column_start[b.pivot.entering + 1]):
        if b.row_slot[b.column_rows[at]] >= stage.end:
            add_tail_entry(b, slot, b.row_slot[b.column_rows[at]], b.column_values[at])
    b.slots.position[slot] = position
    b.position_slot[position] = slot
    return slot


cdef bint is_carried_on(LocalBases b, Stage* stage, int member) noexcept nogil:
    """Whether the member's row of Phi is not zero."""
    cdef int at, slot = stage.first_carried
    while slot >= 0:
        for at in range(b.carried.span[slot].start, end_of(b.carried, slot)):
            if b.carried.index[at] == member and b.carried.value[at] != 0:
                return True
        slot = b.slots.next_carried[slot]
    return False


cdef int forrest_tomlin(LocalBases b, Stage* stage, int leaving, int entering, int position) except -1 nogil:
    """The row that cancels the leaving pivot's extends L by one slot, and the spike extends U."""
    cdef int at, slot
    cdef double value, pivot = 0, old_pivot = 1 / b.slots.inverse_pivot[leaving]
    if b.pivot.leaving != position:
        add_lists(b.pivot.row, 0, 1)
        add_at(b, leaving, 1)
        sweep_up(b, stage, b.upper_rows, b.slots.inverse_pivot)
        record(b, stage, b.pivot.row, 0, True)
    open_list(b.lower_rows, entering, b.pivot.row.span[0].count)
    for at in range(b.pivot.row.span[0].start, end_of(b.pivot.row, 0)):
        slot, value = b.pivot.row.index[at], b.pivot.row.value[at] * old_pivot
        b.vector.x[slot] = value
        push(b.lower_rows, entering, slot, -value)
        append(b.lower, slot, entering, -value)
    pivot = dot(b.pivot.spike, 0, b.vector.x)
    for at in range(b.pivot.row.span[0].start, end_of(b.pivot.row, 0)):
        b.vector.x[b.pivot.row.index[at]] = 0
    b.slots.inverse_pivot[leaving] = 0
    open_list(b.upper, entering, b.pivot.spike.span[0].count)
    for at in range(b.pivot.spike.span[0].start, end_of(b.pivot.spike, 0)):
        slot = b.pivot.spike.index[at]
        if b.slots.inverse_pivot[slot] != 0:
            push(b.upper, entering, slot, b.pivot.spike.value[at])
            append(b.upper_rows, slot, entering, b.pivot.spike.value[at])
    b.slots.inverse_pivot[entering] = 1 / pivot
    b.unstable |= not fabs(pivot) > DROP_TOLERANCE
    b.added_entries += b.upper.span[entering].count + b.lower_rows.span[entering].count + 2
    return 0


cdef int form_candidate(LocalBases b, Stage* stage, int entering, int cursor) except -1 nogil:
    """The entering column's null vector in this stage as list 0, and its image as list 1.

    The forward sweep of its solve is read from `cursor` on; returns where the next stage's part begins.
    """
    cdef int at, slot, count = b.pivot.forward.span[0].count
    cdef const int* slots = b.pivot.forward.index + b.pivot.forward.span[0].start
    add_lists(b.pivot.candidate, 0, 2)
    open_list(b.pivot.candidate, 0, stage.free - stage.first)
    push(b.pivot.candidate, 0, entering, 1)
    while cursor < count and slots[cursor] < stage.end:
        if slots[cursor] >= stage.first:
            push(b.pivot.candidate, 0, slots[cursor], -b.pivot.forward.value[b.pivot.forward.span[0].start + cursor])
        cursor += 1
    for at in range(b.pivot.candidate.span[0].count):
        slot = b.pivot.candidate.index[at]
        if b.slots.has_tail[slot >> 6] & bit(slot):
            accumulate(b.image, b.tails, slot, b.pivot.candidate.value[at])
    drain(b.image, b.pivot.candidate, 1)
    return cursor


cdef int carry_candidate(LocalBases b, Stage* stage) except -2 nogil:
    """Makes the candidate a carried column of the parent, and returns its slot there."""
    if stage.parent < 0:
        b.unstable = True
        return -1
    cdef Stage* parent = &b.stages[stage.parent]
    cdef int at, slot = new_slot(b, parent)
    add_carried(b, stage, slot, b.pivot.candidate, 0)
    for at in range(b.pivot.candidate.span[1].start, end_of(b.pivot.candidate, 1)):
        if b.pivot.candidate.index[at] >= parent.end:
            add_tail_entry(b, slot, b.pivot.candidate.index[at], b.pivot.candidate.value[at])
    b.unstable |= not largest_entry(b.pivot.candidate, 1) < GROWTH_LIMIT
    return slot

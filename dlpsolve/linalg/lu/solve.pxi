# The halves of ftran, B^-1 = U^-1 R L^-1, and of btran. Each solve leaves the work vector zero.

cdef double SMOOTHING = 0.05  # of the running means of work
cdef double FORGETTING = 0.002  # so that a way of solving which once lost is tried again


cdef inline void load(SparseLU f, SparseVector vector, const int* slots) noexcept nogil:
    cdef long k
    for k in range(vector.count):
        add_at(f.vector, slots[vector.index[k]], vector.value[vector.index[k]])
    f.work += vector.count + words(f.slots) // STRIDE


cdef inline void count_waste(SparseLU f, long work) noexcept nogil:
    f.work += work
    f.wasted_work += work


cdef inline void solve_lower(SparseLU f) noexcept nogil:
    f.work += sweep_up(f.vector, f.lower, f.nucleus, f.rows)
    if f.slots > f.rows:
        count_waste(f, sweep_up(f.vector, f.etas, 0, f.slots))


cdef inline void solve_lower_transposed(SparseLU f, SparseVector result) noexcept nogil:
    count_waste(f, sweep_down(f.vector, f.eta_rows, f.rows, f.slots))
    f.work += sweep_down(f.vector, f.lower_rows, f.nucleus, f.rows)
    result.clear()
    f.work += drain(f.vector, f.slots, f.slot_row, 1, result)


cdef inline void form_spike(SparseLU f, int variable) noexcept nogil:
    cdef long at
    for at in range(f.column_start[variable], f.column_start[variable + 1]):
        add_at(f.vector, f.row_slot[f.column_rows[at]], f.column_values[at])
    solve_lower(f)
    keep_spike(f)


cdef void keep_spike(SparseLU f) noexcept nogil:
    cdef Marked v = f.vector
    cdef long slot, count = 0, end = words(f.slots), word = next_word(v.marks, 0, end)
    cdef uint64_t pending
    while word < end:
        pending = v.marks[word]
        while pending:
            slot = 64 * word + lowest_bit(pending)
            pending &= pending - 1
            f.spike[count].value, f.spike[count].slot = v.x[slot], slot
            count += fabs(v.x[slot]) > DROP_TOLERANCE
        word = next_word(v.marks, word + 1, end)
    f.spike_count = count


cdef void solve_upper(SparseLU f, SparseVector result) noexcept nogil:
    """The logicals' slots have nothing above the diagonal, so they are only collected."""
    cdef Marked v = f.vector
    cdef const Line* lines = f.upper.lines
    cdef const Entry* entries = f.upper.entries
    cdef const int* positions = f.slot_position
    cdef long slot, count = 0, work = 0, in_spikes = 0, first = f.logicals >> 6, rows = f.rows
    cdef long word = previous_word(v.marks, words(f.slots) - 1, first)
    cdef double value
    result.clear()
    while word >= first:
        while v.marks[word]:
            slot = 64 * word + highest_bit(v.marks[word])
            v.marks[word] ^= bit(slot)
            value, v.x[slot] = v.x[slot] * lines[slot].inverse_pivot, 0
            if fabs(value) > DROP_TOLERANCE:
                result.value[positions[slot]], result.index[count] = value, positions[slot]
                count += 1
                work += subtract_line(v, lines, entries, slot, value)
        in_spikes = work if 64 * word >= rows else in_spikes
        word = previous_word(v.marks, word - 1, first)
    result.count = count
    f.work += work + drain(v, 64 * first, positions, -1, result)
    f.wasted_work += in_spikes // 2  # the columns themselves would be about half as long


cdef void solve_upper_transposed(SparseLU f) noexcept nogil:
    """Also lists the solution in `pivot_row`."""
    cdef Marked v = f.vector
    cdef const Line* lines = f.upper_rows.lines
    cdef const Entry* entries = f.upper_rows.entries
    cdef long slot, count = 0, work = 0, end = words(f.slots), word = next_word(v.marks, 0, end)
    cdef uint64_t pending
    cdef double value
    while word < end:
        pending = v.marks[word]
        while pending:
            slot = 64 * word + lowest_bit(pending)
            value = v.x[slot] * lines[slot].inverse_pivot
            if fabs(value) > DROP_TOLERANCE:
                v.x[slot] = f.pivot_row[count].value = value
                f.pivot_row[count].slot = slot
                count += 1
                work += subtract_line(v, lines, entries, slot, value)
            else:
                v.x[slot] = 0
                v.marks[word] ^= bit(slot)
            pending = v.marks[word] & -(bit(slot) << 1)
        word = next_word(v.marks, word + 1, end)
    f.pivot_row_count = count
    f.work += work
    if f.updates:  # the share of the spikes in U, halved as above
        f.wasted_work += work * (1 - f.upper.lines[f.rows].start / (f.upper.used + 1.0)) / 2


cdef void solve_upper_within(SparseLU f, SparseVector pattern, SparseVector result) noexcept nogil:
    """Solves by rows, for just the slots on which the pattern's depend, where that has lately been cheaper.

    A basic border column spreads a vector over the whole horizon, but any one stage depends on few other slots.
    """
    cdef long work_before = f.work, count = -1
    if f.within_work * pattern.count < f.whole_work:
        count = list_needed(f, pattern, <long> f.whole_work // 2)
        f.within_work += SMOOTHING * (2.0 * (f.work - work_before) / max(pattern.count, 1) - f.within_work)
    else:
        f.within_work *= 1 - FORGETTING
    if count >= 0:
        substitute_needed(f, count, pattern, result)
        f.work += f.work - work_before
        f.whole_work *= 1 - FORGETTING
    else:
        work_before = f.work
        solve_upper(f, result)
        f.whole_work += SMOOTHING * (f.work - work_before - f.whole_work)


cdef long list_needed(SparseLU f, SparseVector pattern, long budget) noexcept nogil:
    """Puts the slots in `stack`, in order, and returns their number, or -1 if that takes more work than the budget."""
    cdef uint64_t* needed = f.needed
    cdef const Line* lines = f.upper_rows.lines
    cdef const Entry* entries = f.upper_rows.entries
    cdef long k, at, slot, other, word, count = 0, work = 0, end = words(f.slots)
    for k in range(pattern.count):
        slot = f.position_slot[pattern.index[k]]
        needed[slot >> 6] |= bit(slot)
    word = next_word(needed, 0, end)
    while word < end and work <= budget:
        while needed[word]:
            slot = 64 * word + lowest_bit(needed[word])
            needed[word] &= needed[word] - 1
            f.stack[count] = slot
            count += 1
            for at in range(lines[slot].start, lines[slot].start + lines[slot].count):
                other = entries[at].slot
                prefetch(lines + other)
                needed[other >> 6] |= bit(other)
            work += lines[slot].count + SLOT_WORK
        word = next_word(needed, word + 1, end)
    f.work += work
    if word >= end:
        return count
    memset(needed + word, 0, (end - word) * sizeof(uint64_t))
    return -1


cdef void substitute_needed(SparseLU f, long count, SparseVector pattern, SparseVector result) noexcept nogil:
    cdef double* x = f.vector.x
    cdef const Line* lines = f.upper_rows.lines
    cdef const Entry* entries = f.upper_rows.entries
    cdef long k, at, slot
    cdef double value
    for k in reversed(range(count)):
        slot = f.stack[k]
        value = x[slot]
        for at in range(lines[slot].start, lines[slot].start + lines[slot].count):
            value -= entries[at].value * x[entries[at].slot]
        value *= lines[slot].inverse_pivot
        x[slot] = value if fabs(value) > DROP_TOLERANCE else 0
    result.clear()
    for k in range(pattern.count):
        result.index[k] = pattern.index[k]
        result.value[pattern.index[k]] = x[f.position_slot[pattern.index[k]]]
    result.count = pattern.count
    for k in range(count):
        x[f.stack[k]] = 0
    erase(f.vector, f.slots)

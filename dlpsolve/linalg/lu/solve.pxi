# The halves of ftran, B^-1 = U^-1 R L^-1, and of btran. Each solve leaves the work vector zero.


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

# Changes to the numbers of a Problem. They record nothing: the rule that makes one answers for its undo.

cdef inline void shift_bound(Problem* p, int i, int side, double amount) noexcept nogil:
    """Takes an amount, which may be infinite, off a bound of row i."""
    p.rows[i].bound[side] -= amount
    if finite(p.rows[i].bound[side]):
        p.row_data[i].shifted[side] += fabs(amount)
        p.rows[i].bound[side] = without_dust(p.rows[i].bound[side], fabs(amount))


cdef inline void shift_row(Problem* p, int i, double amount) noexcept nogil:
    if amount != 0:
        shift_bound(p, i, LOWER, amount)
        shift_bound(p, i, UPPER, amount)


cdef inline void add_cost(Problem* p, int j, double amount) noexcept nogil:
    cdef ColumnData* data = &p.column_data[j]
    data.cost_size += fabs(amount)
    data.cost = without_dust(data.cost + amount, data.cost_size)


cdef inline void inherit_amplification(Problem* p, int heir, int j, double ratio) noexcept nogil:
    """Notes that column j will be computed as `ratio` times column `heir`, and so on."""
    cdef ColumnData* data = &p.column_data[heir]
    data.amplification = max(data.amplification, p.column_data[j].amplification * fabs(ratio))


cdef void tighten(Problem* p, Line* line, const double* bound, Step* step) noexcept nogil:
    """Narrows a line's bounds, never past each other, and notes in the step which of them moved."""
    cdef int side
    for side in range(2):
        step.tightened[side] = inward(side) * (bound[side] - line.bound[side]) > 0
        if step.tightened[side]:
            line.bound[side] = clipped(bound[side], line.bound)
            line.moved = True
    step.fixed = is_fixed(line)
    touch(p, line)


cdef int append(Problem* p, Line* line, int e) except -1 nogil:
    if line.used_slots == line.slots:
        live(p, line)
        # Moving unless half is free keeps the cost of dropping dead entries constant for each one added.
        if 2 * line.count >= line.slots:
            line.slots = 2 * line.count + 2
            reserve(<void**>&p.slots, &p.slot_capacity, p.slot_count + line.slots, sizeof(int))
            memcpy(p.slots + p.slot_count, p.slots + line.first_slot, line.count * sizeof(int))
            line.first_slot = p.slot_count
            p.slot_count += line.slots
    p.slots[line.first_slot + line.used_slots] = e
    line.used_slots += 1
    line.count += 1
    return 0


cdef int add_to_entry(Problem* p, int i, int j, double amount) except -1 nogil:
    cdef Entry* entry = find(p, i, j)
    if entry == NULL:
        reserve(<void**>&p.entries, &p.entry_capacity, p.entry_count + 1, sizeof(Entry))
        p.entries[p.entry_count] = Entry(i, j, amount)
        append(p, &p.rows[i], p.entry_count)
        append(p, &p.columns[j], p.entry_count)
        if p.columns[j].in_table:
            add_to_table(p, p.entry_count)
        p.entry_count += 1
        return 0
    entry.value = without_dust(entry.value + amount, fabs(amount))
    if entry.value == 0:
        p.rows[i].count -= 1
        p.columns[j].count -= 1
    return 0

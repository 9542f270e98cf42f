# Changes to the numbers of a Problem. They record nothing: the rule that makes one answers for its postsolve.

cdef inline void shift_bound(Problem* p, int i, int side, double amount) noexcept nogil:
    """Takes an amount, which may be infinite, off a bound of row i."""
    p.rows[i].bound[side] -= amount
    if finite(p.rows[i].bound[side]):
        p.row_data[i].shifted[side] = magnitude(p.row_data[i].shifted[side] + fabs(amount))
        p.rows[i].bound[side] = unless_cancelled(p.rows[i].bound[side], fabs(amount))


cdef inline void shift_row(Problem* p, int i, double amount) noexcept nogil:
    if amount != 0:
        shift_bound(p, i, LOWER, amount)
        shift_bound(p, i, UPPER, amount)


cdef inline void add_cost(double* cost, float* size, double amount) noexcept nogil:
    """`size` has the magnitudes that were summed into the cost."""
    if amount != 0:
        size[0] = magnitude(size[0] + fabs(amount))
        cost[0] = unless_cancelled(cost[0] + amount, size[0])


cdef inline void inherit_amplification(Problem* p, int heir, int j, double ratio) noexcept nogil:
    """Notes that column j will be computed as `ratio` times column `heir`, and so on."""
    cdef ColumnData* data = &p.column_data[heir]
    data.amplification = max(data.amplification, magnitude(p.column_data[j].amplification * fabs(ratio)))


cdef inline Tightening tighten(Problem* p, Line* line, const double* bound) noexcept nogil:
    """Narrows a line's bounds, never past each other."""
    cdef Tightening tightening
    cdef int side
    for side in range(2):
        tightening.moved[side] = inward(side) * (bound[side] - line.bound[side]) > 0
        if tightening.moved[side]:
            line.bound[side] = clipped(bound[side], line.bound)
            set_flags(p, line, MOVED)
    tightening.fixed = is_fixed(line)
    touch(p, line)
    return tightening


cdef int* new_slots(Problem* p, size_t count) except NULL nogil:
    """They are followed by one that is never VACANT."""
    cdef int* slots = <int*>take(&p.arena, (count + 1) * sizeof(int))
    slots[count] = 0
    return slots


cdef int make_room(Problem* p, Line* line) except -1 nogil:
    """A long line moves unless half of it is deleted, so that each entry added costs a constant time."""
    cdef Py_ssize_t k, size = 2 * <Py_ssize_t>line.count + 2, before = line.used_slots
    cdef int* slots = live(p, line)
    if line.count < before and (before <= SHORT or size <= before):
        return 0
    line.slots = new_slots(p, size)
    for k in range(size):
        line.slots[k] = slots[k] if k < line.count else VACANT
    return 0


cdef inline int append(Problem* p, Line* line, int e) except -1 nogil:
    if line.slots[line.used_slots] != VACANT:
        make_room(p, line)
    line.slots[line.used_slots] = e
    line.used_slots += 1
    line.count += 1
    return 0


cdef inline int put_in_column(Problem* p, int e, int j, double value) except -1 nogil:
    """Entry e is in its row already."""
    p.entries[e].column, p.entries[e].value = j, value
    append(p, &p.columns[j], e)
    return add_to_table(p, e) if has(p, &p.columns[j], IN_TABLE) else 0


cdef int add_entry(Problem* p, int i, int j, double value) except -1 nogil:
    cdef int e = p.entry_count
    cdef size_t capacity = min(p.entry_count + p.entry_count // 2 + 1, p.most_entries)
    if e == p.entry_capacity:
        p.entries = <Entry*>granted(realloc(p.entries, capacity * sizeof(Entry)), capacity * sizeof(Entry))
        p.entry_capacity = capacity
    p.entry_count += 1
    p.entries[e].row = i
    append(p, &p.rows[i], e)
    if p.rows[i].count > TINY:
        store_activity_of(p, i)
    return put_in_column(p, e, j, value)


cdef inline void add_to_entry(Problem* p, Entry* entry, double amount) noexcept nogil:
    entry.value = unless_cancelled(entry.value + amount, fabs(amount))
    if entry.value == 0:
        p.rows[entry.row].count -= 1
        p.columns[entry.column].count -= 1
        entry.row = DELETED

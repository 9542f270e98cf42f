# Finds the entry where a row meets a column. Reading the shorter of two long lines each time would be quadratic, so
# a long column's entries go into a hash table when one of them is first looked for.

cdef inline Py_ssize_t place_in_table(const Problem* p, int i, int j) noexcept nogil:
    """Where the pair's entry is, or would go. The table holds entry numbers plus one."""
    cdef size_t place = ((<size_t>i << 32 | j) * 0x9e3779b97f4a7c15ULL >> 32) & (p.table_size - 1)
    while p.table[place] and not (p.entries[p.table[place] - 1].row == i and p.entries[p.table[place] - 1].column == j):
        place = (place + 1) & (p.table_size - 1)
    return place


cdef int add_to_table(Problem* p, int e) except -1 nogil:
    """It takes the place of a deleted entry of the same pair."""
    cdef int* old = p.table
    cdef Py_ssize_t k, old_size = p.table_size
    if 2 * p.table_count >= old_size:
        p.table = <int*>zeroed(max(4 * old_size, 1024), sizeof(int))
        p.table_size = max(4 * old_size, 1024)
        for k in range(old_size):
            if old[k]:
                p.table[place_in_table(p, p.entries[old[k] - 1].row, p.entries[old[k] - 1].column)] = old[k]
        free(old)
    p.table[place_in_table(p, p.entries[e].row, p.entries[e].column)] = e + 1
    p.table_count += 1
    return 0


cdef Entry* find(Problem* p, int i, int j) except? NULL nogil:
    cdef Line* column = &p.columns[j]
    cdef Line* line = &p.rows[i] if p.rows[i].count < column.count else column
    cdef int e
    if line.count <= SHORT:
        for e in live(p, line)[:line.count]:
            if p.entries[e].row == i and p.entries[e].column == j:
                return &p.entries[e]
        return NULL
    if not column.in_table:
        for e in live(p, column)[:column.count]:
            add_to_table(p, e)
        column.in_table = True
    e = p.table[place_in_table(p, i, j)] - 1
    return &p.entries[e] if e >= 0 and p.entries[e].value != 0 else NULL

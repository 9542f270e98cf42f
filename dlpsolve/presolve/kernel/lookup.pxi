# Finds the entry where a row meets a column. Reading the shorter of two long lines each time would be quadratic, so
# a long column's entries go into a hash table when one of them is first looked for.

cdef enum:
    ABSENT = -2
    SMALLEST_TABLE = 1024  # places: one page
    GROWTH = 4  # each rehashing jumps about all entries, so there should be few


cdef inline size_t place_in_table(const Problem* p, int i, int j) noexcept nogil:
    """Where the pair's entry is, or would go. The table holds entry numbers plus one."""
    cdef size_t place = mixed(<uint64_t>i << 32 | j) & (p.table_size - 1)
    while p.table[place] and not (p.entries[p.table[place] - 1].row == i and p.entries[p.table[place] - 1].column == j):
        place = (place + 1) & (p.table_size - 1)
    return place


cdef inline void put_in_table(Problem* p, int e) noexcept nogil:
    p.table[place_in_table(p, p.entries[e].row, p.entries[e].column)] = e + 1
    p.table_count += 1


cdef int add_to_table(Problem* p, int e) except -1 nogil:
    cdef int* old = p.table
    cdef size_t k, old_size = p.table_size, size = max(GROWTH * old_size, <size_t>SMALLEST_TABLE)
    if 2 * p.table_count >= old_size:
        p.table = <int*>zeroed(size, sizeof(int))
        p.table_size, p.table_count = size, 0
        for k in range(old_size):
            if old[k] and p.entries[old[k] - 1].row != DELETED:
                put_in_table(p, old[k] - 1)
        free(old)
    put_in_table(p, e)
    return 0


cdef inline int find(Problem* p, int i, int j) except -1 nogil:
    """The entry's number, or ABSENT."""
    return find_in_line(p, i, j) if shorter_line(p, i, j).count <= SHORT else find_in_table(p, i, j)


cdef inline Line* shorter_line(const Problem* p, int i, int j) noexcept nogil:
    return &p.rows[i] if p.rows[i].count < p.columns[j].count else &p.columns[j]


cdef inline int find_in_line(Problem* p, int i, int j) noexcept nogil:
    cdef Line* line = shorter_line(p, i, j)
    cdef int e
    for e in live(p, line)[:line.count]:
        if p.entries[e].row == i and p.entries[e].column == j:
            return e
    return ABSENT


cdef int find_in_table(Problem* p, int i, int j) except -1 nogil:
    cdef Line* column = &p.columns[j]
    cdef int e
    if not has(p, column, IN_TABLE):
        for e in live(p, column)[:column.count]:
            add_to_table(p, e)
        set_flags(p, column, IN_TABLE)
    e = p.table[place_in_table(p, i, j)]
    return e - 1 if e else ABSENT

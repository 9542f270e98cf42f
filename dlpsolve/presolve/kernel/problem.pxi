# The model while it shrinks.
#
# Each nonzero is stored once, as an Entry. A row or column is a Line, which lists the numbers of its entries in a
# shared pool of slots. Deleting an entry sets it to zero; a line drops such entries when it is next read.

cdef enum:
    # A longer line is looked at once a round, not after each change, which would take quadratic time.
    SHORT = 48

cdef struct Entry:
    int row, column
    double value

cdef struct Line:
    double bound[2]
    int count  # of live entries
    int first_slot, used_slots, slots
    int part
    float unit  # a row's largest coefficient as read, at most 1
    char removed, queued
    char stale  # changed since it was last looked at
    char moved  # for a column: its rows have not yet heard of its tighter bounds
    char curved  # a column with entries in Q, which stays
    char in_table  # a column whose entries are in the hash table

cdef struct Activity:
    # By side: the least and the most that a row's terms can sum to.
    double extreme[2]  # the finite terms
    double size[2]  # their magnitudes
    int infinite[2]  # the number of others
    double largest  # coefficient

cdef struct RowData:
    Activity activity
    double shifted[2]  # the magnitudes that were taken off each bound

cdef struct ColumnData:
    double cost
    double cost_size  # the magnitudes that were summed into it
    double amplification  # of an error in this column, in the columns that are computed from it

cdef struct Problem:
    int row_count, column_count
    Line* rows
    Line* columns  # follow the rows in one array
    RowData* row_data
    ColumnData* column_data
    double offset
    double smallest  # coefficient as read
    Entry* entries
    int* slots
    Py_ssize_t entry_count, entry_capacity, slot_count, slot_capacity
    int* table  # see lookup.pxi
    Py_ssize_t table_size, table_count
    int* queue  # a ring of positions in `rows`
    int queue_head, queue_length
    bint lines_waiting  # some may be stale but not in the queue
    Part* parts
    bint single_links  # neighbouring blocks are tied by one row or column, and must stay so
    Tape* tape
    Py_ssize_t removed_lines
    int conflict_row, conflict_side  # a bound that its row clearly cannot meet; the row is -1 until one is found


cdef inline bint is_fixed(const Line* line) noexcept nogil:
    return line.bound[LOWER] == line.bound[UPPER]


cdef inline bint is_free(const double* bound) noexcept nogil:
    return resting_side(bound) == NO_SIDE


cdef inline int across(const Problem* p, const Line* line, const Entry* entry) noexcept nogil:
    """The column of a row's entry, or the row of a column's."""
    return entry.column if line < p.columns else entry.row


cdef inline Line* crossing(const Problem* p, const Line* line, const Entry* entry) noexcept nogil:
    return &p.columns[entry.column] if line < p.columns else &p.rows[entry.row]


cdef inline int* live(Problem* p, Line* line) noexcept nogil:
    """The numbers of a line's `count` entries. The pointer is good until an entry is added to any line."""
    cdef int* slots = p.slots + line.first_slot
    cdef int k, kept = 0
    if line.used_slots > line.count:
        for k in range(line.used_slots):
            slots[kept] = slots[k]
            kept += p.entries[slots[k]].value != 0
        line.used_slots = kept
    return slots


cdef inline void enqueue(Problem* p, Line* line) noexcept nogil:
    cdef Py_ssize_t place = <Py_ssize_t>p.queue_head + p.queue_length
    cdef int lines = p.row_count + p.column_count
    p.queue[place if place < lines else place - lines] = line - p.rows
    p.queue_length += 1
    line.queued = True


cdef inline Line* dequeue(Problem* p) noexcept nogil:
    cdef Line* line = &p.rows[p.queue[p.queue_head]]
    p.queue_head = p.queue_head + 1 if p.queue_head + 1 < p.row_count + p.column_count else 0
    p.queue_length -= 1
    line.queued = False
    return line


cdef inline void touch(Problem* p, Line* line) noexcept nogil:
    line.stale = True
    if line.queued:
        return
    if line.count <= SHORT:
        enqueue(p, line)
    else:
        p.lines_waiting = True


cdef void touch_crossing(Problem* p, Line* line) noexcept nogil:
    cdef int e
    for e in live(p, line)[:line.count]:
        touch(p, crossing(p, line, &p.entries[e]))


cdef void remove(Problem* p, Line* line) noexcept nogil:
    cdef Line* other
    cdef int e
    for e in live(p, line)[:line.count]:
        other = crossing(p, line, &p.entries[e])
        p.entries[e].value = 0
        other.count -= 1
        touch(p, other)
    line.count, line.used_slots, line.removed = 0, 0, True
    p.removed_lines += 1


cdef int record(Problem* p, Line* line, int omitted) except -1 nogil:
    """Copies a line's terms to the tape, but for the one at index `omitted`, and returns their number."""
    cdef Tape* tape = p.tape
    cdef Py_ssize_t first = tape.term_count
    cdef int e
    reserve(<void**>&tape.terms, &tape.term_capacity, first + line.count, sizeof(Term))
    for e in live(p, line)[:line.count]:
        if across(p, line, &p.entries[e]) != omitted:
            tape.terms[tape.term_count] = Term(across(p, line, &p.entries[e]), p.entries[e].value)
            tape.term_count += 1
    return tape.term_count - first

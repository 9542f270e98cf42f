# The model while it shrinks.
#
# Each nonzero is stored once, as an Entry. A row or column is a Line, which lists the numbers of its entries in its
# slots. A deleted entry stays in the slots of its lines until they are next read.

cdef enum:
    # A longer line is looked at once a round, not after each change, which would take quadratic time.
    SHORT = 48
    # A row with no more entries has no stored Activity: summing its terms is as quick as fetching one.
    TINY = 4
    DELETED = -1  # an entry's row
    VACANT = -1  # a slot, which the line that ends just before it may take

cdef enum:  # a line's flags
    REMOVED = 1
    QUEUED = 2
    STALE = 4  # changed since the quick rules last looked at it
    UNTRIED = 8  # changed since the last search for substitutions
    UNHASHED = 16  # changed since the last search for parallel lines
    MOVED = 32  # a column whose rows have not yet heard of its tighter bounds
    QUADRATIC = 64  # a column with entries in Q, which stays
    IN_TABLE = 128  # a column whose entries are in the hash table
    CHANGED = STALE | UNTRIED | UNHASHED

cdef struct Entry:
    int row, column
    double value

cdef struct Line:
    double bound[2]
    int* slots
    int count  # of live entries
    int used_slots

cdef struct Activity:
    # By side: the least and the most that a row's terms can sum to.
    double extreme[2]  # the finite terms
    double size[2]  # their magnitudes
    int infinite[2]  # the number of others
    double largest  # coefficient, kept only for a row that is not SHORT

cdef struct RowData:
    float shifted[2]  # the magnitudes that were taken off each bound
    float unit  # the largest coefficient as read, at most 1
    int activity  # its place in `activities`, or 0 for a row that has always been TINY

cdef struct ColumnData:
    double cost
    float cost_size  # the magnitudes that were summed into it
    float amplification  # of an error in this column, in the columns that are computed from it

cdef struct Problem:
    Arena arena
    Py_ssize_t row_count, column_count, line_count
    Line* rows
    Line* columns  # follow the rows in one array, and a line's number is its place there
    unsigned char* flags  # by line
    unsigned char* chosen  # by line: what the last screening found
    unsigned int* hashes  # by line
    RowData* row_data
    ColumnData* column_data
    Activity* activities
    int activity_count
    double offset
    double smallest  # coefficient as read
    Entry* entries
    Py_ssize_t entry_count, entry_capacity, most_entries
    int* table  # see lookup.pxi
    size_t table_size, table_count
    unsigned int* queue  # a ring of line numbers
    Py_ssize_t queue_head, queue_length
    bint lines_waiting  # some may be stale but not in the queue
    void* reducer  # which owns the Problem
    Part* parts  # NULL until the partition is first needed
    const int* row_parts
    const int* column_parts
    bint single_links  # neighbouring blocks are tied by one row or column, and must stay so
    Steps* steps
    int threads
    bint screening  # several threads are at work, and each may write only to the line that it is testing
    Py_ssize_t removed_lines
    int infeasible_row, infeasible_side  # a bound that its row clearly cannot meet; the row is -1 until one is found


cdef inline bint has(const Problem* p, const Line* line, int flags) noexcept nogil:
    return p.flags[line - p.rows] & flags != 0


cdef inline void set_flags(Problem* p, const Line* line, int flags) noexcept nogil:
    p.flags[line - p.rows] |= flags


cdef inline void clear_flags(Problem* p, const Line* line, int flags) noexcept nogil:
    p.flags[line - p.rows] &= ~flags


cdef inline bint is_fixed(const Line* line) noexcept nogil:
    return line.bound[LOWER] == line.bound[UPPER]


cdef inline bint is_free(const double* bound) noexcept nogil:
    return resting_side(bound) == NO_SIDE


cdef inline int across(const Problem* p, const Line* line, const Entry* entry) noexcept nogil:
    """The column of a row's entry, or the row of a column's."""
    return entry.column if line < p.columns else entry.row


cdef inline Line* crossing(const Problem* p, const Line* line, const Entry* entry) noexcept nogil:
    return &p.columns[entry.column] if line < p.columns else &p.rows[entry.row]


cdef void drop_deleted(const Problem* p, Line* line) noexcept nogil:
    cdef int* slots = line.slots
    cdef int k, e, kept = 0
    for k in range(line.used_slots):
        e, slots[k] = slots[k], VACANT
        if p.entries[e].row != DELETED:
            slots[kept] = e
            kept += 1
    line.used_slots = kept


cdef inline int* live(const Problem* p, Line* line) noexcept nogil:
    """The numbers of a line's `count` entries. The pointer is good until an entry is added to this line."""
    if line.used_slots > line.count:
        drop_deleted(p, line)
    return line.slots


cdef inline void enqueue(Problem* p, Line* line) noexcept nogil:
    cdef Py_ssize_t place = p.queue_head + p.queue_length
    p.queue[place if place < p.line_count else place - p.line_count] = line - p.rows
    p.queue_length += 1
    set_flags(p, line, QUEUED)


cdef inline Line* dequeue(Problem* p) noexcept nogil:
    cdef Line* line = &p.rows[p.queue[p.queue_head]]
    p.queue_length -= 1
    p.queue_head = p.queue_head + 1 if p.queue_length and p.queue_head + 1 < p.line_count else 0
    clear_flags(p, line, QUEUED)
    return line


cdef inline void touch(Problem* p, Line* line) noexcept nogil:
    set_flags(p, line, CHANGED)
    if has(p, line, QUEUED):
        return
    if line.count <= SHORT:
        enqueue(p, line)
    else:
        p.lines_waiting = True


cdef void touch_crossing(Problem* p, Line* line) noexcept nogil:
    cdef int e
    for e in live(p, line)[:line.count]:
        touch(p, crossing(p, line, &p.entries[e]))


cdef inline void mark_removed(Problem* p, Line* line) noexcept nogil:
    line.count = line.used_slots = 0
    set_flags(p, line, REMOVED)
    p.removed_lines += 1


cdef void remove(Problem* p, Line* line) noexcept nogil:
    cdef Line* other
    cdef int e
    for e in live(p, line)[:line.count]:
        other = crossing(p, line, &p.entries[e])
        p.entries[e].row = DELETED
        other.count -= 1
        touch(p, other)
    mark_removed(p, line)


cdef inline int copy_terms(Problem* p, Line* line, int omitted, Term* terms) noexcept nogil:
    """Copies a line's terms, but for the one at index `omitted`, and returns their number."""
    cdef int e, count = 0
    for e in live(p, line)[:line.count]:
        if across(p, line, &p.entries[e]) != omitted:
            terms[count].index, terms[count].value = across(p, line, &p.entries[e]), p.entries[e].value
            count += 1
    return count

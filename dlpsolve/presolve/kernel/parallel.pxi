# Finds rows, or columns, that are multiples of each other.

cdef enum:
    MOST_COMPARISONS = 4  # of one line with earlier ones of the same hash

# Tries to remove one of two lines, where `line` is `ratio` times `earlier`.
ctypedef int (*Merge)(Problem* p, int earlier, int line, double ratio) except -1 nogil

cdef struct Bucket:
    unsigned int tag
    int line  # counted from 1, so that 0 is an empty bucket

cdef union FloatBits:
    float number
    unsigned int bits


cdef int merge_parallel(Problem* p, Line* lines, int count, Merge merge) except -1 nogil:
    cdef size_t buckets = 2, place
    cdef int k, tries, alive = 0
    for k in range(count):
        alive += lines[k].count > 0
    while buckets < 2 * <size_t>alive:
        buckets *= 2
    cdef Bucket* table = <Bucket*>zeroed(buckets, sizeof(Bucket))
    cdef double* dense = NULL
    cdef uint64_t code
    try:
        dense = <double*>zeroed(max(p.row_count, p.column_count), sizeof(double))
        for k in range(count):
            if lines[k].count == 0 or lines[k].curved:
                continue
            code = direction_hash(p, &lines[k])
            place, tries = (code >> 32) & (buckets - 1), 0
            while table[place].line and tries < MOST_COMPARISONS and not lines[k].removed:
                if table[place].tag == <unsigned int>code:
                    tries += 1
                    compare(p, lines, table[place].line - 1, k, dense, merge)
                    if lines[table[place].line - 1].removed:
                        break
                place = (place + 1) & (buckets - 1)
            if not lines[k].removed and (table[place].line == 0 or lines[table[place].line - 1].removed):
                table[place] = Bucket(<unsigned int>code, k + 1)
    finally:
        free(table)
        free(dense)
    return 0


cdef inline uint64_t direction_hash(Problem* p, Line* line) noexcept nogil:
    """The same for multiples of a line, whatever the order of its entries."""
    cdef const int* slots = live(p, line)
    cdef const Entry* first = &p.entries[slots[0]]
    cdef uint64_t code = 0, term
    cdef FloatBits ratio
    cdef int e
    for e in slots[1:line.count]:
        if across(p, line, &p.entries[e]) < across(p, line, first):
            first = &p.entries[e]
    for e in slots[:line.count]:
        ratio.number = <float>(p.entries[e].value / first.value)
        term = ((<uint64_t>ratio.bits << 32) + across(p, line, &p.entries[e])) * 0x9E3779B97F4A7C15ULL
        term = (term ^ (term >> 32)) * 0xD6E8FEB86659FD93ULL
        code += term ^ (term >> 32)
    return code


cdef int compare(Problem* p, Line* lines, int earlier, int k, double* dense, Merge merge) except -1 nogil:
    """`dense` is zero before and after."""
    cdef Line* one = &lines[earlier]
    cdef Line* other = &lines[k]
    cdef const Entry* entry = &p.entries[live(p, other)[0]]
    cdef int e
    if one.count != other.count:
        return 0
    for e in live(p, one)[:one.count]:
        dense[across(p, one, &p.entries[e])] = p.entries[e].value
    cdef double ratio = entry.value / dense[across(p, other, entry)]
    cdef bint parallel = moderate(ratio)
    for e in live(p, other)[:other.count]:
        entry = &p.entries[e]
        parallel &= fabs(entry.value - ratio * dense[across(p, other, entry)]) <= ROUNDING * fabs(entry.value)
    for e in live(p, one)[:one.count]:
        dense[across(p, one, &p.entries[e])] = 0
    return merge(p, earlier, k, ratio) if parallel else 0

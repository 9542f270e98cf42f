# Finds rows, or columns, that are multiples of each other.

cdef enum:
    MOST_COMPARISONS = 4  # of one line with earlier ones of the same hash
    FILTER_BITS = 8  # at least, for each line. About one line in so many passes the filter by chance
    NOISE_BITS = 26  # the half of a double's fraction that is rounded away before it is hashed
    WEIGHT_BITS = 16  # so few that a line of small integers does not fall on a tie of that rounding

# Tries to remove one of two lines, where `line` is `ratio` times `earlier`.
ctypedef int (*Merge)(Problem* p, int earlier, int line, double ratio) except -1 nogil

cdef struct Sightings:
    # A bit for each of 32 values of a hash.
    unsigned int once, again

cdef union DoubleBits:
    double number
    uint64_t bits


cdef inline size_t power_of_two_from(size_t least) noexcept nogil:
    cdef size_t power = 1
    while power < least:
        power *= 2
    return power


cdef int merge_parallel(Problem* p, Line* lines, int count, Merge merge) except -1 nogil:
    cdef unsigned char* chosen = screen(p, lines, count, update_hash, NULL)
    cdef const unsigned int* hashes = p.hashes + (lines - p.rows)
    cdef size_t place, buckets = power_of_two_from(2 * choose_repeated(hashes, chosen, count))
    cdef int* table = <int*>zeroed(buckets, sizeof(int))  # lines, counted from 1
    cdef double* dense = NULL
    cdef int k, tries
    try:
        dense = <double*>zeroed(max(p.row_count, p.column_count), sizeof(double))
        for k in range(count):
            if not chosen[k]:
                continue
            place, tries = mixed(hashes[k]) & (buckets - 1), 0
            while table[place] and tries < MOST_COMPARISONS:
                if hashes[table[place] - 1] == hashes[k]:
                    tries += 1
                    compare(p, lines, table[place] - 1, k, dense, merge)
                    if has(p, &lines[k], REMOVED) or has(p, &lines[table[place] - 1], REMOVED):
                        break
                place = (place + 1) & (buckets - 1)
            if not has(p, &lines[k], REMOVED) and (table[place] == 0 or has(p, &lines[table[place] - 1], REMOVED)):
                table[place] = k + 1
    finally:
        free(table)
        free(dense)
    return 0


cdef Py_ssize_t choose_repeated(const unsigned int* hashes, unsigned char* chosen, int count) except -1 nogil:
    """Keeps the chosen lines whose hash may be another's, and counts them. The filter, unlike a table, fits a cache."""
    cdef size_t k, left = 0
    for k in range(<size_t>count):
        left += chosen[k]
    cdef size_t words = power_of_two_from(left * FILTER_BITS // 32)
    cdef Sightings* seen = <Sightings*>zeroed(words, sizeof(Sightings))
    cdef Sightings* word
    cdef unsigned int bit
    for k in range(<size_t>count):
        if chosen[k]:
            word, bit = &seen[hashes[k] // 32 & (words - 1)], 1U << hashes[k] % 32
            word.again |= word.once & bit
            word.once |= bit
    left = 0
    for k in range(<size_t>count):
        if chosen[k]:
            bit = seen[hashes[k] // 32 & (words - 1)].again >> hashes[k] % 32 & 1
            chosen[k], left = bit, left + bit
    free(seen)
    return left


cdef int update_hash(Problem* p, Line* line, const void* unused) noexcept nogil:
    """Returns whether the line may be merged."""
    if has(p, line, UNHASHED):
        if line.count == 0 or has(p, line, QUADRATIC):
            return False
        p.hashes[line - p.rows] = direction_hash(p, line)
        clear_flags(p, line, UNHASHED)
    return True


cdef inline unsigned int direction_hash(Problem* p, Line* line) noexcept nogil:
    """A hash of the pattern and of |sum of w_k a_k| / sum of |a_k|, where the weight w_k is a hash of the index.

    That is the same for multiples of a line, whatever the order of its entries.
    """
    cdef double weighted = 0, size = 0
    cdef uint64_t pattern = 0, code
    cdef DoubleBits direction
    cdef int e
    for e in live(p, line)[:line.count]:
        code = mixed(across(p, line, &p.entries[e]))
        pattern += code
        weighted += p.entries[e].value * <int>(code >> (64 - WEIGHT_BITS))
        size += fabs(p.entries[e].value)
    direction.number = fabs(weighted) / size
    return mixed(pattern + ((direction.bits + (1 << (NOISE_BITS - 1))) >> NOISE_BITS))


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
        parallel &= fabs(entry.value - ratio * dense[across(p, other, entry)]) <= SUM_ERROR * fabs(entry.value)
    for e in live(p, one)[:one.count]:
        dense[across(p, one, &p.entries[e])] = 0
    return merge(p, earlier, k, ratio) if parallel else 0

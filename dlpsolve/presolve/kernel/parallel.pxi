# Finds rows, or columns, that are multiples of each other.

cdef extern from * nogil:
    unsigned int or_shared "__sync_fetch_and_or"(unsigned int* place, unsigned int bits) noexcept
    void add_shared "__sync_fetch_and_add"(Py_ssize_t* place, Py_ssize_t count) noexcept

cdef enum:
    MOST_COMPARISONS = 4  # of one line with earlier ones of the same hash
    FILTER_BITS = 8  # at least, for each line. About one line in so many passes the filter by chance
    FILTER_GAIN = 3  # a filter that leaves more than one line in so many has met true repeats
    LEAST_TO_FILTER = 20_000  # lines; a table of fewer fits the cache too
    STIRRING = 0x2C1B3C6D  # any large odd factor
    THREADS_FOR_FILTER = 4  # fewer barely make up for the atomic updates
    NOISE_BITS = 26  # the half of a double's fraction that is rounded away before it is hashed
    WEIGHT_BITS = 16  # so few that a line of small integers does not fall on a tie of that rounding

# Tries to remove one of two lines, where `line` is `ratio` times `earlier`.
ctypedef int (*Merge)(Problem* p, int earlier, int line, double ratio) except -1 nogil

cdef struct Sightings:
    # A bit for each of 32 values of a hash.
    unsigned int once, again

cdef struct Filter:
    const unsigned int* hashes
    unsigned char* chosen
    Sightings* seen
    size_t words
    Py_ssize_t left
    unsigned int factor
    bint is_shared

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
    """Keeps the chosen lines whose hash may be another's, and counts them. The filter, unlike a table, fits a cache.

    It is applied again, to other bits, for as long as most of the lines that pass have passed by chance.
    """
    cdef Filter task = Filter(hashes, chosen, NULL, 0, 0, 1, threads_at_hand() >= THREADS_FOR_FILTER)
    cdef int threads = threads_at_hand() if task.is_shared else 1
    cdef Py_ssize_t k, before = 0, left = 0
    for k in range(count):
        left += chosen[k]
    while left and (not before or LEAST_TO_FILTER < left < before // FILTER_GAIN):
        before, task.words, task.left = left, power_of_two_from(left * FILTER_BITS // 32), 0
        task.seen = <Sightings*>zeroed(task.words, sizeof(Sightings))
        in_ranges(sight_range, &task, 0, count, threads)
        in_ranges(filter_range, &task, 0, count, threads)
        free(task.seen)
        left, task.factor = task.left, task.factor * <unsigned int>STIRRING
    return left


cdef inline unsigned int stirred(const Filter* task, Py_ssize_t k) noexcept nogil:
    cdef unsigned int product = task.hashes[k] * task.factor
    return product ^ product >> 16


cdef void sight_range(void* context, Py_ssize_t first, Py_ssize_t last) noexcept nogil:
    cdef Filter task = (<Filter*>context)[0]
    cdef Sightings* word
    cdef unsigned int bit
    cdef Py_ssize_t k
    for k in range(first, last):
        if not task.chosen[k]:
            continue
        word, bit = &task.seen[stirred(&task, k) // 32 & (task.words - 1)], 1U << stirred(&task, k) % 32
        if not task.is_shared:
            word.again |= word.once & bit
            word.once |= bit
        elif or_shared(&word.once, bit) & bit:
            or_shared(&word.again, bit)


cdef void filter_range(void* context, Py_ssize_t first, Py_ssize_t last) noexcept nogil:
    cdef const Filter* task = <Filter*>context
    cdef Py_ssize_t k, left = 0
    for k in range(first, last):
        if task.chosen[k]:
            task.chosen[k] = task.seen[stirred(task, k) // 32 & (task.words - 1)].again >> stirred(task, k) % 32 & 1
            left += task.chosen[k]
    add_shared(&(<Filter*>context).left, left)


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

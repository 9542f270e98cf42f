# Running sums in two passes: each range adds up its own entries, and then goes on from the total of those before it.

cdef struct Scan:
    const uint8_t* mask
    const int* counts
    int* before  # by range
    int* result


def where(mask):
    """The positions at which it is true."""
    cdef const uint8_t[::1] flags = np.ascontiguousarray(mask, bool).view(np.uint8)
    cdef Py_ssize_t count = flags.shape[0]
    before = np.zeros(count // RANGE + 2, np.int32)
    cdef Scan scan = Scan(&flags[0], NULL, <int*>ints(before), NULL)
    result = np.empty(_total(&scan, count), np.int32)
    scan.result = <int*>ints(result)
    with nogil:
        in_ranges(_list_range, &scan, 0, count, threads_for(count))
    return result


def starts_of(counts):
    """Where lists of these lengths start, and then where the last ends."""
    counts = np.ascontiguousarray(counts, np.int32)
    cdef Py_ssize_t count = len(counts)
    before, result = np.zeros(count // RANGE + 2, np.int32), np.empty(count + 1, np.int32)
    cdef Scan scan = Scan(NULL, ints(counts), <int*>ints(before), <int*>ints(result))
    scan.result[count] = _total(&scan, count)
    with nogil:
        in_ranges(_sum_range, &scan, 0, count, threads_for(count))
    return result


def owners(const int[::1] starts):
    """By entry: the list that it is in."""
    cdef Py_ssize_t count = starts.shape[0] - 1
    result = np.empty(starts[count], np.int32)
    cdef Scan scan = Scan(NULL, &starts[0], NULL, <int*>ints(result))
    with nogil:
        in_lists(_own_range, &scan, &starts[0], count, threads_for(starts[count]))
    return result


cdef int _total(Scan* scan, Py_ssize_t count) noexcept:
    cdef Py_ssize_t k
    with nogil:
        in_ranges(_count_range, scan, 0, count, threads_for(count))
        for k in range(count // RANGE + 1):
            scan.before[k + 1] += scan.before[k]
    return scan.before[count // RANGE + 1]


cdef void _count_range(void* context, Py_ssize_t first, Py_ssize_t last) noexcept nogil:
    cdef Scan scan = (<Scan*>context)[0]
    cdef Py_ssize_t k
    cdef int total = 0
    if scan.counts == NULL:
        for k in range(first, last):
            total += scan.mask[k] != 0
    else:
        for k in range(first, last):
            total += scan.counts[k]
    scan.before[first // RANGE + 1] = total


cdef void _list_range(void* context, Py_ssize_t first, Py_ssize_t last) noexcept nogil:
    """Without a branch, which a mask would mislead. It ends at the last true entry, so as to write no further."""
    cdef Scan scan = (<Scan*>context)[0]
    cdef int at = scan.before[first // RANGE], end = scan.before[first // RANGE + 1]
    while at < end:
        scan.result[at] = first
        at += scan.mask[first] != 0
        first += 1


cdef void _sum_range(void* context, Py_ssize_t first, Py_ssize_t last) noexcept nogil:
    cdef Scan scan = (<Scan*>context)[0]
    cdef int total = scan.before[first // RANGE]
    cdef Py_ssize_t k
    for k in range(first, last):
        scan.result[k] = total
        total += scan.counts[k]


cdef void _own_range(void* context, Py_ssize_t first, Py_ssize_t last) noexcept nogil:
    cdef Scan scan = (<Scan*>context)[0]
    cdef Py_ssize_t j, k
    for j in range(first, last):
        for k in range(scan.counts[j], scan.counts[j + 1]):
            scan.result[k] = j

# Stable counting sorts.
#
# On several threads, each deals a share of the items into buckets. If there are few groups, those are the buckets.
# Otherwise a bucket holds a run of groups, and is then sorted alone.

cdef enum:
    BUCKET_BITS = 10  # a thread writes to all buckets at once, so a line of each must stay in its cache
    THREADS_FOR_TWO_PASSES = 4  # fewer would hardly make up for the second

cdef struct Sort:
    const int* key
    const int* label  # what is listed for an item; NULL for its position
    int* start
    int* result
    int* ends  # by share and bucket
    int* dealt_key
    int* dealt_label
    Py_ssize_t count, groups, buckets
    int shares, shift


def group(key, Py_ssize_t groups, items=None, out=None):
    """Sorts `items`, by default all positions, by `key[item]`. Gives where each group starts, and the items."""
    return _sorted(key if items is None else take(key, items), items, groups, out)


def transposed(const int[::1] starts, members, Py_ssize_t size):
    """For each number below `size`, the lists that have it as a member: (starts, lists)."""
    members = members[:starts[starts.shape[0] - 1]]
    if _shares(len(members), size) > 1:
        return _sorted(members, owners(starts), size)
    arrays = np.empty(size + 1, np.int32), np.empty(len(members), np.int32)
    cdef int* ends = <int*>ints(arrays[0]) + 1
    cdef int* result = <int*>ints(arrays[1])
    cdef const int* member = ints(members)
    cdef Py_ssize_t j, k, count = len(members)
    with nogil:
        (ends - 1)[0] = 0
        _count_keys(member, count, ends, 0, size, 0)
        for j in range(starts.shape[0] - 1):
            for k in range(starts[j], starts[j + 1]):
                if k + 2 * AHEAD < count:
                    prefetch(ends + member[k + 2 * AHEAD])
                    prefetch(result + ends[member[k + AHEAD]])
                result[ends[member[k]]] = j
                ends[member[k]] += 1
    return arrays


cdef int _shares(Py_ssize_t count, Py_ssize_t groups) noexcept:
    cdef int threads = threads_for(count)
    return threads if groups <= 1 << BUCKET_BITS or threads >= THREADS_FOR_TWO_PASSES else 1


cdef tuple _sorted(key, labels, Py_ssize_t groups, out=None):
    start, result = np.empty(groups + 1, np.int32), np.empty(len(key), np.int32) if out is None else out
    cdef Sort sort = Sort(ints(key), NULL, <int*>ints(start), <int*>ints(result), NULL, NULL, NULL, len(key), groups, 1,
                          _shares(len(key), groups), 0)
    if labels is not None:
        sort.label = ints(labels)
    sort.start[0] = 0
    if sort.shares > 1:
        _sort_shared(&sort)
    else:
        with nogil:
            _sort_run(&sort, sort.key, sort.label, 0, sort.count, 0, groups)
    return start, result


cdef _sort_shared(Sort* sort):
    while (sort.groups - 1) >> sort.shift >= 1 << BUCKET_BITS:
        sort.shift += 1
    sort.buckets = ((sort.groups - 1) >> sort.shift) + 1
    ends = np.empty(sort.shares * sort.buckets, np.int32)
    dealt = np.empty(2 * sort.count if sort.shift else 0, np.int32)
    sort.ends, sort.dealt_key = <int*>ints(ends), <int*>ints(dealt)
    sort.dealt_label = sort.dealt_key + sort.count if sort.shift else sort.result
    cdef Py_ssize_t bucket, at
    cdef int share, total = 0
    with nogil:
        run_tasks(_count_share, sort, sort.shares, sort.shares)
        for bucket in range(sort.buckets):
            for share in range(sort.shares):
                at = share * sort.buckets + bucket
                sort.ends[at], total = total, total + sort.ends[at]
            if not sort.shift:
                sort.start[bucket + 1] = total
        run_tasks(_deal_share, sort, sort.shares, sort.shares)
        run_tasks(_sort_bucket, sort, sort.buckets if sort.shift else 0, sort.shares)


cdef void _count_share(void* context, int share) noexcept nogil:
    cdef Sort sort = (<Sort*>context)[0]
    cdef int[1 << BUCKET_BITS] counts
    cdef Py_ssize_t k
    memset(counts, 0, sizeof(counts))
    for k in range(sort.count * share // sort.shares, sort.count * (share + 1) // sort.shares):
        counts[sort.key[k] >> sort.shift] += 1
    for k in range(sort.buckets):
        sort.ends[share * sort.buckets + k] = counts[k]


cdef void _deal_share(void* context, int share) noexcept nogil:
    cdef Sort sort = (<Sort*>context)[0]
    cdef int* ends = sort.ends + share * sort.buckets
    cdef Py_ssize_t k
    cdef int at
    for k in range(sort.count * share // sort.shares, sort.count * (share + 1) // sort.shares):
        at = ends[sort.key[k] >> sort.shift]
        ends[sort.key[k] >> sort.shift] = at + 1
        sort.dealt_label[at] = k if sort.label == NULL else sort.label[k]
        if sort.shift:
            sort.dealt_key[at] = sort.key[k]


cdef void _sort_bucket(void* context, int number) noexcept nogil:
    """From the last, since a border's long lists tend to come at the end and should not be left till then."""
    cdef Sort* sort = <Sort*>context
    cdef Py_ssize_t bucket = sort.buckets - 1 - number
    cdef const int* ends = sort.ends + (sort.shares - 1) * sort.buckets
    _sort_run(sort, sort.dealt_key, sort.dealt_label, ends[bucket - 1] if bucket else 0, ends[bucket],
              bucket << sort.shift, min((bucket + 1) << sort.shift, sort.groups))


cdef void _sort_run(const Sort* sort, const int* key, const int* label, Py_ssize_t first, Py_ssize_t last,
                    Py_ssize_t least, Py_ssize_t end) noexcept nogil:
    """The items from `first` to `last` are those with the keys from `least` to `end`."""
    cdef int* ends = sort.start + 1
    cdef int* result = sort.result
    cdef Py_ssize_t k
    _count_keys(key + first, last - first, ends, least, end, first)
    for k in range(first, last):
        result[ends[key[k]]] = k if label == NULL else label[k]
        ends[key[k]] += 1


cdef inline void _count_keys(const int* key, Py_ssize_t count, int* places, Py_ssize_t least, Py_ssize_t end,
                             int first) noexcept nogil:
    """Sets `places[key]` to where the key's items are to start, from `first` on."""
    cdef Py_ssize_t k
    memset(places + least, 0, (end - least) * sizeof(int))
    for k in range(count):
        places[key[k]] += 1
    for k in range(least, end):
        places[k], first = first, first + places[k]

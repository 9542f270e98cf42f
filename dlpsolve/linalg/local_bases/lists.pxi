# Sparse vectors: one with dense storage, and many that share a growing pool.

cdef int out_of_memory() except -1 with gil:
    raise MemoryError


cdef int resize(void* address, size_t count, size_t item) except -1 nogil:
    """Reallocates the array whose pointer is at `address`."""
    cdef void* moved = realloc((<void**> address)[0], (count + 1) * item) if count < INT_MAX else NULL
    if moved == NULL:
        return out_of_memory()
    (<void**> address)[0] = moved
    return 0


@cython.final
cdef class SparseVector:
    """`value` is dense, and zero outside the first `count` entries of `index`. value[-1] is a place for waste."""

    def __init__(self, int size):
        lengthen(self, size)

    def __dealloc__(self):
        free(self.store)
        free(self.index)

    cdef void clear(self) noexcept nogil:
        cdef int k
        if 4 * <long> self.count > self.size:
            memset(self.value, 0, self.size * sizeof(double))
        else:
            for k in range(self.count):
                self.value[self.index[k]] = 0
        self.count = 0

    cdef void find_nonzeros(self) noexcept nogil:
        """Rebuilds `index` after `value` was written directly."""
        cdef int i, count = 0
        for i in range(self.size):
            self.index[count] = i
            count += self.value[i] != 0
        self.count = count


cdef int lengthen(SparseVector vector, int size) except -1 nogil:
    """Makes a zero vector at least this long."""
    if size >= vector.size:
        resize(&vector.store, size + 1, sizeof(double))
        vector.value = vector.store + 1
        resize(&vector.index, size, sizeof(int))
        memset(vector.value, 0, size * sizeof(double))
        vector.size = size
    return 0


@cython.final
cdef class Lists:
    """Numbered sparse vectors. One that outgrows its room moves to the end of the pool."""

    def __dealloc__(self):
        free(self.span)
        free(self.index)
        free(self.value)


cdef int add_lists(Lists lists, int first, int end) except -1 nogil:
    """Makes the lists first..end exist and be empty. From 0, it starts the pool afresh."""
    if end > lists.span_room:
        resize(&lists.span, end + <size_t> end // 4, sizeof(Span))
        lists.span_room = end + end // 4
    if end > first:
        memset(lists.span + first, 0, (end - first) * sizeof(Span))
    if first == 0:
        lists.used = 0
    return 0


cdef int grow_pool(Lists lists, size_t extra) except -1 nogil:
    cdef size_t room = (lists.used + extra) * 3 // 2 + 64
    resize(&lists.index, room, sizeof(int))
    resize(&lists.value, room, sizeof(double))
    lists.room = room
    return 0


cdef inline int open_list(Lists lists, int k, int room) except -1 nogil:
    """Empties list k and gives it new room at the end of the pool."""
    if room > lists.room - lists.used:
        grow_pool(lists, room)
    lists.span[k] = Span(lists.used, 0, room, 0)
    lists.used += room
    return 0


cdef inline void close_list(Lists lists, int k) noexcept nogil:
    """Hands back the spare room of the list that was opened last."""
    lists.span[k].room = lists.span[k].count
    lists.used = end_of(lists, k)


cdef inline int end_of(Lists lists, int k) noexcept nogil:
    return lists.span[k].start + lists.span[k].count


cdef inline void push(Lists lists, int k, int index, double value) noexcept nogil:
    """Adds an entry to a list that is known to have room."""
    cdef int at = end_of(lists, k)
    lists.index[at] = index
    lists.value[at] = value
    lists.span[k].count += 1


cdef int move_list(Lists lists, int k, int room) except -1 nogil:
    cdef Span old = lists.span[k]
    open_list(lists, k, room)
    memcpy(lists.index + lists.span[k].start, lists.index + old.start, old.count * sizeof(int))
    memcpy(lists.value + lists.span[k].start, lists.value + old.start, old.count * sizeof(double))
    lists.span[k].count = old.count
    return 0


cdef inline int append(Lists lists, int k, int index, double value) except -1 nogil:
    if lists.span[k].count == lists.span[k].room:
        move_list(lists, k, 2 * lists.span[k].count + 4)
    push(lists, k, index, value)
    return 0


cdef inline int find(Lists lists, int k, int index) noexcept nogil:
    """The place in the pool of an entry that list k is known to have."""
    cdef int at = lists.span[k].start
    while lists.index[at] != index:
        at += 1
    return at


cdef inline double take(Lists lists, int k, int at) noexcept nogil:
    """Removes the entry at a place in the pool. The list's last entry fills the gap."""
    cdef double value = lists.value[at]
    cdef int last = end_of(lists, k) - 1
    lists.index[at] = lists.index[last]
    lists.value[at] = lists.value[last]
    lists.span[k].count -= 1
    return value


cdef inline int copy_list(Lists target, int k, Lists source, int j) except -1 nogil:
    cdef int at
    open_list(target, k, source.span[j].count)
    for at in range(source.span[j].start, end_of(source, j)):
        push(target, k, source.index[at], source.value[at])
    return 0


cdef inline double dot(Lists lists, int k, const double* x) noexcept nogil:
    cdef int at
    cdef double total = 0
    for at in range(lists.span[k].start, end_of(lists, k)):
        total += lists.value[at] * x[lists.index[at]]
    return total


cdef inline double largest_entry(Lists lists, int k) noexcept nogil:
    cdef int at
    cdef double largest = 0
    for at in range(lists.span[k].start, end_of(lists, k)):
        largest = max(largest, fabs(lists.value[at]))
    return largest


cdef int transpose(Lists target, int first, int end, Lists source, int count, int offset) except -1 nogil:
    """Fills the empty lists first..end with the transpose of the source's lists 0..count, numbered from `offset`."""
    cdef int k, at
    for k in range(count):
        for at in range(source.span[k].start, end_of(source, k)):
            target.span[source.index[at]].room += 1
    for k in range(first, end):
        open_list(target, k, target.span[k].room)
    for k in range(count):
        for at in range(source.span[k].start, end_of(source, k)):
            push(target, source.index[at], k + offset, source.value[at])
    return 0


cdef inline void accumulate(SparseVector total, Lists lists, int k, double multiple) noexcept nogil:
    cdef int at, i, count = total.count
    cdef double value
    for at in range(lists.span[k].start, end_of(lists, k)):
        i = lists.index[at]
        total.index[count] = i
        count += total.value[i] == 0
        value = total.value[i] + multiple * lists.value[at]
        total.value[i] = value if value != 0 else TINY * TINY  # still listed
    total.count = count


cdef inline int drain(SparseVector total, Lists lists, int k) except -1 nogil:
    """Moves the vector into list k, without its negligible entries."""
    cdef int at, i
    if total.count > lists.span[k].room:
        open_list(lists, k, total.count + total.count // 4)
    lists.span[k].count = 0
    for at in range(total.count):
        i = total.index[at]
        if fabs(total.value[i]) > TINY:
            push(lists, k, i, total.value[i])
        total.value[i] = 0
    total.count = 0
    return 0

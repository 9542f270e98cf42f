cimport cython
from libc.math cimport fabs
from libc.string cimport memset

cdef extern from *:
    const double DROP_TOLERANCE "1e-14"  # of an entry, in a model that is scaled to entries near 1

cdef enum:
    SPARE_SHARE = 4  # what is reused at about the same size gets one part in so many to spare
    LEAST_POOL = 64  # entries, so that the first lists do not each move the pool
    LEAST_ROOM = 4  # of a list that grows: most stay as short


cdef inline size_t roomy(size_t count) noexcept nogil:
    return count + count // SPARE_SHARE


cdef inline size_t pool_room(size_t count) noexcept nogil:
    """Growing by half keeps the copying linear, and wastes less than doubling."""
    return count + count // 2 + LEAST_POOL


cdef struct Span:
    int start
    int count
    int room


@cython.final
cdef class SparseVector:
    cdef double* store
    cdef double* value
    cdef int* index
    cdef int count
    cdef int size

    cdef void clear(self) noexcept nogil
    cdef void find_nonzeros(self) noexcept nogil


@cython.final
cdef class Lists:
    cdef Span* span
    cdef int* index
    cdef double* value
    cdef int span_room, used, room


cdef int resize(void* address, size_t count, size_t item) except -1 nogil
cdef int lengthen(SparseVector vector, int size) except -1 nogil
cdef int grow_pool(Lists lists, size_t extra) except -1 nogil
cdef int move_list(Lists lists, int k, int room) except -1 nogil
cdef int transpose(Lists target, int first, int end, Lists source, int count, int offset) except -1 nogil


cdef inline void* held(list owner, array) except? NULL:
    """The data of a contiguous numpy array, which lives as long as the list."""
    owner.append(array)
    return <void*> <size_t> array.ctypes.data


cdef inline int add_lists(Lists lists, int first, int end) except -1 nogil:
    """Makes the lists first..end exist and be empty. From 0, it starts the pool afresh."""
    if end > lists.span_room:
        resize(&lists.span, roomy(end), sizeof(Span))
        lists.span_room = roomy(end)
    if end > first:
        memset(lists.span + first, 0, (end - first) * sizeof(Span))
    if first == 0:
        lists.used = 0
    return 0


cdef inline int open_list(Lists lists, int k, int room) except -1 nogil:
    """Empties list k and gives it new room at the end of the pool."""
    if room > lists.room - lists.used:
        grow_pool(lists, room)
    lists.span[k] = Span(lists.used, 0, room)
    lists.used += room
    return 0


cdef inline int end_of(Lists lists, int k) noexcept nogil:
    return lists.span[k].start + lists.span[k].count


cdef inline void push(Lists lists, int k, int index, double value) noexcept nogil:
    """Adds an entry to a list that is known to have room."""
    cdef int at = end_of(lists, k)
    lists.index[at] = index
    lists.value[at] = value
    lists.span[k].count += 1


cdef inline int append(Lists lists, int k, int index, double value) except -1 nogil:
    if lists.span[k].count == lists.span[k].room:
        move_list(lists, k, 2 * lists.span[k].count + LEAST_ROOM)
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


cdef inline void accumulate(SparseVector total, Lists lists, int k, double multiple) noexcept nogil:
    cdef int at, i, count = total.count
    cdef double value
    for at in range(lists.span[k].start, end_of(lists, k)):
        i = lists.index[at]
        total.index[count] = i
        count += total.value[i] == 0
        value = total.value[i] + multiple * lists.value[at]
        total.value[i] = value if value != 0 else DROP_TOLERANCE * DROP_TOLERANCE  # still listed
    total.count = count


cdef inline int drain(SparseVector total, Lists lists, int k) except -1 nogil:
    """Moves the vector into list k, without its negligible entries."""
    cdef int at, i
    if total.count > lists.span[k].room:
        open_list(lists, k, roomy(total.count))
    lists.span[k].count = 0
    for at in range(total.count):
        i = total.index[at]
        if fabs(total.value[i]) > DROP_TOLERANCE:
            push(lists, k, i, total.value[i])
        total.value[i] = 0
    total.count = 0
    return 0

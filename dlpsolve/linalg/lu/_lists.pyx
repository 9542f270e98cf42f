"""Sparse vectors: one with dense storage, and many that share a growing pool. _lists.pxd has the inline operations."""

cimport cython
from libc.limits cimport INT_MAX
from libc.stdlib cimport free, realloc
from libc.string cimport memcpy, memset

cdef enum:
    SCATTER_COST = 4  # of zeroing one listed entry, in entries that memset zeroes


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
        if SCATTER_COST * <long> self.count > self.size:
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


cdef int grow_pool(Lists lists, size_t extra) except -1 nogil:
    cdef size_t room = pool_room(lists.used + extra)
    resize(&lists.index, room, sizeof(int))
    resize(&lists.value, room, sizeof(double))
    lists.room = room
    return 0


cdef int move_list(Lists lists, int k, int room) except -1 nogil:
    cdef Span old = lists.span[k]
    open_list(lists, k, room)
    memcpy(lists.index + lists.span[k].start, lists.index + old.start, old.count * sizeof(int))
    memcpy(lists.value + lists.span[k].start, lists.value + old.start, old.count * sizeof(double))
    lists.span[k].count = old.count
    return 0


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

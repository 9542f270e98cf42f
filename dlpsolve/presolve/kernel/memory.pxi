# Arrays that the kernel owns.

cdef void* zeroed(size_t count, size_t item) except NULL nogil:
    cdef void* block = calloc(count + 1, item)
    if block == NULL:
        with gil:
            raise MemoryError
    return block


cdef int reserve(void** block, Py_ssize_t* capacity, Py_ssize_t needed, size_t item) except -1 nogil:
    """Grows an array to hold `needed` items. It may move."""
    cdef void* larger = NULL
    if needed <= capacity[0]:
        return 0
    needed += needed // 2
    if needed < INT_MAX:
        larger = realloc(block[0], needed * item)
    if larger == NULL:
        with gil:
            raise MemoryError
    block[0], capacity[0] = larger, needed
    return 0

# Arrays that the kernel owns.

cdef extern from *:
    """
    #include <stdint.h>
    #include <sys/mman.h>
    /* Faulting in fresh memory page by page takes longer than the rules do. */
    static void prefer_huge_pages(void* block, size_t bytes) {
    #ifdef MADV_HUGEPAGE
        if (bytes >= 4 << 20) madvise((void*)((uintptr_t)block & ~(uintptr_t)4095), bytes, MADV_HUGEPAGE);
    #endif
    }
    """
    void prefer_huge_pages(void* block, size_t bytes) nogil


cdef void* zeroed(size_t count, size_t item) except NULL nogil:
    cdef void* block = calloc(count + 1, item)
    if block == NULL:
        with gil:
            raise MemoryError
    prefer_huge_pages(block, count * item)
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
    prefer_huge_pages(larger, needed * item)
    block[0], capacity[0] = larger, needed
    return 0

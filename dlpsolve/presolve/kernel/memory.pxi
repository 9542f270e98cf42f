# Memory that the kernel owns. Touching a fresh page costs more than applying a rule to what it holds, so the records
# are small, and what is seldom needed lies in pages that stay untouched.

cdef extern from *:
    """
    #include <stdint.h>
    #include <sys/mman.h>
    static void prefer_huge_pages(void* block, size_t bytes) {
    #ifdef MADV_HUGEPAGE
        if (bytes >= 4 << 20) madvise((void*)((uintptr_t)block & ~(uintptr_t)4095), bytes, MADV_HUGEPAGE);
    #endif
    }
    """
    void prefer_huge_pages(void* block, size_t bytes) nogil

cdef enum:
    # Bytes. An arena's chunks double from one to the other, so that neither a small model nor a large one wastes much.
    FIRST_CHUNK = 1 << 14  # a few pages
    LARGEST_CHUNK = 1 << 24  # a few huge pages

cdef struct Arena:
    # Hands out blocks that never move, and frees them all at once.
    char* next
    size_t left, chunk_size
    void* last_chunk  # each chunk begins with the address of the one before


cdef int out_of_memory() except -1 with gil:
    """Apart from its callers, because a function with a `with gil` block takes the GIL on every call."""
    raise MemoryError


cdef void* granted(void* block, size_t bytes) except NULL nogil:
    if block == NULL:
        out_of_memory()
    prefer_huge_pages(block, bytes)
    return block


cdef void* allocated(size_t count, size_t item) except NULL nogil:
    return granted(malloc((count + 1) * item), count * item)


cdef void* zeroed(size_t count, size_t item) except NULL nogil:
    return granted(calloc(count + 1, item), count * item)


cdef int add_chunk(Arena* arena, size_t needed) except -1 nogil:
    arena.chunk_size = min(max(2 * arena.chunk_size, <size_t>FIRST_CHUNK), <size_t>LARGEST_CHUNK)
    cdef size_t size = max(arena.chunk_size, needed)
    cdef void** chunk = <void**>allocated(sizeof(void*) + size, 1)
    chunk[0] = arena.last_chunk
    arena.last_chunk, arena.next, arena.left = chunk, <char*>(chunk + 1), size
    return 0


cdef inline size_t aligned(size_t bytes) noexcept nogil:
    return (bytes + sizeof(double) - 1) & ~(sizeof(double) - 1)


cdef inline void* take(Arena* arena, size_t bytes) except NULL nogil:
    bytes = aligned(bytes)
    if bytes > arena.left:
        add_chunk(arena, bytes)
    arena.next += bytes
    arena.left -= bytes
    return arena.next - bytes


cdef void free_arena(Arena* arena) noexcept nogil:
    cdef void* chunk
    while arena.last_chunk != NULL:
        chunk = arena.last_chunk
        arena.last_chunk = (<void**>chunk)[0]
        free(chunk)

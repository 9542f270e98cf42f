# One bit for each item of a vector, which marks where it may be nonzero. Marks list the nonzeros in order with no sort.
# Item i is the bit i & 63 of the word i >> 6.

from libc.stdint cimport uint64_t

cdef enum:
    STRIDE = 8  # words that are tested at once; the marks are padded by as many on either side

cdef extern from *:
    void prefetch "__builtin_prefetch" (const void*) noexcept nogil
    int lowest_bit "__builtin_ctzll" (uint64_t) noexcept nogil
    int leading_zeros "__builtin_clzll" (uint64_t) noexcept nogil


cdef inline int highest_bit(uint64_t word) noexcept nogil:
    return 63 ^ leading_zeros(word)


cdef inline uint64_t bit(int slot) noexcept nogil:
    return (<uint64_t> 1) << (slot & 63)


cdef inline int words(int slots) noexcept nogil:
    return (slots + 63) >> 6


cdef inline uint64_t* new_marks(list owner, int slots) except NULL:
    owner.append(bytearray(sizeof(uint64_t) * (words(slots) + 2 * STRIDE + 1)))
    return <uint64_t*> <char*> owner[len(owner) - 1] + STRIDE


cdef inline bint none_marked(const uint64_t* marks) noexcept nogil:
    return not (marks[0] | marks[1] | marks[2] | marks[3] | marks[4] | marks[5] | marks[6] | marks[7])


cdef inline long next_word(const uint64_t* marks, long word, long end) noexcept nogil:
    """The first from `word` on with a mark; at least `end` if there is none before it."""
    while word < end and not marks[word]:
        word += 1
        while word < end and none_marked(marks + word):
            word += STRIDE
    return word


cdef inline long previous_word(const uint64_t* marks, long word, long first) noexcept nogil:
    while word >= first and not marks[word]:
        word -= 1
        while word >= first and none_marked(marks + word - (STRIDE - 1)):
            word -= STRIDE
    return word

# The item of greatest merit, found in time that follows the number of changes and not the number of items.

cdef enum:
    GROUP = 32  # items in a group, and groups in a section


cdef union Bits:
    double real
    int64_t whole


@cython.final
cdef class Ranking:
    """A merit is kept as the upper half of its bits, which sorts like the number and takes half the cache.

    The ceilings bound the merits in each group and section from above, and are lowered when these are searched.
    """

    cdef list arrays
    cdef int* merit
    cdef int* group_ceiling
    cdef int* section_ceiling
    cdef int sections

    def __init__(self, int items):
        self.arrays, sections = [], items // (GROUP * GROUP) + 1
        self.merit = <int*> held(self.arrays, np.empty(sections * GROUP * GROUP, np.int32))
        self.group_ceiling = <int*> held(self.arrays, np.empty(sections * GROUP, np.int32))
        self.section_ceiling = <int*> held(self.arrays, np.empty(sections, np.int32))

    cdef void reset(self, int items) noexcept nogil:
        self.sections = items // (GROUP * GROUP) + 1
        memset(self.merit, 0, self.sections * GROUP * GROUP * sizeof(int))
        memset(self.group_ceiling, 0, self.sections * GROUP * sizeof(int))
        memset(self.section_ceiling, 0, self.sections * sizeof(int))

    cdef int competitors(self) noexcept nogil:
        cdef int item, count = 0
        for item in range(self.sections * GROUP * GROUP):
            count += self.merit[item] > 0
        return count

    cdef inline void rate(self, unsigned int item, double merit) noexcept nogil:
        cdef Bits bits
        bits.real = fabs(merit)  # a NaN may have either sign
        cdef int key = bits.whole >> 32
        self.merit[item] = key
        if key > self.group_ceiling[item // GROUP]:
            self.group_ceiling[item // GROUP] = key
            self.section_ceiling[item // (GROUP * GROUP)] = max(self.section_ceiling[item // (GROUP * GROUP)], key)

    cdef int best(self) noexcept nogil:
        """-1 when no merit is positive."""
        cdef int section, group, ceiling
        while True:
            ceiling = greatest(self.section_ceiling, self.sections)
            if ceiling <= 0:
                return -1
            section = first_equal(self.section_ceiling, 0, ceiling)
            group = first_equal(self.group_ceiling, section * GROUP, ceiling)
            self.group_ceiling[group] = greatest(self.merit + group * GROUP, GROUP)
            if self.group_ceiling[group] == ceiling:
                return first_equal(self.merit, group * GROUP, ceiling)
            self.lower_ceilings(section, ceiling)

    cdef inline void lower_ceilings(self, int section, int ceiling) noexcept nogil:
        """Until the section's own is attained."""
        cdef int group
        while ceiling > 0:
            ceiling = self.section_ceiling[section] = greatest(self.group_ceiling + section * GROUP, GROUP)
            group = first_equal(self.group_ceiling, section * GROUP, ceiling)
            self.group_ceiling[group] = greatest(self.merit + group * GROUP, GROUP)
            if self.group_ceiling[group] == ceiling:
                return


cdef inline int greatest(const int* keys, int count) noexcept nogil:
    cdef int k, most = 0
    for k in range(count):
        most = max(most, keys[k])
    return most


cdef inline int first_equal(const int* keys, int first, int key) noexcept nogil:
    while keys[first] != key:
        first += 1
    return first

# The item of greatest merit, found in time that follows the number of changes and not the number of items.

cdef enum:
    GROUP = 32


@cython.final
cdef class Ranking:
    """`ceiling` bounds the merits in each group of items from above, and is lowered when the group is searched."""

    cdef list arrays
    cdef double* merit
    cdef double* ceiling
    cdef int groups, open_groups  # only the open ones compete

    def __init__(self, int items):
        self.arrays = []
        self.merit = <double*> held(self.arrays, np.empty(items + GROUP))
        self.ceiling = <double*> held(self.arrays, np.empty(items // GROUP + 1))

    cdef void reset(self, int items) noexcept nogil:
        self.groups = self.open_groups = (items + GROUP - 1) // GROUP
        memset(self.merit, 0, self.groups * GROUP * sizeof(double))
        memset(self.ceiling, 0, self.groups * sizeof(double))

    cdef inline void open_only(self, int items) noexcept nogil:
        self.open_groups = min(self.groups, (items + GROUP - 1) // GROUP)

    cdef inline void rate(self, unsigned int item, double merit) noexcept nogil:
        self.merit[item] = merit
        self.ceiling[item // GROUP] = max(self.ceiling[item // GROUP], merit)

    cdef int best(self) noexcept nogil:
        """-1 when no merit is positive."""
        cdef int group, item, winner = -1
        cdef double highest, best = 0
        for group in range(self.open_groups):
            if self.ceiling[group] > best:
                highest = 0
                for item in range(group * GROUP, (group + 1) * GROUP):
                    highest = max(highest, self.merit[item])
                self.ceiling[group] = highest
                if highest > best:
                    winner, best = group, highest
        if winner < 0:
            return -1
        item = winner * GROUP
        while self.merit[item] != best:
            item += 1
        return item

# A writer lists the rows and columns of every stage in the same order, so most subtrees are twins of an earlier one,
# entry for entry. A twin takes that one's match, and needs no labelling.

cdef enum:
    TWIN_SLOTS = 4096  # more than the ways in which a real model writes its subtrees
    TWIN_ROOM = 1 << 17  # numbers, which stay in the second-level cache. A shuffled model fills them in vain

cdef struct Match:
    # How a loaded subtree is a copy of its motif.
    int motif, values
    const int* number  # by node: its pivot's turn, or its place in the boundary after them
    const int* clique  # in the motif's order
    const int* entry  # for each of the motif's values

cdef struct Twin:
    Match match
    int pivots, cliques, columns  # no pivots in an empty slot
    const int* clique_start
    const int* member


@cython.final
cdef class Twins:
    cdef Twin[TWIN_SLOTS] slots
    cdef int[::1] room
    cdef int used

    def __init__(self):
        self.room = np.empty(TWIN_ROOM, np.int32)

    cdef inline Twin* slot(self, const Labelling* g) noexcept nogil:
        cdef uint64_t key = g.pivots
        cdef int k
        for k in range(g.entries):
            key += <uint64_t>g.member[k] * (k + 1) * (k + g.member[k])
        return &self.slots[mix(key) % TWIN_SLOTS]

    cdef inline void keep(self, Twin* twin, const Labelling* g, Match match) noexcept nogil:
        if self.used + g.nodes + 2 * g.cliques + 1 + match.values + g.entries > TWIN_ROOM:
            return
        twin.match, twin.pivots, twin.cliques, twin.columns = match, g.pivots, g.cliques, g.columns
        twin.match.number, twin.match.clique = self.copy(match.number, g.nodes), self.copy(match.clique, g.cliques)
        twin.match.entry = self.copy(match.entry, match.values)
        twin.clique_start, twin.member = self.copy(g.clique_start, g.cliques + 1), self.copy(g.member, g.entries)

    cdef inline const int* copy(self, const int* numbers, int count) noexcept nogil:
        self.used += count
        return <int*>memcpy(&self.room[0] + self.used - count, numbers, count * sizeof(int))


cdef inline bint _is_twin(const Twin* twin, const Labelling* g) noexcept nogil:
    if twin.pivots != g.pivots or twin.cliques != g.cliques or twin.columns != g.columns:
        return False
    if memcmp(twin.clique_start, g.clique_start, (g.cliques + 1) * sizeof(int)):
        return False
    return not memcmp(twin.member, g.member, g.entries * sizeof(int))

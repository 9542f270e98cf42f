# Sorts subtrees into motifs, and writes each motif's program. The first copy lends the motif its pivot order.

cdef struct Elimination:
    int[MOST_NODES] number  # these three as in a Match
    int[MOST_ENTRIES] clique, entry
    uint16_t[2 * MOST_ENTRIES] pair  # as at the head of a program
    uint16_t[MOST_ENTRIES] length
    uint64_t[MOST_PIVOTS][WORDS] bits  # the pattern of each column of L
    int[MOST_PIVOTS + 1] row_start
    uint16_t[MOST_ENTRIES] row


@cython.final
cdef class Motifs:
    """Subtree t has the nodes `node[node_start[t]:node_start[t + 1]]`, and likewise `clique` and `boundary`, the nodes
    above it. The constructor fills in the last, and puts all three in its motif's order.

    From `source[source_start[t]]` on are the places of its values among the pattern's.
    """

    cdef readonly object table, program, motif_of, source_start, source, node_start, node, clique_start, clique
    cdef Labelling g
    cdef Elimination e
    cdef int64_t[:, ::1] motifs
    cdef uint16_t[::1] code
    cdef int64_t used
    cdef int count, unmatched
    cdef int[::1] by_key  # a hash table of the motifs
    cdef uint64_t[::1] keys

    def __init__(self, pattern, const int[::1] position, node_start, node, clique_start, clique, boundary_start,
                 int[::1] boundary):
        cdef const int[::1] start = pattern.start, member = pattern.member, above = boundary_start
        cdef const int[::1] nodes_from = node_start, cliques_from = clique_start
        cdef int subtrees = len(node_start) - 1, columns = len(pattern.eliminated), t, k
        self.node_start, self.node, self.clique_start, self.clique = node_start, node, clique_start, clique
        cdef const int[::1] all_cliques = clique
        cdef Py_ssize_t entries = 0
        with nogil:
            for k in range(cliques_from[0], cliques_from[subtrees]):
                entries += start[all_cliques[k] + 1] - start[all_cliques[k]]
        self.motif_of, self.source_start = np.empty(subtrees, np.int32), np.zeros(subtrees + 1, np.int32)
        self.source = np.empty(entries + 1, np.int32)
        self.motifs, self.code = np.empty((subtrees, sizeof(Motif) // 8), np.int64), np.empty(0, np.uint16)
        cdef int[::1] nodes = node, cliques = clique, local = np.zeros(pattern.nodes, np.int32)
        cdef int[::1] motif_of = self.motif_of, source = self.source, source_start = self.source_start
        self.by_key = np.full(2 << (64 - __builtin_clzll(subtrees + 1)), -1, np.int32)
        self.keys = np.empty(subtrees, np.uint64)
        cdef Labelling* g = &self.g
        cdef int[MOST_ENTRIES] own
        cdef Twins twins = Twins()
        cdef Twin* twin
        cdef Match match
        g.refinements = REFINEMENTS
        with nogil:
            for t in range(subtrees):
                g.pivots, g.cliques = nodes_from[t + 1] - nodes_from[t], cliques_from[t + 1] - cliques_from[t]
                for k in range(g.cliques):
                    own[k] = cliques[cliques_from[t] + k]
                _load(g, &nodes[nodes_from[t]], own, &start[0], &member[0], columns, &local[0])
                twin = twins.slot(g)
                if _is_twin(twin, g):
                    match = twin.match
                else:
                    self.find_match(&position[0], &match)
                    twins.keep(twin, g, match)
                motif_of[t], source_start[t + 1] = match.motif, source_start[t] + match.values
                for k in range(g.cliques):
                    cliques[cliques_from[t] + k] = own[match.clique[k]]
                for k in range(match.values):
                    source[source_start[t] + k] = g.place[match.entry[k]]
                for k in range(g.pivots):
                    nodes[nodes_from[t] + match.number[k]] = g.node[k]
                for k in range(g.pivots, g.nodes):
                    boundary[above[t] + match.number[k] - g.pivots] = g.node[k]
        self.table, self.program = np.array(self.motifs[:self.count]), np.array(self.code[:self.used + 1])
        self.motifs, self.code = None, None

    cdef int find_match(self, const int* position, Match* match) except -1 nogil:
        """For the loaded subtree, which becomes a new motif if it is a copy of none."""
        if self.unmatched == UNMATCHED:
            self.g.refinements, self.unmatched = min(self.g.refinements + REFINEMENTS, MOST_REFINEMENTS), 0
        cdef uint64_t key = _label(&self.g), mask = self.by_key.shape[0] - 1, at = key & mask
        cdef int motif = self.by_key[at]
        cdef Motif shape
        while motif >= 0:
            if self.keys[motif] == key and self.number_like(motif):
                shape = self.list_entries()
                if self.matches(motif, shape):
                    self.unmatched = 0
                    break
            at = (at + 1) & mask
            motif = self.by_key[at]
        else:
            self.number_by_position(position)
            shape = self.list_entries()
            motif = self.by_key[at] = self.add(shape)
            self.keys[motif], self.unmatched = key, self.unmatched + 1
        match[0] = Match(motif, shape.entries + shape.edges, &self.e.number[0], &self.e.clique[0], &self.e.entry[0])
        return 0

    cdef void number_by_position(self, const int* position) noexcept nogil:
        cdef uint64_t[MOST_NODES] keys
        cdef int k
        for k in range(self.g.nodes):
            keys[k] = <uint64_t>position[self.g.node[k]] << INDEX_BITS | k
        _sort_keys(keys, self.g.nodes)
        for k in range(self.g.nodes):
            self.e.number[<uint16_t>keys[k]] = k

    cdef bint number_like(self, int motif) noexcept nogil:
        """A motif's numbers, by label, are kept just before its program."""
        cdef Motif* m = <Motif*>&self.motifs[motif, 0]
        cdef int k
        if m.pivots != self.g.pivots or m.pivots + m.boundary != self.g.nodes:
            return False
        for k in range(self.g.nodes):
            self.e.number[k] = self.code[m.program - self.g.nodes + self.g.label[k]]
            if (self.e.number[k] < m.pivots) != (k < m.pivots):
                return False
        return True

    cdef Motif list_entries(self) noexcept nogil:
        """Writes the cliques and their entries in the motif's order, and their pairs."""
        cdef Labelling* g = &self.g
        cdef int edges = g.cliques - g.columns, entries = g.entries - 2 * edges, column = 0, edge = 0, at = 0
        cdef int k, j, c, first, length
        cdef uint64_t[MOST_BOUNDARY + 1] keys
        for k in range(g.cliques):
            c = g.visit[k]
            first, length = g.clique_start[c], g.clique_start[c + 1] - g.clique_start[c]
            for j in range(length):
                keys[j] = <uint64_t>(g.columns + self.e.number[g.member[first + j]]) << INDEX_BITS | j
            _sort_keys(keys, length)
            if c >= g.columns:
                j = entries + edge
                self.e.pair[2 * j], self.e.pair[2 * j + 1] = keys[0] >> INDEX_BITS, keys[1] >> INDEX_BITS
                self.e.clique[g.columns + edge], self.e.entry[j] = c, first
                edge += 1
                continue
            for j in range(length):
                self.e.pair[2 * at], self.e.pair[2 * at + 1] = column, keys[j] >> INDEX_BITS
                self.e.entry[at] = first + <uint16_t>keys[j]
                at += 1
            self.e.clique[column], self.e.length[column] = c, length
            column += 1
        return Motif(g.columns, g.pivots, g.nodes - g.pivots, entries, edges, 0, 0)

    cdef bint matches(self, int motif, Motif shape) noexcept nogil:
        cdef Motif* m = <Motif*>&self.motifs[motif, 0]
        cdef int k, differences = 0
        if m.columns != shape.columns or m.entries != shape.entries or m.edges != shape.edges:
            return False
        for k in range(2 * (m.entries + m.edges)):
            differences |= self.code[m.program + k] ^ self.e.pair[k]
        return not differences

    cdef int add(self, Motif m) except -1 nogil:
        cdef Elimination* e = &self.e
        cdef int k, j, at
        cdef uint16_t[MOST_BOUNDARY + 1] rows
        _fill_in(e, &m)
        cdef int64_t most = self.used + MOST_NODES + (MOST_BOUNDARY + 4) * (m.entries + m.edges + m.below + m.pivots)
        if most >= self.code.shape[0]:
            with gil:
                grown = np.empty(2 * most, np.uint16)
                grown[:self.used] = self.code[:self.used]
                self.code = grown
        for k in range(self.g.nodes):
            self.code[self.used + self.g.label[k]] = e.number[k]
        m.program = self.used + self.g.nodes
        cdef uint16_t* out = &self.code[m.program]
        for k in range(2 * (m.entries + m.edges)):
            out[k] = e.pair[k]
        out += 2 * (m.entries + m.edges)
        for j in range(m.pivots):
            for k in range(e.row_start[j], e.row_start[j + 1]):
                out[2 * k], out[2 * k + 1] = m.columns + j, m.columns + e.row[k]
            out[2 * m.below + m.columns + j] = e.row_start[j + 1] - e.row_start[j]
        for j in range(m.columns):
            out[2 * m.below + j] = e.length[j]
        out += 2 * m.below + m.columns + m.pivots
        for k in range(m.entries, m.entries + m.edges):
            rows[0], rows[1] = e.pair[2 * k] - m.columns, e.pair[2 * k + 1] - m.columns
            _targets(e, &m, rows, 2, out)
            out[0] = out[1]
            out += 1
        at = 0
        for j in range(m.columns):
            for k in range(e.length[j]):
                rows[k] = e.pair[2 * (at + k) + 1] - m.columns
            at += e.length[j]
            out = _targets(e, &m, rows, e.length[j], out)
        for j in range(m.pivots):
            out = _targets(e, &m, e.row + e.row_start[j], e.row_start[j + 1] - e.row_start[j], out)
        self.used = out - &self.code[0]
        (<Motif*>&self.motifs[self.count, 0])[0] = m
        self.count += 1
        return self.count - 1


cdef void _fill_in(Elimination* e, Motif* m) noexcept nogil:
    """The symbolic factorisation: each column of L passes its pattern to its first row."""
    cdef int k, j, row, first = 0, words = (m.pivots + m.boundary + 63) // 64
    cdef uint64_t bits
    memset(e.bits, 0, m.pivots * WORDS * sizeof(uint64_t))
    for k in range(m.entries + m.edges):
        row = e.pair[2 * k + 1] - m.columns
        if k >= m.entries:
            first = e.pair[2 * k] - m.columns
        elif k == 0 or e.pair[2 * k] != e.pair[2 * k - 2]:
            first = row
        e.bits[first][row // 64] |= <uint64_t>1 << (row % 64)
    e.row_start[0] = m.below = 0
    for j in range(m.pivots):
        e.bits[j][j // 64] &= ~(<uint64_t>1 << (j % 64))
        for k in range(j // 64, words):
            bits = e.bits[j][k]
            while bits:
                e.row[m.below] = 64 * k + __builtin_ctzll(bits)
                m.below += 1
                bits &= bits - 1
        e.row_start[j + 1] = m.below
        if m.below > e.row_start[j] and e.row[e.row_start[j]] < m.pivots:
            for k in range(words):
                e.bits[e.row[e.row_start[j]]][k] |= e.bits[j][k]


cdef uint16_t* _targets(const Elimination* e, const Motif* m, const uint16_t* rows, int count,
                        uint16_t* out) noexcept nogil:
    """The places of the lower triangle over the ascending `rows` in the frontal matrix."""
    cdef int j, k, column, at
    for j in range(count):
        column = rows[j]
        if column >= m.pivots:
            at = column - m.pivots
            at = m.pivots + m.below + at * m.boundary - at * (at - 1) // 2 - column
            for k in range(j, count):
                out[k - j] = at + rows[k]
        else:
            at = e.row_start[column]
            out[0] = at + column
            for k in range(j + 1, count):
                while e.row[at] < rows[k]:
                    at += 1
                out[k - j] = at + column + 1
        out += count - j
    return out

# Labels a subtree's nodes and cliques so that copies get the same labels, however the model numbers them.
# Colour refinement tells most of them apart, and a depth-first search settles the ties. A tie that is settled
# differently in two copies only makes them two motifs.

cdef enum:
    REFINEMENTS = 2  # and as many more whenever
    UNMATCHED = 16  # so many subtrees in a row have each been a new motif,
    MOST_REFINEMENTS = 6  # up to here: subtrees that still fail to match are truly different

cdef struct Labelling:
    int pivots, nodes, cliques, entries, columns, labelled, visited, refinements
    int[MOST_NODES] node  # the pattern's, with the pivots first
    int[MOST_NODES] label
    int[MOST_NODES + 2] node_start
    uint64_t[MOST_NODES] node_colour
    int[MOST_ENTRIES + 1] clique_start
    int[MOST_ENTRIES] visit  # the cliques in the order of the search
    uint64_t[MOST_ENTRIES] clique_colour
    bint[MOST_ENTRIES] seen
    int[2 * MOST_ENTRIES] member  # by entry: its node's number in `node`
    int[2 * MOST_ENTRIES] place  # by entry: its place in the pattern
    uint64_t[2 * MOST_ENTRIES] of_node, of_clique  # incidence lists: a colour, with a number in its low 16 bits


cdef inline void _sort_keys(uint64_t* keys, int count) noexcept nogil:
    """Shell's sort with Knuth's gaps, which is insertion for the usual short list."""
    cdef int gap = 1, k, j
    cdef uint64_t key
    while 9 * gap < count:
        gap = 3 * gap + 1
    while gap:
        for k in range(gap, count):
            key, j = keys[k], k
            while j >= gap and keys[j - gap] > key:
                keys[j] = keys[j - gap]
                j -= gap
            keys[j] = key
        gap //= 3


cdef void _load(Labelling* g, const int* pivots, const int* cliques, const int* start, const int* member, int columns,
                int* local) noexcept nogil:
    """`local` is by node, and zero before and after. Meanwhile it counts from 1."""
    cdef int c, k, node
    g.nodes, g.entries, g.columns = g.pivots, 0, 0
    for k in range(g.pivots):
        g.node[k], local[pivots[k]] = pivots[k], k + 1
    for c in range(g.cliques):
        g.clique_start[c] = g.entries
        g.columns += cliques[c] < columns
        for k in range(start[cliques[c]], start[cliques[c] + 1]):
            node = member[k]
            if not local[node]:
                g.node[g.nodes], local[node] = node, g.nodes + 1
                g.nodes += 1
            g.member[g.entries], g.place[g.entries] = local[node] - 1, k
            g.entries += 1
    g.clique_start[g.cliques] = g.entries
    for k in range(g.nodes):
        local[g.node[k]] = 0


cdef void _colour(Labelling* g) noexcept nogil:
    cdef int c, k, _
    cdef uint64_t total
    for k in range(g.nodes):
        g.node_colour[k] = mix(k < g.pivots)
    for _ in range(g.refinements):
        for c in range(g.cliques):
            total = c < g.columns
            for k in range(g.clique_start[c], g.clique_start[c + 1]):
                total += g.node_colour[g.member[k]]
            g.clique_colour[c] = mix(total)
        for c in range(g.cliques):
            for k in range(g.clique_start[c], g.clique_start[c + 1]):
                g.node_colour[g.member[k]] += g.clique_colour[c]
        for k in range(g.nodes):
            g.node_colour[k] = mix(g.node_colour[k])


cdef uint64_t _label(Labelling* g) noexcept nogil:
    """Returns a hash of the labelled subtree. Its `visit` lists the eliminated columns and the edges mixed."""
    cdef int c, k, node, least = 0
    cdef uint64_t total, result = g.pivots
    _colour(g)
    memset(g.node_start, 0, (g.nodes + 2) * sizeof(int))
    for k in range(g.entries):
        g.node_start[g.member[k] + 2] += 1
    for k in range(g.nodes):
        g.node_start[k + 2] += g.node_start[k + 1]
        g.label[k] = -1
        if k < g.pivots and g.node_colour[k] < g.node_colour[least]:
            least = k
    for c in range(g.cliques):
        g.seen[c], total = False, g.clique_colour[c]
        for k in range(g.clique_start[c], g.clique_start[c + 1]):
            total += g.node_colour[g.member[k]]
        for k in range(g.clique_start[c], g.clique_start[c + 1]):
            node = g.member[k]
            g.of_clique[k] = g.node_colour[node] << INDEX_BITS | node
            g.of_node[g.node_start[node + 1]] = total << INDEX_BITS | c
            g.node_start[node + 1] += 1
    g.labelled = g.visited = 0
    _search(g, least)
    for c in range(g.cliques):
        total = g.visit[c] < g.columns
        for k in range(g.clique_start[g.visit[c]], g.clique_start[g.visit[c] + 1]):
            total += mix(2 * g.label[g.member[k]] + (g.member[k] < g.pivots))
        result = mix(result + total)
    return result


cdef void _search(Labelling* g, int node) noexcept nogil:
    """The pivots of a subtree are connected, so the search need not pass through the boundary."""
    cdef int k, j, c
    g.label[node] = g.labelled
    g.labelled += 1
    if node >= g.pivots:
        return
    _sort_keys(g.of_node + g.node_start[node], g.node_start[node + 1] - g.node_start[node])
    for k in range(g.node_start[node], g.node_start[node + 1]):
        c = <uint16_t>g.of_node[k]
        if g.seen[c]:
            continue
        g.seen[c], g.visit[g.visited] = True, c
        g.visited += 1
        _sort_keys(g.of_clique + g.clique_start[c], g.clique_start[c + 1] - g.clique_start[c])
        for j in range(g.clique_start[c], g.clique_start[c + 1]):
            if g.label[<uint16_t>g.of_clique[j]] < 0:
                _search(g, <uint16_t>g.of_clique[j])

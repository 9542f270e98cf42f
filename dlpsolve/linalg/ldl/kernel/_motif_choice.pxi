# Which subtrees to take out of the fronts: those that are cheaper in a batch, given how often they seem to repeat.

# The predicted nanoseconds of one iteration, as rough fits to the engine's times. In a front:
cdef double PIVOT_COST = 70  # with its share of the front's overhead
cdef double ENTRY_COST = 14  # of A or L
cdef double PIVOT_PAIR_COST = 0.1  # for each pair of a pivot's entries
cdef double COLUMN_PAIR_COST = 0.5  # and of an eliminated column's, which are scattered,
cdef int SCATTERED = 10  # as far as this length
# In a batch, for all lanes together:
cdef double BATCH_COST = 300
cdef double PRODUCT_COST = 1.1  # a multiplication with its two loads and its store
cdef double STEP_COST = 9  # for each entry and pivot, in the solves
# For each copy: streaming its numbers from memory, and handing up each node and pair of its boundary.
cdef double STREAM_COST = 4, BOUNDARY_COST = 10, BOUNDARY_PAIR_COST = 0.7
# For all copies together: making and fetching the program, and each of its products.
cdef double PROGRAM_COST = 200, PROGRAM_PRODUCT_COST = 0.5
# With so many products an entry, a subtree that fills the front above it is quicker in that front's dense kernels.
cdef double DENSE = 12

cdef struct Subtree:
    uint64_t colour, key  # of the root, and of the set of nodes, whatever their order
    float products, plain, best  # multiplications of a factorisation; the cost of the root in a front; the least cost
    int pivots, entries, below


cdef inline double cost_in_front(double count) noexcept nogil:
    """Nanoseconds an iteration for a pivot with `count` entries below it, with its share of a front's overhead."""
    return PIVOT_COST + count * (ENTRY_COST + PIVOT_PAIR_COST * count)


cdef inline double cost_in_batch(const Subtree* tree, double boundary, double copies, double width) noexcept nogil:
    """The same for a whole subtree. The program is made, and fetched, once for all its copies."""
    cdef double streamed = tree.entries + tree.below + tree.pivots
    cdef double in_lanes = BATCH_COST + PRODUCT_COST * tree.products + STEP_COST * streamed
    cdef double program = PROGRAM_PRODUCT_COST * tree.products + PROGRAM_COST
    cdef double handed_up = boundary * (BOUNDARY_COST + BOUNDARY_PAIR_COST * boundary)
    return in_lanes / width + STREAM_COST * streamed + handed_up + program / copies


def choose(pattern, const int[::1] first, const int[::1] order, piece, const int[::1] parent, const int[::1] count,
           int own, double tasks, int lanes):
    """By place: the root of the chosen subtree that holds it, or -1; and a root's cost, entries of L and products.

    Places count from the start of a piece of the order, which so many `tasks` will share. Only rows among its first
    `own` may lie in a subtree. `first` is each clique's least place in the whole order.
    """
    cdef const int[::1] start = pattern.start, clique_start = pattern.cliques[0], clique = pattern.cliques[1]
    cdef int nodes = parent.shape[0], rows = pattern.shape[0], columns = len(pattern.eliminated), lowest = piece.start
    cdef int place, node, c, k, length
    cdef uint64_t[::1] memory = np.empty((nodes + 1) * (sizeof(Subtree) // 8), np.uint64)
    cdef Subtree* tree = <Subtree*>&memory[0]
    cdef Subtree alone
    with nogil:
        memset(tree + nodes, 0, sizeof(Subtree))
        for place in range(nodes):
            node = order[lowest + place]
            alone = Subtree(0, 0, 0, 0, 0, 0 if node < rows and place < own else MOST_PIVOTS, 0, 0)
            for k in range(clique_start[node], clique_start[node + 1]):
                c = clique[k]
                length = start[c + 1] - start[c]
                alone.colour += mix(2 * length + (c >= columns))
                length = (length if c < columns else 1) * (first[c] == lowest + place)
                alone.entries = min(alone.entries + length, MOST_ENTRIES + 1)
                alone.products += length * (length + 1.0) / 2
                alone.plain += length * (ENTRY_COST + COLUMN_PAIR_COST * min(length, SCATTERED))
            tree[place] = alone
        _sum_subtrees(tree, parent, count)
    return _cheapest(tree, parent, count, _copies(tree, nodes), tasks, lanes)


cdef void _sum_subtrees(Subtree* tree, const int[::1] parent, const int[::1] count) noexcept nogil:
    """A subtree that is too large gets the key 0."""
    cdef Subtree* node
    cdef Subtree* above
    cdef int k
    for k in range(parent.shape[0]):
        node, above = tree + k, tree + parent[k]
        node.pivots += 1 if count[k] <= MOST_BOUNDARY else MOST_PIVOTS + 1
        node.below += count[k]
        node.products += count[k] * (count[k] + 1.0) / 2
        if node.pivots > MOST_PIVOTS or node.entries + node.below > MOST_ENTRIES:
            node.key, above.pivots = 0, MOST_PIVOTS
            continue
        node.key += mix(node.colour)
        above.key += node.key
        above.pivots = min(above.pivots + node.pivots, MOST_PIVOTS)
        above.entries = min(above.entries + node.entries, MOST_ENTRIES + 1)
        above.below = min(above.below + node.below, MOST_ENTRIES + 1)
        above.products += node.products
        node.key = mix(node.key + count[k]) | 1


cdef _copies(const Subtree* tree, int nodes):
    """How many subtrees have each one's key."""
    cdef uint64_t mask = (<uint64_t>2 << (64 - __builtin_clzll(nodes + 1))) - 1, at
    result = np.zeros(nodes, np.int32)
    cdef int[::1] table = np.zeros(mask + 1, np.int32), leader = np.zeros(nodes, np.int32), copies = result
    cdef int k
    with nogil:
        for k in range(nodes):
            if not tree[k].key:
                continue
            at = (tree[k].key >> 1) & mask
            while table[at] and tree[table[at] - 1].key != tree[k].key:
                at = (at + 1) & mask
            if not table[at]:
                table[at] = k + 1
            leader[k] = table[at] - 1
            copies[leader[k]] += 1
        for k in range(nodes):
            if tree[k].key:
                copies[k] = copies[leader[k]]
    return result


cdef _cheapest(Subtree* tree, const int[::1] parent, const int[::1] count, const int[::1] copies, double tasks,
               int lanes):
    cdef int nodes = parent.shape[0], k
    arrays = np.full(nodes + 1, -1, np.int32), np.zeros((3, nodes), np.float32)
    cdef int[::1] root = arrays[0]
    cdef float[:, ::1] sizes = arrays[1]
    cdef double batched, spread
    cdef bint fills_parent, is_dense
    with nogil:
        for k in range(nodes):
            if not copies[k]:
                continue
            tree[k].best += tree[k].plain + cost_in_front(count[k])
            # A batch stays within a task, and what is left over runs in narrower ones.
            spread = copies[k] / tasks
            batched = cost_in_batch(tree + k, count[k], copies[k], max(spread * lanes / (spread + lanes), 1.0))
            fills_parent = parent[k] < nodes and count[k] >= count[parent[k]]
            is_dense = tree[k].products > DENSE * (tree[k].entries + tree[k].below)
            if batched < tree[k].best and not (fills_parent and is_dense):
                root[k], tree[k].best = k, batched
                sizes[0, k], sizes[1, k], sizes[2, k] = batched, tree[k].below, tree[k].products
            tree[parent[k]].best += tree[k].best
        for k in range(nodes - 1, -1, -1):
            if root[parent[k]] >= 0:
                root[k] = root[parent[k]]
    return arrays[0][:nodes], arrays[1]

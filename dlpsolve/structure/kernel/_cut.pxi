# Smallest sets of nodes that cut a graph in two.

cdef enum:
    NO_PATH = -1
    SOURCE = -2
    ENTERED = 1
    LEFT = 2

cdef struct Visit:
    int node  # whose exit was reached
    int entrance  # that led there
    int move  # the next to try


@cython.final
cdef class Paths:
    """Paths without a shared node, from level `first` to level `last` of a breadth-first search.

    This is a maximum flow in which every node has an entrance, an exit, and room for one path between the two.
    """

    cdef object arrays  # which own the memory below
    cdef const int* starts
    cdef const int* targets
    cdef const int* levels
    cdef int size, first, last
    cdef bint straight, backwards  # whether this round only moves ahead, and how it scans neighbours
    cdef int* before  # the previous node on a node's path
    cdef unsigned char[::1] marks
    cdef Visit* stack
    cdef Py_ssize_t visits

    def __init__(self, starts, targets, levels, int first, int last):
        self.size, self.first, self.last = len(levels), first, last
        before, stack = full(self.size, NO_PATH, np.int32), np.empty(3 * (len(levels) + 1), np.int32)
        self.arrays, self.marks = (starts, targets, levels, before, stack), np.zeros(self.size, np.uint8)
        self.starts, self.targets, self.levels = ints(starts), ints(targets), ints(levels)
        self.before, self.stack = <int*>ints(before), <Visit*>ints(stack)

    def saturate(self, const int[::1] window, int most, double most_visits=INFINITY):
        """Finds as many paths as there can be, or returns False on finding more than `most` or on visiting too much.

        `window` lists the nodes of the levels from `first` to `last`.
        """
        cdef int count, found = 1
        with nogil:
            # Straight paths come first: one that meanders blocks many others, which then take a round each.
            self.straight = True
            count = self.round(window)
            self.straight = False
            while found and count <= most and self.visits <= most_visits:
                found = self.round(window)
                count += found
        return count <= most and not found

    cdef int round(self, const int[::1] window) noexcept nogil:
        """Marks are kept from one search to the next, so that a round costs one pass however many paths it finds."""
        cdef int k, found = 0
        self.backwards = not self.backwards
        for k in range(window.shape[0]):
            self.marks[window[k]] = 0
        for k in range(window.shape[0]):
            if self.levels[window[k]] == self.first:
                found += self.search(window[k])
        return found

    def idle(self, const int[::1] window):
        """The nodes on no path. Rerouting leaves closed loops behind, which do not count."""
        cdef unsigned char[::1] busy = np.zeros(self.size, np.uint8)
        cdef int k, node
        for k in range(window.shape[0]):
            node = window[k]
            if self.levels[node] == self.last and self.before[node] != NO_PATH:
                while node != SOURCE:
                    busy[node], node = True, self.before[node]
        nodes = np.asarray(window)
        return nodes[busy.base[nodes] == 0]

    def sides(self, nodes):
        """Which of these nodes are in the smallest cut nearest to level `first`, and which lie before it."""
        marks = self.marks.base[nodes]
        return marks == ENTERED, marks >= LEFT

    def advance(self, int node):
        """Moves the cut just past a node. False if no smallest cut lies that far, which leaves the paths unusable."""
        return not self.search(node)

    cdef bint search(self, int start) noexcept nogil:
        cdef int entrance, depth = self.enter(start, 0)
        while depth:
            if self.levels[self.stack[depth - 1].node] == self.last:
                self.reroute(depth)
                return True
            entrance = self.next_entrance(depth - 1)
            depth = depth - 1 if entrance < 0 else self.enter(entrance, depth)
        return False

    cdef inline int enter(self, int entrance, int depth) noexcept nogil:
        """Goes through a free node, or back along the path that uses it. Returns the stack's new depth."""
        cdef int node = entrance if self.before[entrance] == NO_PATH else self.before[entrance]
        self.marks[entrance] |= ENTERED
        if node == SOURCE or self.marks[node] & LEFT:
            return depth
        self.marks[node] |= LEFT
        self.stack[depth] = Visit(node, entrance, 0)
        self.visits += 1
        return depth + 1

    cdef inline int next_entrance(self, int top) noexcept nogil:
        """Tries the neighbours ahead, which keeps paths short, then the others, then the node's own entrance."""
        cdef Visit* visit = &self.stack[top]
        cdef const int* levels = self.levels
        cdef const unsigned char* marks = &self.marks[0]
        cdef int node = visit.node, degree = self.starts[node + 1] - self.starts[node], move = visit.move, other
        cdef Py_ssize_t step = -1 if self.backwards else 1
        cdef const int* neighbours = self.targets + (self.starts[node + 1] - 1 if self.backwards else self.starts[node])
        while move < degree:
            other = neighbours[step * move]
            move += 1
            if (levels[other] > levels[node]) & ~marks[other] & ENTERED:
                visit.move = move
                return other
        while move - degree < degree and not self.straight:
            other = neighbours[step * (move - degree)]
            move += 1
            if (levels[other] >= self.first) & ~marks[other] & ENTERED:
                visit.move = move
                return other
        visit.move = 2 * degree
        return -1 if marks[node] & ENTERED else node

    cdef void reroute(self, int depth) noexcept nogil:
        cdef const Visit* stack = self.stack
        cdef int k
        self.before[stack[0].entrance] = SOURCE
        for k in range(1, depth):
            self.before[stack[k].entrance] = NO_PATH if stack[k].entrance == stack[k - 1].node else stack[k - 1].node


cdef inline int leader(int[::1] leaders, int member) noexcept nogil:
    while leaders[member] != member:
        leaders[member] = leaders[leaders[member]]
        member = leaders[member]
    return member


def clusters(const int[::1] starts, const int[::1] targets, const int[::1] seeds, int radius):
    """Grows balls around the seeds and merges those that meet, until two are left to merge or `radius` is reached.

    Returns a cluster label for each seed, and the radius at which it stopped.
    """
    cdef int size = starts.shape[0] - 1, count = seeds.shape[0], head = 0, tail = count, reached = 0
    cdef int[::1] owners = full(size, -1, np.int32), queue = np.empty(size, np.int32)
    cdef int[::1] leaders = np.arange(count, dtype=np.int32), labels = np.zeros(count, np.int32)
    cdef int node, other, mine, theirs, k, level_end
    with nogil:
        for k in range(count):
            owners[seeds[k]], queue[k] = k, seeds[k]
        while count > 1 and reached < radius:
            for k in range(seeds.shape[0]):
                labels[k] = leader(leaders, k)
            level_end = tail
            reached += 1
            while head < level_end:
                node = queue[head]
                head += 1
                for k in range(starts[node], starts[node + 1]):
                    other = targets[k]
                    if owners[other] < 0:
                        owners[other], queue[tail] = owners[node], other
                        tail += 1
                    elif owners[other] != owners[node]:
                        mine, theirs = leader(leaders, owners[node]), leader(leaders, owners[other])
                        leaders[mine] = theirs
                        count -= mine != theirs
    return labels.base, reached

# Cuts a connected graph at the single nodes that separate one of its ends from the other.


cdef class Pieces:
    """The biconnected components, by Hopcroft and Tarjan's depth-first search from `root`.

    Nodes are known by their rank in the search. A piece is a component less the node through which the search came
    into it, and is known by its first node, the head.
    """

    cdef int[::1] ranks, parents, heads, members
    cdef int[::1] behind  # the size of a node's subtree
    cdef int[::1] heaviest  # for a head: of the pieces that follow it, the one with the most nodes behind it
    cdef unsigned char[::1] solid  # for a head: whether its piece has a cycle, or one hangs from it
    # The most nodes that hang off the chain of blocks in one piece, and the node from which they hang.
    cdef readonly int largest_branch, fork

    def __init__(self, const int[::1] starts, const int[::1] targets, int root):
        cdef int size = starts.shape[0] - 1
        # Fresh memory costs as much as the search, so there is one block of it, and parts of that are used twice.
        memory = np.empty((6, size), np.int32)
        self.ranks, self.parents, self.heads, self.members, self.behind, self.heaviest = memory
        self.solid = np.zeros(size, np.uint8)
        cdef int[:, ::1] stack = memory[2:4].reshape(size, 2)
        with nogil:
            self.ranks[:] = -1
            self.search(starts, targets, root, stack, self.heaviest)
            self.group(self.heaviest, self.behind)
            self.find_solid()

    cdef void search(
        self, const int[::1] starts, const int[::1] targets, int root, int[:, ::1] stack, int[::1] lowest
    ) noexcept nogil:
        """Finds for each node the size of its subtree and the lowest rank that an edge from the subtree meets."""
        cdef int *ranks = &self.ranks[0]
        cdef int depth = 0, count = 1, node, rank, low, k, end
        stack[0, 0], stack[0, 1], ranks[root], lowest[0], self.parents[0] = root, starts[root], 0, 0, 0
        while depth >= 0:
            node, k = stack[depth, 0], stack[depth, 1]
            rank, end = ranks[node], starts[node + 1]
            low = lowest[rank]
            while k < end and ranks[targets[k]] >= 0:
                low = min(low, ranks[targets[k]])
                k += 1
            lowest[rank] = low
            if k < end:
                stack[depth, 1] = k + 1
                depth += 1
                stack[depth, 0], stack[depth, 1] = targets[k], starts[targets[k]]
                ranks[targets[k]], lowest[count], self.parents[count] = count, count, rank
                count += 1
            else:
                self.behind[rank] = count - rank
                lowest[self.parents[rank]] = min(lowest[self.parents[rank]], low)
                depth -= 1

    cdef void group(self, const int[::1] lowest, const int[::1] behind) noexcept nogil:
        """`lowest` may be the memory of `heaviest`, since a node's entry is read before any child writes there."""
        cdef int rank, above
        self.heads[0], self.members[0], self.heaviest[0] = 0, 1, 0
        for rank in range(1, lowest.shape[0]):
            above = self.heads[self.parents[rank]]
            self.heads[rank] = rank if lowest[rank] >= self.parents[rank] else above
            self.members[rank] = self.heaviest[rank] = 0
            self.members[self.heads[rank]] += 1
            if self.heads[rank] == rank and (not self.heaviest[above] or behind[rank] > behind[self.heaviest[above]]):
                self.heaviest[above] = rank

    cdef void find_solid(self) noexcept nogil:
        cdef int rank, above
        for rank in range(self.heads.shape[0] - 1, 0, -1):
            if self.members[rank]:
                above = self.heads[self.parents[rank]]
                self.solid[rank] |= self.members[rank] > 1
                self.solid[above] |= self.solid[rank] and self.heaviest[above] != rank

    def blocks(self):
        """Each node's block, from 0. Blocks follow the heaviest pieces; any other piece stays where it hangs."""
        cdef int size = self.ranks.shape[0], rank, node, fork = 0
        cdef int[::1] by_rank = np.full(size, -1, np.int32), by_node = np.empty(size, np.int32)
        with nogil:
            self.number_spine(by_rank)
            for rank in range(1, size):
                if self.heads[rank] != rank:
                    by_rank[rank] = by_rank[self.heads[rank]]
                elif by_rank[rank] < 0:
                    by_rank[rank] = by_rank[self.parents[rank]]
                    if self.behind[rank] > self.largest_branch:
                        self.largest_branch, fork = self.behind[rank], self.parents[rank]
            for node in range(size):
                by_node[node] = by_rank[self.ranks[node]]
                if self.ranks[node] == fork:
                    self.fork = node
        return by_node.base

    cdef void number_spine(self, int[::1] blocks) noexcept nogil:
        """A piece with a cycle is a block. Bare nodes pair up, a row with a column, or join a neighbour."""
        cdef int head = 0, count = 0, run, k
        while head >= 0:
            run = self.bare_run(head)
            # Two bare nodes at an end are a limit row and its slack, not a block.
            if run == 2 and (head == 0 or self.ahead(head, run) < 0):
                blocks[head] = blocks[self.heaviest[head]] = max(count - 1, 0)
                head = self.ahead(head, run)
            elif run:
                for k in range(run):
                    blocks[head] = max(count + min(k // 2, run // 2 - 1), 0)
                    head = self.ahead(head, 1)
                count += run // 2
            else:
                if not self.solid[head]:  # the node that opens the next piece
                    blocks[head] = count
                    head = self.ahead(head, 1)
                blocks[head] = count
                head = self.ahead(head, 1)
                count += 1

    cdef inline int ahead(self, int head, int steps) noexcept nogil:
        """The piece some steps further along, or -1 past the end."""
        while steps and head >= 0:
            head = self.heaviest[head] if self.heaviest[head] else -1
            steps -= 1
        return head

    cdef inline int bare_run(self, int head) noexcept nogil:
        """How many pieces in a row, from this one, are single nodes that neither open a cycle nor carry one."""
        cdef int run = 0, following
        while head >= 0 and not self.solid[head]:
            following = self.ahead(head, 1)
            if following >= 0 and self.members[following] > 1:
                break
            head = following
            run += 1
        return run

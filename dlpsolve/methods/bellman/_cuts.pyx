"""Cuts a graph into a chain at single vertices."""

cimport cython

import numpy as np

cdef enum:
    UNSEEN = -1


def chain_blocks(const int[::1] starts, const int[::1] neighbours, int rows):
    """The block of each vertex of a matrix's graph, in which the first `rows` vertices are rows and the rest columns.

    Components follow one another. Each is cut wherever one vertex separates the two ends of a longest shortest path.
    """
    cdef Cutter cutter = Cutter(starts, neighbours, rows)
    cdef int k, size = len(starts) - 1
    with nogil:
        for k in range(size):
            # Columns first, so that components come in the order of their columns.
            if cutter.blocks[(k + rows) % size] == UNSEEN:
                cutter.cut_component((k + rows) % size)
    return np.asarray(cutter.blocks)


@cython.final
cdef class Cutter:
    cdef const int[::1] starts, neighbours
    cdef int[::1] blocks, queue, parents, path, places, searched_by
    cdef int rows, block, searches

    def __init__(self, starts, neighbours, rows):
        self.starts, self.neighbours, self.rows, self.block = starts, neighbours, rows, -1
        self.blocks, self.queue, self.parents, self.path, self.places, self.searched_by = np.full(
            (6, len(starts) - 1), UNSEEN, np.int32
        )

    cdef void cut_component(self, int seed) noexcept nogil:
        cdef int k, reach = 0, last = self.trace_path(self.farthest(self.farthest(seed)))
        cdef bint was_cut = False, is_cut
        self.block += 1
        for k in range(last + 1):
            is_cut = 1 < k < last - 1 and reach <= k and not was_cut
            # Where a row and then a column would both do, take the column: its value means more to a user.
            if is_cut and self.path[k] < self.rows and self.leads_only_to_next(k):
                is_cut = False
            self.block += is_cut
            was_cut = is_cut
            reach = max(reach, self.flood(k))

    cdef int farthest(self, int source) noexcept nogil:
        """Searches breadth first, and leaves the way back to the source in `parents`."""
        cdef int k, vertex = source, head = 0, tail = 1
        self.searches += 1
        self.queue[0], self.parents[source], self.searched_by[source] = source, UNSEEN, self.searches
        while head < tail:
            vertex = self.queue[head]
            head += 1
            for k in range(self.starts[vertex], self.starts[vertex + 1]):
                if self.searched_by[self.neighbours[k]] != self.searches:
                    self.searched_by[self.neighbours[k]], self.parents[self.neighbours[k]] = self.searches, vertex
                    self.queue[tail] = self.neighbours[k]
                    tail += 1
        return vertex

    cdef int trace_path(self, int vertex) noexcept nogil:
        """Lays the path out from the end that comes first in the model, and returns its last place."""
        cdef int k, last = -1
        while vertex != UNSEEN:
            last += 1
            self.path[last], vertex = vertex, self.parents[vertex]
        if last and self.path[self.path[0] < self.rows] > self.path[last - (self.path[last] < self.rows)]:
            for k in range((last + 1) // 2):
                self.path[k], self.path[last - k] = self.path[last - k], self.path[k]
        for k in range(last + 1):
            self.places[self.path[k]] = k
        return last

    cdef bint leads_only_to_next(self, int place) noexcept nogil:
        """Whether no detour from this place rejoins the path beyond the next."""
        cdef int k, count, reach = self.flood(place, &count)
        for k in range(count):
            self.blocks[self.queue[k]] = UNSEEN
        return reach <= place + 1

    cdef int flood(self, int place, int *count=NULL) noexcept nogil:
        """Gives the current block all that a place reaches off the path. Returns the last place that this touches."""
        cdef int k, vertex, neighbour, head = 0, tail = 1, reach = place
        self.queue[0] = self.path[place]
        while head < tail:
            vertex = self.queue[head]
            self.blocks[vertex] = self.block
            head += 1
            for k in range(self.starts[vertex], self.starts[vertex + 1]):
                neighbour = self.neighbours[k]
                reach = max(reach, self.places[neighbour])
                if self.places[neighbour] == UNSEEN and self.blocks[neighbour] == UNSEEN:
                    self.blocks[neighbour], self.queue[tail] = self.block, neighbour
                    tail += 1
        if count != NULL:
            count[0] = tail
        return reach

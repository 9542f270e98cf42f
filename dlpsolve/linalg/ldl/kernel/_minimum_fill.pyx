"""Approximate minimum fill on a quotient graph, one rank of nodes after another.

An eliminated node becomes an element: the clique of its neighbours. A live node's list holds its elements, then
the nodes to which it is still joined directly. Degrees are Amestoy, Davis and Duff's upper bounds, and the score is
Rothberg and Eisenstat's mean fill.
"""

import numpy as np

cimport cython
from libc.math cimport sqrt
from libc.stdint cimport int64_t

from dlpsolve.linalg.ldl.kernel._graph import group


def order(start, neighbours, rank, bint by_fill):
    """The nodes in elimination order: by `rank`, and by least score within one. The lists are symmetric."""
    cdef Quotient graph = Quotient(start, neighbours, rank, by_fill)
    cdef int[::1] rank_start, ranked
    rank_start, ranked = group(rank, rank.max(initial=0) + 1)
    cdef Py_ssize_t k
    with nogil:
        for k in range(rank_start.shape[0] - 1):
            graph.eliminate_rank(k, &ranked[0] + rank_start[k], rank_start[k + 1] - rank_start[k])
    return np.asarray(graph.ordered)


@cython.final
cdef class Quotient:
    cdef int[::1] start, lists, length, elements, rank
    cdef int[::1] weight  # of a live node: how many it stands for; negative inside the newest element; else 0
    cdef int[::1] degree  # of a live node: the weight of its neighbours; of an element: of its members
    cdef int[::1] members, member_count, created
    cdef int64_t[::1] member_start
    cdef int64_t[::1] mark  # 0 for an absorbed element; `stamp` plus the weight outside the newest element
    cdef int[::1] head, after, before, score, hash_head, hash_next, hash_of, follower, last_follower, ordered
    cdef int64_t stamp, used
    cdef int nodes, done, creations, least, current_rank, queued
    cdef bint by_fill

    def __init__(self, start, neighbours, rank, by_fill):
        self.nodes, self.by_fill = len(rank), by_fill
        self.start, self.lists, self.rank = start, np.append(neighbours, np.int32(0)), rank
        self.length, self.degree, self.score = np.diff(start), np.diff(start), np.diff(start)
        self.weight, self.mark, self.stamp = np.ones(self.nodes, np.int32), np.ones(self.nodes, np.int64), 2
        self.elements, self.member_count, self.created, self.ordered, self.hash_of = np.zeros((5, self.nodes), np.int32)
        self.head, self.after, self.before, self.hash_head, self.hash_next, self.follower = np.full(
            (6, self.nodes + 1), -1, np.int32
        )
        self.last_follower = np.arange(self.nodes, dtype=np.int32)
        # The live elements never hold more than the graph did.
        self.members = np.empty(len(neighbours) + 3 * self.nodes, np.int32)
        self.member_start = np.zeros(self.nodes, np.int64)

    cdef inline void enqueue(self, int node) noexcept nogil:
        cdef int score = self.score[node], first = self.head[score]
        self.after[node], self.before[node], self.head[score] = first, -1, node
        if first >= 0:
            self.before[first] = node
        self.least = min(self.least, score)
        self.queued += 1

    cdef inline void dequeue(self, int node) noexcept nogil:
        if self.after[node] >= 0:
            self.before[self.after[node]] = self.before[node]
        if self.before[node] >= 0:
            self.after[self.before[node]] = self.after[node]
        else:
            self.head[self.score[node]] = self.after[node]
        self.queued -= 1

    cdef void eliminate_rank(self, int rank, const int* nodes, int count) noexcept nogil:
        cdef int k
        self.current_rank, self.least = rank, self.nodes
        for k in range(count):
            if self.weight[nodes[k]] > 0:
                self.enqueue(nodes[k])
        while self.queued:
            while self.head[self.least] < 0:
                self.least += 1
            self.eliminate(self.head[self.least])

    cdef void eliminate(self, int pivot) noexcept nogil:
        cdef int k
        self.dequeue(pivot)
        self.emit(pivot)
        self.form_element(pivot)
        cdef int* members = &self.members[self.member_start[pivot]]
        cdef int count = self.member_count[pivot]
        for k in range(count):
            self.discount(members[k])
        for k in range(count):
            self.prune(members[k], pivot)
        self.stamp += self.nodes + 1
        for k in range(count):
            if self.weight[members[k]]:
                self.merge_twins(self.hash_of[members[k]])
        self.rescore(pivot)

    cdef inline void emit(self, int node) noexcept nogil:
        self.weight[node] = 0
        while node >= 0:
            self.ordered[self.done] = node
            self.done += 1
            node = self.follower[node]

    cdef void form_element(self, int pivot) noexcept nogil:
        cdef int k, element
        cdef int* own = &self.lists[self.start[pivot]]
        if self.used + self.nodes >= self.members.shape[0]:
            self.compact()
        self.member_start[pivot], self.degree[pivot] = self.used, 0
        for k in range(self.elements[pivot]):
            element = own[k]
            if self.mark[element]:
                self.enlist(pivot, &self.members[self.member_start[element]], self.member_count[element])
                self.mark[element] = 0
        self.enlist(pivot, own + self.elements[pivot], self.length[pivot] - self.elements[pivot])
        self.member_count[pivot] = self.used - self.member_start[pivot]
        self.created[self.creations] = pivot
        self.creations += 1

    cdef inline void enlist(self, int pivot, const int* nodes, int count) noexcept nogil:
        cdef int k, node
        for k in range(count):
            node = nodes[k]
            if self.weight[node] > 0:
                self.degree[pivot] += self.weight[node]
                self.weight[node] = -self.weight[node]
                self.members[self.used] = node
                self.used += 1
                if self.rank[node] == self.current_rank:
                    self.dequeue(node)

    cdef void compact(self) noexcept nogil:
        cdef int k, j, element, alive = 0
        self.used = 0
        for k in range(self.creations):
            element = self.created[k]
            if self.mark[element]:
                for j in range(self.member_count[element]):
                    self.members[self.used + j] = self.members[self.member_start[element] + j]
                self.member_start[element] = self.used
                self.used += self.member_count[element]
                self.created[alive] = element
                alive += 1
        self.creations = alive

    cdef inline void discount(self, int node) noexcept nogil:
        """Takes a member of the newest element off the outside weight of its other elements."""
        cdef int k, element
        cdef int* own = &self.lists[self.start[node]]
        for k in range(self.elements[node]):
            element = own[k]
            if self.mark[element] >= self.stamp:
                self.mark[element] += self.weight[node]
            elif self.mark[element]:
                self.mark[element] = self.stamp + self.degree[element] + self.weight[node]

    cdef inline void prune(self, int node, int pivot) noexcept nogil:
        """Drops what the newest element covers from a member's list, and bounds its degree outside of it."""
        cdef int* own = &self.lists[self.start[node]]
        cdef int k, other, kept = 0, elements
        cdef int64_t outside = 0, checksum = 0
        for k in range(self.elements[node]):
            other = own[k]
            if self.mark[other] > self.stamp:
                outside += self.mark[other] - self.stamp
                checksum += other
                own[kept] = other
                kept += 1
            else:
                self.mark[other] = 0
        elements = kept
        for k in range(self.elements[node], self.length[node]):
            other = own[k]
            if self.weight[other] > 0:
                outside += self.weight[other]
                checksum += other
                own[kept] = other
                kept += 1
        if kept == 0 and self.rank[node] == self.current_rank:
            self.degree[pivot] += self.weight[node]
            self.emit(node)
            return
        # There is room: the pivot, or an element that it absorbed, has left the list.
        own[kept] = own[elements]
        own[elements] = pivot
        self.elements[node], self.length[node] = elements + 1, kept + 1
        self.degree[node] = min(self.degree[node], outside)
        self.hash_of[node] = checksum % self.nodes
        self.hash_next[node] = self.hash_head[self.hash_of[node]]
        self.hash_head[self.hash_of[node]] = node

    cdef inline void merge_twins(self, int bucket) noexcept nogil:
        cdef int node = self.hash_head[bucket], other, previous, k
        self.hash_head[bucket] = -1
        while node >= 0 and self.hash_next[node] >= 0:
            for k in range(self.start[node], self.start[node] + self.length[node]):
                self.mark[self.lists[k]] = self.stamp
            previous, other = node, self.hash_next[node]
            while other >= 0:
                if self.is_twin(node, other):
                    self.weight[node] += self.weight[other]
                    self.weight[other] = 0
                    self.follower[self.last_follower[node]] = other
                    self.last_follower[node] = self.last_follower[other]
                    self.hash_next[previous] = self.hash_next[other]
                else:
                    previous = other
                other = self.hash_next[other]
            self.stamp += 1
            node = self.hash_next[node]

    cdef inline bint is_twin(self, int node, int other) noexcept nogil:
        cdef int k
        if self.length[other] != self.length[node] or self.rank[other] != self.rank[node]:
            return False
        for k in range(self.start[other], self.start[other] + self.length[other]):
            if self.mark[self.lists[k]] != self.stamp:
                return False
        return True

    cdef void rescore(self, int pivot) noexcept nogil:
        cdef int* members = &self.members[self.member_start[pivot]]
        cdef int k, node, weight, kept = 0
        cdef double degree, joined
        for k in range(self.member_count[pivot]):
            node = members[k]
            weight = -self.weight[node]
            if weight <= 0:
                continue
            self.weight[node] = weight
            joined = self.degree[pivot] - weight
            degree = min(self.degree[node] + joined, self.nodes - self.done - weight)
            self.degree[node] = <int>degree
            self.score[node] = <int>(sqrt(max(degree * degree - joined * joined, 0.0) / weight) if self.by_fill
                                     else degree)
            if self.rank[node] == self.current_rank:
                self.enqueue(node)
            members[kept] = node
            kept += 1
        self.member_count[pivot] = kept
        self.used = self.member_start[pivot] + kept

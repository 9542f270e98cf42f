"""Approximate minimum fill on a quotient graph, one rank of nodes after another.

An eliminated node becomes an element: the clique of its neighbours. A live node's list holds its elements, then
the nodes to which it is still joined directly. Degrees are Amestoy, Davis and Duff's upper bounds, and the score is
Rothberg and Eisenstat's mean fill.

A node that meets many stages joins thousands of elements, and reading its long list each time would take quadratic
time. So its new elements wait until they are a fair share of the list. Meanwhile its degree is only a looser bound,
which does no harm to a node that is far from being chosen.
"""

import numpy as np

cimport cython
from libc.math cimport sqrt
from libc.stdint cimport int64_t

from dlpsolve.model.arrays import aligned_zeros
from dlpsolve.parallel import group

cdef enum:
    LONG_LIST = 64  # letting shorter ones wait costs fill, and saves little
    WAITING_SHARE = 8  # a long list is read when the elements that wait are one in so many of its length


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


# The search jumps about the graph, so all that it reads of a node shares one cache line.
cdef struct Node:
    int64_t mark  # 0 for an absorbed element; `stamp` plus the weight outside the newest element
    int64_t member_start  # of an element; of a live node with a long list, where its room in `waiting` starts
    int member_count  # likewise
    int start, length, elements, rank
    int weight  # of a live node: how many it stands for; negative inside the newest element; else 0
    int degree  # of a live node: the weight of its neighbours; of an element: of its members
    int score, after, before, hash_next, hash_of


@cython.final
cdef class Quotient:
    cdef Node* at
    cdef double[::1] memory
    cdef int[::1] lists, members, created, head, tail, hash_head, follower, last_follower, ordered, waiting, read
    cdef int64_t stamp, used
    cdef int nodes, done, creations, least, current_rank, queued
    cdef bint by_fill

    def __init__(self, const int[::1] start, neighbours, const int[::1] rank, by_fill):
        cdef int k, length, room = 0
        self.nodes, self.by_fill, self.stamp = len(rank), by_fill, 2
        self.memory = aligned_zeros((self.nodes + 1) * (sizeof(Node) // 8))
        self.at, self.lists = <Node*>&self.memory[0], np.append(neighbours, np.int32(0))
        with nogil:
            for k in range(self.nodes):
                length = start[k + 1] - start[k]
                self.at[k] = Node(1, room, 0, start[k], length, 0, rank[k], 1, length, length, -1, -1, -1, 0)
                room += length // WAITING_SHARE if length > LONG_LIST else 0
        self.waiting, self.read = np.empty(room + 1, np.int32), np.empty(self.nodes + 1, np.int32)
        self.created, self.ordered = np.empty(self.nodes, np.int32), np.empty(self.nodes, np.int32)
        self.head, self.tail, self.hash_head, self.follower = np.full((4, self.nodes + 1), -1, np.int32)
        self.last_follower = np.arange(self.nodes, dtype=np.int32)
        # The live elements never hold more than the graph did.
        self.members = np.empty(len(neighbours) + 3 * self.nodes, np.int32)

    cdef inline void enqueue(self, int node) noexcept nogil:
        """Last among its equals. Taking the newest first would grow one element, where many small ones fill less."""
        cdef int score = self.at[node].score, last = self.tail[score]
        self.at[node].after, self.at[node].before, self.tail[score] = -1, last, node
        if last >= 0:
            self.at[last].after = node
        else:
            self.head[score] = node
        self.least = min(self.least, score)
        self.queued += 1

    cdef inline void dequeue(self, int node) noexcept nogil:
        if self.at[node].after >= 0:
            self.at[self.at[node].after].before = self.at[node].before
        else:
            self.tail[self.at[node].score] = self.at[node].before
        if self.at[node].before >= 0:
            self.at[self.at[node].before].after = self.at[node].after
        else:
            self.head[self.at[node].score] = self.at[node].after
        self.queued -= 1

    cdef void eliminate_rank(self, int rank, const int* nodes, int count) noexcept nogil:
        cdef int k
        self.current_rank, self.least = rank, self.nodes
        for k in range(count):
            if self.at[nodes[k]].weight > 0:
                self.enqueue(nodes[k])
        while self.queued:
            while self.head[self.least] < 0:
                self.least += 1
            self.eliminate(self.head[self.least])

    cdef void eliminate(self, int pivot) noexcept nogil:
        cdef int k, count = 0
        cdef Node* node
        self.dequeue(pivot)
        self.emit(pivot)
        self.admit_waiting(self.at + pivot)
        self.form_element(pivot)
        cdef int* members = &self.members[self.at[pivot].member_start]
        for k in range(self.at[pivot].member_count):
            node = self.at + members[k]
            if self.may_wait(node, self.at + pivot):
                self.waiting[node.member_start + node.member_count] = pivot
                node.member_count += 1
                continue
            self.admit_waiting(node)
            self.discount(members[k])
            self.read[count] = members[k]
            count += 1
        for k in range(count):
            self.prune(self.read[k], pivot)
        self.stamp += self.nodes + 1
        for k in range(count):
            if self.at[self.read[k]].weight:
                self.merge_twins(self.at[self.read[k]].hash_of)
        self.rescore(pivot)

    cdef inline bint may_wait(self, const Node* node, const Node* element) noexcept nogil:
        """A node that the element covers may be chosen next, so its degree must be right."""
        if node.length <= LONG_LIST or node.degree <= element.degree:
            return False
        return node.member_count < node.length // WAITING_SHARE

    cdef inline void admit_waiting(self, Node* node) noexcept nogil:
        """There is room, since each element that waits took the place of a node or an element that is gone."""
        if not node.member_count:
            return
        cdef int* own = &self.lists[node.start]
        cdef int k, element, kept = 0, elements
        for k in range(node.elements):
            own[kept] = own[k]
            kept += self.at[own[k]].mark != 0
        elements = kept
        for k in range(node.elements, node.length):
            own[kept] = own[k]
            kept += self.at[own[k]].weight != 0
        for k in range(node.member_count):
            element = self.waiting[node.member_start + k]
            if self.at[element].mark:
                own[kept] = own[elements]
                own[elements] = element
                elements, kept = elements + 1, kept + 1
        node.elements, node.length, node.member_count = elements, kept, 0

    cdef inline void emit(self, int node) noexcept nogil:
        self.at[node].weight = 0
        while node >= 0:
            self.ordered[self.done] = node
            self.done += 1
            node = self.follower[node]

    cdef void form_element(self, int pivot) noexcept nogil:
        cdef int k, element
        cdef int* own = &self.lists[self.at[pivot].start]
        if self.used + self.nodes >= self.members.shape[0]:
            self.compact()
        self.at[pivot].member_start, self.at[pivot].degree = self.used, 0
        for k in range(self.at[pivot].elements):
            element = own[k]
            if self.at[element].mark:
                self.enlist(pivot, &self.members[self.at[element].member_start], self.at[element].member_count)
                self.at[element].mark = 0
        self.enlist(pivot, own + self.at[pivot].elements, self.at[pivot].length - self.at[pivot].elements)
        self.at[pivot].member_count = self.used - self.at[pivot].member_start
        self.created[self.creations] = pivot
        self.creations += 1

    cdef inline void enlist(self, int pivot, const int* nodes, int count) noexcept nogil:
        cdef int k, node
        for k in range(count):
            node = nodes[k]
            if self.at[node].weight > 0:
                self.at[pivot].degree += self.at[node].weight
                self.at[node].weight = -self.at[node].weight
                self.members[self.used] = node
                self.used += 1
                if self.at[node].rank == self.current_rank:
                    self.dequeue(node)

    cdef void compact(self) noexcept nogil:
        cdef int k, j, element, alive = 0
        self.used = 0
        for k in range(self.creations):
            element = self.created[k]
            if self.at[element].mark:
                for j in range(self.at[element].member_count):
                    self.members[self.used + j] = self.members[self.at[element].member_start + j]
                self.at[element].member_start = self.used
                self.used += self.at[element].member_count
                self.created[alive] = element
                alive += 1
        self.creations = alive

    cdef inline void discount(self, int node) noexcept nogil:
        """Takes a member of the newest element off the outside weight of its other elements."""
        cdef int k, element
        cdef int* own = &self.lists[self.at[node].start]
        for k in range(self.at[node].elements):
            element = own[k]
            if self.at[element].mark >= self.stamp:
                self.at[element].mark += self.at[node].weight
            elif self.at[element].mark:
                self.at[element].mark = self.stamp + self.at[element].degree + self.at[node].weight

    cdef inline void prune(self, int node, int pivot) noexcept nogil:
        """Drops what the newest element covers from a member's list, and bounds its degree outside of it."""
        cdef int* own = &self.lists[self.at[node].start]
        cdef int k, other, kept = 0, elements
        cdef int64_t outside = 0, checksum = 0
        for k in range(self.at[node].elements):
            other = own[k]
            if self.at[other].mark > self.stamp:
                outside += self.at[other].mark - self.stamp
                checksum += other
                own[kept] = other
                kept += 1
            else:
                self.at[other].mark = 0
        elements = kept
        for k in range(self.at[node].elements, self.at[node].length):
            other = own[k]
            if self.at[other].weight > 0:
                outside += self.at[other].weight
                checksum += other
                own[kept] = other
                kept += 1
        if kept == 0 and self.at[node].rank == self.current_rank:
            self.at[pivot].degree += self.at[node].weight
            self.emit(node)
            return
        # There is room: the pivot, or an element that it absorbed, has left the list.
        own[kept] = own[elements]
        own[elements] = pivot
        self.at[node].elements, self.at[node].length = elements + 1, kept + 1
        self.at[node].degree = min(self.at[node].degree, outside)
        self.at[node].hash_of = checksum % self.nodes
        self.at[node].hash_next = self.hash_head[self.at[node].hash_of]
        self.hash_head[self.at[node].hash_of] = node

    cdef inline void merge_twins(self, int bucket) noexcept nogil:
        cdef int node = self.hash_head[bucket], other, previous, k
        self.hash_head[bucket] = -1
        while node >= 0 and self.at[node].hash_next >= 0:
            for k in range(self.at[node].start, self.at[node].start + self.at[node].length):
                self.at[self.lists[k]].mark = self.stamp
            previous, other = node, self.at[node].hash_next
            while other >= 0:
                if self.is_twin(node, other):
                    self.at[node].weight += self.at[other].weight
                    self.at[other].weight = 0
                    self.follower[self.last_follower[node]] = other
                    self.last_follower[node] = self.last_follower[other]
                    self.at[previous].hash_next = self.at[other].hash_next
                else:
                    previous = other
                other = self.at[other].hash_next
            self.stamp += 1
            node = self.at[node].hash_next

    cdef inline bint is_twin(self, int node, int other) noexcept nogil:
        cdef int k
        if self.at[other].length != self.at[node].length or self.at[other].rank != self.at[node].rank:
            return False
        for k in range(self.at[other].start, self.at[other].start + self.at[other].length):
            if self.at[self.lists[k]].mark != self.stamp:
                return False
        return True

    cdef void rescore(self, int pivot) noexcept nogil:
        cdef int* members = &self.members[self.at[pivot].member_start]
        cdef int k, node, weight, kept = 0
        cdef double degree, joined
        for k in range(self.at[pivot].member_count):
            node = members[k]
            weight = -self.at[node].weight
            if weight <= 0:
                continue
            self.at[node].weight = weight
            joined = self.at[pivot].degree - weight
            degree = min(self.at[node].degree + joined, self.nodes - self.done - weight)
            self.at[node].degree = <int>degree
            if self.by_fill:
                degree = sqrt(max(degree * degree - joined * joined, 0.0) / weight)
            self.at[node].score = <int>degree
            if self.at[node].rank == self.current_rank:
                self.enqueue(node)
            members[kept] = node
            kept += 1
        self.at[pivot].member_count = kept
        self.used = self.at[pivot].member_start + kept

"""The top of the factorisation: a binary tree of ranks, which eliminates the unknowns that they share.

At level l = 1, 2, ... a rank r that is a multiple of 2^l takes in the Schur complement of rank r + 2^(l-1). It then
stands for the 2^l ranks from r, and eliminates what no other rank holds. On a chain whose stages are tied by w
columns, under a border of b unknowns, no front is larger than b + 3w, and the root is b + w, for any number of ranks.

A solve goes up the tree and down again. Each value is computed once and sent on, so its copies have the same bits.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from dlpsolve.model.arrays import Indices, Mask, Vector
from dlpsolve.mpi import _front
from dlpsolve.mpi.communicator import Ranks


class Shared(NamedTuple):
    """Unknowns that several ranks hold, in the order of their elimination."""

    turn: Indices  # the place in that order, among those of all ranks
    level: Indices
    is_column: Mask

    def take(self, chosen: np.ndarray | slice) -> "Shared":
        return Shared._make(field[chosen] for field in self)


def level_of(first: Indices, last: Indices) -> Indices:
    """Where the first and the last rank that hold an unknown meet; 0 if they are one."""
    return np.frexp(first ^ last)[1].astype(np.int32)


@dataclass(frozen=True, eq=False)
class _Node:
    child: int  # the rank that hands up to this one
    own_place: Indices  # in the front, of what this rank brings
    child_place: Indices
    sign: Vector  # by pivot
    front: Vector


class Tree:
    """One rank's part of it. `is_replica` marks the shared unknowns whose own terms an earlier rank adds."""

    def __init__(self, ranks: Ranks, shared: Shared, is_replica: Mask) -> None:
        self.ranks, self.counts, self.nodes = ranks, ~is_replica, list[_Node]()
        self.before_factor: Callable[[], None] = lambda: None
        span = ranks.rank & -ranks.rank or ranks.size  # of the ranks that this one comes to stand for
        self.parent = ranks.rank - span if ranks.rank else None
        for level in range(1, (span - 1).bit_length() + 1):
            if (child := ranks.rank + 2 ** (level - 1)) < ranks.size:
                shared = self._join(shared, child, level)
        if self.parent is not None:
            ranks.send(shared, self.parent)

    @property
    def widest(self) -> int:
        return max((len(node.front) for node in self.nodes), default=0)

    def _join(self, own: Shared, child: int, level: int) -> Shared:
        both = Shared._make(map(np.concatenate, zip(own, self.ranks.receive(child), strict=True)))
        _, distinct, place = np.unique(both.turn, return_index=True, return_inverse=True)
        joined, (own_place, child_place) = both.take(distinct), np.split(place.astype(np.int32), [len(own.turn)])
        sign = np.where(joined.is_column[joined.level == level], -1.0, 1.0)
        self.nodes.append(_Node(child, own_place, child_place, sign, np.zeros((len(distinct), len(distinct)))))
        return joined.take(slice(len(sign), None))

    def factor(self, front: Vector, terms: Vector, diagonal: Vector, shift: float, floor: float, repair: float) -> int:
        self.before_factor()
        packet, repaired = _packet(front, np.stack([terms, diagonal * self.counts]), 0), 0
        for node in self.nodes:
            front, sums, count = node.front, np.zeros((2, len(node.front))), len(node.sign)
            front[:] = 0
            _add(front, sums, packet, node.own_place)
            _add(front, sums, self.ranks.take(_packet_size(len(node.child_place)), node.child), node.child_place)
            # As linalg/ldl/kernel/_ldl_factor.pxi adds the diagonal.
            pivots, (terms, diagonal) = np.einsum("ii->i", front)[:count], sums[:, :count]
            magnitude = diagonal + np.maximum(terms, np.abs(pivots))
            pivots += node.sign * (diagonal + shift * magnitude)
            repaired += _front.eliminate(front, node.sign * magnitude, floor, repair)
            packet = _packet(front, sums, count)
        if self.parent is not None:
            self.ranks.post(packet, self.parent)
        return repaired

    def solve(self, vector: Vector, rhs: Vector) -> None:
        vector += rhs * self.counts
        self._sweep(vector, solving=True)

    def total(self, vector: Vector) -> None:
        self._sweep(vector, solving=False)

    def _sweep(self, vector: Vector, solving: bool) -> None:
        """Each node's vector ends with what it hands up, and what comes down is written into the same place."""
        climbed = []
        for node in self.nodes:
            whole = np.zeros(len(node.front))
            whole[node.own_place] = vector
            whole[node.child_place] += self.ranks.take(len(node.child_place), node.child)
            if solving:
                _front.forward(node.front, len(node.sign), whole)
            climbed.append((node, vector, whole))
            vector = whole[len(node.sign) :]
        if self.parent is not None:
            self.ranks.post(vector, self.parent)
            vector[:] = self.ranks.take(len(vector), self.parent)
        for node, below, whole in reversed(climbed):
            if solving:
                _front.backward(node.front, len(node.sign), whole)
            self.ranks.post(whole[node.child_place], node.child)
            below[:] = whole[node.own_place]


def _packet_size(unknowns: int) -> int:
    return 2 * unknowns + unknowns * (unknowns + 1) // 2


def _packet(front: Vector, sums: Vector, first: int) -> Vector:
    """From unknown `first` on: the magnitudes of the diagonal's terms, the diagonal that is to come, the triangle."""
    unknowns = len(front) - first
    packet = np.empty(_packet_size(unknowns))
    packet[: 2 * unknowns] = sums[:, first:].ravel()
    _front.pack(front, first, packet[2 * unknowns :])
    return packet


def _add(front: Vector, sums: Vector, packet: Vector, place: Indices) -> None:
    sums[:, place] += packet[: 2 * len(place)].reshape(2, len(place))
    _front.extend_add(front, packet[2 * len(place) :], place)

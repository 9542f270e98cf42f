"""Turns weights whose sums have the right signs to rounding into rational ones whose sums have them exactly."""

from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import scipy.sparse as sp

from dlpsolve.model.arrays import Mask, Sparse, Vector

MOST_WORK = 200_000  # products of short fractions, at a few microseconds each
SHORT = 1000  # bits; beyond them a product costs the square of its length
LOOKS = 50  # at a line's entries cost as much as a product
LARGEST = Fraction(np.finfo(float).max)

Line = dict[int, Fraction]


class TooDear(Exception):
    pass


class Exact(NamedTuple):
    weights: Vector  # rounded
    sums: dict[int, Fraction]  # those that are not zero


def exactly(matrix: Sparse, weights: Vector, may_fall: Mask, may_rise: Mask) -> Exact:
    """Each sum in `matrix @ weights` that has a sign that it may not is made zero, by elimination on its largest term.

    A weight that is zero stays so. If there is no other way, all end as zero.
    """
    used = np.flatnonzero(weights)
    part = sp.csr_array(matrix)[:, used]
    if part.nnz > MOST_WORK:
        raise TooDear
    lines = {
        i: dict(zip(part.indices[start:end].tolist(), map(Fraction, part.data[start:end]), strict=True))
        for i, (start, end) in enumerate(pairwise(part.indptr.tolist()))
        if start < end
    }
    system = _Elimination(weights[used])
    while True:
        sums = {i: total for i, line in lines.items() if (total := system.total(line))}
        if not (wrong := [lines[i] for i, total in sums.items() if not (may_rise if total > 0 else may_fall)[i]]):
            break
        system.make_zero(wrong)
    rounded = np.zeros(len(weights))
    rounded[used] = [float(min(max(weight, -LARGEST), LARGEST)) for weight in system.weights]
    return Exact(rounded, sums)


class _Elimination:
    """Each pivot is a weight with the line that decides it, which is free of the pivots before."""

    def __init__(self, weights: Vector) -> None:
        self.weights = [Fraction(weight) for weight in weights]
        self._sizes, self._work = [abs(weight) for weight in self.weights], 0
        self._pivots: list[tuple[int, Line]] = []
        self._turn: dict[int, int] = {}  # of each weight that is a pivot

    def total(self, line: Line) -> Fraction:
        return sum((self._product(entry, self.weights[k]) for k, entry in line.items()), Fraction(0))

    def make_zero(self, lines: list[Line]) -> None:
        for line in filter(None, map(self._reduced, lines)):
            _, k = max((abs(entry) * self._sizes[k], k) for k, entry in line.items())
            self._turn[k] = len(self._pivots)
            self._pivots.append((k, line))
        for k, line in reversed(self._pivots):
            self.weights[k] -= self.total(line) / line[k]

    def _reduced(self, line: Line) -> Line:
        line = dict(line)
        while turns := [self._turn[k] for k in line if k in self._turn]:
            k, pivot_line = self._pivots[min(turns)]
            factor, self._work = line[k] / pivot_line[k], self._work + len(line) // LOOKS
            for j, entry in pivot_line.items():
                line[j] = line.get(j, 0) - self._product(factor, entry)
                if not line[j]:
                    del line[j]
        return line

    def _product(self, left: Fraction, right: Fraction) -> Fraction:
        product = left * right
        self._work += (1 + (product.numerator.bit_length() + product.denominator.bit_length()) // SHORT) ** 2
        if self._work > MOST_WORK:
            raise TooDear
        return product

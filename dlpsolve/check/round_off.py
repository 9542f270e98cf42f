"""Certificates of a model with entries such as 0.1 + 0.2 - 0.3, where zero was meant.

A certificate's sums vanish only to rounding, so it overlooks such an entry beside an ordinary one. That is fair for the
model that was meant. But with a weight of 1e16 it can also use one, and is then true neither of the model as meant nor
of the model as written. So it must hold without those entries, or else in exact arithmetic.
"""

from fractions import Fraction

import numpy as np
import scipy.sparse as sp

from dlpsolve.check.sums import sums_of
from dlpsolve.model.arrays import Mask, Sparse, Vector
from dlpsolve.model.model import Model, canonical, changed

ROUND_OFF = 1e-13  # of the largest entry in the row or the column: what a difference of numbers in the hundreds leaves
MOST_WORK = 200_000  # products of short fractions, at a few microseconds each
SHORT = 1000  # bits; beyond them a product costs the square of its length
LOOKS = 50  # at a line's entries cost as much as a product

Line = dict[int, Fraction]


def without_round_off(model: Model) -> Model | None:
    """None if no entry is round-off."""
    matrix, sizes = model.A, np.abs(model.A.data)
    if sizes.min(initial=np.inf) >= ROUND_OFF * sizes.max(initial=0):
        return None
    rows, columns = sums_of(matrix)
    is_kept = sizes >= ROUND_OFF * np.maximum(rows.norm[matrix.indices], columns.norm.repeat(np.diff(matrix.indptr)))
    if is_kept.all():
        return None
    meant = sp.csc_array((matrix.data * is_kept, matrix.indices, matrix.indptr), shape=matrix.shape)
    return changed(model, A=canonical(meant))


def exact_weights(matrix: Sparse, weights: Vector, may_fall: Mask, may_rise: Mask) -> Vector | None:
    """The rounding of rational weights near these, for which each sum in `matrix @ weights` has a sign that it may.

    Each sum of a wrong sign is made zero, by Gaussian elimination on its largest term. None if that is too much work.
    """
    used, limited = np.flatnonzero(weights), np.flatnonzero(~(may_fall & may_rise))
    part = sp.csr_array(matrix)[limited][:, used]
    if part.nnz > MOST_WORK:
        return None
    sums = [
        (dict(zip(part.indices[start:end].tolist(), map(Fraction, part.data[start:end]), strict=True)), i)
        for i, start, end in zip(limited, part.indptr[:-1], part.indptr[1:], strict=True)
        if start < end
    ]
    system = _Elimination(weights[used])

    def is_wrong(line: Line, i: int) -> bool:
        total = system.total(line)
        return total != 0 and not (may_rise[i] if total > 0 else may_fall[i])

    try:
        while wrong := [line for line, i in sums if is_wrong(line, i)]:
            system.make_zero(wrong)
        exact = np.zeros(len(weights))
        exact[used] = [float(weight) for weight in system.weights]
    except (_TooDear, OverflowError):
        return None
    return exact


class _TooDear(Exception):
    pass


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
            raise _TooDear
        return product

"""Goldfarb and Idnani's dual active-set method, on a tableau of principal pivots.

Of each variable's value and multiplier one is independent: the value if the variable is held at a bound, and else the
multiplier, which is then zero. The tableau T holds the derivatives of the others by those; its diagonal is positive.
The multipliers keep their signs throughout. A variable outside its bounds is pushed in by its own multiplier, and
any held one whose multiplier reaches zero on the way is released. Each such push raises the objective, so none repeats.
"""

from collections.abc import Callable
from decimal import Decimal

import numpy as np

from dlpsolve.methods.high_precision.parameters import NOISE
from dlpsolve.methods.high_precision.program import Decimals, Program, zeros

LOWER, UPPER = 1, -1  # the sign of a multiplier at that bound


def solution(program: Program, book_pivot: Callable[[int], None]) -> Decimals:
    """(x, y). `book_pivot` hears the products of each pivot, and may raise an exception to end the work."""
    tableau = _Tableau(program, book_pivot)
    while (k := tableau.wrongly_held()) is not None:
        tableau.release(k)
    while (k := tableau.most_violated()) is not None:
        tableau.push_in(k)
    return tableau.point()


class _Tableau:
    def __init__(self, program: Program, book_pivot: Callable[[int], None]) -> None:
        self.lower, self.upper, self.columns = program.lower, program.upper, program.columns
        self.T, self.book_pivot, size = program.K.copy(), book_pivot, len(program.K)
        self.held, self.fixed = np.arange(size) < self.columns, program.lower == program.upper
        self.side, self.independent = np.zeros(size, int), zeros(size)
        for j, cost in enumerate(program.c):
            side, bound = (LOWER, self.lower[j]) if cost >= 0 else (UPPER, self.upper[j])
            if bound.is_finite():
                self.side[j], self.independent[j] = side, bound
        self.dependent = self.T @ self.independent
        self.dependent[: self.columns] += program.c

    def point(self) -> Decimals:
        is_column = np.arange(len(self.held)) < self.columns
        return np.where(self.held == is_column, self.independent, self.dependent)

    def wrongly_held(self) -> int | None:
        """A column that starts at no bound, or whose multiplier has the wrong sign."""
        wrong = self.held & ~self.fixed & ((self.side == 0) | (self._signed(self.dependent) < 0))
        return int(wrong.argmax()) if wrong.any() else None

    def release(self, k: int) -> None:
        self._move(k, -self.dependent[k] / self.T[k, k])
        self._exchange(k, Decimal(0))

    def most_violated(self) -> int | None:
        """By the rise of the objective if nothing were released, violation^2 / T_kk."""
        violation = np.maximum(self.lower - self.dependent, self.dependent - self.upper)
        outside = np.flatnonzero(~self.held & (violation > NOISE))
        return int(outside[(violation[outside] ** 2 / self.T[outside, outside]).argmax()]) if len(outside) else None

    def push_in(self, k: int) -> None:
        side, bound = (LOWER, self.lower[k]) if self.dependent[k] < self.lower[k] else (UPPER, self.upper[k])
        while True:
            step, rates = abs(bound - self.dependent[k]) / self.T[k, k], side * self._signed(self.T[:, k])
            falling = np.flatnonzero(self.held & ~self.fixed & (rates < 0))
            limits = self._signed(self.dependent)[falling] / -rates[falling]
            if not len(falling) or step <= limits.min():
                break
            self._move(k, side * limits.min())
            self._exchange(falling[limits.argmin()], Decimal(0))
        self._move(k, side * step)
        self._exchange(k, bound)
        self.side[k] = side

    def _signed(self, numbers: Decimals) -> Decimals:
        return self.side.astype(object) * numbers

    def _move(self, k: int, step: Decimal) -> None:
        self.independent[k] += step
        self.dependent += step * self.T[:, k]

    def _exchange(self, k: int, reached: Decimal) -> None:
        """The dependent one of pair k, which has reached this number, becomes the independent one."""
        T, inverse = self.T, 1 / self.T[k, k]
        column, row = T[:, k] * inverse, T[k].copy()
        rows, columns = np.flatnonzero(column), np.flatnonzero(row)
        self.book_pivot(len(rows) * len(columns))
        T[np.ix_(rows, columns)] -= np.outer(column[rows], row[columns])
        T[:, k], T[k], T[k, k] = column, -row * inverse, inverse
        self.dependent[k], self.independent[k], self.held[k] = self.independent[k], reached, ~self.held[k]

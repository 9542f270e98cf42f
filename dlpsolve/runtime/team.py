"""The seam between the interior method and other processes that hold the rest of its model."""

from collections.abc import Sequence
from contextlib import AbstractContextManager, nullcontext
from typing import Protocol

import numpy as np

from dlpsolve.model.arrays import Indices, Vector


class SharedRoot(Protocol):
    """Eliminates the unknowns that a team shares. Its arguments are one member's terms, in the order of `shared`."""

    def factor(self, front: Vector, terms: Vector, diagonal: Vector, shift: float, floor: float, repair: float) -> int:
        """`front[j, i]` for i >= j lacks the `diagonal` of K, and `terms` is the magnitude of its own diagonal's."""

    def solve(self, vector: Vector, rhs: Vector) -> None:
        """Replaces what the forward pass has left for the root, which lacks its own `rhs`, by the solution."""

    def total(self, vector: Vector) -> None:
        """Replaces each entry by its sum over the members that hold it."""


class Team:
    """A team of one. In a larger team every member makes the same calls in the same order.

    Each member holds its own rows and columns and a copy of those it shares. Indices count columns, then rows.
    """

    size = 1
    shared: Indices = np.zeros(0, np.int32)  # in an order that all members agree on
    replicas: Indices = np.zeros(0, np.int32)  # the shared ones whose objective terms another member counts
    root: SharedRoot | None = None

    def combine(self, sums: Sequence[float], peaks: Sequence[float] = ()) -> tuple[list[float], list[float]]:
        """The sums and the maxima over the members."""
        return list(sums), list(peaks)

    def together(self) -> AbstractContextManager[None]:
        """Around a step that may fail on one member alone: its InputError is then raised on all."""
        return nullcontext()


ALONE = Team()

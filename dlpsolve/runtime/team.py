"""The seam between the interior method and other processes that hold the rest of its model."""

from collections.abc import Sequence
from contextlib import AbstractContextManager, nullcontext

import numpy as np

from dlpsolve.model.arrays import Indices, Vector


class Team:
    """A team of one. In a larger team every member makes the same calls in the same order.

    Each member holds its own rows and columns and a copy of the shared ones. Indices count columns, then rows.
    """

    size = 1
    shared: Indices = np.zeros(0, np.int32)  # in an order that all members agree on
    replicas: Indices = np.zeros(0, np.int32)  # the shared ones whose objective terms another member counts

    def total(self, array: Vector) -> None:
        """Replaces an array by its sum over the members."""

    def combine(self, sums: Sequence[float], peaks: Sequence[float] = ()) -> tuple[list[float], list[float]]:
        """The sums and the maxima over the members."""
        return list(sums), list(peaks)

    def together(self) -> AbstractContextManager[None]:
        """Around a step that may fail on one member alone: its InputError is then raised on all."""
        return nullcontext()


ALONE = Team()

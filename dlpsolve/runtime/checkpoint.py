"""The seam between the interior method and the place where its iterate outlives the process."""

from dataclasses import dataclass, replace
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from dlpsolve.model.arrays import Indices, Vector
from dlpsolve.runtime.hints import Point


@dataclass(frozen=True, eq=False)
class Snapshot:
    """An iterate. Each entry says what it is, so their order, which depends on the threads and ranks, is free."""

    unknown: Indices  # the entry's column, or its row counted after the columns
    role: NDArray[np.int8]  # as methods/interior/resume.py defines them
    value: Vector
    dual: Vector
    state: dict[str, float]  # what the iteration remembers besides

    def within(self, unknowns: Indices, size: int) -> "Snapshot":
        """The entries of some of the `size` unknowns, which are numbered anew in the order given."""
        number = np.full(size, -1, np.int32)
        number[unknowns] = np.arange(len(unknowns))
        kept = np.flatnonzero(number[self.unknown] >= 0)
        return Snapshot(number[self.unknown[kept]], self.role[kept], self.value[kept], self.dual[kept], self.state)

    def among(self, unknowns: Indices) -> "Snapshot":
        """The way back from `within`."""
        return replace(self, unknown=unknowns[self.unknown])


class Checkpoint(Protocol):
    """Snapshots and points are about the model that the method is given."""

    def load(self) -> Snapshot | None:
        """What an earlier process left."""

    def report(self, resumed: bool) -> None:
        """Hears whether the snapshot that was loaded could be used."""

    def is_due(self) -> bool:
        """Is asked once for each step that has been taken."""

    def save(self, snapshot: Snapshot, point: Point) -> None: ...

"""One checkpoint for all ranks. Rank 0 keeps it in the whole model's terms, so any number of ranks can resume."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from dlpsolve.mpi.layout import Layout
from dlpsolve.runtime.checkpoint import Checkpoint, Snapshot
from dlpsolve.runtime.hints import Point


@dataclass(frozen=True)
class JointCheckpoint:
    layout: Layout
    whole: Checkpoint | None  # on rank 0
    share_start: Callable[[], None]  # a checkpoint that cannot be resumed becomes a start

    def load(self) -> Snapshot | None:
        layout, found = self.layout, self.whole and self.whole.load()
        return layout.team.scatter(found and found.within(unknowns, layout.size) for unknowns in layout.held)

    def report(self, resumed: bool) -> None:
        if self.whole:
            self.whole.report(resumed)
        if not resumed:
            self.share_start()

    def is_due(self) -> bool:
        return bool(self.layout.team.combine([self.whole is not None and self.whole.is_due()])[0][0])

    def save(self, snapshot: Snapshot, point: Point) -> None:
        """A shared unknown appears once for each rank that holds it, with the same numbers."""
        parts, point = self.layout.team.gather(snapshot.among(self.layout.unknowns)), self.layout.gathered(point)
        if self.whole:
            fields = ("unknown", "role", "value", "dual")
            joined = {field: np.concatenate([getattr(part, field) for part in parts]) for field in fields}
            parts.clear()
            self.whole.save(Snapshot(**joined, state=snapshot.state), point)

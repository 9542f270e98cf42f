"""Moves points between the whole model on rank 0 and the shares."""

import numpy as np

from dlpsolve.model.arrays import Indices
from dlpsolve.mpi.communicator import Ranks
from dlpsolve.mpi.shares import Share
from dlpsolve.runtime.hints import Point


class Layout:
    """`held` and the sizes of the whole model are known on rank 0 only."""

    def __init__(self, team: Ranks, share: Share) -> None:
        self.team, self.unknowns, self._own_columns = team, share.unknowns, share.model.shape[1]
        shares = team.gather((share.unknowns, self._own_columns))
        self.held: list[Indices] = [unknowns for unknowns, _ in shares]
        self.size = 1 + max((int(unknowns.max()) for unknowns in self.held), default=-1)
        self.columns = 1 + max((int(unknowns[:columns].max(initial=-1)) for unknowns, columns in shares), default=-1)

    def gathered(self, point: Point) -> Point:
        """Empty on the other ranks."""
        whole = np.empty(self.size)
        for unknowns, values in zip(self.held, self.team.gather(np.append(*point)), strict=True):
            whole[unknowns] = values
        return Point(whole[: self.columns], whole[self.columns :])

    def scattered(self, point: Point | None) -> Point | None:
        """This rank's part of rank 0's point."""
        whole = None if point is None else np.append(*point)
        own = self.team.scatter(None if whole is None else whole[unknowns] for unknowns in self.held)
        return None if own is None else Point(own[: self._own_columns], own[self._own_columns :])

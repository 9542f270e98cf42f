"""The periods that are built, which are all of them unless a rank builds its share, and their stages."""

import numpy as np

from dlpsolve.formats.sharing import own_blocks
from dlpsolve.formats.staircase.layout import column_names, row_names, timeline_of
from dlpsolve.formats.staircase.system import System
from dlpsolve.model.arrays import Indices
from dlpsolve.model.partition import Link, Partition


class Window:
    """A period owns its rows, its controls and the states that it leads to; the first also owns x[0].

    A stage is as many periods as the longest delay spans, so that only neighbouring stages meet. Rows are built for
    the periods of the own stages. Columns are built for those, the stage before, and period 0, which a cycle meets.
    """

    def __init__(self, system: System, share: tuple[int, int] | None) -> None:
        self._reach = _reach(system)
        self._stage_length = max(self._reach, 1)
        self._stages = -(-system.horizon // self._stage_length)
        self.own_stages = own_blocks(self._stages, share)
        start = self.own_stages.start * self._stage_length
        stop = min(self.own_stages.stop * self._stage_length, system.horizon)
        self.skipped = max(start - self._reach - 1, 0)  # periods without columns, after period 0
        self.row_times = np.arange(start, stop, dtype=np.int32)
        self.state_times = np.append(np.int32(0), np.arange(self.skipped + 1, max(stop, 1) + 1, dtype=np.int32))
        self.control_times = self.state_times[:-1]
        # The positions in the whole model, and those of the rows and of the columns that are built.
        self.whole = timeline_of(system, system.horizon)
        self.rows = timeline_of(system, len(self.row_times))
        self.columns = timeline_of(system, len(self.control_times))
        self.shape = len(row_names(self.rows)), len(column_names(self.columns))

    def partition(self) -> Partition:
        rows, columns = np.full(self.shape[0], -1, np.int32), np.full(self.shape[1], -1, np.int32)
        for at in (*self.rows.dynamics.values(), *self.rows.constraints.values()):
            rows[at] = self.row_times // self._stage_length
        rows[list(self.rows.cycles.values())] = self._stages - 1
        for at in self.columns.controls.values():
            columns[at] = self.control_times // self._stage_length
        for at in self.columns.states.values():
            columns[at] = np.maximum(self.state_times - 1, 0) // self._stage_length
        ring = self.whole.cycles and self._stages > 2
        link = Link.RING if ring else Link.CHAIN if self._reach else Link.INDEPENDENT
        return Partition.flat(rows, columns, self._stages, link)

    def positions_in_whole(self) -> tuple[Indices, Indices]:
        whole = self.whole
        height, width = len(whole.states) + len(whole.constraints), len(whole.states) + len(whole.controls)
        rows, columns = np.arange(self.shape[0], dtype=np.int32), np.arange(self.shape[1], dtype=np.int32)
        periodic = len(self.row_times) * height
        rows[:periodic] += self.own_stages.start * self._stage_length * height
        rows[periodic:] += whole.horizon * height - periodic
        columns[len(whole.designs) + width :] += self.skipped * width
        return rows, columns


def _reach(system: System) -> int:
    """How many periods back a row can find the owner of one of its columns."""
    terms = (term for row in system.period_rows() for term in row.terms if term.delay < system.horizon)
    return max([int(bool(system.states)), *(term.delay + (term.variable in system.states) for term in terms)])

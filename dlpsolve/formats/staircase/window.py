"""The periods that are built, which are all of them unless a rank builds its share, and their stages."""

import numpy as np

from dlpsolve.formats.sharing import own_blocks
from dlpsolve.formats.staircase.layout import Layout
from dlpsolve.formats.staircase.system import System
from dlpsolve.model.arrays import Indices
from dlpsolve.model.partition import Link, Partition

BORDER = -1


class Window:
    """A period owns its rows, its controls and the states that it leads to; the first also owns x[0].

    A stage is as many periods as the longest delay spans, so that only neighbouring stages meet. Rows are built for
    the periods of the own stages. Columns are built for those, the stage before, and period 0, which a cycle meets.
    Ranks share out scenarios, not stages, so a model with scenarios is built for all periods.
    """

    def __init__(self, system: System, share: tuple[int, int] | None) -> None:
        self._system, self._reach = system, _reach(system)
        self._stage_length = max(self._reach, 1)
        self._stages = -(-system.horizon // self._stage_length)
        own_stages = own_blocks(self._stages, share if system.probabilities is None else None)
        self._start = own_stages.start * self._stage_length
        stop = min(own_stages.stop * self._stage_length, system.horizon)
        self.own_blocks = own_blocks(system.scenarios if system.scenarios > 1 else self._stages, share)
        self.skipped = max(self._start - self._reach - 1, 0)  # periods without columns, after period 0
        self.row_times = np.arange(self._start, stop, dtype=np.int32)
        self.state_times = np.append(np.int32(0), np.arange(self.skipped + 1, max(stop, 1) + 1, dtype=np.int32))
        self.control_times = self.state_times[:-1]
        self.rows, self.columns = Layout(system, len(self.row_times)), Layout(system, len(self.control_times))
        self.shape = self.rows.shape[0], self.columns.shape[1]

    def partition(self, across_scenarios: Indices) -> Partition:
        """A chain of stages under a border; or a chain for each scenario, with its totals as a border of its own.

        The root's border has the designs, the shared controls, and the rows that look into another scenario.
        """
        rows, columns = self._row_stages(), self._column_stages()
        ring = len(self.rows.cycles) and self._stages > 2
        link = Link.RING if ring else Link.CHAIN if self._reach else Link.INDEPENDENT
        border, count = np.full(self.columns.states.start, BORDER, np.int32), self._system.scenarios
        if count == 1:
            return Partition.flat(rows, np.append(border, columns), self._stages, link)
        chains = np.arange(1, count + 1, dtype=np.int32)[:, None]
        first_stages = count + 1 + (chains - 1) * self._stages
        row_parts = np.where(rows == BORDER, chains, first_stages + rows).ravel()
        row_parts[across_scenarios] = 0
        parents = np.concatenate([[-1], np.zeros(count), np.repeat(chains, self._stages)]).astype(np.int32)
        links = np.zeros(len(parents), np.int8)
        links[1 : count + 1] = link
        return Partition(parents, links, row_parts, np.append(border + 1, first_stages + columns))

    def _row_stages(self) -> Indices:
        """Of one scenario."""
        layout, stages = self.rows, np.full(self.rows.row_stride, BORDER, np.int32)
        stages[: layout.cycles.start] = np.repeat(self.row_times // self._stage_length, layout.height)
        stages[layout.cycles.start : layout.cycles.stop] = self._stages - 1
        shared = np.arange(self._system.shared_until) // self._stage_length
        stages[layout.ties.start :] = np.repeat(shared, len(layout.ties))
        return stages

    def _column_stages(self) -> Indices:
        layout = self.columns
        stages = np.empty((len(self.state_times), layout.width), np.int32)
        stages[:, : len(layout.states)] = (np.maximum(self.state_times - 1, 0) // self._stage_length)[:, None]
        stages[:, len(layout.states) :] = (self.state_times // self._stage_length)[:, None]
        return stages.ravel()[: layout.column_stride]

    def positions_in_whole(self) -> tuple[Indices, Indices]:
        height, width = self.rows.height, self.columns.width
        rows, columns = np.arange(self.shape[0], dtype=np.int32), np.arange(self.shape[1], dtype=np.int32)
        periodic = len(self.row_times) * height
        rows[:periodic] += self._start * height
        rows[periodic:] += self._system.horizon * height - periodic
        columns[self.columns.controls.stop :] += self.skipped * width
        return rows, columns


def _reach(system: System) -> int:
    """How many periods back a row can find the owner of one of its columns."""
    terms = (term for row in system.period_rows() for term in row.terms if term.delay < system.horizon)
    return max([int(bool(system.states)), *(term.delay + (term.variable in system.states) for term in terms)])

"""The stages of a staircase model, which it declares so that nothing needs detecting."""

import numpy as np

from dlpsolve.formats.staircase.layout import Layout
from dlpsolve.formats.staircase.system import System
from dlpsolve.model.arrays import Indices
from dlpsolve.model.partition import Link, Partition

BORDER = -1


class Stages:
    """A period owns its rows, its controls and the states that it leads to; the first also owns x[0].

    A stage is as many periods as the longest delay spans, so that only neighbouring stages meet.
    """

    def __init__(self, system: System, layout: Layout) -> None:
        self._system, self._layout, self._reach = system, layout, _reach(system)
        self._stage_length = max(self._reach, 1)
        self._stages = -(-system.horizon // self._stage_length)

    def partition(self, across_scenarios: Indices) -> Partition:
        """A chain of stages under a border; or a chain for each scenario, with its totals as a border of its own.

        The root's border has the designs, the shared controls, and the rows that look into another scenario.
        """
        rows, columns = self._row_stages(), self._column_stages()
        ring = len(self._layout.cycles) and self._stages > 2
        link = Link.RING if ring else Link.CHAIN if self._reach else Link.INDEPENDENT
        border, count = np.full(self._layout.states.start, BORDER, np.int32), self._system.scenarios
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
        layout, stages = self._layout, np.full(self._layout.row_stride, BORDER, np.int32)
        stages[: layout.cycles.start] = np.repeat(np.arange(layout.periods) // self._stage_length, layout.height)
        stages[layout.cycles.start : layout.cycles.stop] = self._stages - 1
        shared = np.arange(self._system.shared_until) // self._stage_length
        stages[layout.ties.start :] = np.repeat(shared, len(layout.ties))
        return stages

    def _column_stages(self) -> Indices:
        layout, times = self._layout, np.arange(self._layout.periods + 1)
        stages = np.empty((len(times), layout.width), np.int32)
        stages[:, : len(layout.states)] = (np.maximum(times - 1, 0) // self._stage_length)[:, None]
        stages[:, len(layout.states) :] = (times // self._stage_length)[:, None]
        return stages.ravel()[: layout.column_stride]


def _reach(system: System) -> int:
    """How many periods back a row can find the owner of one of its columns."""
    terms = (term for row in system.period_rows() for term in row.terms if term.delay < system.horizon)
    return max([int(bool(system.states)), *(term.delay + (term.variable in system.states) for term in terms)])

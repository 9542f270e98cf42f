"""The order, names and stages of a staircase model's rows and columns.

columns: the designs; for each period its states, then its controls; the final states
rows:    for each period its dynamics, then its constraints; the cycles; the totals
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, count

import numpy as np

from dlpsolve.core.names import LazyNames
from dlpsolve.core.partition import Link, Partition
from dlpsolve.core.timeline import Timeline
from dlpsolve.formats.staircase.system import CYCLIC, System


class PeriodicNames(LazyNames):
    """Some plain names, the same names for each period with its number, and some plain names again."""

    def __init__(self, head: Sequence[str], period: Sequence[str], horizon: int, tail: Sequence[str]) -> None:
        self._head, self._period, self._horizon, self._tail = head, period, horizon, tail

    def __len__(self) -> int:
        return len(self._head) + len(self._period) * self._horizon + len(self._tail)

    def __iter__(self) -> Iterator[str]:
        marks = (f"[{t}]" for t in range(self._horizon))
        return chain(self._head, (name + mark for mark in marks for name in self._period), self._tail)

    def name(self, index: int) -> str:
        if index < len(self._head):
            return self._head[index]
        if index >= len(self) - len(self._tail):
            return self._tail[index - len(self)]
        t, position = divmod(index - len(self._head), len(self._period))
        return f"{self._period[position]}[{t}]"


def timeline_of(system: System) -> Timeline:
    horizon, designs, states = system.horizon, len(system.designs), len(system.states)
    width, height = states + len(system.controls), states + len(system.constraints)
    cyclic = [name for name, state in system.states.items() if state.initial == CYCLIC]
    return Timeline(
        horizon,
        designs=dict(zip(system.designs, count())),
        states=_strided(system.states, designs, width, horizon + 1),
        controls=_strided(system.controls, designs + states, width, horizon),
        dynamics=_strided(system.states, 0, height, horizon),
        constraints=_strided(system.constraints, states, height, horizon),
        cycles=dict(zip(cyclic, count(horizon * height))),
        totals=dict(zip(system.totals, count(horizon * height + len(cyclic)))),
    )


def column_names(timeline: Timeline) -> PeriodicNames:
    finals = [f"{state}[{timeline.horizon}]" for state in timeline.states]
    return PeriodicNames(list(timeline.designs), [*timeline.states, *timeline.controls], timeline.horizon, finals)


def row_names(timeline: Timeline) -> PeriodicNames:
    period = [*(f"{state}.next" for state in timeline.states), *timeline.constraints]
    return PeriodicNames(
        [], period, timeline.horizon, [*(f"{state}.cycle" for state in timeline.cycles), *timeline.totals]
    )


def stages(system: System, timeline: Timeline, shape: tuple[int, int]) -> Partition:
    """A period owns its rows, its controls and the states that it leads to; the first also owns x[0].

    A stage is as many periods as the longest delay spans, so that only neighbouring stages meet.
    """
    reach = _reach(system)
    stage = np.arange(system.horizon, dtype=np.int32) // max(reach, 1)
    rows, columns = np.full(shape[0], -1, np.int32), np.full(shape[1], -1, np.int32)
    for positions in (*timeline.dynamics.values(), *timeline.constraints.values()):
        rows[positions] = stage
    rows[list(timeline.cycles.values())] = stage[-1]
    for positions in timeline.controls.values():
        columns[positions] = stage
    for positions in timeline.states.values():
        columns[positions] = np.append(0, stage)
    blocks = int(stage[-1]) + 1
    link = Link.RING if timeline.cycles and blocks > 2 else Link.CHAIN if reach else Link.INDEPENDENT
    return Partition.flat(rows, columns, blocks, link)


def _reach(system: System) -> int:
    """How many periods back a row can find the owner of one of its columns."""
    terms = (term for row in system.period_rows() for term in row.terms if term.delay < system.horizon)
    return max([bool(system.states), *(term.delay + (term.variable in system.states) for term in terms)])


def _strided(names: Iterable[str], first: int, step: int, length: int) -> dict[str, slice]:
    return {name: slice(start, start + step * (length - 1) + 1, step) for start, name in enumerate(names, first)}

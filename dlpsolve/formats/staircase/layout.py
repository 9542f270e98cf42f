"""The order and names of a staircase model's rows and columns.

columns: the designs; for each period its states, then its controls; the final states
rows:    for each period its dynamics, then its constraints; the cycles; the totals
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, count

import numpy as np

from dlpsolve.formats.staircase.system import CYCLIC, System
from dlpsolve.model.arrays import Indices
from dlpsolve.model.names import LazyNames
from dlpsolve.model.timeline import Timeline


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


def timeline_of(system: System, horizon: int) -> Timeline:
    """The positions in a model that has so many of the system's periods."""
    designs, states = len(system.designs), len(system.states)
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


def indices(at: slice) -> Indices:
    return np.arange(at.start, at.stop, at.step, dtype=np.int32)


def _strided(names: Iterable[str], first: int, step: int, length: int) -> dict[str, slice]:
    return {name: slice(start, start + step * length, step) for start, name in enumerate(names, first)}

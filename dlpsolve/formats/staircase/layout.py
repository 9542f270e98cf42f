"""The order of a staircase model's rows and columns.

columns: the designs; the shared controls; then for each scenario:
         for each period its states, then its controls; the final states
rows:    for each scenario: for each period its dynamics, then its constraints; the cycles; the totals;
         the rows that tie its first controls to the shared ones
"""

from collections.abc import Iterable, Mapping

import numpy as np

from dlpsolve.formats.staircase.system import CYCLIC, System
from dlpsolve.model.arrays import Indices


class Section:
    """Some families side by side, in one period of one scenario."""

    def __init__(self, system: System, sets: Mapping[str, tuple[str, ...]], start: int) -> None:
        self.sets = {name: system.own_sets(each) for name, each in sets.items()}
        self.starts: dict[str, int] = {}
        self.start = self.stop = start
        for name, each in self.sets.items():
            self.starts[name] = self.stop
            self.stop += system.sets.count(each)

    def __len__(self) -> int:
        return self.stop - self.start


class Layout:
    """Sections are at t = 0 of scenario 0."""

    def __init__(self, system: System) -> None:
        def sets_of(names: Iterable[str]) -> dict[str, tuple[str, ...]]:
            return {name: system.variable(name).sets for name in names}

        self.periods, self.scenarios = system.horizon, system.scenarios
        self.designs = Section(system, {name: design.sets for name, design in system.designs.items()}, 0)
        self.shared = Section(system, sets_of(system.controls), self.designs.stop)
        self.states = Section(
            system, sets_of(system.states), self.shared.start + len(self.shared) * system.shared_until
        )
        self.controls = Section(system, sets_of(system.controls), self.states.stop)
        self.width = len(self.states) + len(self.controls)
        self.column_stride = self.width * self.periods + len(self.states)  # from a scenario to the next

        self.dynamics = Section(system, sets_of(system.states), 0)
        constraints = {name: row.members.axes for name, row in system.constraints.items()}
        self.constraints = Section(system, constraints, self.dynamics.stop)
        self.height = self.constraints.stop
        cyclic = [name for name, state in system.states.items() if state.initial == CYCLIC]
        self.cycles = Section(system, sets_of(cyclic), self.height * self.periods)
        self.totals: dict[str, Section] = {}  # of each total's first span
        stop = self.cycles.stop
        for name, total in system.totals.items():
            self.totals[name] = Section(system, {name: total.row.members.axes}, stop)
            stop += len(self.totals[name]) * total.spans
        self.ties = Section(system, sets_of(system.controls), stop)
        self.row_stride = stop + len(self.ties) * system.shared_until
        self.shape = self.row_stride * self.scenarios, self.states.start + self.column_stride * self.scenarios

    def columns(self, name: str, members: Indices) -> Indices:
        """Of some members of a variable, at t = 0."""
        if name in self.designs.starts:
            return self.designs.starts[name] + members
        section = self.states if name in self.states.starts else self.controls
        return section.starts[name] + self._spaced(members, self.column_stride)

    def rows(self, section: Section, name: str, members: Indices) -> Indices:
        return section.starts[name] + self._spaced(members, self.row_stride)

    def _spaced(self, members: Indices, stride: int) -> Indices:
        within, scenario = np.divmod(members, self.scenarios)
        return within + stride * scenario


def over(periods: Indices, step: int, first: Indices) -> Indices:
    """Positions with a row for each period, from those at t = 0."""
    return first + step * periods[:, None]

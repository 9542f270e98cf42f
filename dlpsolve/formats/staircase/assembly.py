"""From a System to a Model, with one array operation for each term, whatever the horizon."""

import numpy as np
import scipy.sparse as sp

from dlpsolve.core.arrays import Indices, Sparse, Vector
from dlpsolve.core.model import Model, with_origin
from dlpsolve.core.origin import Origin
from dlpsolve.core.timeline import Timeline
from dlpsolve.formats.staircase import layout
from dlpsolve.formats.staircase.system import CYCLIC, FREE, Row, State, System, Term, Variable


def assemble(system: System, name: str, sense: str) -> Model:
    timeline = layout.timeline_of(system)
    row_names, column_names = layout.row_names(timeline), layout.column_names(timeline)
    shape = len(row_names), len(column_names)
    columns, rows = _Columns(system, timeline, shape[1]), _Rows(system, timeline, shape)
    model = Model(
        columns.cost,
        rows.matrix(),
        rows.lower,
        rows.upper,
        columns.lower,
        columns.upper,
        Q=sp.diags_array(columns.quadratic) if columns.quadratic.any() else None,
        sense=sense,
        name=name,
        row_names=row_names,
        column_names=column_names,
    )
    return with_origin(model, Origin(partition=layout.stages(system, timeline, shape), timeline=timeline))


class _Columns:
    def __init__(self, system: System, timeline: Timeline, count: int) -> None:
        self.lower, self.upper, self.cost, self.quadratic = np.zeros((4, count))
        for name, design in system.designs.items():
            self._place(design, timeline.designs[name])
        for name, control in system.controls.items():
            self._place(control, timeline.controls[name])
        for name, state in system.states.items():
            self._place_state(state, timeline.states[name])

    def _place(self, variable: Variable, at: int | slice) -> None:
        self.lower[at], self.upper[at] = variable.lower, variable.upper
        self.cost[at], self.quadratic[at] = variable.cost, variable.quadratic

    def _place_state(self, state: State, at: slice) -> None:
        lower, upper, cost, quadratic = self.lower[at], self.upper[at], self.cost[at], self.quadratic[at]
        path, final = state.path, state.final
        lower[1:], upper[1:] = path.lower, path.upper
        cost[:-1], quadratic[:-1] = path.cost, path.quadratic
        if state.initial == FREE:
            lower[0], upper[0] = lower[1], upper[1]
        elif state.initial == CYCLIC:
            lower[0], upper[0] = -np.inf, np.inf
        else:
            lower[0] = upper[0] = state.initial
        lower[-1], upper[-1] = max(lower[-1], final.lower), min(upper[-1], final.upper)
        cost[-1], quadratic[-1] = final.cost, final.quadratic


class _Rows:
    def __init__(self, system: System, timeline: Timeline, shape: tuple[int, int]) -> None:
        self._system, self._timeline, self._shape = system, timeline, shape
        self.lower, self.upper = np.zeros((2, shape[0]))
        self._entries: list[tuple[Indices, Indices, Vector]] = []
        positions = [*timeline.dynamics.values(), *timeline.constraints.values()]
        for row, at in zip(system.period_rows(), positions, strict=True):
            self._place(row, _indices(at))
        for name, total in system.totals.items():
            self._place(total, np.full(system.horizon, timeline.totals[name], np.int32))
        for name, cycle in timeline.cycles.items():
            ends = _indices(timeline.states[name])[[0, -1]]
            self._entries.append((np.full(2, cycle, np.int32), ends, np.array([1.0, -1.0])))

    def matrix(self) -> Sparse:
        if not self._entries:
            return sp.csc_array(self._shape)
        rows, columns, values = map(np.concatenate, zip(*self._entries, strict=True))
        self._entries.clear()
        return sp.csc_array((values, (rows, columns)), shape=self._shape)

    def _place(self, row: Row, rows: Indices) -> None:
        """`rows` has the model's row for each period, which for a total is always the same."""
        self.lower[rows], self.upper[rows] = row.lower, row.upper
        for term in row.terms:
            coefficients = np.broadcast_to(term.coefficient, len(rows))
            early = min(max(term.delay, 0), len(rows))  # periods in which the term lies before t = 0
            self._entries.append((rows[early:], self._columns(term, early), coefficients[early:]))
            if early:
                past = np.array(self._system.history(term.variable))[term.delay - 1 - np.arange(early)]
                for bound in (self.lower, self.upper):
                    np.subtract.at(bound, rows[:early], coefficients[:early] * past)

    def _columns(self, term: Term, early: int) -> Indices:
        timeline, name = self._timeline, term.variable
        if name in timeline.designs:
            return np.full(timeline.horizon, timeline.designs[name], np.int32)
        at = timeline.states.get(name) or timeline.controls[name]
        return at.start + at.step * np.arange(early - term.delay, timeline.horizon - term.delay, dtype=np.int32)


def _indices(at: slice) -> Indices:
    return np.arange(at.start, at.stop, at.step, dtype=np.int32)

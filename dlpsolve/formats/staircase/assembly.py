"""From a System to a Model, with a few array operations for each term, whatever the horizon and the sets."""

from dataclasses import replace
from math import prod
from typing import NamedTuple

import numpy as np
import scipy.sparse as sp

from dlpsolve.formats.staircase.clock import Clock
from dlpsolve.formats.staircase.indexed import PERIOD, Indexed, joint_sizes
from dlpsolve.formats.staircase.labels import Labels
from dlpsolve.formats.staircase.layout import Layout, Section, over
from dlpsolve.formats.staircase.stages import Stages
from dlpsolve.formats.staircase.system import CYCLIC, Row, State, System, Term, Total, Variable
from dlpsolve.model.arrays import Indices, Sparse, Vector
from dlpsolve.model.model import Model, changed, with_origin
from dlpsolve.model.origin import Origin
from dlpsolve.runtime.limits import Limits


def assemble(system: System, clock: Clock | None, limits: Limits) -> Model:
    layout = Layout(system)
    rows, columns = _Rows(system, layout, limits), _Columns(system, layout)
    model, labels = _model(rows.matrix(), rows.data, columns.data), Labels(system, layout)
    partition = Stages(system, layout).partition(np.flatnonzero(rows.across_scenarios).astype(np.int32))
    timeline = labels.timeline()
    if clock is not None:
        timeline = replace(timeline, dates=clock.dates, date_heading=clock.column)
    model = changed(model, row_names=labels.row_names(), column_names=labels.column_names())
    return with_origin(model, Origin(partition=partition, timeline=timeline))


def _model(matrix: Sparse, row_data: Vector, column_data: Vector) -> Model:
    (row_lower, row_upper), (lower, upper, cost, quadratic) = row_data, column_data
    hessian = sp.diags_array(quadratic) if quadratic.any() else None
    return Model(cost, matrix, row_lower, row_upper, lower, upper, Q=hessian)


class _Columns:
    """`data` has the lower bounds, upper bounds, costs and quadratic weights."""

    def __init__(self, system: System, layout: Layout) -> None:
        self.data = np.zeros((4, layout.shape[1]))
        self._system, self._layout = system, layout
        for name, design in system.designs.items():
            self._place(name, design, np.zeros(1, np.int32))
        shared = slice(self._layout.shared.start, self._layout.states.start)
        self.data[0, shared], self.data[1, shared] = -np.inf, np.inf  # each scenario's copy has the bounds and costs
        for name, control in system.controls.items():
            self._place(name, control, _all(system.horizon))
        for name, state in system.states.items():
            self._place_state(name, state)
        if system.probabilities is not None:
            self.data[2:, shared.stop :] *= np.repeat(system.probabilities, self._layout.column_stride)

    def _place(self, name: str, variable: Variable, times: Indices, cost_times: Indices | None = None) -> Indices:
        """Gives the columns, with a row for each period."""
        sizes = self._system.sets.sizes(variable.sets)
        first = self._layout.columns(name, _all(prod(sizes.values())))
        columns = over(_all(len(times)), self._layout.width, first)
        lower, upper, cost, quadratic = self.data
        cost_times = times if cost_times is None else cost_times
        for field, value, when in (
            (lower, variable.lower, times),
            (upper, variable.upper, times),
            (cost, variable.cost, cost_times),
            (quadratic, variable.quadratic, cost_times),
        ):
            if value.array.any():
                field[columns] = value.by_period(sizes, when)
        return columns

    def _place_state(self, name: str, state: State) -> None:
        horizon, sizes, final = self._system.horizon, self._system.sets.sizes(state.path.sets), state.final
        times = _all(horizon + 1)
        columns = self._place(name, state.path, np.maximum(times - 1, 0), np.minimum(times, horizon - 1))
        (lower, upper, cost, quadratic), first, last = self.data, columns[:1], columns[-1:]
        if state.initial == CYCLIC:
            lower[first], upper[first] = -np.inf, np.inf
        elif isinstance(state.initial, Indexed):
            lower[first] = upper[first] = state.initial.by_period(sizes)
        lower[last] = np.maximum(lower[last], final.lower.by_period(sizes))
        upper[last] = np.minimum(upper[last], final.upper.by_period(sizes))
        cost[last], quadratic[last] = final.cost.by_period(sizes), final.quadratic.by_period(sizes)


class _Nonzeros(NamedTuple):
    """A term's entries in one period: the members of the row and of the variable that each joins."""

    rows: Indices
    members: Indices
    values: Vector  # with a row for each period, or one for all

    def at(self, times: Indices) -> Vector:
        return self.values[times] if len(self.values) > 1 else self.values


def _nonzeros(row: Row, term: Term) -> _Nonzeros:
    """Zeros are dropped before anything is repeated, so a sparse table over two large sets stays sparse."""
    pattern = term.pattern()
    others = {axis: n for axis, n in joint_sizes(row.members, term.members).items() if axis not in pattern.axes}
    sizes, where = pattern.sizes | others, pattern.array[None].nonzero()
    rows, members = (each.spread(sizes).array[None][where].ravel() for each in (row.members, term.members))
    values = term.coefficient.along((PERIOD, *pattern.axes))[:, None]
    return _Nonzeros(rows, members, np.repeat(np.moveaxis(values, 0, -1)[where].T, prod(others.values()), axis=1))


class _Rows:
    """`data` has the lower and the upper bounds, less what the terms take from the history."""

    def __init__(self, system: System, layout: Layout, limits: Limits) -> None:
        self._system, self._layout, self._limits = system, layout, limits
        self.data = np.zeros((2, layout.shape[0]))
        self.across_scenarios = np.zeros(layout.shape[0], bool)
        self._entries: list[tuple[Indices, Indices, Vector]] = []
        for name, rows in system.dynamics.items():
            for row in rows:
                self._place_periodic(row, self._layout.dynamics, name)
        for name, row in system.constraints.items():
            self._place_periodic(row, self._layout.constraints, name)
        for name, total in system.totals.items():
            self._place_total(total, name)
        for name in self._layout.cycles.starts:
            self._place_cycle(name)
        for name in system.controls if system.shared_until else ():
            self._place_ties(name)

    def matrix(self) -> Sparse:
        size = sum(columns.size for _, columns, _ in self._entries)
        triplets: list[np.ndarray] = [np.empty(size, np.int32), np.empty(size, np.int32), np.empty(size)]
        self._entries.reverse()
        start = 0
        while self._entries:
            pieces = self._entries.pop()
            shape, stop = pieces[1].shape, start + pieces[1].size
            for whole, piece in zip(triplets, pieces, strict=True):
                whole[start:stop].reshape(shape)[...] = piece
            start = stop
        return sp.csc_array((triplets[2], (triplets[0], triplets[1])), shape=self._layout.shape)

    def _place_periodic(self, row: Row, section: Section, name: str) -> None:
        layout, times = self._layout, _all(self._system.horizon)
        self._bound(over(times, layout.height, layout.rows(section, name, row.members.array.ravel())), row, times)
        for term in row.terms:
            nonzeros = _nonzeros(row, term)
            self._place_term(
                term, nonzeros, over(times, layout.height, layout.rows(section, name, nonzeros.rows)), times
            )

    def _place_total(self, total: Total, name: str) -> None:
        system, row, section = self._system, total.row, self._layout.totals[name]
        starts, spans = np.zeros(1, np.int32) if total.starts is None else total.starts, _all(total.spans)
        self._bound(over(spans, len(section), self._layout.rows(section, name, row.members.array.ravel())), row)
        for term in row.terms:
            nonzeros = _nonzeros(row, term)
            first = self._layout.rows(section, name, nonzeros.rows)
            if term.variable in system.designs:
                if len(nonzeros.values) > 1:
                    sums = np.add.reduceat(nonzeros.values, starts)
                else:
                    sums = nonzeros.values * np.diff(starts, append=system.horizon)[:, None]
                self._add(over(spans, len(section), first), self._columns(term, nonzeros.members, starts), sums)
                continue
            built = _all(system.horizon + (term.variable in system.states)) + term.delay
            times = np.append(_all(min(term.delay, system.horizon)), built[(built >= 0) & (built < system.horizon)])
            span = np.searchsorted(starts, times, side="right").astype(np.int32) - 1
            self._place_term(term, nonzeros, over(span, len(section), first), times)

    def _place_term(self, term: Term, nonzeros: _Nonzeros, rows: Indices, times: Indices) -> None:
        """In periods so early that the term lies before t = 0, it is known and moves into the bounds."""
        system, early = self._system, np.searchsorted(times, term.delay)
        if early:
            variable = system.variable(term.variable)
            history = variable.history.by_period(system.sets.sizes(variable.sets), term.delay - 1 - times[:early])
            for bounds in self.data:
                np.subtract.at(bounds, rows[:early], nonzeros.at(times[:early]) * history[:, nonzeros.members])
        self._add(rows[early:], self._columns(term, nonzeros.members, times[early:]), nonzeros.at(times[early:]))
        if system.scenarios > 1 and term.variable not in system.designs:
            self.across_scenarios[rows[early:, (nonzeros.rows - nonzeros.members) % system.scenarios != 0]] = True

    def _place_cycle(self, name: str) -> None:
        """x[0] - x[horizon] = 0."""
        layout, members = self._layout, self._members(name)
        ends = over(np.array([0, layout.periods], np.int32), layout.width, layout.columns(name, members))
        self._add(layout.rows(layout.cycles, name, members), ends, np.array([[1.0], [-1.0]]))

    def _place_ties(self, name: str) -> None:
        """u[scenario, t] - u[t] = 0 for t < shared_until."""
        layout, members, times = self._layout, self._members(name), _all(self._system.shared_until)
        rows = over(times, len(layout.ties), layout.rows(layout.ties, name, members))
        shared = layout.shared.starts[name] + members // layout.scenarios
        self._add(rows, over(times, layout.width, layout.columns(name, members)), np.array(1.0))
        self._add(rows, over(times, len(layout.shared), shared), np.array(-1.0))

    def _bound(self, rows: Indices, row: Row, times: Indices | None = None) -> None:
        for bounds, value in zip(self.data, (row.lower, row.upper), strict=True):
            bounds[rows] = value.by_period(row.members.sizes, times)

    def _members(self, name: str) -> Indices:
        return _all(self._system.sets.count(self._system.variable(name).sets))

    def _columns(self, term: Term, members: Indices, times: Indices) -> Indices:
        first = self._layout.columns(term.variable, members)
        if term.variable in self._system.designs:
            return np.broadcast_to(first, (len(times), len(first)))
        return over(np.maximum(times - term.delay, 0), self._layout.width, first)

    def _add(self, rows: Indices, columns: Indices, values: Vector) -> None:
        """Rows and values are broadcast to the shape of the columns."""
        self._limits.check()
        self._entries.append((rows, columns, values))


def _all(count: int) -> Indices:
    return np.arange(count, dtype=np.int32)

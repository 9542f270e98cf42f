"""From a System to a Model, with one array operation for each term, whatever the horizon."""

import numpy as np
import scipy.sparse as sp

from dlpsolve.formats.staircase.layout import column_names, indices, row_names
from dlpsolve.formats.staircase.system import CYCLIC, FREE, Row, Series, State, System, Term, Variable
from dlpsolve.formats.staircase.window import Window
from dlpsolve.model.arrays import Indices, Sparse, Vector
from dlpsolve.model.model import Model, changed, with_origin
from dlpsolve.model.origin import Origin, Share


def assemble(system: System, share: tuple[int, int] | None) -> Model:
    window = Window(system, share)
    rows, columns, partition = _Rows(system, window), _Columns(system, window), window.partition()
    matrix = rows.matrix()
    if share is None:
        model = _model(matrix, rows.data, columns.data)
        model = changed(model, row_names=row_names(window.whole), column_names=column_names(window.whole))
        return with_origin(model, Origin(partition=partition, timeline=window.whole))
    kept_rows, kept_columns = _kept(matrix, partition.row_parts - 1, partition.column_parts - 1, window.own_stages)
    model = _model(matrix[:, kept_columns][kept_rows], rows.data[:, kept_rows], columns.data[:, kept_columns])
    whole_rows, whole_columns = window.positions_in_whole()
    positions = Share(whole_rows[kept_rows], whole_columns[kept_columns])
    return with_origin(model, Origin(partition=partition.restricted(kept_rows, kept_columns), share=positions))


def _model(matrix: Sparse, row_data: Vector, column_data: Vector) -> Model:
    (row_lower, row_upper), (lower, upper, cost, quadratic) = row_data, column_data
    hessian = sp.diags_array(quadratic) if quadratic.any() else None
    return Model(cost, matrix, row_lower, row_upper, lower, upper, Q=hessian)


def _kept(matrix: Sparse, row_stages: Indices, column_stages: Indices, own: range) -> tuple[Indices, Indices]:
    """The rows and columns of a share: its own, the border, and the columns that its own rows meet."""
    own_rows, own_columns = ((own.start <= stages) & (stages < own.stop) for stages in (row_stages, column_stages))
    met = abs(matrix).T @ own_rows > 0
    rows, columns = own_rows | (row_stages < 0), own_columns | (column_stages < 0) | met
    return np.flatnonzero(rows).astype(np.int32), np.flatnonzero(columns).astype(np.int32)


class _Columns:
    """`data` has the lower bounds, upper bounds, costs and quadratic weights."""

    def __init__(self, system: System, window: Window) -> None:
        self.data = np.zeros((4, window.shape[1]))
        self._horizon = system.horizon
        for name, design in system.designs.items():
            self.data[:, window.columns.designs[name]] = _numbers(design)
        for name, control in system.controls.items():
            for field, series in zip(self.data, _numbers(control), strict=True):
                field[window.columns.controls[name]] = _at(series, window.control_times)
        for name, state in system.states.items():
            self._place_state(state, window.columns.states[name], window.state_times)

    def _place_state(self, state: State, at: slice, times: Indices) -> None:
        lower, upper, cost, quadratic = self.data[:, at]
        path, final = state.path, state.final
        leading, leaving = np.maximum(times - 1, 0), np.minimum(times, self._horizon - 1)
        lower[:], upper[:] = _at(path.lower, leading), _at(path.upper, leading)
        cost[:], quadratic[:] = _at(path.cost, leaving), _at(path.quadratic, leaving)
        if state.initial == CYCLIC:
            lower[0], upper[0] = -np.inf, np.inf
        elif state.initial != FREE:
            lower[0] = upper[0] = state.initial
        if times[-1] == self._horizon:
            lower[-1], upper[-1] = max(lower[-1], final.lower), min(upper[-1], final.upper)
            cost[-1], quadratic[-1] = final.cost, final.quadratic


class _Rows:
    """`data` has the lower and the upper bounds, less what the terms take from the history."""

    def __init__(self, system: System, window: Window) -> None:
        self._system, self._window = system, window
        self.data = np.zeros((2, window.shape[0]))
        self._entries: list[tuple[Indices, Indices, Vector]] = []
        positions = [*window.rows.dynamics.values(), *window.rows.constraints.values()]
        for row, at in zip(system.period_rows(), positions, strict=True):
            self._place_periodic(row, indices(at), window.row_times)
        for name, total in system.totals.items():
            self._place_total(total, window.rows.totals[name])
        for name, cycle in window.rows.cycles.items():
            self._add(cycle, indices(window.columns.states[name])[[0, -1]], np.array([1.0, -1.0]))

    def matrix(self) -> Sparse:
        if not self._entries:
            return sp.csc_array(self._window.shape)
        rows, columns, values = map(np.concatenate, zip(*self._entries, strict=True))
        self._entries.clear()
        return sp.csc_array((values, (rows, columns)), shape=self._window.shape)

    def _place_periodic(self, row: Row, rows: Indices, times: Indices) -> None:
        self.data[0, rows], self.data[1, rows] = _at(row.lower, times), _at(row.upper, times)
        for term in row.terms:
            early = np.searchsorted(times, term.delay)
            if early:
                self.data[:, rows[:early]] -= self._known_part(term, times[:early])
            self._add(rows[early:], self._columns(term, times[early:]), _at(term.coefficient, times[early:]))

    def _place_total(self, total: Row, row: int) -> None:
        horizon, built = self._system.horizon, self._window.control_times
        self.data[:, row] = total.lower, total.upper
        for term in total.terms:
            if term.variable in self._system.designs:
                self._add(row, self._columns(term, built[:1]), np.broadcast_to(term.coefficient, horizon).sum())
                continue
            if term.delay:
                self.data[:, row] -= self._known_part(term, np.arange(min(term.delay, horizon), dtype=np.int32)).sum()
            times = (self._window.state_times if term.variable in self._system.states else built) + term.delay
            times = times[times < horizon]
            self._add(row, self._columns(term, times), _at(term.coefficient, times))

    def _known_part(self, term: Term, times: Indices) -> Vector:
        """The term's value in periods so early that it lies before t = 0."""
        return _at(term.coefficient, times) * np.array(self._system.history(term.variable))[term.delay - 1 - times]

    def _columns(self, term: Term, times: Indices) -> Indices:
        built, name = self._window.columns, term.variable
        if name in built.designs:
            return np.full(len(times), built.designs[name], np.int32)
        at = built.states.get(name) or built.controls[name]
        return at.start + at.step * np.maximum(times - term.delay - self._window.skipped, 0)

    def _add(self, rows: Indices | int, columns: Indices, values: Series) -> None:
        count = len(columns)
        self._entries.append((np.broadcast_to(np.int32(rows), count), columns, np.broadcast_to(values, count)))


def _numbers(variable: Variable) -> tuple[Series, ...]:
    return variable.lower, variable.upper, variable.cost, variable.quadratic


def _at(series: Series, times: Indices) -> Series:
    return series[times] if isinstance(series, np.ndarray) and series.ndim else series

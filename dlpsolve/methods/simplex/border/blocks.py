"""The model with its border columns fixed at z, which leaves independent blocks or a plain chain:

    f(z) = c_Z z + min { c_L x :  row_lower - A_Z z <= A_L x <= row_upper - A_Z z,  lower <= x <= upper }

A row with one entry in A_L, such as `output <= capacity`, becomes a bound of that column. The blocks are then much
smaller, and one dual pivot can flip many periods from bound to bound. A row with none belongs to the master.
"""

from dataclasses import dataclass, replace

import numpy as np

from dlpsolve.methods.simplex.border.parameters import FEASIBILITY_CUTS
from dlpsolve.methods.simplex.kernel._pivots import Event, Loop
from dlpsolve.methods.simplex.phases import dual_phase_one, perturb_costs, primal_phase_two
from dlpsolve.methods.simplex.simplex import Simplex
from dlpsolve.model.arrays import Indices, Mask, Vector
from dlpsolve.model.basis import AT_LOWER, AT_UPPER, BASIC, States
from dlpsolve.model.model import Model
from dlpsolve.runtime.trace import ignore
from dlpsolve.structure.structure import general

OWN = -1  # a column's bound that comes from no row


@dataclass(frozen=True, eq=False)
class Cut:
    """`value + slope (z - at)` is at most f(z); in a feasibility cut it is at most 0 wherever f is finite."""

    at: Vector
    value: float
    slope: Vector
    is_feasibility: bool


class Blocks:
    def __init__(self, whole: Simplex, is_border: Mask, z: Vector) -> None:
        model = self._model = whole.model
        self._is_border, self._border = is_border, model.A[:, is_border].tocsr()
        local = model.A[:, ~is_border].tocsr()
        lengths = np.diff(local.indptr)
        self._kept, self._single = np.flatnonzero(lengths > 1), np.flatnonzero(lengths == 1)
        self.master_rows = np.flatnonzero(lengths == 0).astype(np.int32)
        first = local.indptr[self._single]
        self._columns, self._entries = local.indices[first], local.data[first]
        self._own_bounds = model.lower[~is_border], model.upper[~is_border]
        low, high = model.row_lower[self._single], model.row_upper[self._single]
        self._row_bounds = np.where(self._entries > 0, low, high), np.where(self._entries > 0, high, low)
        lower, upper = self._bounds_at(z)
        n = local.shape[1]
        blocks = Model(
            model.c[~is_border], local[self._kept], lower[n:], upper[n:], lower[:n], np.maximum(lower, upper)[:n]
        )
        limit = whole.monitor.iteration_limit
        monitor = replace(
            whole.monitor, error=lambda _: 1.0, emit=ignore, iteration_limit=limit and limit - whole.tableau.pivots
        )
        self.simplex = simplex = Simplex(blocks, general(*blocks.shape), monitor)
        simplex.cost_unit = min(simplex.cost_unit, whole.cost_unit)
        simplex.tolerance, simplex.rival = simplex.tolerance, whole.rival

    def start_from(self, whole: States | None) -> None:
        """Makes the basis dual feasible, which it stays for every z, since z changes only the bounds."""
        self.simplex.start_from(None if whole is None else self._restricted(whole))
        self.simplex.restore()
        dual_phase_one(self.simplex)
        perturb_costs(self.simplex, boxed=1)  # a capacity bounds most columns, and the cuts would show the difference

    def cuts_at(self, z: Vector, cutoff: float) -> list[Cut]:
        """Feasibility cuts, or else one cut that is exact at z unless its value exceeds `cutoff`."""
        simplex, variables = self.simplex, self.simplex.variables
        lower, upper = self._bounds_at(z)
        if cuts := self._crossing_cuts(z, lower, upper):
            return cuts
        variables.lower[:] = variables.true_lower[:] = lower
        variables.upper[:] = variables.true_upper[:] = np.maximum(lower, upper)
        variables.rest_nonbasics()
        fixed_cost = float(self._model.c[self._is_border] @ z)
        for event in simplex.events(Loop.DUAL):
            if event == Event.NO_ENTERING:
                cuts.append(self._ray_cut(z, simplex.tableau.multipliers()))
                if len(cuts) == FEASIBILITY_CUTS:
                    break
            elif cuts or fixed_cost + variables.cost @ variables.value > cutoff:
                break
        simplex.tableau.load()  # pivots leave out the reduced costs of fixed variables
        if cuts:
            return cuts
        n = variables.columns
        slope = self._model.c[self._is_border] + self._slope(variables.reduced[:n], variables.reduced[n:])
        return [Cut(z, fixed_cost + float(variables.cost @ variables.value), slope, False)]

    def states(self) -> States:
        """The last solution as a basis of the whole model, with the border nonbasic, and optimal for the true costs."""
        self.simplex.restore()
        primal_phase_two(self.simplex)
        own = self.simplex.variables.states()
        local, rows = own.columns.copy(), np.full(self._model.shape[0], BASIC, np.int8)
        rows[self._kept] = own.rows
        for state, sources in zip((AT_LOWER, AT_UPPER), self._sources, strict=True):
            held = np.flatnonzero((own.columns == state) & (sources != OWN))
            is_lower = (self._entries[sources[held]] > 0) == (state == AT_LOWER)
            local[held], rows[self._single[sources[held]]] = BASIC, np.where(is_lower, AT_LOWER, AT_UPPER)
        columns = np.full(len(self._is_border), AT_LOWER, np.int8)
        columns[~self._is_border] = local
        return States(columns, rows)

    def _restricted(self, whole: States) -> States:
        columns, states = whole.columns[~self._is_border], whole.rows[self._single]
        tight = np.flatnonzero(states != BASIC)
        is_lower = (self._entries[tight] > 0) == (states[tight] == AT_LOWER)
        columns[self._columns[tight]] = np.where(is_lower, AT_LOWER, AT_UPPER)
        return States(columns, whole.rows[self._kept])

    def _bounds_at(self, z: Vector) -> tuple[Vector, Vector]:
        """Of the columns and then the rows. `_sources` gets the single row that gives each bound of a column."""
        shift, bounds = self._border @ z, []
        self._sources: list[Indices] = []
        sides = zip((np.maximum, np.minimum), self._own_bounds, self._row_bounds, strict=True)
        for (tighter, own, of_rows), kept in zip(sides, (self._model.row_lower, self._model.row_upper), strict=True):
            implied, bound = (of_rows - shift[self._single]) / self._entries, own.copy()
            tighter.at(bound, self._columns, implied)
            active = np.flatnonzero((implied == bound[self._columns]) & np.isfinite(implied))
            self._sources.append(np.full(len(bound), OWN, np.int32))
            self._sources[-1][self._columns[active]] = active
            bounds.append(np.concatenate([bound, (kept - shift)[self._kept]]))
        return bounds[0], bounds[1]

    def _slope(self, of_columns: Vector, of_rows: Vector) -> Vector:
        """Of the sum of the bounds times their multipliers, which are positive for lower bounds: -A_Z' y."""
        sources = np.where(of_columns > 0, *self._sources)
        held = np.flatnonzero((sources != OWN) & (of_columns != 0))
        y = np.zeros(self._model.shape[0])
        y[self._kept], y[self._single[sources[held]]] = of_rows, of_columns[held] / self._entries[sources[held]]
        return -(y @ self._border)

    def _ray_cut(self, z: Vector, y: Vector) -> Cut:
        variables = self.simplex.variables
        multipliers = -(y @ self.simplex.matrix)
        bound = np.where(multipliers > 0, variables.lower, variables.upper)
        value = float(multipliers @ np.where(np.isfinite(bound), bound, 0))
        return Cut(z, value, self._slope(multipliers[: variables.columns], y), True)

    def _crossing_cuts(self, z: Vector, lower: Vector, upper: Vector) -> list[Cut]:
        """For the columns whose bounds cross most."""
        excess = lower - upper
        crossed = np.flatnonzero(excess > self.simplex.tolerance)
        cuts = []
        for column in crossed[np.argsort(-excess[crossed], kind="stable")[:FEASIBILITY_CUTS]]:
            slope = np.zeros(len(z))
            for sign, sources in zip((1, -1), self._sources, strict=True):
                if (source := sources[column]) != OWN:
                    slope -= sign * self._border[[self._single[source]]].toarray()[0] / self._entries[source]
            cuts.append(Cut(z, float(excess[column]), slope, True))
        return cuts

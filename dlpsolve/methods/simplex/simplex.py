"""The state of one run of the simplex method, and the loop that polls the limits between pivots.

The variables are v = (x, row activities), with [A, -I] v = 0 and lower <= v <= upper. A basis B is any m independent
columns of [A, -I], and N is the rest. Each nonbasic variable rests at a bound, and then

    v_B = -B^-1 N v_N           the basic values (ftran)
    y   = B^-T c_B              the duals (btran)
    d   = c - [A, -I]' y        the reduced costs

The basis is primal feasible if v_B is within its bounds, dual feasible if d >= 0 at lower bounds and d <= 0 at upper
ones, and optimal if both. A pivot exchanges the variable at position p for the nonbasic variable q:

    rho   = B^-T e_p            row   = rho' N          d   -= (d_q / row_q) row
    alpha = B^-1 a_q            v_B  -= theta alpha     v_q += theta

Dual pivots choose p and then q (kernel/dual.pxi), and primal pivots q and then p (kernel/primal.pxi).
"""

import math
from collections.abc import Iterator
from itertools import chain, repeat

import numpy as np

from dlpsolve.linalg.local_bases import LocalBases, stage_rows, staged
from dlpsolve.linalg.lu import BasisFactors, SparseLU
from dlpsolve.methods.simplex import parameters
from dlpsolve.methods.simplex.direction import runs_backward
from dlpsolve.methods.simplex.forecast import Forecast
from dlpsolve.methods.simplex.kernel._pivots import Event, Loop, Tableau
from dlpsolve.methods.simplex.trace import PivotTrace
from dlpsolve.methods.simplex.variables import Variables, with_logicals
from dlpsolve.model.arrays import Sparse, Vector
from dlpsolve.model.basis import States
from dlpsolve.model.errors import Stopped
from dlpsolve.model.model import Model
from dlpsolve.model.outcome import Outcome
from dlpsolve.model.status import Status
from dlpsolve.runtime.monitor import Monitor
from dlpsolve.runtime.trace import Note
from dlpsolve.structure.structure import Structure


class Overtaken(Exception):
    """The rest of the run is forecast to take longer than `Simplex.rival`. The working data stay as they are."""


class Simplex:
    def __init__(self, model: Model, structure: Structure, monitor: Monitor) -> None:
        self.model, self.structure, self.monitor = model, structure, monitor
        self.variables, self.matrix = Variables(model), with_logicals(model.A)
        self.tableau = Tableau(self.matrix, self.variables, _first_factors(model, structure, self.matrix))
        self.trace, self.forecast = PivotTrace(model, structure, monitor.emit), Forecast()
        self.random = np.random.default_rng(0)
        self.cost_unit = _cost_unit(model)
        self.tolerance = parameters.TOLERANCES[0]
        self.rival = math.inf  # the predicted nanoseconds of another way to the answer
        self.in_dual_phase_one = False  # which has bounds of its own, so that its point says nothing

    @property
    def tolerance(self) -> float:
        return self.tableau.primal_tolerance

    @tolerance.setter
    def tolerance(self, value: float) -> None:
        self.tableau.primal_tolerance = value
        self.tableau.dual_tolerance = max(value * self.cost_unit, parameters.TOLERANCES[-1])

    @property
    def dual_tolerance(self) -> float:
        return self.tableau.dual_tolerance

    def start_from(self, states: States | None) -> None:
        """From the basis of logicals if there are no states."""
        if states is not None:
            self.variables.set_states(states)
        self.tableau.install()

    def restore(self) -> None:
        """Returns to the model's own bounds and costs, and computes the basic solution accurately."""
        self.variables.restore()
        self.in_dual_phase_one = False
        self.tableau.refresh()
        self.variables.rest_nonbasics()
        self.tableau.load(refinements=1 if self.tolerance == parameters.TOLERANCES[0] else 2)

    def drop_overflowing_basis(self) -> None:
        """Such as all the states of an unstable system. Pivots on its rounding errors would lead nowhere."""
        variables = self.variables
        if not all((np.abs(each) < parameters.OVERFLOWING).all() for each in (variables.value, variables.duals)):
            variables.choose_logicals()
            self.tableau.install()
            self.restore()

    def magnify_costs(self) -> None:
        """Huge penalties that are never paid can leave the other costs below every tolerance."""
        variables, largest = self.variables, float(np.abs(self.variables.duals).max(initial=0))
        if parameters.TOLERANCES[-1] < largest < parameters.LARGEST_DUAL:
            factor = 2.0 ** math.floor(math.log2(parameters.LARGEST_DUAL / largest))
            variables.true_cost *= factor
            variables.magnification *= factor

    def is_primal_feasible(self) -> bool:
        return bool(self.variables.primal_infeasibilities().max(initial=0) <= self.tolerance)

    def is_dual_feasible(self) -> bool:
        return bool(self.variables.dual_infeasibilities().max(initial=0) <= self.dual_tolerance)

    def obstacles(self, loop: Loop) -> Iterator[Event]:
        """Runs a loop to its end. Yields when the variable that it chose has no pivot, and then passes over it."""
        return (event for event in self.events(loop) if event != Event.GOING)

    def events(self, loop: Loop) -> Iterator[Event]:
        """The same, but it also yields at each poll."""
        tableau, monitor = self.tableau, self.monitor
        tableau.begin(loop)
        self.forecast.begin(tableau)
        work = max(parameters.WORK_BETWEEN_POLLS, parameters.POLL_PASSES * self.model.shape[0])
        for share in chain([parameters.FIRST_POLL], repeat(1)):
            if status := monitor.stop(tableau.pivots) or self._lost():
                raise Stopped(status)
            allowed = self.trace.pivots_to_next_line(tableau.pivots)
            if monitor.iteration_limit is not None:
                allowed = min(allowed, monitor.iteration_limit - tableau.pivots)
            event = tableau.run(allowed, math.ceil(share * work))
            self.trace.show(tableau, self.variables, event == Event.FINISHED, not self.in_dual_phase_one)
            if event == Event.FINISHED:
                return
            yield event
            if event != Event.GOING:
                continue
            if isinstance(tableau.factors, LocalBases) and tableau.factors.work > parameters.LOCAL_WORK:
                monitor.emit(Note(f"one LU takes over from the local bases after {tableau.pivots:,} pivots"))
                tableau.change_factors(SparseLU(self.matrix))
                tableau.begin(loop)
            elif self.rival < math.inf and self.forecast.exceeds(tableau, self.rival):
                raise Overtaken

    def _lost(self) -> Status | None:
        """Rounding can lead pivots and repairs in a circle, and there may be no limit to end it."""
        variables = len(self.variables.state) + parameters.SPARE_VARIABLES
        too_many = self.tableau.pivots > parameters.MOST_PIVOTS * variables
        return Status.FAILED if too_many or self.tableau.repairs > parameters.MOST_REPAIRS else None

    def run(self, loop: Loop) -> None:
        """For a loop that cannot meet a ray, but by rounding."""
        for _ in self.obstacles(loop):
            break

    def outcome(self, status: Status, message: str | None = None) -> Outcome:
        variables = self.variables
        x = np.nan_to_num(variables.value[: variables.columns])
        y = np.nan_to_num(variables.duals) / variables.magnification
        return Outcome(status, x, y, basis=variables.states(), iterations=self.tableau.pivots, message=message)


def _first_factors(model: Model, structure: Structure, matrix: Sparse) -> BasisFactors:
    """A pivot on local bases costs more than on one LU, so they get only as much work as nobody notices."""
    if structure.blocks > 1 and matrix.nnz * parameters.LEAST_PASSES <= parameters.LOCAL_WORK:
        staging = staged(matrix, stage_rows(structure, runs_backward(model, structure)))
        if len(staging.parents) > 1:
            return LocalBases(staging)
    return SparseLU(matrix)


def _cost_unit(model: Model) -> float:
    """Small costs that break ties must stand out from the tolerance, and from the perturbation.

    So must the share of a long column's cost that falls on each of its rows. Otherwise the perturbations of all the
    periods together would move a capacity, and it would have to move back by pivots that each change every period.
    """
    costs, lengths = np.abs(model.c), np.diff(model.A.indptr)
    is_long = (costs > 0) & (lengths >= parameters.LONG_COLUMN)
    unit = min(_small(costs[costs > 0]) / parameters.SMALL_COST_UNITS, _small(costs[is_long] / lengths[is_long]))
    return float(np.clip(unit, parameters.LEAST_COST_UNIT, 1))


def _small(sizes: Vector) -> float:
    return float(np.sort(sizes)[int(parameters.SMALL_COSTS * len(sizes))]) if len(sizes) else math.inf

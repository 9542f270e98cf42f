"""One run of the simplex method: its variables, its factors, and the loop that polls the limits between pivots."""

from collections.abc import Iterator

import numpy as np

from dlpsolve.linalg.local_bases import LocalBases, stage_rows, staged
from dlpsolve.methods.simplex.direction import is_chain, runs_backward
from dlpsolve.methods.simplex.kernel._pivots import Event, Loop, Tableau
from dlpsolve.methods.simplex.trace import PivotTrace
from dlpsolve.methods.simplex.variables import Variables, with_logicals
from dlpsolve.model.basis import States
from dlpsolve.model.errors import Stopped
from dlpsolve.model.model import Model
from dlpsolve.model.outcome import Outcome
from dlpsolve.model.status import Status
from dlpsolve.runtime.monitor import Monitor
from dlpsolve.structure.structure import Structure

WORK_BETWEEN_POLLS = 2_000_000  # operations; a few hundredths of a second
MOST_PIVOTS = 200  # for each variable
MOST_REPAIRS = 500
STRIDE = 256  # rows by which the dual method lengthens the horizon


class Simplex:
    def __init__(self, model: Model, structure: Structure, monitor: Monitor) -> None:
        self.model, self.monitor, self.variables = model, monitor, Variables(model)
        matrix = with_logicals(model.A)
        self.staging = staged(matrix, stage_rows(structure, runs_backward(model, structure)))
        order = np.argsort(self.staging.homes[: matrix.shape[1]], kind="stable").astype(np.int32)
        self.tableau = Tableau(matrix, self.variables, order, LocalBases(self.staging))
        # Border columns would have to be chosen again for every horizon.
        if is_chain(structure) and not structure.coupling_columns:
            self.tableau.stride = STRIDE
        self.trace = PivotTrace(model, structure, monitor.emit)
        self.random = np.random.default_rng(0)
        self.tolerance = 1e-7

    @property
    def tolerance(self) -> float:
        return self.tableau.primal_tolerance

    @tolerance.setter
    def tolerance(self, value: float) -> None:
        self.tableau.primal_tolerance = self.tableau.dual_tolerance = value

    def start_from(self, states: States | None) -> None:
        """From the basis of logicals if there are no states."""
        if states is not None:
            self.variables.set_states(states)
        self.tableau.install()

    def restore(self) -> None:
        """Returns to the model's own bounds and costs, and computes the basic solution accurately."""
        self.variables.restore()
        self.tableau.refresh()
        self.variables.rest_nonbasics()
        self.tableau.load(refine=True)

    def is_primal_feasible(self) -> bool:
        return bool(self.variables.primal_infeasibilities().max(initial=0) <= self.tolerance)

    def is_dual_feasible(self) -> bool:
        return bool(self.variables.dual_infeasibilities().max(initial=0) <= self.tolerance)

    def obstacles(self, loop: Loop) -> Iterator[Event]:
        """Runs a loop to its end. Yields when the variable that it chose has no pivot, and then passes over it."""
        tableau, monitor = self.tableau, self.monitor
        tableau.begin(loop)
        while True:
            if status := monitor.stop(tableau.pivots) or self._lost():
                raise Stopped(status)
            allowed = self.trace.pivots_to_next_line(tableau.pivots)
            if monitor.iteration_limit is not None:
                allowed = min(allowed, monitor.iteration_limit - tableau.pivots)
            event = tableau.run(allowed, WORK_BETWEEN_POLLS)
            self.trace.show(tableau, self.variables, last=event == Event.FINISHED)
            if event == Event.FINISHED:
                return
            if event != Event.GOING:
                yield event

    def _lost(self) -> Status | None:
        """Rounding can lead pivots and repairs in a circle, and there may be no limit to end it."""
        too_many = self.tableau.pivots > MOST_PIVOTS * (100 + len(self.variables.state))
        return Status.FAILED if too_many or self.tableau.repairs > MOST_REPAIRS else None

    def run(self, loop: Loop) -> None:
        """For a loop that cannot meet a ray, but by rounding."""
        for _ in self.obstacles(loop):
            break

    def outcome(self, status: Status, message: str | None = None) -> Outcome:
        variables = self.variables
        x, y = np.nan_to_num(variables.value[: variables.columns]), np.nan_to_num(variables.duals)
        return Outcome(status, x, y, basis=variables.states(), iterations=self.tableau.pivots, message=message)

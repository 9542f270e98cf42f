"""Drives the simplex method to a verdict that passes the check, in one go or in turns with another method."""

import math

from dlpsolve.methods.simplex import border
from dlpsolve.methods.simplex.forecast import Forecast
from dlpsolve.methods.simplex.kernel._pivots import Loop
from dlpsolve.methods.simplex.parameters import COLD, WARM
from dlpsolve.methods.simplex.rounds import optimise
from dlpsolve.methods.simplex.simplex import Overtaken, Simplex
from dlpsolve.methods.simplex.variants import VARIANTS, clean_up
from dlpsolve.methods.simplex.windows import Windows, parts_of
from dlpsolve.model.basis import States
from dlpsolve.model.model import Model
from dlpsolve.model.outcome import Outcome
from dlpsolve.runtime.monitor import Monitor
from dlpsolve.runtime.options import Options
from dlpsolve.structure.structure import Structure


def solve(
    model: Model, structure: Structure, options: Options, monitor: Monitor, start: States | None = None
) -> Outcome:
    """`start` may be singular, and may have any number of basic variables."""
    outcome = Run(model, structure, options, monitor, start).advance()
    assert outcome is not None
    return outcome


class Run:
    """A solve that can be put aside and taken up again."""

    def __init__(
        self, model: Model, structure: Structure, options: Options, monitor: Monitor, start: States | None = None
    ) -> None:
        self._simplex, self._tolerance = Simplex(model, structure, monitor), options.tolerance
        self._simplex.start_from(start)
        self._simplex.forecast = Forecast(COLD if start is None else WARM)
        automatic = "dual" if start is None else "primal-dual"
        self._round = VARIANTS[automatic if options.simplex == "auto" else options.simplex]
        self._is_warm = start is not None
        self._interrupted: Loop | None = None
        self._master = math.inf if options.simplex == "primal" else border.threshold(self._simplex)
        self._windows: Windows | None = None
        is_plain = self._round is VARIANTS["dual"] and start is None and monitor.iteration_limit is None
        if is_plain and self._master == math.inf and (parts := parts_of(model, structure)) is not None:
            self._windows = Windows(self._simplex, parts, options.thread_count)

    @property
    def pivots(self) -> int:
        return self._simplex.tableau.pivots + (self._windows.pivots if self._windows else 0)

    @property
    def work(self) -> int:
        return self._simplex.tableau.work

    def advance(self, rival: float = math.inf) -> Outcome | None:
        """Pivots for as long as the rest is forecast to take fewer nanoseconds than `rival`. None if it then waits."""
        simplex = self._simplex
        while simplex.forecast.left <= rival or self._master < rival:
            simplex.rival = rival
            try:
                return optimise(simplex, self._go_on, self._tolerance, self._take_up)
            except Overtaken:
                if self._windows is not None:
                    break
                self._round = self._round if simplex.in_dual_phase_one else clean_up
                self._interrupted = Loop(simplex.tableau.loop)
        return None

    def _take_up(self) -> None:
        """The border's master is a rival too, which gets one turn when the pivots are forecast to cost more."""
        simplex = self._simplex
        if self._windows is not None:
            if self._windows.solve():
                self._round, self._interrupted = clean_up, Loop.DUAL
            self._windows = None
        if simplex.forecast.left > self._master:
            self._master = math.inf
            if border.search(simplex, self._is_warm):
                self._round, self._interrupted = clean_up, None
        simplex.rival = min(simplex.rival, self._master)
        if self._interrupted is not None:
            simplex.run(self._interrupted)

    def _go_on(self, simplex: Simplex) -> Outcome | None:
        return self._round(simplex)

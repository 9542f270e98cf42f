"""Drives the simplex method to a verdict that passes the check, in one go or in turns with another method."""

import math

import numpy as np

from dlpsolve.methods.simplex.kernel._pivots import Loop
from dlpsolve.methods.simplex.parameters import CLEAN_UP_ROUNDS, TOLERANCES
from dlpsolve.methods.simplex.simplex import Overtaken, Simplex
from dlpsolve.methods.simplex.variants import VARIANTS, Round, clean_up
from dlpsolve.model.basis import States
from dlpsolve.model.errors import Stopped
from dlpsolve.model.model import Model
from dlpsolve.model.outcome import Outcome
from dlpsolve.model.status import Status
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
        automatic = "dual" if start is None else "primal-dual"
        self._round = VARIANTS[automatic if options.simplex == "auto" else options.simplex]

    @property
    def pivots(self) -> int:
        return self._simplex.tableau.pivots

    def advance(self, rival: float = math.inf) -> Outcome | None:
        """Pivots for as long as the rest is forecast to take fewer nanoseconds than `rival`. None if it then waits."""
        simplex = self._simplex
        if simplex.forecast.left > rival:
            return None
        simplex.rival = rival
        try:
            return optimise(simplex, self._round, self._tolerance)
        except Overtaken:
            self._round = self._round if simplex.in_dual_phase_one else clean_up
            simplex.interrupted = Loop(simplex.tableau.loop)
            return None


@np.errstate(invalid="ignore", over="ignore")  # the values of a poor start may overflow, until pivots mend it
def optimise(simplex: Simplex, first_round: Round, tolerance: float) -> Outcome:
    """From the installed basis to a verdict that passes the check, a limit, or failure."""
    try:
        if simplex.interrupted is not None:
            simplex.run(simplex.interrupted)
        for simplex.tolerance in TOLERANCES:
            outcome = _settle(simplex, first_round)
            if outcome.status == Status.INFEASIBLE or simplex.monitor.error(outcome) <= tolerance:
                return outcome
            first_round = clean_up
    except Stopped as stop:
        simplex.restore()
        if stop.status != Status.FAILED:
            return simplex.outcome(stop.status)
    return simplex.outcome(Status.FAILED, "the simplex method found no basis that passes the check")


def _settle(simplex: Simplex, first_round: Round) -> Outcome:
    """A round ends optimal for perturbed data, so more follow until the basis is optimal for the true data."""
    simplex.restore()
    stuck = False
    for round_ in (first_round, *[clean_up] * CLEAN_UP_ROUNDS):
        if simplex.is_primal_feasible() and simplex.is_dual_feasible():
            break
        pivots_before = simplex.tableau.pivots
        # Where one row gives no proof of infeasibility, the sum that primal phase one minimises may.
        if verdict := (VARIANTS["primal"] if stuck else round_)(simplex):
            return verdict
        simplex.restore()
        stuck = not stuck and simplex.tableau.pivots == pivots_before
    return simplex.outcome(Status.OPTIMAL)

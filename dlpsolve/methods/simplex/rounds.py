"""From a basis to a verdict that passes the check: rounds of a variant, at ever tighter tolerances."""

from collections.abc import Callable

import numpy as np

from dlpsolve.methods.simplex.parameters import CLEAN_UP_ROUNDS, TOLERANCES
from dlpsolve.methods.simplex.simplex import Simplex
from dlpsolve.methods.simplex.variants import VARIANTS, Round, clean_up
from dlpsolve.model.errors import Stopped
from dlpsolve.model.outcome import Outcome
from dlpsolve.model.status import Status


@np.errstate(invalid="ignore", over="ignore")  # the values of a poor start may overflow, until it is dropped
def optimise(
    simplex: Simplex, first_round: Round, tolerance: float, prelude: Callable[[], None] | None = None
) -> Outcome:
    """Ends with a verdict, a limit, or failure. `prelude` may improve the installed basis first."""
    try:
        if prelude is not None:
            prelude()
        for simplex.tolerance in TOLERANCES:
            outcome = _settle(simplex, first_round)
            if outcome.status == Status.INFEASIBLE or simplex.monitor.error(outcome) <= tolerance:
                return outcome
            first_round = clean_up
            simplex.magnify_costs()
    except Stopped as stop:
        simplex.restore()
        if stop.status != Status.FAILED:
            return simplex.outcome(stop.status)
    return simplex.outcome(Status.FAILED, "the simplex method found no basis that passes the check")


def _settle(simplex: Simplex, first_round: Round) -> Outcome:
    """A round ends optimal for perturbed data, so more follow until the basis is optimal for the true data."""
    simplex.restore()
    simplex.drop_overflowing_basis()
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

"""The primal, dual and primal-dual variants, as orders of phases, and the rounds that clean up after them."""

from collections.abc import Callable

from dlpsolve.methods.simplex.phases import dual_phase_one, dual_phase_two, primal_phase_one, primal_phase_two
from dlpsolve.methods.simplex.simplex import Simplex
from dlpsolve.model.basis import States
from dlpsolve.model.errors import Stopped
from dlpsolve.model.model import Model
from dlpsolve.model.outcome import Outcome
from dlpsolve.model.status import Status
from dlpsolve.runtime.monitor import Monitor
from dlpsolve.runtime.options import Options
from dlpsolve.structure.structure import Structure

TOLERANCES = (1e-7, 1e-9, 1e-11, 1e-13)  # each is tried when the one before gives no answer that passes the check
CLEAN_UP_ROUNDS = 6

Round = Callable[[Simplex], Outcome | None]


def solve(
    model: Model, structure: Structure, options: Options, monitor: Monitor, start: States | None = None
) -> Outcome:
    """`start` may be singular, and may have any number of basic variables."""
    simplex = Simplex(model, structure, monitor)
    simplex.start_from(start)
    automatic = "dual" if start is None else "primal-dual"
    return optimise(simplex, VARIANTS[automatic if options.simplex == "auto" else options.simplex], options.tolerance)


def optimise(simplex: Simplex, first_round: Round, tolerance: float) -> Outcome:
    """From the installed basis to a verdict that passes the check, a limit, or failure."""
    try:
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
        if verdict := (_primal if stuck else round_)(simplex):
            return verdict
        simplex.restore()
        stuck = not stuck and simplex.tableau.pivots == pivots_before
    return simplex.outcome(Status.OPTIMAL)


def _dual(simplex: Simplex) -> Outcome | None:
    dual_phase_one(simplex)
    return dual_phase_two(simplex, perturb=True)


def _primal(simplex: Simplex) -> Outcome | None:
    return primal_phase_one(simplex) or primal_phase_two(simplex)


def _primal_dual(simplex: Simplex) -> Outcome | None:
    """Needs no phase one: dual pivots on costs that suit the basis reach feasibility, and primal pivots go on."""
    return primal_phase_two(simplex) if simplex.is_primal_feasible() else dual_phase_two(simplex, perturb=True)


def clean_up(simplex: Simplex) -> Outcome | None:
    return primal_phase_two(simplex) if simplex.is_primal_feasible() else dual_phase_two(simplex, perturb=False)


VARIANTS: dict[str, Round] = {"dual": _dual, "primal": _primal, "primal-dual": _primal_dual}

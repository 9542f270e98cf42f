"""The primal, dual and primal-dual variants, as orders of phases."""

from collections.abc import Callable

from dlpsolve.methods.simplex.phases import dual_phase_one, dual_phase_two, primal_phase_one, primal_phase_two
from dlpsolve.methods.simplex.simplex import Simplex
from dlpsolve.model.outcome import Outcome

Round = Callable[[Simplex], Outcome | None]  # ends with a verdict, or optimal for perturbed data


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

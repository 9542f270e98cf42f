"""`optimize(network)` in place of PyPSA's `network.optimize()`.

PyPSA builds the model, and reads the solution, exactly as for any solver. Only the call between the two is replaced,
through `extra_functionality`, since the list of solvers that `solver_name` accepts is closed.
"""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import linopy

from dlpsolve.interfaces.linopy import solve
from dlpsolve.model.errors import InputError

if TYPE_CHECKING:
    from pypsa import Network

__all__ = ["optimize", "use_dlpsolve"]


class _SolvedOnceByDlpsolve(linopy.Model):
    """A linopy model has slots, so its `solve` can be replaced only with its class."""

    __slots__ = ()

    def solve(self, solver_name: str | None = None, *_: Any, **options: Any) -> tuple[str, str]:
        """`solver_name` is PyPSA's default. A later solve of the same model goes to the solver that it names."""
        self.__class__ = linopy.Model
        return solve(self, **options)


def use_dlpsolve(network: "Network", snapshots: Any = None) -> None:
    """Hands the next solve of `network.model` to dlpsolve.

    Give it as `extra_functionality` to PyPSA's other routines, such as the rolling horizon, or call it in your own.
    """
    network.model.__class__ = _SolvedOnceByDlpsolve


def optimize(
    network: "Network",
    snapshots: Any = None,
    *,
    extra_functionality: Callable[["Network", Any], object] | None = None,
    **keywords: Any,
) -> tuple[str, str]:
    """Optimise as `network.optimize` does, with its keywords, and return its status and termination condition.

    The keywords of `dlpsolve.interfaces.linopy.solve` may be given directly or in `solver_options`.
    """
    if (name := keywords.get("solver_name")) not in (None, "dlpsolve"):
        raise InputError(f"this function solves with dlpsolve; leave out solver_name={name!r}")
    # PyPSA would ask Gurobi. The result's message explains every infeasible model.
    keywords.pop("compute_infeasibilities", None)
    # PyPSA's default options are meant for its default solver.
    keywords["solver_options"] = keywords.get("solver_options") or {}

    def extend(network: "Network", snapshots: Any) -> None:
        if extra_functionality is not None:
            extra_functionality(network, snapshots)
        use_dlpsolve(network)

    return network.optimize(snapshots, extra_functionality=extend, **keywords)

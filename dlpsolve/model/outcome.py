"""What a method hands back."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from dlpsolve.model.arrays import Vector
from dlpsolve.model.basis import States
from dlpsolve.model.status import Status

if TYPE_CHECKING:
    from dlpsolve.model.value_functions import ValueFunctions


@dataclass(frozen=True, eq=False)
class Outcome:
    """A claim about the minimisation model that the method was given; the driver checks it.

    optimal: `x` and `y`, with reduced costs `c + Qx - A'y`; a positive `y` or reduced cost means a lower bound.
    infeasible: `ray` holds row multipliers, with the same signs as `y`.
    unbounded: `ray` holds a direction of the columns, and `x` a feasible point.
    Any other status: the best `x` and `y` so far, if there are any.
    """

    status: Status
    x: Vector | None = None
    y: Vector | None = None
    ray: Vector | None = None
    basis: States | None = None
    iterations: int = 0
    message: str | None = None
    value_functions: "ValueFunctions | None" = None
    workspace: Any = None  # the interior method's iterate and factorisation, for the finish to reuse

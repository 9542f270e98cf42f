"""Refuses a model that the chosen method or options do not fit."""

from dlpsolve.check.convexity import Concavity, concavity
from dlpsolve.methods.registry import METHODS
from dlpsolve.model.errors import InputError
from dlpsolve.model.model import Model
from dlpsolve.runtime.limits import Limits
from dlpsolve.runtime.options import Options


def check_fit(model: Model, options: Options, limits: Limits) -> Concavity | None:
    """Raises InputError. A slight concavity is returned, since only the answer can show whether it matters."""
    named = METHODS.get(options.method)  # None for `auto`
    if options.basis is not None and named and not named.takes_basis:
        raise InputError(f"a starting basis needs the dynamic-simplex method, not {options.method}")
    if options.value_functions and options.method not in ("auto", "bellman"):
        raise InputError(f"value functions come from the bellman method, not {options.method}")
    if model.Q is None:
        return None
    if named and not named.takes_quadratic:
        raise InputError(f"the objective is quadratic, and {options.method} is for LPs only; use interior or dikin")
    if options.wants_basis or options.basis is not None or options.value_functions:
        raise InputError("the objective is quadratic; vertices, bases, ranging and value functions are for LPs only")
    if (found := concavity(model, limits)) and not found.slight:
        raise InputError(found.describe(model))
    return found

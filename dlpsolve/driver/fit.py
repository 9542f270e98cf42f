"""Refuses a model that the chosen method or options do not fit."""

from dlpsolve.check.convexity import concave_column
from dlpsolve.model.errors import InputError
from dlpsolve.model.model import Model, sense_sign
from dlpsolve.runtime.limits import Limits
from dlpsolve.runtime.options import Options

QUADRATIC_METHODS = ("auto", "interior", "dikin")


def check_fit(model: Model, options: Options, limits: Limits) -> None:
    if options.basis is not None and options.method not in ("auto", "dynamic-simplex"):
        raise InputError(f"a starting basis needs the dynamic-simplex method, not {options.method}")
    if options.value_functions and options.method not in ("auto", "bellman"):
        raise InputError(f"value functions come from the bellman method, not {options.method}")
    if model.Q is None:
        return
    if options.method not in QUADRATIC_METHODS:
        raise InputError(f"the objective is quadratic, and {options.method} is for LPs only; use interior or dikin")
    if options.wants_basis or options.basis is not None or options.value_functions:
        raise InputError("the objective is quadratic; vertices, bases, ranging and value functions are for LPs only")
    column = concave_column(sense_sign(model) * model.Q, limits)
    if column is not None:
        wrong = "non-convex" if model.sense == "minimize" else "non-convex (a maximised one must be concave)"
        raise InputError(f"the quadratic objective is {wrong}: see the terms of column {model.column_names[column]}")

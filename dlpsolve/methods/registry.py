"""The methods by name, with what each accepts. A method's package is imported only when it runs."""

from dataclasses import dataclass
from importlib import import_module
from types import ModuleType


@dataclass(frozen=True)
class Entry:
    package: str  # has `solve(model, structure, options, monitor) -> Outcome`
    takes_quadratic: bool = False
    takes_basis: bool = False
    takes_presolved: bool = True
    wants_stage_order: bool = True


METHODS = {
    "interior": Entry("interior", takes_quadratic=True),
    # A pivot changes like variables of many stages, and writers put those side by side.
    "dynamic-simplex": Entry("simplex", takes_basis=True, wants_stage_order=False),
    "penalty": Entry("penalty"),
    "bellman": Entry("bellman", takes_presolved=False),  # its value functions are of the model's own states
    "dikin": Entry("dikin", takes_quadratic=True),
}


def method(name: str) -> ModuleType:
    return import_module(f"dlpsolve.methods.{METHODS[name].package}")

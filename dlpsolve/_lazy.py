"""Loads each public name on first use, so that `dlpsolve --help` does not pay for numpy."""

from importlib import import_module

HOMES = {
    "Basis": "model.basis",
    "InputError": "model.errors",
    "Model": "model.model",
    "Result": "model.result",
    "detect_structure": "structure",
    "linprog": "interfaces.linprog",
    "read": "formats",
    "read_basis": "formats.basis",
    "solve": "driver.solve",
    "write": "formats",
    "write_basis": "formats.basis",
}


def __getattr__(name: str) -> object:
    if name not in HOMES:
        raise AttributeError(f"module 'dlpsolve' has no attribute {name!r}")
    return getattr(import_module(f"dlpsolve.{HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*HOMES, "__version__"]

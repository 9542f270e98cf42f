"""dlpsolve solves linear programs that have periods, scenarios or blocks.

The public API is the names in `__all__`, here and in the modules of `dlpsolve.interfaces` that are named after a
modelling tool. Every other submodule is private and may change in any release.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from dlpsolve.driver.solve import solve
    from dlpsolve.formats import read, write
    from dlpsolve.formats.basis import read_basis, write_basis
    from dlpsolve.interfaces.linprog import linprog
    from dlpsolve.model.basis import Basis
    from dlpsolve.model.errors import InputError
    from dlpsolve.model.model import Model
    from dlpsolve.model.result import Result
    from dlpsolve.structure import detect_structure

__version__ = "0.1.0"
__all__ = [
    "Basis",
    "InputError",
    "Model",
    "Result",
    "detect_structure",
    "linprog",
    "read",
    "read_basis",
    "solve",
    "write",
    "write_basis",
]

# Names load on first use, so that `dlpsolve --help` does not pay for numpy.
_HOMES = {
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


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'dlpsolve' has no attribute {name!r}")
    return getattr(import_module(f"dlpsolve.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]

"""dlpsolve solves linear programs that have periods, scenarios or blocks.

The public API is the names in `__all__`, here and in the modules of `dlpsolve.interfaces` that are named after a
modelling tool. Every other submodule is private and may change in any release.
"""

from dlpsolve._lazy import __dir__ as __dir__
from dlpsolve._lazy import __getattr__ as __getattr__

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

# The public names as type checkers and editors see them. At run time _lazy.py loads each on first use.

from dlpsolve.driver.solve import solve
from dlpsolve.formats import read, write
from dlpsolve.formats.basis import read_basis, write_basis
from dlpsolve.interfaces.linprog import linprog
from dlpsolve.model.basis import Basis
from dlpsolve.model.errors import InputError
from dlpsolve.model.model import Model
from dlpsolve.model.result import Result
from dlpsolve.structure import detect_structure

__version__: str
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

from enum import IntEnum

from dlpsolve.linalg.lu import BasisFactors
from dlpsolve.methods.simplex.variables import Variables
from dlpsolve.model.arrays import Sparse, Vector

class Loop(IntEnum):
    DUAL = 0
    PRIMAL = 1
    PRIMAL_PHASE_ONE = 2
    DUAL_PUSH = 3
    PRIMAL_PUSH = 4
    RANGING = 5

class Event(IntEnum):
    GOING = 0
    FINISHED = 1
    NO_ENTERING = 2
    NO_LEAVING = 3

class Tableau:
    factors: BasisFactors
    work: int
    pivots: int
    repairs: int
    entering: int
    leaving: int
    touched: int
    loop: int
    primal_tolerance: float
    dual_tolerance: float
    def __init__(self, matrix: Sparse, variables: Variables, factors: BasisFactors) -> None: ...
    def install(self, least_pivot: float = ...) -> bool: ...
    def refresh(self) -> None: ...
    def change_factors(self, factors: BasisFactors) -> None: ...
    def infeasibilities(self) -> int: ...
    def book(self, other: Tableau) -> None: ...
    def load(self, refinements: int = 0) -> None: ...
    def begin(self, loop: Loop) -> None: ...
    def run(self, pivots: int, work: int) -> Event: ...
    def write_ranges_to(self, ranges: Vector) -> None: ...
    def multipliers(self) -> Vector: ...
    def edge_direction(self) -> Vector: ...

from dlpsolve.linalg.ldl.storage import Storage
from dlpsolve.linalg.ldl.symbolic import Analysis
from dlpsolve.model.arrays import Vector
from dlpsolve.runtime.limits import Limits
from dlpsolve.runtime.team import SharedRoot

class Factor:
    def __init__(
        self,
        analysis: Analysis,
        threads: int,
        storage: Storage,
        root: SharedRoot | None = None,
        lanes: int = 8,
    ) -> None: ...
    @property
    def error_number(self) -> int: ...
    @property
    def pivots(self) -> Vector: ...
    def factor(
        self, diagonal: Vector, shift: float, floor: float, repair: float, limits: Limits, vector: Vector | None = None
    ) -> int: ...
    def solve(self, vector: Vector) -> None: ...
    def multiply(self, vector: Vector, product: Vector) -> None: ...

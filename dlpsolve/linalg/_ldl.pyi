from collections.abc import Callable

from dlpsolve.core.arrays import Vector
from dlpsolve.core.limits import Limits
from dlpsolve.linalg.analysis import Analysis
from dlpsolve.linalg.storage import Storage

class Factor:
    def __init__(
        self,
        analysis: Analysis,
        threads: int,
        storage: Storage,
        total: Callable[[Vector], None] | None = None,
        lanes: int = 8,
    ) -> None: ...
    @property
    def error_number(self) -> int: ...
    @property
    def pivots(self) -> Vector: ...
    def factor(self, diagonal: Vector, shift: float, floor: float, repair: float, limits: Limits) -> int: ...
    def solve(self, vector: Vector) -> None: ...
    def multiply(self, vector: Vector, product: Vector) -> None: ...

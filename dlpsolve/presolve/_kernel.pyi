import numpy as np
from numpy.typing import NDArray

from dlpsolve.model.arrays import Indices, Vector
from dlpsolve.model.model import Model
from dlpsolve.model.partition import Partition

class Survey:
    quick: float
    substitutable: float
    def __init__(self, model: Model) -> None: ...

class History:
    def undo(
        self,
        x: Vector,
        y: Vector,
        z: Vector,
        column_states: NDArray[np.int8],
        row_states: NDArray[np.int8],
        *,
        has_basis: bool,
        with_bounds: bool,
        with_costs: bool,
    ) -> None: ...

class Reducer:
    history: History
    removed: int
    busy: bool
    offset: float
    conflict: tuple[int, float] | None
    def __init__(self, model: Model, partition: Partition, single_links: bool) -> None: ...
    def start_round(self) -> None: ...
    def examine(self, most_lines: int) -> None: ...
    def substitute_columns(self) -> None: ...
    def fix_dominated_columns(self) -> None: ...
    def merge_parallel_rows(self) -> None: ...
    def merge_parallel_columns(self) -> None: ...
    def rows(self) -> tuple[Indices, Vector, Vector]: ...
    def columns(self) -> tuple[Indices, Vector, Vector]: ...
    def matrix(self, rows: Indices, columns: Indices) -> tuple[Vector, Vector, Indices, Indices]: ...

def reduced_costs(model: Model, slope: Vector, y: Vector, dust: float) -> Vector: ...
